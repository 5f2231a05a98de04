package pool

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
)

const (
	fewStudies     = 3    // so few that τ² is little more than a guess
	unlikeFollowUp = 2.0  // the longest follow-up over the shortest
	farFromAsked   = 0.25 // as a share of the years asked for
)

func (r *Result) warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, engine.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// check warns of what makes the pool doubtful, and then of what makes its studies so.
func (r *Result) check() {
	r.checkCopies()
	r.checkFollowUp()
	r.checkLevels()
	r.checkCount()
	r.checkDeaths()
	r.adoptWarnings()
}

// checkCopies spots one study under two names, such as a copy of its file or the same figures on another baseline.
func (r *Result) checkCopies() {
	type figures struct{ years, age, survival, lowLimit float32 } // short, so that rounding hides no copy
	first := map[figures]string{}
	for _, s := range r.Studies {
		f := figures{years: float32(s.Years), age: float32(s.Group.AgeMean), survival: float32(s.Observed.Survival)}
		if limits := s.Observed.SurvivalLimits; limits != nil {
			f.lowLimit = float32(limits.Low)
		}
		if name, seen := first[f]; seen {
			r.warn("pool-same-figures", "the studies %s and %s have the same mean age, follow-up, survival and "+
				"limits; if they are the same people, these count twice, so leave one out", name, s.Name)
			continue
		}
		first[f] = s.Name
	}
}

func (r *Result) checkFollowUp() {
	byYears := func(a, b StudyResult) int { return cmp.Compare(a.Years, b.Years) }
	shortest := slices.MinFunc(r.Studies, byYears)
	longest := slices.MaxFunc(r.Studies, byYears)
	if longest.Years > unlikeFollowUp*shortest.Years*(1+1e-9) {
		advice := "set `years` to take each study near one time"
		if r.Years > 0 {
			advice = "consider leaving out the studies that are far from the rest"
		}
		r.warn("pool-follow-up", "follow-up runs from %s (%s) to %s (%s), and excess mortality often changes "+
			"with time, so the studies may not measure the same thing; %s",
			inYears(shortest.Years), shortest.Name, inYears(longest.Years), longest.Name, advice)
	}
	var far []string
	for _, s := range r.Studies {
		if r.Years > 0 && math.Abs(s.Years-r.Years) > farFromAsked*r.Years {
			far = append(far, fmt.Sprintf("%s (%s)", s.Name, inYears(s.Years)))
		}
	}
	if len(far) > 0 {
		r.warn("pool-far-time", "no result was observed near %s in these studies, so the nearest stands for it: %s",
			inYears(r.Years), strings.Join(far, "; "))
	}
}

func (r *Result) checkLevels() {
	if slices.ContainsFunc(r.Studies, func(s StudyResult) bool { return math.Abs(s.Level-r.Confidence) > 1e-9 }) {
		r.warn("pool-levels", "the limits shown for each study are its own, and not all are at the pool's "+
			"confidence level of %.6g%%; the weights allow for that", 100*r.Confidence)
	}
}

func (r *Result) checkCount() {
	const why = "too few to tell how much studies differ, so the limits are wide and the prediction interval is rough"
	switch {
	case r.EDR.Count <= fewStudies:
		r.warn("pool-few-studies", "only %d studies are pooled, %s", r.EDR.Count, why)
	case r.MR != nil && r.MR.Count <= fewStudies:
		r.warn("pool-few-studies", "only %d studies are in the pooled MR, %s", r.MR.Count, why)
	}
}

// checkDeaths warns where chance sets the weights: a study that happens to have fewer deaths has a smaller variance.
// With D deaths in each of k studies, that lowers the pooled EDR by about √(k/D) of its standard error.
func (r *Result) checkDeaths() {
	const fewDeaths = 30
	var deaths []float64 // that would give each study's precision: (rate/SE)²
	for _, s := range r.Studies {
		rate := s.Observed.Rate
		deaths = append(deaths, rate*rate/s.edrPoint().variance)
	}
	slices.Sort(deaths)
	if usual := deaths[len(deaths)/2]; usual < min(fewDeaths, 2*float64(len(deaths))) {
		r.warn("pool-few-deaths", "the studies have few deaths, about %.0f each, and those with fewer by chance weigh "+
			"more, so the pooled EDR tends to be too low and the MR too high; if their people are alike, "+
			"add up their deaths and person-years as one study", usual)
	}
}

// adoptWarnings gives each warning of the studies once, after the names of all that have it.
func (r *Result) adoptWarnings() {
	var order []engine.Warning
	names := map[engine.Warning][]string{}
	for _, s := range r.Studies {
		for _, w := range s.Warnings {
			if names[w] == nil {
				order = append(order, w)
			}
			names[w] = append(names[w], s.Name)
		}
	}
	for _, w := range order {
		whose := strings.Join(names[w], "; ")
		if len(names[w]) == len(r.Studies) {
			whose = "Every study"
		}
		r.warn(w.Code, "%s: %s", whose, w.Message)
	}
}

func inYears(years float64) string {
	if text := fmt.Sprintf("%.3g", years); text != "1" {
		return text + " years"
	}
	return "1 year"
}
