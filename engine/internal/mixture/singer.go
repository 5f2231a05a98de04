package mixture

import "math"

// A Shortcut gives the survival of a cohort in which everyone enters at their
// sex's mean age plus x, interpolated linearly between whole ages.
type Shortcut struct {
	x       *Mixture
	reached [][LastAge/10 + 1]*[10]progress // by strand, decade of age and year; few decades are ever asked for
}

// A progress is how far the people of one whole age have been followed, so that a later time need not start again.
type progress struct {
	time, survival float64
	hazard         float64 // until the last anniversary
}

// Shortcut returns the mixture's shortcut.
func (x *Mixture) Shortcut() *Shortcut {
	return &Shortcut{x, make([][LastAge/10 + 1]*[10]progress, len(x.strands))}
}

// Survival returns the survival at a moment, with the given years added to the mean age.
func (s *Shortcut) Survival(added float64, at *Moment) float64 {
	s.x.Meter.Check()
	if added == 0 && s.x.hasOneAge() {
		return at.Survival
	}
	sum := 0.0
	for i, strand := range s.x.strands {
		ages := s.x.agesOf(strand.sex)
		age := min(max(ages.Mean+added, 0), LastAge)
		whole := int(age)
		survival := s.atWholeAge(i, whole, at)
		if fraction := age - float64(whole); fraction > 0 {
			survival += fraction * (s.atWholeAge(i, whole+1, at) - survival)
		}
		sum += ages.Share * strand.weight * survival
	}
	return sum
}

// hasOneAge reports whether everyone is of their sex's mean age already.
func (x *Mixture) hasOneAge() bool { return len(x.Weights) == len(x.strands) }

func (s *Shortcut) atWholeAge(strand, age int, at *Moment) float64 {
	if survival, ok := at.atWholeAge(s.x.strands[strand], age); ok {
		return survival
	}
	return s.follow(strand, age, at.Years)
}

// follow returns the survival at t of a whole age that the cohort lacks.
func (s *Shortcut) follow(strand, age int, t float64) float64 {
	decade := &s.reached[strand][age/10]
	if *decade == nil {
		*decade = new([10]progress)
	}
	p := &(*decade)[age%10]
	switch {
	case t == p.time && t > 0:
		return p.survival
	case t < p.time:
		*p = progress{}
	}
	c := s.x.strands[strand].at(float64(age))
	from, _ := s.x.split(p.time)
	until, into := s.x.split(t)
	for year := from; year < until; year++ {
		p.hazard += c.meanRate(year)
	}
	p.time, p.survival = t, math.Exp(-p.hazard-c.hazardWithin(until, into))
	return p.survival
}

// A front is how far the search for Singer's correction has gone in one direction.
type front struct {
	sign  float64
	added float64
	gap   float64 // the shortcut's survival there, less the expected
}

// Singer returns the x nearest 0 at which the shortcut's survival is a moment's
// expected one. Survival is linear in x between whole ages but need not fall
// throughout, so it walks outwards through those pieces.
func (s *Shortcut) Singer(at *Moment) (float64, bool) {
	expected := at.Survival
	atZero := s.Survival(0, at) - expected
	if math.Abs(atZero) <= 1e-13*expected {
		return 0, true
	}
	fronts := [2]front{{sign: 1, gap: atZero}, {sign: -1, gap: atZero}}
	best := math.Inf(1)
	for {
		f := &fronts[0]
		if math.Abs(fronts[1].added) < math.Abs(f.added) {
			f = &fronts[1]
		}
		if math.Abs(f.added) >= min(math.Abs(best), LastAge) {
			return best, !math.IsInf(best, 0)
		}
		added := s.nextKink(f)
		gap := s.Survival(added, at) - expected
		if gap == 0 || (gap < 0) != (f.gap < 0) {
			root := f.added + (added-f.added)*f.gap/(f.gap-gap)
			if math.Abs(root) < math.Abs(best) {
				best = root
			}
		}
		f.added, f.gap = added, gap
	}
}

// nextKink returns the next x at which either sex reaches a whole age.
func (s *Shortcut) nextKink(f *front) float64 {
	step := 1.0
	for _, ages := range s.x.Ages {
		position := f.sign * (ages.Mean + f.added)
		step = min(step, math.Floor(position+1e-9)+1-position)
	}
	return f.added + f.sign*step
}
