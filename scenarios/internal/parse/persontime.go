package parse

import (
	"cmp"
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine"
)

var totalKeys = []string{"person_years", "mean_follow_up", "median_follow_up"}

var personTimeForm = form{
	keys:  []string{"died", "mortality"},
	when:  totalKeys,
	takes: withTime("longest"),
	rows:  (*parser).personTime,
}

var personRateForm = form{
	keys:  []string{"rate"},
	when:  append([]string{"died"}, totalKeys...),
	takes: withTime("longest", "ci"),
	rows:  (*parser).personTime,
}

// personTime reads deaths, the share who died or their rate, with a total or an average of follow-up.
func (p *parser) personTime(rows []row) resolver {
	r := rows[0]
	if len(rows) > 1 {
		r.at.Fail("a row with %s must be the only row; put the others in a group of their own",
			cmp.Or(r.total(), r.figure).Name)
	}
	typed := engine.PersonTime{Years: r.longest()}
	died, hasDeaths := r.Get("died").Count()
	share := p.shareWhoDied(r)
	rate := p.printedRate(r)
	if r.total() == nil && !r.inferPersonYears(died, rate.value) {
		return nil
	}
	total := r.total()
	typed.FromMean = total.Name == "mean_follow_up"
	typed.FromMedian = total.Name == "median_follow_up"
	var each float64
	if total.Name == "person_years" {
		typed.PersonYears, _ = total.Positive(total.Amount())
	} else {
		each, _ = statedTime(total)
	}
	return func(c *engine.Cohort) engine.Outcome {
		if c.Size == 0 && (each > 0 || r.figure.Name == "mortality") {
			total.FailKey("%s with %s needs the number of people; add `size` to the cohort", r.figure.Name, total.Name)
			return nil
		}
		counts := typed
		counts.PersonYears += each * c.Size
		counts.Died = died
		if !hasDeaths {
			counts.Died = math.Round(share*c.Size + rate.value*counts.PersonYears)
		}
		checkPersonTime(r, counts, c.Size)
		p.checkDeathsPercent(r, c.Size)
		p.checkRate(r, rate, counts)
		if share > 0 {
			p.checkDenominator(cmp.Or(r.fraction, r.figure), c.Size)
		}
		if total.HasThreeDecimals() && counts.Died > 3*counts.PersonYears {
			p.warnOfPoint("person_years", counts.PersonYears,
				"%.0f deaths in %s person-years is a life of weeks", counts.Died, total)
		}
		return counts
	}
}

// shareWhoDied reads a row's `mortality`, or 0. It doubts "five-year mortality was 30%, over a mean follow-up of
// three years".
func (p *parser) shareWhoDied(r row) float64 {
	if r.figure.Name != "mortality" {
		return 0
	}
	if r.time != nil {
		p.warn("share-or-estimate", "mortality %s was taken as the share who died while they were followed; "+
			"if it is a Kaplan–Meier estimate at the row's time, remove `%s`, and if not, write that time as `longest`",
			r.figure, r.total().Name)
	}
	share, _ := r.figure.Share()
	return share
}

// warnOfPoint says why a figure such as 12.450 seems too small, and how to write it if its point marks thousands.
func (p *parser) warnOfPoint(key string, value float64, format string, args ...any) {
	p.warn("point-for-thousands", "%s; if the point marks thousands, write `%s: %.0f`",
		fmt.Sprintf(format, args...), key, 1000*value)
}

// total returns the key that says how long people were followed.
func (r row) total() *node { return r.OneOf(totalKeys...) }

// longest returns the longest follow-up, which is the row's time, or 0.
func (r row) longest() float64 {
	n := r.Get("longest")
	switch {
	case n != nil && r.time != nil:
		n.FailKey("%s and longest both give the longest follow-up; keep one", r.time.Name)
	case n != nil:
		years, _ := statedTime(n)
		return years
	case r.time != nil:
		r.needTime(false)
	}
	return r.years
}

func checkPersonTime(r row, counts engine.PersonTime, size float64) {
	total, longest := r.total(), cmp.Or(counts.Years, maxYears)
	switch {
	case size == 0 && counts.Years == 0:
		r.at.Fail("person_years needs the length of follow-up; add `years` to the row, or `size` to the cohort")
	case size > 0 && counts.Died > size:
		n := cmp.Or(r.Get("died"), r.figure)
		n.Fail("%s %s is more than the cohort's size of %.0f allows; correct one of them", n.Name, n, size)
	case counts.Years == 0 && counts.Died == size:
		r.at.Fail("everyone died, so the length of follow-up cannot be inferred; " +
			"add `longest`, the time of the last death")
	case size > 0 && counts.PersonYears > size*longest*1.005:
		total.Fail("%s %s is more than %.0f people can live in %.4g years; check it, the time and the size",
			total.Name, total, size, longest)
	case counts.Years == 0 && counts.PersonYears < size*shortest:
		total.Fail("%s %s is under an hour each for %.0f people; check it and the size", total.Name, total, size)
	}
}
