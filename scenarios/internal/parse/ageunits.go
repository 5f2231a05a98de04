package parse

import (
	"strings"

	"github.com/exact-edr/edr/engine"
)

const maxAge = 120

// ageUnitOf parts "6 months" into its number and its unit. With no unit it returns the node as it is.
// Unlike withUnit it passes over no "± 11", since the spread of an age matters.
func ageUnitOf(n *node) (number *node, unit string) {
	figure, rest := n.Split()
	if unit = unitNamed(strings.ToLower(strings.TrimSpace(rest))); figure == "" || unit == "" {
		return n, ""
	}
	return n.Holding(figure), unit
}

// age reads a number of years.
func age(n *node) (float64, bool) {
	if number, unit := ageUnitOf(n); unit == "years" {
		n = number
	}
	value, ok := n.Number(-1e15, 1e15)
	if ok && (value < 0 || value > maxAge) {
		n.Fail("%s %s is not an age in years; give one from 0 to %d", n.Name, n, maxAge)
		return 0, false
	}
	return value, ok
}

// ageInAnyUnit reads an age in years, unless it has another unit.
func ageInAnyUnit(n *node) (float64, bool) {
	if number, unit := ageUnitOf(n); unit != "" && unit != "years" {
		years, ok := inYears(number, unit)
		if ok && years > maxAge {
			n.Fail("%s %s is past %d years; check its unit", n.Name, n, maxAge)
		}
		return years, ok && years <= maxAge
	}
	return age(n)
}

// spread reads an SD of age.
func spread(n *node) (float64, bool) {
	const widest = 60
	if _, unit := ageUnitOf(n); unit == "" {
		return n.Number(0, widest)
	}
	years, ok := ageInAnyUnit(n)
	if ok && years > widest {
		n.Fail("%s %s is past %d years; check it", n.Name, n, widest)
	}
	return years, ok && years <= widest
}

// checkUnits faults a bare figure beside a mean, a median or an SD that is not in years, since it could be in either.
func checkUnits(f fields) {
	for _, key := range []string{"mean", "median", "sd"} {
		_, unit := ageUnitOf(f.Get(key))
		if unit == "" || unit == "years" {
			continue
		}
		for _, other := range []string{"mean", "median", "sd", "iqr", "range", "bands"} {
			if n := f.Get(other); n != nil && !hasAgeUnit(n) {
				n.Fail("%s has no unit, and %s is in %s; give every figure its unit, or all in years", other, key, unit)
			}
		}
		return
	}
}

// hasAgeUnit reports whether an age, or else the second of two, has a unit.
func hasAgeUnit(n *node) (has bool) {
	read := func(figure *node) (float64, bool) {
		_, unit := ageUnitOf(figure)
		has = unit != ""
		return 0, true
	}
	if n.IsPair() {
		n.Pair(read)
	} else {
		read(n)
	}
	return has
}

// ageLimits reads two ages, each of which may have its own unit, as in [6 months, 17 years].
func ageLimits(n *node) *engine.Limits {
	var units []string
	low, high, ok := n.Pair(func(limit *node) (float64, bool) {
		_, unit := ageUnitOf(limit)
		units = append(units, unit)
		return ageInAnyUnit(limit)
	})
	if !ok {
		return nil
	}
	if units[0] == "" && units[1] != "" && units[1] != "years" {
		n.Fail("%s has only one limit in %s; give each its unit", n.Name, units[1])
		return nil
	}
	return &engine.Limits{Low: low, High: high}
}
