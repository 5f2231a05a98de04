package mixture

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/notes"
)

// tolerated is the share of people, or of their deaths, that may lie outside a table's ages unremarked.
const tolerated = 0.01

// checkEntryAges refuses a cohort of which too much is younger than its table.
func (x *Mixture) checkEntryAges(warn notes.Warner) error {
	younger, unselected := 0.0, 0.0
	firstAge := 0
	for _, s := range x.strands {
		first, _ := s.schedule(0).Ages()
		from, to, isSelect := s.schedule(0).SelectAges()
		if isSelect {
			first = min(first, from)
		}
		for i, age := range s.ages {
			selectedAt := age - float64(s.duration)
			if isSelect && (selectedAt < float64(from) || selectedAt >= float64(to+1)) {
				unselected += x.Weights[s.first+i]
			}
			if age < float64(first) {
				younger += x.Weights[s.first+i]
				firstAge = max(firstAge, first)
			}
		}
	}
	if younger > tolerated+1e-12 {
		return fmt.Errorf("%s starts at age %d, and %.3g%% of the people are younger; "+
			"use a table that covers them, or give the ages' range", x.Baseline, firstAge, 100*younger)
	}
	if unselected > tolerated {
		warn("table-select-ages", "%.3g%% of the people enter at ages that have no select rates in %s, "+
			"and take its ultimate rates", 100*unselected, x.Baseline)
	}
	return nil
}

// CheckLastAge warns when too many of the deaths expected by a time fall past the table's last age.
func (x *Mixture) CheckLastAge(until float64, warn notes.Warner) {
	final := x.HazardsAt(until)
	past, lastAge := x.deathsPastLastAge(yearsCovering(until), final)
	deaths := 0.0
	for i := len(final) - 1; i >= 0 && past > tolerated*deaths; i-- {
		deaths -= x.Weights[i] * math.Expm1(-final[i])
	}
	if past > tolerated*deaths {
		warn("past-last-age", "%.3g%% of expected deaths fall past age %d, "+
			"where the life table (%s) ends and its last rate goes on",
			100*past/deaths, lastAge, x.Baseline)
	}
}

// deathsPastLastAge returns the share of the cohort that dies past its table's
// last age within some years, given each cell's final hazard; and that age.
func (x *Mixture) deathsPastLastAge(years int, final []float64) (past float64, lastAge int) {
	lastAge = math.MaxInt
	for _, s := range x.strands {
		x.Meter.Check()
		oldest := s.oldestWithin(years)
		for k, age := range s.ages {
			i, whole := s.first+k, s.at(age).whole
			for year := 0; whole > oldest && year < years; year++ {
				if _, last := s.schedule(year).Ages(); whole+year > last {
					past += x.Weights[i] * (math.Exp(-x.anniversary(year)[i]) - math.Exp(-final[i]))
					lastAge = min(lastAge, last)
					break
				}
			}
		}
	}
	return past, lastAge
}

// oldestWithin returns the oldest entry age that stays inside the strand's tables for some years.
func (s *strand) oldestWithin(years int) int {
	oldest := math.MaxInt
	for year := range years {
		_, last := s.schedule(year).Ages()
		oldest = min(oldest, last-year)
	}
	return oldest
}
