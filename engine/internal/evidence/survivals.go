package evidence

import (
	"math"
	"strconv"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// Survivals are cumulative survival at increasing times.
type Survivals []Survival

// A Survival is one published figure, with what is known of its precision.
type Survival struct {
	Years, Survival float64
	Limits          *numeric.Limits // published, at 95%
	SE              *float64
	AtRisk          *float64
	Unit            float64 // of the last digit that was printed, such as 0.01 for 75%; 0 if it is exact
	// The study gave it as cumulative mortality, or as a mean death rate. Only its description differs.
	AsMortality, AsRate bool

	origin origin
}

// An origin is what a survival keeps of the figure that it was made from. The
// zero value is that of a survival which the study gave itself.
type origin struct {
	given, how string         // the figure, and how it became a survival
	measured   Measure        // what the study measured against its own population
	variance   float64        // of H, where the figure gives it directly
	deaths     float64        // that the study counted, if it gave them
	level      *numeric.Level // of Limits that were computed, not published
	isUntimed  bool           // its time was assumed
}

// published is the level of the limits that papers print.
var published = numeric.Level{Confidence: 0.95, Z: 3.919928 / 2}

func (s Survival) level() numeric.Level {
	if s.origin.level != nil {
		return *s.origin.level
	}
	return published
}

func (rows Survivals) extent(float64, int) Extent {
	return Extent{Rows: len(rows), Years: rows[len(rows)-1].Years}
}

func (rows Survivals) observe(s Setting) (*Observed, error) {
	o := &Observed{Given: make([]Statement, 0, len(rows)), Rows: make([]Row, 0, len(rows))}
	for _, row := range rows {
		o.Given = append(o.Given, row.describe())
	}
	for i, given := range rows {
		if !o.add(given.Years, given.Survival, s.Warn) {
			break
		}
		row := &o.Rows[i]
		row.Stated = given.statedVariance()
		row.Unit = given.Unit
		row.Limits = given.Limits
		row.Published = given.Limits != nil && given.origin.level == nil
		row.Measured = given.origin.measured
		row.Deaths = given.origin.deaths
		row.IsRate = given.AsRate
		row.AsPrinted = given.origin.how == ""
		row.IsBare = row.AsPrinted && !given.AsRate && given.Limits == nil && given.SE == nil && given.AtRisk == nil
		o.noteSources(given)
	}
	o.weigh(rows[:len(o.Rows)], s.Cohort)
	o.Listed = o.Rows
	if o.IsCoarse() {
		o.Method = []string{mergedMethod}
	}
	return o, nil
}

func (o *Observed) noteSources(s Survival) {
	switch {
	case s.origin.level != nil:
		o.used(FromPersonYears)
	case s.Limits != nil || s.origin.variance > 0:
		o.used(FromLimits)
	}
	if s.SE != nil && *s.SE > 0 {
		o.used(FromStandardError)
	}
}

// statedVariance returns Var H from a row's own standard error or limits, or 0.
func (s Survival) statedVariance() float64 {
	se := 0.0
	switch {
	case s.origin.variance > 0:
		return s.origin.variance
	case s.SE != nil && *s.SE > 0:
		se = *s.SE / s.Survival
	case s.Limits != nil:
		se = errorOfHazard(s.Survival, *s.Limits, s.level().Z)
	}
	return se * se
}

// errorOfHazard returns the standard error of H = −ln S that limits imply.
// Papers compute them on the scale of S, ln S or ln(−ln S), and seldom say
// which, so it is taken to be the one on which they are most nearly symmetric.
func errorOfHazard(survival float64, l numeric.Limits, z float64) float64 {
	switch {
	case l.Low >= l.High, l.Low <= 0 && l.High >= 1:
		return 0
	case l.Low <= 0:
		return (l.High - survival) / z / survival
	case l.High >= 1:
		return (survival - l.Low) / z / survival
	}
	scales := []struct {
		of    func(survival float64) float64
		slope float64 // of H on that scale
	}{
		{func(s float64) float64 { return s }, 1 / survival},
		{math.Log, 1},
		{func(s float64) float64 { return -math.Log(-math.Log(s)) }, -math.Log(survival)},
	}
	se, leastSkew := 0.0, math.Inf(1)
	for _, scale := range scales {
		low, high := scale.of(l.Low), scale.of(l.High)
		// The margin settles ties alike on every processor, as when S is at one of its limits.
		if skew := math.Abs(low+high-2*scale.of(survival)) / (high - low); skew < leastSkew-1e-9 {
			leastSkew = skew
			se = scale.slope * (high - low) / (2 * z)
		}
	}
	return se
}

// restate and reach let a plain survival stand among Figures.
func (s Survival) restate(*mixture.Mixture, Setting) (Survival, error) { return s, nil }

func (s Survival) reach() float64 { return s.Years }

func (s Survival) describe() Statement {
	statement := Statement{Years: s.Years, Given: s.origin.given, How: s.origin.how, Survival: s.Survival}
	switch {
	case statement.Given != "":
	case s.AsRate:
		toRate := func(survival float64) float64 { return -math.Log(survival) / s.Years }
		statement.Given = s.printed("death rate", toRate, 1/(s.Years*s.Survival), perThousand)
		statement.How = "exp(-rate × years)"
	case s.AsMortality:
		toMortality := func(survival float64) float64 { return 1 - survival }
		statement.Given = s.printed("mortality", toMortality, 1, s.percent)
		statement.How = "100% - mortality"
	default:
		statement.Given = s.printed("survival", same, 1, s.percent)
	}
	return statement
}

// percent writes a share with at least the decimals that the row was typed with, since they set its rounding.
func (s Survival) percent(share float64) string {
	plain := notes.Percent(share)
	if s.Unit == 0 {
		return plain
	}
	const most = 4
	decimals := min(max(int(math.Round(-math.Log10(100*s.Unit))), 0), most)
	if typed := strconv.FormatFloat(100*share, 'f', decimals, 64) + "%"; len(typed) > len(plain) {
		return typed
	}
	return plain
}

// printed writes the row on the study's own scale, whose size against that of survival is slope.
func (s Survival) printed(name string, scale func(float64) float64, slope float64, write func(float64) string) string {
	text := withLimits(name, scale(s.Survival), mapLimits(s.Limits, scale), write)
	if s.SE != nil {
		text += ", SE " + write(*s.SE*slope)
	}
	if s.AtRisk != nil {
		text += ", " + notes.Number(*s.AtRisk) + " at risk"
	}
	return text
}
