package counts

import (
	"fmt"
	"strings"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// moneyWords lacks CAD, AUD and EUR, which are more often two diseases and a place.
var moneyWords = lazy.Compile(`(?i)\p{Sc}|(^|\PL)(amounts?|amt|sums?[ _](assured|insured|at[ _]risk)|` +
	`usd|gbp|dollars|pounds|euros|montants?|capitaux|betrag|versicherungssumme)($|\PL)`)

// isMoney accepts the figures of an insurer's study by amounts, as "Exposure (£000)". "Amount of deaths" is a number.
func isMoney(h heading.Heading) bool {
	return moneyWords().MatchString(strings.TrimPrefix(strings.ToLower(h.Text), "amount of "))
}

// checkMoney refuses money that is set against people, and warns that limits mean nothing for money alone.
func (f *reader) checkMoney() error {
	for _, set := range f.sets {
		if !set.has(deaths) || !set.has(set.size(), expected) {
			continue
		}
		died := set.of[deaths]
		for _, r := range []role{set.size(), expected} {
			if set.has(r) && isMoney(f.Heading(died)) != isMoney(f.Heading(set.of[r])) {
				return fmt.Errorf("only one of %s and %s is headed as money, and the two must count alike; "+
					"name two columns of lives with `columns`, or head both as amounts", f.Name(set.of[r]), f.Name(died))
			}
		}
		if isMoney(f.Heading(died)) {
			f.Warn("counts-of-money", "has money in %s, and each unit was counted as a death, so the rates are by "+
				"amounts and their limits mean nothing; for limits, use the numbers of lives", f.Name(died))
			return nil
		}
	}
	return nil
}
