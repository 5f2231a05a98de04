package heading

import (
	"cmp"
	"slices"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// A Statement is what a footnote says that a table's figures are.
type Statement struct {
	Heading
	// Unsure marks a Quantity that is named in passing: in a credit, beside another, or as what the figures came from.
	Unsure bool
}

// ReadNote reads a footnote. A Period counts only where the note says little else, as "Updated annually" does not.
func ReadNote(text string) Statement {
	s := Statement{Heading: ReadTitle(text)}
	p := phrase(lexicon.Terms(text))
	if i := p.index("derived", "except"); i >= 0 {
		own := p[:i].quantity()
		s.Unsure = own != s.Quantity
	}
	namesBoth := p.has("qx", "probability") && p.has("mx", "hazard", "rate") && !p.matches("qx -mx|hazard")
	s.Unsure = s.Unsure || namesBoth || p.has("source") || slices.ContainsFunc(p, isDenial)
	isOfShares := s.Quantity == Probability || s.Quantity == Survival
	isOfCounts := p.has("deaths", "population", "table") && s.Quantity == Unknown
	if s.Unsure || isOfCounts || s.Rest != "" && (!isOfShares || !HasOwnPeriod(text)) {
		s.Period, s.Span = 0, 0
	}
	return s
}

func isDenial(t lexicon.Term) bool { return t.Text == "not" }

// HasOwnPeriod reports whether a title's period stands beside its probability,
// as in "5-year risk of death" but not in "Monthly report of death probabilities".
func HasOwnPeriod(title string) bool {
	p := phrase(lexicon.Terms(title))
	p = slices.DeleteFunc(p, func(t lexicon.Term) bool { return t.Is("filler", "per", "numeral") })
	isPeriod := func(t lexicon.Term) bool {
		return t.Is("annual", "halfyearly", "quarterly", "monthly", "fortnightly", "weekly", "daily",
			"cumulative", "toage", "year", "years", "months")
	}
	isShare := func(t lexicon.Term) bool { return t.Is("probability", "death", "mortality", "survival", "qx") }
	if p.matches("survival death|mortality") {
		return false
	}
	for i := 1; i < len(p); i++ {
		before, term := p[i-1], p[i]
		if isPeriod(before) && isShare(term) || isShare(before) && isPeriod(term) && !term.Is("year", "years") {
			return true
		}
	}
	return false
}

var clauseEnds = lazy.Compile(`;|[.,)] `)

// PeopleScale returns the scale that a title or note gives to people and not to deaths, or 0:
// "Population in thousands", "All figures in thousands except deaths".
func PeopleScale(text string) float64 {
	for _, clause := range append([]string{text}, clauseEnds().Split(text, -1)...) {
		p := phrase(lexicon.Terms(clause))
		var excepted phrase
		if i := p.index("except"); i >= 0 {
			p, excepted = p[:i], p[i:]
		}
		scale := lexicon.FindScale(p)
		isOfPeople := p.matches("population|people|personyears -standard|rate|"+dying) && excepted == nil ||
			excepted.matches("deaths -population|people|personyears")
		if scale.Multiple && !p.isAmount(scale) && isOfPeople {
			return scale.Size
		}
	}
	return 0
}

// isAmount reports whether a power of ten says how many people there are: "5 million", "a cohort of 1000 men".
func (p phrase) isAmount(scale lexicon.Scale) bool {
	before, opening := p.at(scale.From-1), p.at(scale.From)
	isBareDigits := !opening.Is("spelled", "times") && !before.Is("within") && before.Text != "en"
	return before.Is("numeral") && before.Number < 1000 || before.Text == "one" || before.Text == "a" ||
		isBareDigits && (scale.Size != 1000 || before.Text == "of" || p.at(scale.To).Is("people", "population"))
}

// Cycle returns the years in one cycle of a model, from a line such as "Cycle length: 6 months", or else 0.
func Cycle(text string) float64 {
	p := phrase(lexicon.Terms(text))
	i := p.index("cycle")
	if i < 0 {
		return 0
	}
	p = p[max(0, i-2):min(len(p), i+5)]
	if unit := first(p, everyTags); unit != 0 {
		return 1 / float64(unit)
	}
	unit, length := first(p, unitTags), p.at(p.index("numeral")).Number
	if unit == 0 || length >= 1000 {
		return 0
	}
	return cmp.Or(length, 1) / float64(unit)
}

// NamesPeople reports whether a title speaks of a population, whatever else it speaks of.
func NamesPeople(text string) bool { return phrase(lexicon.Terms(text)).has("population") }
