package engine

import (
	"errors"
	"math"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables"
)

// longest returns a time that the follow-up cannot exceed: the survivors alone
// live (size − deaths)·K person-years.
func (p PersonTime) longest(size float64) float64 {
	if p.Years > 0 {
		return p.Years
	}
	return min(1.5*p.PersonYears/(size-p.Died), maxYears)
}

// observe finds the survival S(K) = E(K)·exp(−dK) that deaths over person-years
// stand for: that with the constant d for which (1 − S(K)) / ∫S = D/Y. Without
// a stated time, K is where 1 − S(K) = D/size.
func (p PersonTime) observe(x *mixture, size float64) (*observed, error) {
	// lived returns ∫S up to K, with the d that makes the cumulative hazard there H.
	lived := func(years, hazard float64) float64 {
		return x.yearsLived(years, (hazard+math.Log(x.survival(years)))/years)
	}
	years, hazard, ok := p.Years, 0.0, true
	switch {
	case years == 0:
		hazard = -math.Log1p(-p.Died / size)
		years, ok = numeric.Root(func(k float64) float64 { return lived(k, hazard) - p.PersonYears/size },
			min(p.PersonYears/size/2, maxYears), p.longest(size))
	case p.Died > 0:
		hazard, ok = numeric.Root(func(h float64) float64 { return -math.Expm1(-h) - p.Died/p.PersonYears*lived(years, h) }, 0, 600)
	}
	if !ok {
		return nil, errors.New("no survival over any possible follow-up gives these deaths and person_years; check them, the time and the size")
	}
	o := &observed{sources: []VarianceSource{FromPersonYears}}
	o.add(years, math.Exp(-hazard), ignore)
	if o.rows[0].exposed = p.PersonYears / years; p.Died > 0 {
		o.rows[0].exposed, o.rows[0].variance = p.Died/hazard, hazard*hazard/p.Died
	}
	return o, nil
}

// yearsLived returns the integral of E(t)·exp(−excess·t) from 0 to until.
func (x *mixture) yearsLived(until, excess float64) float64 {
	sum := 0.0
	for year := range yearsCovering(until) {
		before, after, span := x.anniversary(year), x.anniversary(year+1), min(1, until-float64(year))
		for i, weight := range x.weights {
			sum += weight * math.Exp(-before[i]-excess*float64(year)) * lifetables.YearsLived(after[i]-before[i]+excess, span)
		}
	}
	return sum
}
