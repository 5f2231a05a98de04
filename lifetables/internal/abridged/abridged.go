// Package abridged expands figures for age bands to rates at single ages.
package abridged

import (
	"math"

	"gonum.org/v1/gonum/interp"
)

// A Band is a run of ages with one figure for them all.
type Band struct {
	Width int
	// Rate is the mean of the single-age rates, −ln(1 − q)/Width, or with
	// Central it is deaths over person-years in the stationary population.
	// With AtStart it is the rate of the first age alone.
	Rate    float64
	Central bool
	AtStart bool
}

// Expand returns a rate for each age of the consecutive bands. The log of the
// rate follows a monotone cubic through one knot in each band, and the knots
// are moved until every band has its own figure again.
func Expand(bands []Band) []float64 {
	var rates []float64
	spans := make([][2]int, len(bands))
	var middles, knots []float64
	var owners []int
	for i, band := range bands {
		spans[i] = [2]int{len(rates), len(rates) + band.Width}
		for range band.Width {
			rates = append(rates, band.Rate)
		}
		if band.Rate > 0 { // a band without deaths stays at zero
			middles = append(middles, float64(spans[i][0])+band.knot())
			knots = append(knots, math.Log(band.Rate))
			owners = append(owners, i)
		}
	}
	if len(rates) == len(bands) || len(knots) < 2 {
		return rates
	}
	for range 40 {
		curve := through(middles, knots)
		for k, i := range owners {
			own := rates[spans[i][0]:spans[i][1]]
			for j := range own {
				own[j] = math.Exp(curve.Predict(float64(spans[i][0] + j)))
			}
			knots[k] += math.Log(bands[i].Rate / bands[i].figure(own))
		}
	}
	for _, i := range owners {
		bands[i].match(rates[spans[i][0]:spans[i][1]])
	}
	return rates
}

// through fits the curve, carried on straight past its first and last knots.
func through(xs, ys []float64) *interp.FritschButland {
	const reach = 200
	last := len(xs) - 1
	before := ys[0] - reach*(ys[1]-ys[0])/(xs[1]-xs[0])
	after := ys[last] + reach*(ys[last]-ys[last-1])/(xs[last]-xs[last-1])
	var curve interp.FritschButland
	_ = curve.Fit( // always nil
		append(append([]float64{xs[0] - reach}, xs...), xs[last]+reach),
		append(append([]float64{before}, ys...), after))
	return &curve
}

// knot is where the band's Rate holds, in years from its first age.
func (b Band) knot() float64 {
	if b.AtStart {
		return 0
	}
	return float64(b.Width-1) / 2
}

// figure is the band's Rate as the given single-age rates would make it.
func (b Band) figure(rates []float64) float64 {
	if b.AtStart {
		return rates[0]
	}
	hazard, deaths, personYears := 0.0, 0.0, 0.0
	for _, rate := range rates {
		dying := math.Exp(-hazard) * -math.Expm1(-rate)
		deaths += dying
		personYears += dying / rate
		hazard += rate
	}
	if b.Central {
		return deaths / personYears
	}
	return hazard / float64(len(rates))
}

// match scales rates until they give the band's figure exactly. Figures too
// erratic for a curve fall back to one constant rate, which always does.
func (b Band) match(rates []float64) {
	for range 100 {
		factor := b.Rate / b.figure(rates)
		if math.Abs(factor-1) < 1e-14 && len(rates) > 1 {
			return
		}
		for i := range rates {
			rates[i] *= factor
		}
	}
	for i := range rates {
		rates[i] = b.Rate
	}
}
