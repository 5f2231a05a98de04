package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exact-edr/edr/models"
)

// The limits on a study as a whole. Work is counted in steps of about a
// nanosecond, so that a refusal does not depend on the machine.
const (
	maxYears     = 150
	maxWork      = 2e10
	maxCellYears = 3e7 // bounds memory
	maxResults   = 5e5
)

var errTooMuchWork = errors.New("the total work is past the limit; use fewer groups, horizons, entry years, models or parameters, or split the scenario")

// A budget stops the fits whose work could not be foreseen.
type budget struct{ left float64 }

func (b *budget) spend(steps float64) bool {
	b.left -= steps
	return b.left >= 0
}

// evaluationCost is the work of evaluating an expression once.
func evaluationCost(e *models.Expression) float64 { return 150 + 8*float64(len(e.String())) }

// checkWork estimates what a study asks for, before any of it is done.
func checkWork(s *Study) error {
	var work, cellYears, results float64
	modelCount := float64(len(s.Models))
	if modelCount == 0 && len(s.Individuals) > 0 {
		modelCount = float64(len(defaultModels))
	}
	for _, g := range s.Groups {
		size := sizeOf(g)
		for i, baseline := range append([]Baseline{g.Baseline}, s.Compare...) {
			strands := 0.0
			for _, part := range baseline {
				strands += float64(part.entries(g.Cohort))
			}
			cells, repeats := strands*size.ages, 1.0
			if i == 0 && hasAssumedSD(g.Cohort) {
				repeats = 3
			}
			cellYears += cells * size.years
			results += size.times * repeats
			work += repeats * (cells*(20*size.years+20*size.times+500*size.rows+size.solving) + 2000*strands*size.times)
			if i == 0 {
				work += size.modelWork(s.Models, cells, strands) + (modelCount-float64(len(s.Models)))*300*cells*(size.years+size.times)
			}
		}
		results += size.times * modelCount
	}
	for _, m := range s.Models {
		for _, e := range expressions(m) {
			steps := 130.0
			if e.Uses("t") {
				steps *= 10 * stepsPerYear
			}
			work += float64(len(s.Individuals)*(2*len(m.Parameters)+1)) * steps * evaluationCost(e)
		}
	}
	switch {
	case results > maxResults:
		return fmt.Errorf("groups × horizons × baselines and models come to %.0f rows of results, and the limit on total work is %.0f; use fewer, or split the scenario", results, maxResults)
	case work > maxWork || cellYears > maxCellYears:
		return errTooMuchWork
	}
	return nil
}

// A groupSize is an upper bound on each dimension of a group.
type groupSize struct {
	ages, years, times, rows float64
	solving                  float64 // the work for each cell of turning person-years into survival
}

func sizeOf(g Group) groupSize {
	size := groupSize{years: 1, times: float64(len(g.Horizons))}
	for i, ages := range []Ages{g.Cohort.MaleAges, g.Cohort.FemaleAges} {
		if _, exact := ages.(ExactAge); exact {
			size.ages++
		} else if g.Cohort.Male != float64(i) {
			size.ages += oldestMatched + 1
		}
	}
	if len(g.Horizons) > 0 {
		size.years += slices.Max(g.Horizons)
	} else if g.Observed == nil {
		size.years, size.times = slices.Max(defaultHorizons), float64(len(defaultHorizons))
	}
	if g.Observed != nil {
		size.rows = float64(g.Observed.rows())
	}
	switch o := g.Observed.(type) {
	case Survivals:
		size.years = max(size.years, o[len(o)-1].Years+1)
	case LifeTable:
		size.years = max(size.years, o[len(o)-1].Years+1)
	case Curve:
		size.years, size.rows = max(size.years, o.end()+1), max(size.rows, size.times)
	case PersonTime:
		size.years = max(size.years, o.longest(g.Cohort.Size)+1)
		size.solving = 1000 * size.years
	}
	size.times += size.rows
	return size
}

func (size groupSize) modelWork(list []*models.Model, cells, strands float64) float64 {
	work := 0.0
	for _, m := range list {
		passes := 0.0
		if free := float64(len(freeParameters(m))); free > 0 {
			passes = 8 * (2*free + 1) * min(free, 3)
		}
		steps := passes*(size.years+size.rows) + size.years + size.times + chartPoints
		work += 10 * cells * steps
		for _, e := range expressions(m) {
			work += size.distinctValues(e, steps, passes+1, strands) * evaluationCost(e)
		}
	}
	return work
}

// distinctValues bounds the evaluations of an expression over all passes.
func (size groupSize) distinctValues(e *models.Expression, steps, passes, strands float64) float64 {
	byAge, byTable := e.Uses("age"), e.Uses("m") || e.Uses("e")
	people := 2.0
	if byAge || byTable || e.Uses("entry_age") {
		people = size.ages
	}
	if byTable {
		people *= strands
	}
	switch {
	case e.Uses("t"):
		return 10 * people * steps
	case (byAge || byTable) && e.Uses("entry_age"), byTable && strands > 1:
		return people * size.years * passes
	}
	return (people + 2*size.years) * passes
}

func expressions(m *models.Model) []*models.Expression {
	return slices.DeleteFunc([]*models.Expression{m.EDR, m.MR}, func(e *models.Expression) bool { return e == nil })
}
