package counts

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

var (
	// moneyWords lacks CAD and AUD, which are more often diseases.
	moneyWords = lazy.Compile(`(?i)\p{Sc}|\((eur|r|r\W?000)\)|` +
		`(^|\PL)(amounts?|amt|sums?[ _](assured|insured|at[ _]risk)|` +
		`death[ _]benefits?|(benefit|pension)s?[ _-](paid|weighted|exposed)|` +
		`[km]eur|[km]?(usd|gbp|chf)|zar|nzd|jpy|dollars|pounds|euros|` +
		`montants?|capitaux|betrag|versicherungssumme)($|\PL)`)
	// valueWords are what insurers count both in number and in money.
	valueWords = lazy.Compile(`(?i)(^|\PL)(claims?|benefits?|face|paid|s[ai]r?|na{1,2}r)($|\PL)`)
	// byAmounts matches a title, a note or a label that says so of all the figures.
	byAmounts = lazy.Compile(`(?i)(^|[:,(-] ?|\bby )amounts?( basis)?[.)]?$|\bamounts? basis|` +
		`\bby amounts? \(|^amounts? in\b|\p{Sc} ?(['’]?000|millions?|thousands?)|` +
		`\bby (face amounts?|sums? (assured|insured))[.)]?$|\bweighted by (face|amount|sum|benefit|pension)`)
)

// basisWords say how an insurer counts its deaths.
var basisWords = strings.Fields("by of no number numbers count counts lives policies claim claims amount amounts")

// isActualOrExpected accepts headings of deaths that do not name them: "Expected claims", "Actual (lives)".
func isActualOrExpected(h heading.Heading) bool {
	others := slices.DeleteFunc(grid.Words(h.Text), func(word string) bool { return slices.Contains(basisWords, word) })
	isOfLiving := strings.EqualFold(h.Text, "actual lives") || strings.EqualFold(h.Text, "expected lives")
	return len(others) == 1 && (others[0] == "actual" || others[0] == "expected") && !isOfLiving
}

// isMoney accepts the figures of an insurer's study by amounts, as "Exposure (£000)". "Amount of deaths" is a number.
func isMoney(h heading.Heading) bool {
	return moneyWords().MatchString(strings.TrimPrefix(strings.ToLower(h.Text), "amount of "))
}

// countAlike reports whether two columns are both of money or both of people.
func (f *reader) countAlike(a, b int) bool { return isMoney(f.Heading(a)) == isMoney(f.Heading(b)) }

// checkMoney refuses money that is set against people, and warns that limits mean nothing for money alone.
func (f *reader) checkMoney() error {
	for _, set := range f.sets {
		if !set.has(deaths) || !set.has(set.size(), expected) {
			continue
		}
		died := set.of[deaths]
		for _, r := range []role{set.size(), expected} {
			if set.has(r) && !f.countAlike(died, set.of[r]) {
				return fmt.Errorf("only one of %s and %s is headed as money, and the two must count alike; "+
					"name two columns of lives with `columns`, or head both as amounts", f.Name(set.of[r]), f.Name(died))
			}
		}
		if isMoney(f.Heading(died)) || f.isByAmounts() {
			f.Warn("counts-of-money", "has money in %s, and each unit was counted as a death, so the rates are by "+
				"amounts and their limits mean nothing; for limits, use the numbers of lives", f.Name(died))
			return nil
		}
		if f.mayBeMoney(died) {
			f.Warn("counts-of-money", "has %s, which was counted as deaths but is large enough to be money, "+
				"for which limits mean nothing; head it `number of deaths` or `deaths (amount)`", f.Name(died))
			return nil
		}
	}
	return nil
}

func (f *reader) hasUnusedMoney() bool {
	for column, h := range f.Headings {
		isUsed := func(set columns) bool { return slices.Contains(slices.Collect(maps.Values(set.of)), column) }
		if (isMoney(h) || valueWords().MatchString(h.Text)) && !slices.ContainsFunc(f.sets, isUsed) {
			return true
		}
	}
	return false
}

// mayBeMoney accepts a column such as "Actual claims" or "Deaths (SA)", if some figure is more than a study
// of lives is likely to have in one stratum.
func (f *reader) mayBeMoney(column int) bool {
	const mostDeaths = 10_000
	h := f.Heading(column)
	if h.Counted || grid.HasWord(h.Text, "lives", "policies") || !valueWords().MatchString(h.Text) {
		return false
	}
	return slices.ContainsFunc(f.Sheet.Rows, func(row grid.Row) bool {
		figure, err := f.Numbers.Count(row.Cell(column))
		return err == nil && h.Plain(figure) >= mostDeaths
	})
}

// isByAmounts reports whether a caption, or a label that every row has, says that the figures are money.
func (f *reader) isByAmounts() bool {
	texts := f.captions()
	for column := range f.Headings {
		if grid.IsNumber(f.Sheet.Rows[0].Cell(column)) {
			continue
		}
		if values := sheet.Values(f.Sheet.Rows, column); len(values) == 1 {
			texts = append(texts, values[0])
		}
	}
	return slices.ContainsFunc(texts, func(text string) bool {
		return byAmounts().MatchString(text) && !grid.HasWord(text, "lives", "not")
	})
}
