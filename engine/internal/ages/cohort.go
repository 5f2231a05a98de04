// Package ages turns what a paper says of its ages into a weight for each entry
// age and sex.
//
// Each form of age has a file. Most give weights on whole ages proportional to
//
//	exp(α·age + β·age²)
//
// which is the distribution of most entropy that has a stated mean and SD. Natural
// weights multiply that by the chance of being alive to enter. The package also
// says what the figures leave unknown: the values to try for what was assumed,
// and the error in expected survival that comes from the shape of the ages.
package ages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables"
)

// Oldest is the last age that weights reach, unless a range says otherwise.
const Oldest = 110

// A Cohort is the people who entered a group.
type Cohort struct {
	Size                 float64 // 0 if not known
	Male                 float64 // the male share
	MaleAges, FemaleAges Ages    // nil for a sex with no share
	BySex                bool    // the study gave ages for each sex apart
	FirstEntry           int     // calendar years of enrolment; 0 if not known
	LastEntry            int
	LastBirthday         bool // ages are completed years, so half a year is added
	Workbook             bool // use the paper's unscaled normal weights for a mean and SD
	Natural              bool // use natural weights for the forms that have them
	ExactBasis           bool // ages are exact, even in a form that implies completed years
	SexAssumed           bool // the study does not give the male share, and Male is a half
	DelayedEntry         bool // people joined after time 0, so the number at risk may grow
}

// Ages is what a study says of its ages at entry.
type Ages interface {
	weigh(p people) (shape, error)
	describe() string
}

// AgeWeights are the entry ages used for one sex.
type AgeWeights struct {
	Sex          lifetables.Sex
	Share        float64 // of the cohort
	Ages, Shares []float64
	Mean, SD     float64
	Range        numeric.Limits // within which the weights were fitted

	census *sexCensus // where they come from records
}

// The people that one form of age describes are a cohort, or one sex of it.
type people struct {
	Cohort
	ages  Ages
	sexes []AgeWeights // with only their Sex and Share
	warn  notes.Warner
}

// A shape is the weights that one form of age gives.
type shape struct {
	weights   []AgeWeights // for each sex of its people
	method    string       // how they were made, as a sentence
	completed bool         // its ages are completed years, unless the cohort says otherwise

	fixed  []feature // what the paper's figures fix
	stray  float64   // c; 0 if there is no saying how far off the weights are
	stated Stated
}

// Stated is what a study printed, as far as it could have been mistaken for something else.
type Stated struct {
	OneAge   bool    // one number
	Mean, SD float64 // 0 unless it gave an SD that no narrow range bears out
	People   float64 // that it describes; 0 if not known
	// Quartiles are the lower and the upper, if it gave them with no range.
	Quartiles numeric.Limits
}

// A Distribution is a cohort's weights.
type Distribution struct {
	Weights  []AgeWeights // for each sex that has a share
	Mean, SD float64      // over both sexes
	Method   []string     // how the weights were made, in sentences
	Stated   []Stated     // for each form of age

	unknowns []unknown
}

// An Error is a fault in the ages of one sex, or of both if they share them.
type Error struct {
	Sex lifetables.Sex
	error
}

// Weigh returns a cohort's weights.
func Weigh(c Cohort, warn notes.Warner) (*Distribution, *Error) {
	if c.SexAssumed {
		warn("sex-assumed", "the share of men was not given, so half were taken to be male; "+
			"the results at 25%% and 75%% show how much that matters; give `male` or `female` if the paper has it")
	}
	d := &Distribution{}
	isGuessed, isCompleted := false, false
	for _, p := range split(c) {
		p.warn = warn
		s, err := p.ages.weigh(p)
		if err != nil {
			return nil, &Error{p.sexes[0].Sex, err}
		}
		s.completed = c.LastBirthday || s.completed && !c.ExactBasis
		s.stated.People = c.Size * p.share()
		d.add(s)
		isGuessed = isGuessed || s.stray == 0 && s.weights[0].SD > 0
		isCompleted = isCompleted || s.completed
	}
	if isGuessed {
		d.unknowns = nil
	}
	d.Mean, d.SD = pooledMoments(d.Weights)
	d.Method = append(d.Method, d.conventions(c, isCompleted)...)
	return d, nil
}

func (d *Distribution) add(s shape) {
	if s.stray > 0 {
		d.unknowns = append(d.unknowns, newUnknown(s, len(d.Weights)))
	}
	for _, w := range s.weights {
		if s.completed {
			w.Ages = slices.Clone(w.Ages) // the sexes may share them
			floats.AddConst(0.5, w.Ages)
			w.Mean += 0.5
		}
		d.Weights = append(d.Weights, w)
	}
	if s.method != "" {
		d.Method = append(d.Method, s.method)
	}
	d.Stated = append(d.Stated, s.stated)
}

// Count returns the most ages, over both sexes, that a cohort's weights can have.
func Count(c Cohort) int {
	count := 0
	for _, p := range split(c) {
		switch form := p.ages.(type) {
		case ExactAge:
			count += len(p.sexes)
		case *census:
			count += form.count()
		default:
			count += len(p.sexes) * (Oldest + 1)
		}
	}
	return count
}

// split returns the people of each form of age that a cohort has.
func split(c Cohort) []people {
	var all []people
	forms := [2]Ages{c.MaleAges, c.FemaleAges}
	for i, share := range [2]float64{c.Male, 1 - c.Male} {
		sex := AgeWeights{Sex: lifetables.Sex(i), Share: share}
		switch {
		case share == 0:
		case len(all) == 1 && !c.BySex:
			all[0].sexes = append(all[0].sexes, sex)
		default:
			all = append(all, people{Cohort: c, ages: forms[i], sexes: []AgeWeights{sex}})
		}
	}
	return all
}

// share returns the part of the cohort that the people are.
func (p people) share() float64 {
	if p.BySex {
		return p.sexes[0].Share
	}
	return 1
}

// alike gives every sex the same weights, which are indexed by age.
func (p people) alike(byAge []float64, within numeric.Limits) []AgeWeights {
	var shared AgeWeights
	shared.fill(byAge, within)
	weights := make([]AgeWeights, len(p.sexes))
	for i, sex := range p.sexes {
		shared.Sex, shared.Share = sex.Sex, sex.Share
		weights[i] = shared
	}
	return weights
}

// fill keeps the weights, indexed by age, that are not negligible.
func (w *AgeWeights) fill(byAge []float64, within numeric.Limits) {
	const negligible = 1e-15 // too small to reach the 8 digits of any result
	w.Range = within
	w.Ages = make([]float64, 0, len(byAge))
	w.Shares = make([]float64, 0, len(byAge))
	for age, share := range byAge {
		if share > negligible {
			w.Ages = append(w.Ages, float64(age))
			w.Shares = append(w.Shares, share)
		}
	}
	w.Mean, w.SD = stat.PopMeanStdDev(w.Ages, w.Shares)
	if len(w.Ages) == 1 {
		w.SD = 0
	}
}

// pooledMoments returns the mean and SD of age over both sexes.
func pooledMoments(weights []AgeWeights) (mean, sd float64) {
	for _, w := range weights {
		mean += w.Share * w.Mean
	}
	variance := 0.0
	for _, w := range weights {
		variance += w.Share * (w.SD*w.SD + (w.Mean-mean)*(w.Mean-mean))
	}
	return mean, math.Sqrt(variance)
}

// Middle returns the youngest and oldest ages of the central share of a sex.
func Middle(w AgeWeights, share float64) numeric.Limits {
	within := numeric.Limits{Low: math.Inf(1), High: math.Inf(-1)}
	tail := (1 - share) / 2
	below := 0.0
	for i, own := range w.Shares {
		if below+own > tail && below < 1-tail {
			within.Low = min(within.Low, w.Ages[i])
			within.High = max(within.High, w.Ages[i])
		}
		below += own
	}
	return within
}
