package lifetables

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// A Measure says what a file's figures are. The zero value leaves it to the labels.
type Measure struct{ kind layout.Measure }

// ParseMeasure reads qx, mx, px, lx or deaths (with population), or a word for one of them.
func ParseMeasure(name string) (Measure, error) {
	switch strings.ToLower(name) {
	case "qx", "q", "nqx", "probability":
		return Measure{layout.Probability}, nil
	case "mx", "m", "nmx", "rate":
		return Measure{layout.Rate}, nil
	case "px", "p":
		return Measure{layout.Surviving}, nil
	case "lx", "l", "survivors":
		return Measure{layout.Survivors}, nil
	case "deaths", "counts":
		return Measure{layout.Deaths}, nil
	}
	return Measure{}, fmt.Errorf("measure %.40q is not known; use %s", name, measureChoices)
}

const measureChoices = "qx (probability of dying), mx (death rate), px (probability of surviving), lx (survivors) or deaths (with population)"

var measureNames = map[layout.Measure]string{
	layout.Probability: "probabilities of dying (qx)",
	layout.Rate:        "death rates (mx)",
	layout.Surviving:   "probabilities of surviving (px)",
	layout.Survivors:   "survivors (lx)",
	layout.Dead:        "shares who have died by each age",
	layout.Hazard:      "cumulative hazards",
	layout.Deaths:      "deaths over population",
}

var errNoMeasure = errors.New("no column says that it holds qx, mx, lx, or deaths and population")

// A source is the series that one schedule is built from.
type source struct {
	kind       layout.Measure
	series     *layout.Series
	per        float64
	numbers    *grid.Numbers  // the file's, unless this series alone settles the decimal mark
	population *layout.Series // with Deaths
	openRate   *source        // rates, for an open last band
	expectancy *layout.Series // whose inverse is the rate of an open last band
	selected   []selectFigure
	warnings   []Warning
}

// choose picks the measure to read among those of one year and sex.
func (b *builder) choose(found map[layout.Measure]*layout.Series) (*source, error) {
	s := b.pick(found)
	if s == nil && found[layout.Improvement] != nil {
		return nil, layout.ErrImprovement
	}
	if s == nil && found[layout.OtherSubject] != nil {
		return nil, fmt.Errorf("%w, and its title speaks of something else; if the figures are mortality, "+
			"say so with `measure`: %s", errNoMeasure, measureChoices)
	}
	if s == nil {
		var headings []string
		for _, kind := range slices.Sorted(maps.Keys(found)) {
			headings = append(headings, fmt.Sprintf("%.60q", found[kind].Heading))
		}
		return nil, fmt.Errorf("%w (found: %s); say what the figures are with `measure`: %s",
			errNoMeasure, strings.Join(append(headings, "nothing")[:max(1, len(headings))], ", "), measureChoices)
	}
	for _, series := range []*layout.Series{s.series, s.population} {
		if series != nil && series.Ambiguity() != nil {
			return nil, series.Ambiguity()
		}
	}
	b.settleUnit(s)
	isAssumed := s.series == found[layout.Unnamed] && b.Measure.kind == layout.Unnamed
	if err := b.checkSense(s, isAssumed); err != nil {
		return nil, err
	}
	b.explain(s, isAssumed)
	if rates := found[layout.Rate]; rates != nil && rates != s.series && rates.Ambiguity() == nil {
		s.openRate = &source{kind: layout.Rate, series: rates}
		b.settleUnit(s.openRate)
	}
	if e := found[layout.Expectancy]; e != nil && e.Ambiguity() == nil {
		s.expectancy = e
	}
	return s, nil
}

func (s *source) warn(code, format string, args ...any) {
	s.warnings = append(s.warnings, Warning{code, fmt.Sprintf(format, args...)})
}

// pick follows the order of preference, or the user's `measure`.
func (b *builder) pick(found map[layout.Measure]*layout.Series) *source {
	preferred := []struct{ labelled, kind layout.Measure }{
		{layout.Probability, layout.Probability}, {layout.Rate, layout.Rate}, {layout.Surviving, layout.Surviving},
		{layout.Survivors, layout.Survivors}, {layout.Deaths, layout.Deaths}, {layout.CrudeRate, layout.Rate},
		{layout.Dead, layout.Dead}, {layout.Hazard, layout.Hazard},
		{layout.Lived, layout.Survivors}, {layout.Unnamed, layout.Probability},
	}
	wanted := b.Measure.kind
	var usable []*source
	for _, p := range preferred {
		s := &source{kind: p.kind, series: found[p.labelled]}
		if p.kind == layout.Deaths {
			s.population = found[layout.Population]
		}
		if s.series == nil || p.kind == layout.Deaths && s.population == nil || p.labelled == layout.Lived && !b.startsAtRadix(s.series) {
			continue
		}
		if wanted == layout.Unnamed || wanted == p.kind {
			return s
		}
		usable = append(usable, s)
	}
	if wanted == layout.Unnamed || wanted == layout.Deaths {
		return nil
	}
	unclearKinds := []layout.Measure{layout.Unnamed, layout.Vague, layout.CrudeRate, layout.Lived, layout.OtherSubject}
	for _, unclear := range unclearKinds {
		if series := found[unclear]; series != nil && (unclear != layout.Lived || wanted == layout.Survivors) {
			return &source{kind: wanted, series: series}
		}
	}
	if len(usable) != 1 || usable[0].kind == layout.Deaths {
		return nil
	}
	s := &source{kind: wanted, series: usable[0].series}
	if !s.series.Loose {
		s.warn("table-measure", "%s is labelled as %s but was read as %s, as `measure` says", b.table.Name, measureNames[usable[0].kind], measureNames[wanted])
	}
	return s
}

// startsAtRadix tells survivors, which start at a power of ten, from person-years lived.
func (b *builder) startsAtRadix(series *layout.Series) bool {
	first, err := b.numbers.Count(series.Cells[0].Text)
	return err == nil && first > 0 && first == math.Pow10(int(math.Round(math.Log10(first))))
}
