// Package evidence turns what a study observed into intervals, their precision,
// and the deviance of a model. Each form of outcome has one file.
//
// An interval has an observed cumulative hazard ΔH and an effective number at
// risk X = ΔH / Var ΔH. A model that predicts μ for it adds to the deviance
//
//	2·X·(ΔH·ln(ΔH/μ) − ΔH + μ)
package evidence

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/models"
)

// An Outcome is what a study observed, in one of its forms.
type Outcome interface {
	observe(s Setting) (*Observed, error)
	extent(size float64, horizons int) Extent
}

// A Setting is the group that an outcome belongs to.
type Setting struct {
	mixture.Population
	Horizons []float64 // the times that the scenario asks for
	Level    numeric.Level
	Warn     notes.Warner
}

// An Extent bounds the size of an outcome, so that its work is known before any is done.
type Extent struct {
	Rows   int
	Years  float64
	Passes float64 // over the cells, for each year of follow-up, to turn it into survival
	Work   float64 // besides that
	// Unprojected says that models are fitted to it without following the cells.
	Unprojected bool
}

// An Observed is an outcome in the one form that the rest of the engine knows.
type Observed struct {
	Rows     []Row            // the evidence, as consecutive intervals
	Listed   []Row            // the results from entry; the same, unless the horizons choose them
	Sources  []VarianceSource // where the precision came from
	Untested bool             // the precision is too loosely known to test a model against
	SMR      *SMR             // if the study gave deaths and person-years
	Review   *Review          // if it gave the patients themselves
	Reach    float64          // the years after the last entry that it rests on the baseline, if past its rows
	// Fixed is the outcome to set against other baselines, if it rests on this one.
	Fixed Outcome

	Given  []Statement // the figures as the study gave them
	Method []string    // how they were read, in sentences
	Curve  []Point     // the survival to draw, if the study gave a whole curve

	merged []period // in place of the Rows in fits and tests, if those are too coarsely rounded
	// against sets a model against the evidence. It is nil if that is just the Rows.
	against func(*models.Model, Sample) ([]Datum, trial)
}

// A Row is survival at one time, with the interval that ends there.
type Row struct {
	From, Years float64
	Survival    float64
	Datum
	Variance  float64         // of the cumulative hazard from entry
	Limits    *numeric.Limits // of Survival, if they do not follow from Variance
	Published bool            // those are the study's own, at 95%
	Counts    *LifeTableRow   // if the study gave the interval as counts
	Solution  *Solution       // if the form gives an EDR and MR other than those of Survival
	Net       *NetSurvival    // if the form has an estimate of its own
	Measured  Measure
	FollowUp  FollowUp

	AsPrinted bool    // the study gave it as a share or count of its people
	IsBare    bool    // and with no word of its precision, or of withdrawals
	IsRate    bool    // the study gave it as a death rate
	Stated    float64 // the Var H of its own standard error or limits, or 0
	Unit      float64 // of its last printed digit, or 0
	Deaths    float64 // that the study counted beside those it expected, or 0

	chance float64 // Variance, but for rounding
}

// A Solution is a row's own EDR and MR. The MR is nil if there is none.
type Solution struct {
	EDR                 float64
	MR                  *float64
	EDRLimits, MRLimits *numeric.Limits
}

// A Measure is what a study measured against its own population, and so does not rest on the ages given here.
type Measure int

// The measures.
const (
	MeasuredSurvival Measure = iota
	MeasuredEDR
	MeasuredMR
)

// FollowUp says what had to be assumed of how long a row's people were followed.
type FollowUp struct {
	IsGuessed bool    // only its total is known
	IsMedian  bool    // and that only from a median
	Shortfall float64 // the share of the person-years that not even the longest follow-up for all would give
}

// A Datum is what one interval tells a model.
type Datum struct {
	Hazard  float64 // ΔH
	Exposed float64 // X; 0 if not known
	part    part
}

// A BaselineError is a fault in the baseline that came to light while reading an outcome.
type BaselineError struct{ error }

// Observe reads an outcome, which may be nil.
func Observe(o Outcome, s Setting) (*Observed, error) {
	if o == nil {
		return &Observed{}, nil
	}
	return o.observe(s)
}

// ExtentOf returns the extent of an outcome, which may be nil, in a cohort of the given size.
func ExtentOf(o Outcome, size float64, horizons int) Extent {
	if o == nil {
		return Extent{}
	}
	return o.extent(size, horizons)
}

// follow gives a form the baseline that it needs to become a survival. The
// group's own follow-up is not known yet, so its warnings are left for later.
func (s Setting) follow(until float64) (*mixture.Mixture, error) {
	x, err := s.Follow(until, notes.Ignore)
	if err != nil {
		return nil, BaselineError{err}
	}
	return x, nil
}

// add appends survival at a time. It reports false, with a warning, if nobody is left.
func (o *Observed) add(years, survival float64, warn notes.Warner) bool {
	if survival <= 0 {
		warn("no-survivors", "nobody is alive at %.4g years, so there is no finite EDR from then on "+
			"and those rows are left out", years)
		return false
	}
	row := Row{Years: years, Survival: survival}
	before := 1.0
	if len(o.Rows) > 0 {
		last := o.Rows[len(o.Rows)-1]
		row.From = last.Years
		before = last.Survival
	}
	row.Hazard = max(-math.Log(survival/before), 0)
	o.Rows = append(o.Rows, row)
	return true
}

func (o *Observed) used(source VarianceSource) {
	if !slices.Contains(o.Sources, source) {
		o.Sources = append(o.Sources, source)
	}
}

// IsWeighted reports whether every interval has a known precision.
func (o *Observed) IsWeighted() bool {
	return !slices.ContainsFunc(o.Rows, func(row Row) bool { return row.Exposed == 0 })
}

// Times returns the ends of the rows.
func Times(rows []Row) []float64 {
	times := make([]float64, len(rows))
	for i, row := range rows {
		times[i] = row.Years
	}
	return times
}
