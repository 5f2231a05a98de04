package rates

import (
	"fmt"
	"strings"
)

// fewDeaths is the number of deaths below which a direct rate is unreliable.
const fewDeaths = 10

// direct sets the rate Σwr/Σw that the population would have with the standard's structure.
func (s *solver) direct(r *PopulationResult, p Population, blocks []block) *Error {
	var missing []string
	total := 0.0
	for _, b := range blocks {
		if gap := b.gapIn(b.own); gap != "" && sizeOf(b.standard) > 0 {
			missing = append(missing, gap)
		}
		total += sizeOf(b.standard)
	}
	if len(missing) > 0 {
		return &Error{Stratum: -1, Message: fmt.Sprintf(
			"it is missing strata that the standard has (%s); add them, or cut the standard to its ages with `ages` under `standard`",
			strings.Join(missing[:min(len(missing), 25)], "; "))}
	}
	var rate, variance, largest, deaths float64
	for _, b := range blocks {
		size, weight, died := sizeOf(b.own), sizeOf(b.standard)/total, 0.0
		if weight == 0 {
			continue
		}
		if size == 0 {
			return &Error{Stratum: b.own[0].index, Message: fmt.Sprintf("stratum %s has no people, so it has no rate to standardise; merge it with a neighbour", b.Key)}
		}
		for _, m := range b.own {
			died += m.deaths()
		}
		perDeath := weight / size
		rate, variance, largest, deaths = rate+perDeath*died, variance+perDeath*perDeath*died, max(largest, perDeath), deaths+died
		r.Bands = append(r.Bands, Band{b.Key, size, died / size, weight})
	}
	if r.Direct = (&Estimate{Value: rate}); isCounted(p) {
		r.Direct = s.gamma(rate, variance, largest)
	}
	if !p.Shares && deaths < fewDeaths-1e-9 {
		s.warn("few-deaths", "%s: the direct rate rests on %.3g deaths, fewer than %d, and is unreliable; an SMR is steadier", p.Name, deaths, fewDeaths)
	}
	if r.Crude.Value > 0 {
		r.DirectToCrude = new(rate / r.Crude.Value)
	}
	return nil
}

func sizeOf(members []member) float64 {
	size := 0.0
	for _, m := range members {
		size += m.Size
	}
	return size
}
