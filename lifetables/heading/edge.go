package heading

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// edge finds the start or end of a row's interval. "Years from start" and "time to end of study" name neither.
func (p phrase) edge(q Quantity) Edge {
	p = slices.DeleteFunc(slices.Clone(p), func(t lexicon.Term) bool { return t.Is("filler") })
	for i, term := range p {
		before, after := p.at(i-1), p.at(i+1)
		isOfRow := i == len(p)-1 || after.Is("age") && q >= Survival ||
			after.Is("interval", "calendar", "time", "percentage", "year", "years", "quarters", "months", "weeks", "days")
		isOrdinal := slices.Contains([]string{"first", "initial", "final", "last"}, term.Text)
		isPreposition := term.Is("to") || term.Text == "from"
		switch {
		case !isOfRow, isOrdinal, isPreposition && (q >= Survival || p.at(i+2).Is("numeral")):
		case before.Is("after", "to") || before.Text == "from":
		case term.Is("start"):
			return Start
		case term.Is("end", "to"):
			return End
		}
	}
	return 0
}
