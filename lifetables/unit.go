package lifetables

import (
	"math"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// settleUnit sets s.per from the user's `per`, or else from the labels, and then how its figures are read.
func (b *builder) settleUnit(s *source) {
	labelled := s.series.Per
	if s.series.FromTitle && labelled > 1 && b.looksPerPerson(s.series, labelled) {
		labelled = 0 // the title's unit is that of the survivors
	}
	s.per = max(labelled, 1)
	if b.Per != 0 {
		if s.per = b.Per; labelled != 0 && labelled != b.Per {
			s.warn("table-unit", "%s is labelled per %.0f but was read per %.0f, as `per` says",
				b.table.Name, labelled, b.Per)
		}
	}
	b.settleMark(s)
}

// looksPerPerson reports whether, in the given unit, the figures from age 65
// up would all be lower than any human mortality.
func (b *builder) looksPerPerson(series *layout.Series, per float64) bool {
	old := false
	for _, cell := range series.Cells {
		value, err := b.largest(cell.Text)
		if err != nil || cell.Age.From < 65 {
			continue
		}
		if value > 1 && value/per > 0.002 {
			return false
		}
		old = true
	}
	return old
}

// largest reads a figure, and takes a mark that could part thousands as doing so.
func (b *builder) largest(text string) (float64, error) {
	if b.numbers.ShowsMark() {
		return b.numbers.Value(text)
	}
	byPoint, err := withMark(".").Value(text)
	byComma, _ := withMark(",").Value(text) // a number under one mark is a number under both
	return max(byPoint, byComma), err
}

// withMark returns a reader of numbers that has a decimal mark.
func withMark(mark string) *grid.Numbers {
	numbers := &grid.Numbers{}
	numbers.Learn("0" + mark + "5")
	return numbers
}

// settleMark reads figures such as "2.400" per 100,000, where no cell shows the decimal mark.
// The two readings are a thousand times apart, so only one of them can be human mortality.
func (b *builder) settleMark(s *source) {
	s.numbers = b.numbers
	if b.numbers.ShowsMark() || s.per < 1000 || !s.isProbability() && s.kind != layout.Rate {
		return
	}
	byPoint, byComma := *s, *s
	byPoint.numbers, byComma.numbers = withMark("."), withMark(",")
	switch point, comma := byPoint.strangeness(), byComma.strangeness(); {
	case point < comma:
		s.numbers = byPoint.numbers
		b.say("No figure shows the decimal mark; a point was taken, since that gives human mortality.")
	case comma < point:
		s.numbers = byComma.numbers
		b.say("No figure shows the decimal mark; a comma was taken, since that gives human mortality.")
	}
}

// strangeness is Σ |ln(figure / usual rate)| over the ages.
func (s *source) strangeness() float64 {
	sum := 0.0
	for _, cell := range s.series.Cells {
		value, err := s.figure(cell.Text)
		if s.kind == layout.Surviving {
			value = 1 - value
		}
		if err == nil && value != 0 {
			sum += math.Abs(math.Log(math.Abs(value) / usualRate(cell.Age.From)))
		}
	}
	return sum
}
