package parse

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/curve"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

const (
	ageFigure = `(\d+(?:[.,]\d+)?)`
	ageSpan   = `(\d[\d.,]*\s*(?:[-–—;]|to|,\s)\s*\d[\d.,]*)`
	opening   = `^(mean|median)?[\s:=]*` + ageFigure + `\s*`
	closing   = `\s*[)\]]?$`
)

var (
	ageUnit      = lazy.Compile(`([\d)\]])[\s-]*([a-z]+)(?: old)?\b\.?`)
	ageFigures   = lazy.Compile(ageFigure)
	plainAge     = lazy.Compile(opening + `$`)
	plusMinus    = lazy.Compile(opening + `[(\[]?\s*(?:±|\+/?[-−–])\s*` + ageFigure + closing)
	namedSpread  = lazy.Compile(opening + `[(\[,;]?\s*(s\.?d\.?|sem?|)[\s:=,±]*` + ageFigure + closing)
	namedAgeSpan = lazy.Compile(opening + `[(\[,;]\s*(iqr|interquartile range|range|)[\s:=,]*` +
		ageSpan + closing)
	lastRange = lazy.Compile(`^(.+?)[\s(\[,;]+range[\s:=,]*` + ageSpan + closing)
	// unitOfLowerLimit matches "6 months-17", whose upper limit is likely in years.
	unitOfLowerLimit = lazy.Compile(`\d ?[a-z]+\.?\s*(?:[-–—]|\sto\s)\s*[\d.]+` + closing)
	spanDivider      = lazy.Compile(`\s*(?:[-–—;]|to|,\s)\s*`)
)

// printedAge reads ages from one piece of text: 55, 74 ± 14, 74 (SD 14), median 62 (IQR 54-71), 65+ or 18-64.
// A range may follow an SD or quartiles.
func (p *parser) printedAge(n *node) engine.Ages {
	if yearsAndMonths().MatchString(n.Printed()) {
		years, _ := duration(n)
		return engine.ExactAge(years)
	}
	text, unit, ok := withoutAgeUnit(n)
	if !ok {
		return nil
	}
	if unit != "years" {
		if limits, isAge := grid.ParseAge(text); isAge && limits.Kind != grid.SingleAge {
			return p.evenAges(n, limits, unit)
		}
		if text, ok = figuresInYears(n, text, []string{unit}); !ok {
			return nil
		}
	}
	var f fields
	put := func(key, text string) { f.Set(key, n.Holding(text)) }
	if m := lastRange().FindStringSubmatch(text); m != nil && !plainAge().MatchString(m[1]) {
		text = m[1]
		put("range", strings.Join(spanDivider().Split(m[2], 2), "-"))
	}
	// centred gives the summary of a mean or median, and one figure for the spread.
	centred := func(centre, figure, key, spread string) engine.Ages {
		put(centre, figure)
		if key != "" {
			put(key, spread)
		}
		return p.ageSummary(n, f)
	}
	if m := plainAge().FindStringSubmatch(text); m != nil && m[1] != "" {
		return centred(m[1], m[2], "", "")
	} else if m != nil {
		n = n.Holding(m[2])
	}
	if m := plusMinus().FindStringSubmatch(text); m != nil {
		return centred(cmp.Or(m[1], "mean"), m[2], "sd", m[3])
	}
	if m := namedAgeSpan().FindStringSubmatch(text); m != nil {
		ends := spanDivider().Split(m[4], 2)
		switch kind := m[3]; {
		case kind == "":
			n.Fail("age %q could give quartiles or a range; "+
				"write {median: %s, iqr: [%s, %s]} or {median: %[2]s, range: [%[3]s, %[4]s]}",
				n, m[2], ends[0], ends[1])
		case kind != "range":
			return centred(cmp.Or(m[1], "median"), m[2], "iqr", ends[0]+"-"+ends[1])
		case m[1] == "":
			n.Fail("age %q could give a mean or a median; "+
				"write {mean: %s, range: [%s, %s]} or {median: %[2]s, range: [%[3]s, %[4]s]}",
				n, m[2], ends[0], ends[1])
		default:
			return centred(m[1], m[2], "range", ends[0]+"-"+ends[1])
		}
		return nil
	}
	if m := namedSpread().FindStringSubmatch(text); m != nil && (m[3] != "" || strings.ContainsAny(text, "([")) {
		if strings.ReplaceAll(m[3], ".", "") == "sd" {
			return centred(cmp.Or(m[1], "mean"), m[2], "sd", m[4])
		}
		n.Fail("age %q needs an SD; if %s is one, write %s ± %[2]s, and if it is a standard error, "+
			"first multiply it by the square root of the number of people", n, m[4], m[2])
		return nil
	}
	limits, ok := grid.ParseAge(text)
	if ok && f.Get("range") == nil && limits.Kind != grid.SingleAge && limits.Kind < grid.AllAges {
		if limits.From > maxAge || !limits.IsOpen() && limits.To > maxAge {
			n.Fail("age %q is past %d; give ages in years", n, maxAge)
		}
		return engine.AgeLimits(limits)
	}
	if _, rest := n.Split(); rest != "" && !strings.HasPrefix(rest, "/") {
		n.Fail("age %q is not understood; write it as 62 ± 11, {median: 62, iqr: [54, 71]}, 65+ or 18-64", n)
		return nil
	}
	exact, _ := age(n)
	return engine.ExactAge(exact)
}

// evenAges spreads ages evenly between limits in completed months, weeks or days, as in 6-59 months:
//
//	mean = (from + to + 1)/2,    SD = (to + 1 − from)/√12
func (p *parser) evenAges(n *node, limits grid.Age, unit string) engine.Ages {
	if limits.IsOpen() {
		n.Fail("age %q has no upper limit in %s; give the limits in whole years, or give a mean and SD", n, unit)
		return nil
	}
	inAYear := float64(curve.Units[unit])
	within := engine.Limits{Low: float64(limits.From) / inAYear, High: float64(limits.To+1) / inAYear}
	even := engine.MeanAndSD{Mean: (within.Low + within.High) / 2, SD: (within.High - within.Low) / math.Sqrt(12)}
	even.Range = &engine.Limits{Low: math.Round(within.Low), High: math.Ceil(within.High)}
	p.warn("age-mean-assumed", "only the limits of age were given, so ages were taken as even between them, "+
		"with a mean of %.3g years and SD %.2g; give the mean age if the paper has it", even.Mean, even.SD)
	p.warnOfInfants(even.Mean)
	return even
}

// withoutAgeUnit returns an age's text in lower case with its unit taken out, and that unit.
// Where each figure has a unit of its own, it gives them all in years.
func withoutAgeUnit(n *node) (text, unit string, ok bool) {
	var units []string
	printed := strings.ToLower(n.Printed())
	text = ageUnit().ReplaceAllStringFunc(printed, func(found string) string {
		parts := ageUnit().FindStringSubmatch(found)
		unit := unitNamed(parts[2])
		if unit == "" {
			return found
		}
		units = append(units, unit)
		return parts[1]
	})
	different := slices.Compact(slices.Clone(units))
	switch hasEach := len(units) == len(ageFigures().FindAllString(text, -1)); {
	case len(different) > 1 && hasEach:
		text, ok = figuresInYears(n, text, units)
		return text, "years", ok
	case len(different) > 1:
		n.Fail("age %q mixes %s and %s; give every figure its unit", n, different[0], different[1])
		return "", "", false
	case len(units) > 0 && units[0] != "years" && unitOfLowerLimit().MatchString(printed):
		n.Fail("age %q has only one limit in %s; give every figure its unit", n, units[0])
		return "", "", false
	}
	return text, append(units, "years")[0], true
}

// figuresInYears rewrites each figure of an age's text, from its unit into years. The last unit serves any left over.
func figuresInYears(n *node, text string, units []string) (string, bool) {
	allRead := true
	text = ageFigures().ReplaceAllStringFunc(text, func(figure string) string {
		years, ok := inYears(n.Holding(figure), units[0])
		units = units[min(1, len(units)-1):]
		allRead = allRead && ok
		return strconv.FormatFloat(years, 'f', -1, 64)
	})
	return text, allRead
}
