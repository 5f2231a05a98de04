package parse

import (
	"cmp"
	"math"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
)

// takeExpected uses a file's column of expected deaths, unless the scenario names a reference that can serve.
func (p ratesParser) takeExpected(r *rates.Population, f fields, s strata) {
	sum := sumOf(r.Strata)
	hasReference := s.sized && (p.hasTable && r.Strata[0].Age != nil || p.hasStandardRates)
	isUsed := false
	switch {
	case sum.expecting == 0:
	case sum.expecting < len(r.Strata):
		p.warn("expected-unused", "%s lacks expected deaths in some rows, so that column was not used; fill it in",
			s.file)
	case r.Expected != nil && math.Abs(sum.expected / *r.Expected - 1) > 0.02:
		p.warn("expected-unused", "%s expects %.5g deaths in all, but `expected` says %s, and that was used; "+
			"remove one of them",
			s.file, sum.expected, f.Get("expected"))
	case r.Expected != nil:
	case hasReference:
		p.warn("expected-unused", "%s expects %.5g deaths in all, but the scenario's reference rates were used; "+
			"remove the baseline or the standard's rates to use the file's", s.file, sum.expected)
	default:
		r.Expected, isUsed = &sum.expected, true
	}
	for i := range r.Strata {
		if !isUsed {
			r.Strata[i].Expected = nil
		}
	}
	if !s.sized {
		r.Strata = nil // they have no rates, so only their totals count
	}
}

// warnOfEvent warns where a file counts one cause of death, unless its reference counts the same.
func (p ratesParser) warnOfEvent(r rates.Population, s strata) {
	const allCauses = "death from any cause"
	own, reference := cmp.Or(s.event, allCauses), cmp.Or(p.standardEvent, allCauses)
	usesTable := r.Expected == nil && p.hasTable
	usesStandard := r.Expected == nil && !usesTable && p.hasStandardRates
	switch {
	case usesTable && s.event != "":
		p.warn("other-event", "%s counts one cause or event, %s, but the life table counts %s, "+
			"so the SMR and EDR mean nothing; "+
			"give all deaths, or a standard with rates for that cause", s.file, own, allCauses)
	case usesStandard && !strings.EqualFold(own, reference):
		p.warn("other-event", "%s counts %s, but the standard's rates are taken to be of %s; "+
			"the SMR and EDR hold only if both count the same cause", r.Name, own, reference)
	case !usesStandard && s.event != "":
		p.warn("other-event", "%s counts one cause or event, %s, so its rates are not those of %s",
			s.file, own, allCauses)
	}
}
