package counts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

var (
	// moneyWords lacks CAD and AUD, which are more often diseases.
	moneyWords = lazy.Compile(`(?i)\p{Sc}|\((eur|r|r\W?000)\)|(^|\PL)(amounts?|amt|sums?[ _](assured|insured|at[ _]risk)|` +
		`death[ _]benefits?|(benefit|pension)s?[ _-](paid|weighted|exposed)|` +
		`[km]eur|[km]?(usd|gbp|chf)|zar|nzd|jpy|dollars|pounds|euros|` +
		`montants?|capitaux|betrag|versicherungssumme)($|\PL)`)
	// valueWords are what insurers count both in number and in money.
	valueWords = lazy.Compile(`(?i)(^|\PL)(claims?|benefits?|face|paid|s[ai]r?|na{1,2}r)($|\PL)`)
	// byAmounts matches a title, a note or a label that says so of all the figures.
	byAmounts = lazy.Compile(`(?i)(^|[:,(-] ?|\bby )amounts?( basis)?[.)]?$|\bamounts? basis|` +
		`\bby (face amounts?|sums? (assured|insured))[.)]?$|\bweighted by (face|amount|sum|benefit|pension)`)
)

// actualOrExpected matches an insurer's headings of deaths that do not name them: "Expected claims", "Lives: actual".
var actualOrExpected = lazy.Compile(`(?i)^(by )?(lives|numbers?|counts?|policies|amounts?)\W+(actual|expected)$|` +
	`^(actual|expected)\W+(number( of claims)?|count|claims?( count| amounts?)?|amounts?|by \pL+)$`)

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

// dropExpectedMoney leaves out expected deaths that outnumber both the people and, by far, their deaths.
func (f *reader) dropExpectedMoney() {
	var size, died, foreseen float64
	for _, row := range f.File.Rows {
		if people := cmp.Or(row.PersonYears, row.Population); people != nil && row.Deaths != nil && row.Expected != nil {
			size += *people
			died += *row.Deaths
			foreseen += *row.Expected
		}
	}
	if foreseen <= max(size, 100*(died+3)) {
		return
	}
	f.Warn("counts-of-money", "has %.0f expected deaths against %.0f deaths, so they were taken for money and not used; "+
		"give the expected number of deaths", foreseen, died)
	for _, set := range f.sets {
		delete(set.of, expected)
	}
	for i := range f.File.Rows {
		f.File.Rows[i].Expected = nil
	}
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
