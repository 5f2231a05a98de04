package engine

import "math"

// oldestShortcut is the highest age that the Singer correction may reach.
const oldestShortcut = 130

// A shortcut gives the survival of a cohort in which everyone enters at their
// sex's mean age plus x, interpolated linearly between whole ages.
type shortcut struct {
	*mixture
	// cumulative holds each strand's hazards by whole age, filled in as needed.
	cumulative [][oldestShortcut + 2][]float64
}

func newShortcut(x *mixture) *shortcut {
	return &shortcut{x, make([][oldestShortcut + 2][]float64, len(x.strands))}
}

func (s *shortcut) survival(x, t float64) float64 {
	sum := 0.0
	for i, strand := range s.strands {
		ages := s.agesOf(strand.sex)
		age := min(max(ages.Mean+x, 0), oldestShortcut)
		whole := int(age)
		survival := s.atWholeAge(i, whole, t)
		if f := age - float64(whole); f > 0 {
			survival += f * (s.atWholeAge(i, whole+1, t) - survival)
		}
		sum += ages.Share * strand.weight * survival
	}
	return sum
}

func (s *shortcut) atWholeAge(strand, age int, t float64) float64 {
	hazards := s.cumulative[strand][age]
	if hazards == nil {
		hazards = make([]float64, s.years+1)
		for year := range s.years {
			hazards[year+1] = hazards[year] + s.strands[strand].rate(float64(age), year)
		}
		s.cumulative[strand][age] = hazards
	}
	year, into := s.split(t)
	return math.Exp(-hazards[year] - into*(hazards[year+1]-hazards[year]))
}

// singer returns the x nearest 0 at which the shortcut's survival at t is the
// expected one. Survival is linear in x between whole ages but need not fall
// throughout, so it walks outwards through those pieces.
func (s *shortcut) singer(expected, t float64) (float64, bool) {
	atZero := s.survival(0, t) - expected
	if math.Abs(atZero) <= 1e-13*expected {
		return 0, true
	}
	type front struct{ sign, x, gap float64 }
	fronts := [2]front{{1, 0, atZero}, {-1, 0, atZero}}
	best := math.Inf(1)
	for {
		f := &fronts[0]
		if math.Abs(fronts[1].x) < math.Abs(f.x) {
			f = &fronts[1]
		}
		if math.Abs(f.x) >= min(math.Abs(best), oldestShortcut) {
			return best, !math.IsInf(best, 0)
		}
		step := 1.0
		for _, ages := range s.ages {
			position := f.sign * (ages.Mean + f.x)
			step = min(step, math.Floor(position+1e-9)+1-position)
		}
		x := f.x + f.sign*step
		gap := s.survival(x, t) - expected
		if gap == 0 || (gap < 0) != (f.gap < 0) {
			if root := f.x + (x-f.x)*f.gap/(f.gap-gap); math.Abs(root) < math.Abs(best) {
				best = root
			}
		}
		f.x, f.gap = x, gap
	}
}
