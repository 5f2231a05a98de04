package ages

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables/grid"
)

// Bands are shares by age, optionally with the mean, or the mean and SD.
type Bands struct {
	Ages     []grid.Age // which do not overlap
	Shares   []float64  // which add up to 1
	Range    *numeric.Limits
	Mean, SD *float64
}

// openBandWidth is the number of ages in an open band, unless a range ends it.
const openBandWidth = 15

func (a Bands) describe() string {
	var parts []string
	for i, age := range a.Ages {
		parts = append(parts, age.String()+": "+notes.Percent(math.Round(1000*a.Shares[i]+1e-9)/1000))
	}
	if a.Mean != nil {
		parts = append(parts, "mean "+notes.Number(*a.Mean))
	}
	if a.SD != nil {
		parts = append(parts, "SD "+notes.Number(*a.SD))
	}
	return withRange(strings.Join(parts, ", "), a.Range)
}

func (a Bands) weigh(p people) (shape, error) {
	isWide := func(b band) bool { return b.to > b.from }
	held := slices.DeleteFunc(slices.Clone(a.Shares), func(share float64) bool { return share == 0 })
	isNatural := p.Natural && a.Mean == nil && len(held) >= 3
	if isNatural && a.Range == nil {
		a.Range = &numeric.Limits{High: float64(max(Oldest, slices.MaxFunc(a.Ages, byFirstAge).From))}
	}
	bands, err := a.closed(p.warn)
	switch {
	case err != nil:
		return shape{}, err
	case !slices.ContainsFunc(bands, isWide):
		return a.even(p, bands)
	case isNatural:
		return a.natural(p, bands).fixing(bands), nil
	case a.Mean == nil:
		a.warnOfLongLastBand(bands[len(bands)-1], p.warn)
		return a.even(p, bands)
	}
	s, err := a.tilted(p, bands)
	s = s.fixing(bands)
	s.fixed = append(s.fixed, distance(*a.Mean))
	if a.SD != nil {
		s.fixed = append(s.fixed, squared(distance(*a.Mean)))
	}
	return s, err
}

// warnOfLongLastBand doubts an open band that is filled evenly up to the one oldest person.
func (a Bands) warnOfLongLastBand(last band, warn notes.Warner) {
	const longest = 20
	if a.Range != nil && slices.MaxFunc(a.Ages, byFirstAge).IsOpen() && last.to-last.from > longest {
		warn("open-band-even", "the oldest band was filled evenly from %d to %d, though most cohorts thin out, so "+
			"expected deaths may be far too high; give the `mean` age, or three or more bands with `age_weights: natural`",
			last.from, last.to)
	}
}

func byFirstAge(a, b grid.Age) int { return a.From - b.From }

// fixing says that a paper gave the shares of the bands.
func (s shape) fixing(bands []band) shape {
	for _, b := range bands {
		s.fixed = append(s.fixed, inBand(b))
	}
	s.stray = usualStray
	return s
}

// tilted leans the weights inside the bands, so that the stated moments hold too.
func (a Bands) tilted(p people, bands []band) (shape, error) {
	within := spanOf(bands)
	sd := 0.0
	if a.SD != nil {
		sd = *a.SD
	}
	t, ok := matchMoments(bands, *a.Mean, sd)
	if !ok {
		return shape{}, fmt.Errorf("no ages from %g to %g have these bands and this mean and sd; "+
			"check them, or widen the open bands with `range`", within.Low, within.High)
	}
	return shape{
		weights: p.alike(t.byAge(), within),
		method: "Within each age band the weights are tilted so that the bands' shares and the stated moments all " +
			"hold, on ages " + fromTo(within) + ".",
	}, nil
}

// even spreads each band's share over its ages. A mean or SD can then only be checked.
func (a Bands) even(p people, bands []band) (shape, error) {
	within := spanOf(bands)
	weights := p.alike(uniform(bands), within)
	differs := func(stated *float64, found float64) bool { return stated != nil && math.Abs(found-*stated) > 0.5 }
	if w := weights[0]; differs(a.Mean, w.Mean) || a.Mean != nil && differs(a.SD, w.SD) {
		return shape{}, fmt.Errorf("these single ages have mean %.1f and sd %.1f; "+
			"correct them, or remove `mean` and `sd`",
			w.Mean, w.SD)
	}
	return shape{
		weights: weights,
		method:  "Ages are spread evenly over the whole ages of each band, from " + fromTo(within) + ".",
	}.fixing(bands), nil
}

// closed returns the bands that hold people, in order, each with both of its ends.
func (a Bands) closed(warn notes.Warner) ([]band, error) {
	var bands []band
	for i, age := range a.Ages {
		if a.Shares[i] == 0 {
			continue
		}
		b := band{from: age.From, to: age.To, share: a.Shares[i]}
		switch {
		case a.Range != nil:
			within := wholeAges(a.Range)
			b.from = max(b.from, int(within.Low))
			b.to = min(b.to, int(within.High))
		case age.Kind == grid.AgesUnder:
			b.from = max(0, b.to-openBandWidth+1)
		case age.Kind == grid.AgesFrom:
			b.to = b.from + openBandWidth - 1
		}
		if a.Range == nil && (age.Kind == grid.AgesUnder || age.Kind == grid.AgesFrom) {
			warn("open-band", "the open age band %s was taken as %d to %d; give `range` to set its end",
				age, b.from, b.to)
		}
		if b.from > b.to {
			return nil, fmt.Errorf("the band %s lies outside the range; correct one of them", age)
		}
		bands = append(bands, b)
	}
	slices.SortFunc(bands, func(x, y band) int { return x.from - y.from })
	return bands, nil
}

func spanOf(bands []band) numeric.Limits {
	return numeric.Limits{Low: float64(bands[0].from), High: float64(bands[len(bands)-1].to)}
}
