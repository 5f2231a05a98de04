package engine

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/lifetables"
)

// A mixture is a cohort as weighted cells, each with one baseline rate a year.
// Sexes, ages, entry years and the parts of a blend are all just cells.
type mixture struct {
	ages    []AgeWeights
	strands []*strand
	tables  []TableUse
	cells   []cell
	weights []float64 // by cell
	years   int       // of follow-up covered
	hazards []float64 // cumulative, at each anniversary, by year and then cell
}

type cell struct {
	*strand
	entryAge float64
}

// sameTime is how near two times are when they count as one: 1/12 written as
// 0.083333333 is still a month.
const sameTime = 1e-7

func yearsCovering(t float64) int { return max(1, int(math.Ceil(t-sameTime))) }

// newMixture crosses ages with a baseline, for follow-up until a time.
func newMixture(c Cohort, ages []AgeWeights, baseline Baseline, until float64, warn warner) (*mixture, error) {
	x := &mixture{ages: ages, years: yearsCovering(until)}
	size := 0
	for i, w := range ages {
		for _, part := range baseline {
			strands, use, err := part.strands(c, w.Sex, x.years, warn)
			if err != nil {
				return nil, err
			}
			if x.strands, size = append(x.strands, strands...), size+len(strands)*len(w.Ages); i == 0 {
				x.tables = append(x.tables, use)
			}
		}
	}
	x.cells, x.weights = make([]cell, 0, size), make([]float64, 0, size)
	for _, s := range x.strands {
		w := x.agesOf(s.sex)
		for i, age := range w.Ages {
			x.cells, x.weights = append(x.cells, cell{s, age}), append(x.weights, w.Share*s.weight*w.Shares[i])
		}
	}
	if err := x.checkEntryAges(baseline, warn); err != nil {
		return nil, err
	}
	x.accumulate()
	return x, nil
}

// accumulate fills in the hazards of the cells.
func (x *mixture) accumulate() {
	x.hazards = make([]float64, (x.years+1)*len(x.cells))
	for year := range x.years {
		before, after := x.anniversary(year), x.anniversary(year+1)
		for i, c := range x.cells {
			after[i] = before[i] + c.rate(c.entryAge, year)
		}
	}
}

func (x *mixture) agesOf(sex lifetables.Sex) *AgeWeights {
	if x.ages[0].Sex == sex {
		return &x.ages[0]
	}
	return &x.ages[1]
}

func (x *mixture) anniversary(year int) []float64 {
	return x.hazards[year*len(x.cells) : (year+1)*len(x.cells)]
}

// split returns the follow-up year that holds t, and the time into it.
func (x *mixture) split(t float64) (year int, into float64) {
	year = min(int(t), x.years-1)
	return year, t - float64(year)
}

// hazardsAt returns each cell's cumulative baseline hazard at t.
func (x *mixture) hazardsAt(t float64) []float64 {
	year, into := x.split(t)
	before, after := x.anniversary(year), x.anniversary(year+1)
	switch into {
	case 0:
		return before
	case 1:
		return after
	}
	hazards := make([]float64, len(before))
	for i := range hazards {
		hazards[i] = before[i] + into*(after[i]-before[i])
	}
	return hazards
}

// survival returns E(t) = Σ pᵢ Sᵢ(t).
func (x *mixture) survival(t float64) float64 {
	sum := 0.0
	for i, hazard := range x.hazardsAt(t) {
		sum += x.weights[i] * math.Exp(-hazard)
	}
	return sum
}

// survivalByAge returns survival at t by sex and entry age, averaged over strands.
func (x *mixture) survivalByAge(t float64) [][]float64 {
	survivals := make([][]float64, len(x.ages))
	hazards := x.hazardsAt(t)
	for i, w := range x.ages {
		survivals[i] = make([]float64, len(w.Ages))
		for _, s := range x.strands {
			if s.sex != w.Sex {
				continue
			}
			for k := range w.Ages {
				survivals[i][k] += s.weight * math.Exp(-hazards[k])
			}
			hazards = hazards[len(w.Ages):]
		}
	}
	return survivals
}

// checkEntryAges refuses a cohort of which over 1% is younger than its table.
func (x *mixture) checkEntryAges(baseline Baseline, warn warner) error {
	younger, unselected, firstAge := 0.0, 0.0, 0
	for i, c := range x.cells {
		first, _ := c.schedule(0).Ages()
		if from, to, ok := c.schedule(0).SelectAges(); ok {
			if first = min(first, from); c.entryAge < float64(from) || c.entryAge >= float64(to+1) {
				unselected += x.weights[i]
			}
		}
		if c.entryAge < float64(first) {
			younger, firstAge = younger+x.weights[i], max(firstAge, first)
		}
	}
	if younger > 0.01+1e-12 {
		return fmt.Errorf("%s starts at age %d, and %.3g%% of the people are younger; use a table that covers them, or give the ages' range",
			baseline, firstAge, 100*younger)
	}
	if unselected > 0.01 {
		warn("table-select-ages", "%.3g%% of the people enter at ages that have no select rates in %s, and take its ultimate rates", 100*unselected, baseline)
	}
	return nil
}

// checkLastAge warns when over 1% of the deaths expected by a time fall past the table's last age.
func (x *mixture) checkLastAge(until float64, baseline Baseline, warn warner) {
	past, lastAge := 0.0, 0
	final := x.hazardsAt(until)
	for i, c := range x.cells {
		for year := range yearsCovering(until) {
			if _, last := c.schedule(year).Ages(); int(c.entryAge)+year > last {
				past += x.weights[i] * (math.Exp(-x.anniversary(year)[i]) - math.Exp(-final[i]))
				if lastAge == 0 || last < lastAge {
					lastAge = last
				}
				break
			}
		}
	}
	if share := past / (x.survival(0) - x.survival(until)); share > 0.01 {
		warn("past-last-age", "%.3g%% of expected deaths fall past age %d, where %s ends and its last rate goes on", 100*share, lastAge, baseline)
	}
}
