package curve

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// A tally is the way in which a table with a row for each time of death counts its people.
type tally int

const (
	noTable    tally = iota
	withEvents       // the number at risk before each time's deaths, and those deaths, as R and Stata print them
	beforeOnly       // that number alone
	afterOnly        // the number left after them, as SAS and SPSS print it
)

// readRisk sets the numbers at risk from the points, which are in order, and makes a staircase of a table of deaths.
func (f *File) readRisk(points, riskOnly []point, atRisk heading.Heading) tally {
	way := tallyOf(points)
	switch {
	// Among hundreds of people, rounded survivals cannot show which number it is.
	case way != noTable && grid.HasWord(atRisk.Text, "left", "remaining"):
		way = afterOnly
	case way == withEvents && isSummary(points):
		way = noTable
	}
	if way == noTable {
		points = slices.Concat(points, riskOnly)
		sortByTime(points)
	}
	for _, p := range points {
		if p.atRisk == nil {
			continue
		}
		before, after := p.riskAround(way)
		if way != noTable && len(f.AtRisk) == 0 {
			f.AtRisk = append(f.AtRisk, engine.RiskSet{People: before})
		}
		f.addRiskSet(engine.RiskSet{Years: max(p.Years, 0), People: after}, way)
	}
	if way != noTable {
		f.Steps, f.Points = true, staircase(f.Points)
	}
	return way
}

// addRiskSet keeps one number for each time: in a table of deaths the last, and otherwise the first.
func (f *File) addRiskSet(set engine.RiskSet, way tally) {
	last := len(f.AtRisk) - 1
	switch {
	case last < 0 || set.Years > f.AtRisk[last].Years:
		f.AtRisk = append(f.AtRisk, set)
	case way != noTable && set.Years > 0:
		f.AtRisk[last].People = min(f.AtRisk[last].People, set.People)
	default:
		f.AtRisk[last].People = max(f.AtRisk[last].People, set.People)
	}
}

// staircase adds the top of each step.
func staircase(points []engine.Point) []engine.Point {
	corners := points[:1:1]
	for i, p := range points[1:] {
		if before := points[i]; p.Years > before.Years && p.Survival != before.Survival {
			corners = append(corners, engine.Point{Years: p.Years, Survival: before.Survival})
		}
		corners = append(corners, p)
	}
	return corners
}

// riskAround returns the numbers at risk just before and just after a row's deaths.
func (p point) riskAround(way tally) (before, after float64) {
	people := *p.atRisk
	switch {
	case way == noTable:
		return people, people
	case way == afterOnly && p.fall < 1:
		return math.Round(people / (1 - p.fall)), people
	case way == withEvents && p.events != nil:
		return people, max(people-*p.events, 0)
	}
	return people, people - math.Round(people*p.fall)
}

// tallyOf sets each point's fall, and finds whether there is a row for each time of death. Then at most of the steps
//
//	fall = 1 − S/S_before = deaths / number at risk
//
// A summary at chosen times has the same columns, but its deaths came between the rows. Where no column of events
// explains the steps, most of them must be of one death.
func tallyOf(points []point) tally {
	rounding := lastDigit(points)
	var steps, explained, single int
	var missBefore, missAfter float64 // how far the steps are from one death, by each way of counting
	survival := 1.0
	for i := range points {
		p := &points[i]
		slack := rounding / survival
		if p.Survival < survival {
			p.fall = 1 - p.Survival/survival
			steps++
		}
		survival = p.Survival
		if p.fall == 0 || p.atRisk == nil {
			continue
		}
		if p.isExplained(slack) {
			explained++
		}
		before := math.Abs(p.fall**p.atRisk - 1)
		after := math.Abs(p.fall*(*p.atRisk+1) - 1)
		if min(before, after) < 0.1 {
			single++
			missBefore += before
			missAfter += after
		}
	}
	switch {
	case 2*explained > steps:
		return withEvents
	case 2*single <= steps:
		return noTable
	case missAfter < missBefore:
		return afterOnly
	}
	return beforeOnly
}

// isSummary reports whether each row's deaths came since the row before, though so few died that each fall alone
// looks like a step. Where the figures fit both ways, a few rows with many deaths each are a summary.
func isSummary(points []point) bool {
	const fewRows, manyDeaths = 50, 3
	rows := tallies(points, func(p point) *float64 { return p.atRisk })
	rounding := lastDigit(points)
	if !stagesToEnd(rows).fitFromEntry(rounding) {
		return false
	}
	deaths := 0.0
	for _, r := range rows {
		deaths += r.deaths
	}
	return !areSteps(rows, rounding) || len(rows) <= fewRows && deaths >= manyDeaths*float64(len(rows))
}

// areSteps reports whether each row's deaths are still among its n at risk, and survival follows from them all:
//
//	S = Π(1 − d/n),   or by Nelson and Aalen   S = exp(−Σ d/n)
func areSteps(rows []tallied, rounding float64) bool {
	kaplanMeier, nelsonAalen := rows[0].survival, rows[0].survival
	var missKaplanMeier, missNelsonAalen float64
	for _, r := range rows[1:] {
		kaplanMeier *= 1 - r.deaths/r.people
		nelsonAalen *= math.Exp(-r.deaths / r.people)
		missKaplanMeier = max(missKaplanMeier, math.Abs(r.survival-kaplanMeier))
		missNelsonAalen = max(missNelsonAalen, math.Abs(r.survival-nelsonAalen))
	}
	return stagesFromStart(rows) != nil && min(missKaplanMeier, missNelsonAalen) <= 1.05*rounding
}

// isExplained reports whether the row's fall, known to within a slack, is that of its own events.
func (p point) isExplained(slack float64) bool {
	if p.events == nil || *p.atRisk == 0 {
		return false
	}
	hazard := *p.events / *p.atRisk
	byNelsonAalen := -math.Expm1(-hazard)
	return *p.events == 1 || min(math.Abs(p.fall-hazard), math.Abs(p.fall-byNelsonAalen)) <= slack
}

// lastDigit returns the place to which the survivals were rounded, from 0.01 down to 0.0001.
func lastDigit(points []point) float64 {
	digit := 0.01
	for _, p := range points {
		for digit > 2e-4 && math.Abs(math.Remainder(p.Survival, digit)) > 1e-9 {
			digit /= 10
		}
	}
	return digit
}
