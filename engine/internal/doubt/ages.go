package doubt

import (
	"math"

	"github.com/exact-edr/edr/engine/internal/notes"
)

// errorOfTheMean spots a standard error typed as an SD: too small for adults, and ordinary once multiplied by √n.
func (g Group) errorOfTheMean(warn notes.Warner) {
	for _, s := range g.Ages.Stated {
		implied := s.SD * math.Sqrt(s.People)
		switch {
		case s.SD == 0 || s.SD >= 3 || s.Mean < 25:
		case implied >= 4.5 && implied <= 30:
			warn("sd-is-error", "an SD of %g years is very small for these ages, and may be the standard error of "+
				"the mean; then the SD is %[1]g × √%.0f, so write `sd: %.3g`; "+
				"if the ages are that close, give their `range`",
				s.SD, s.People, implied)
		case s.People == 0 && s.SD < 2:
			warn("sd-is-error", "an SD of %g years is very small for these ages, and may be the standard error of "+
				"the mean; then multiply it by the square root of the number of people; "+
				"if the ages are that close, give their `range`", s.SD)
		}
	}
}

// meanAsOneAge spots one age for a whole study, or an age that only an average would have.
func (g Group) meanAsOneAge(warn notes.Warner) {
	for i, s := range g.Ages.Stated {
		age := g.Ages.Weights[i].Mean
		if g.Mixture.Cohort.LastBirthday {
			age -= 0.5
		}
		if s.OneAge && len(g.Rows) > 0 && age > 1 && (s.People > 1 || !isMultiple(age, 0.5, 1e-9)) {
			warn("mean-as-age", "everyone was taken to be exactly %.4g; if that is their mean age, "+
				"this understates expected deaths, so write `age: {mean: %[1]g, sd: SD}`; "+
				"if all are of one age, write `age: {mean: %[1]g, sd: 0}`", age)
		}
	}
}

// rangeAsQuartiles spots quartiles further apart than those of a whole population, which are about 40 years.
func (g Group) rangeAsQuartiles(warn notes.Warner) {
	const widest = 44
	for _, s := range g.Ages.Stated {
		if q := s.Quartiles; q.High-q.Low > widest {
			warn("range-as-quartiles", "quartiles of %g and %g are further apart than those of a whole population; "+
				"if they are the youngest and oldest ages, write `range: [%[1]g, %[2]g]` in place of `iqr`",
				q.Low, q.High)
		}
	}
}
