package lifetables

import (
	"fmt"
	"math"
	"slices"
)

// implausible says why a schedule does not look like human mortality, or
// returns "". It is there to catch a wrong unit or measure, so its bounds pass
// insured lives at one end and nineteenth-century tables at the other.
func implausible(s *Schedule) string {
	first, last := s.Ages()
	from, to := max(first, 50), min(last, 90)
	if from > to {
		// Codes 1 to 18 for age groups give the rates of the old at the ages of children.
		age, most := min(last, 40), 0.2
		if age >= 10 {
			most = 0.05
		}
		if age >= max(first, 1) && s.Rate(age, 0) > most {
			return fmt.Sprintf("the death rate at age %d is %.3g a year", age, s.Rate(age, 0))
		}
		return ""
	}
	if ratio := level(s); ratio < 0.22 || ratio > 7 {
		age := (from + to) / 2
		return fmt.Sprintf("the death rate at age %d is %.3g a year", age, s.Rate(age, 0))
	}
	if to-from >= 20 && s.Rate(to, 0) <= s.Rate(from, 0) {
		return fmt.Sprintf("the death rate does not rise from age %d to %d", from, to)
	}
	return ""
}

// usualRate is near recent US mortality: that of infants, and then a Gompertz curve above a floor.
func usualRate(age int) float64 {
	if age == 0 {
		return 0.006
	}
	return max(0.0005, 0.016*math.Exp(0.085*float64(age-70)))
}

// level returns the geometric mean, over ages 50 to 90, of the rate as a multiple of the usual one.
// It is 1 for a schedule with none of those ages.
func level(s *Schedule) float64 {
	first, last := s.Ages()
	from, to := max(first, 50), min(last, 90)
	logRatio := 0.0
	for age := from; age <= to; age++ {
		logRatio += math.Log(max(s.Rate(age, 0), 1e-9) / usualRate(age))
	}
	return math.Exp(logRatio / float64(max(to-from+1, 1)))
}

// strayAge finds a rate far from those of both ages beside it, as a slipped decimal point gives.
// It looks only at ages at which small populations too have steady rates.
func strayAge(s *Schedule) (age int, found bool) {
	const far = 5
	first, last := s.Ages()
	for age := max(first+1, 50); age < min(last, 91); age++ {
		before, rate, after := s.Rate(age-1, 0), s.Rate(age, 0), s.Rate(age+1, 0)
		if rate > far*max(before, after) || far*rate < min(before, after) {
			return age, true
		}
	}
	return 0, false
}

// mayBeAnnual reports whether probabilities that were spread over their bands, for want of a stated period, give
// lower mortality than any nation has. Models often list one year's probability for each band.
func (s *source) mayBeAnnual(schedule *Schedule) bool {
	const lowestNational = 0.35
	return s.isProbability() && s.series.Period == 0 && slices.ContainsFunc(s.series.Cells, isWideBand) &&
		level(schedule.Ultimate()) < lowestNational
}
