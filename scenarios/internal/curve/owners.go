package curve

import (
	"slices"
	"strings"
	"unicode"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// ownCounts returns the columns with a wanted heading that count the chosen curve's people, and no other arm's.
func (c *columns) ownCounts(wanted func(heading.Heading) bool) []int {
	counts, chosen := c.free(wanted), c.Heading(c.value)
	lacksName := func(column int) bool { return !areOfOneArm(c.Heading(column), chosen) }
	if named := slices.DeleteFunc(slices.Clone(counts), lacksName); len(named) > 0 {
		return named
	}
	rivals := slices.DeleteFunc(slices.Clone(c.numeric), func(other int) bool {
		return c.isTaken(other) || !c.mayHeadArm(other) || !c.runsLikeCurve(other)
	})
	counts = slices.DeleteFunc(counts, func(count int) bool { return c.namesAnother(count, rivals) })
	if !namesArm(chosen) || len(rivals) == 0 {
		return counts
	}
	return c.countsByPlace(counts, rivals)
}

// namesAnother reports whether a count is headed with the name of another curve than the chosen one.
func (c *columns) namesAnother(count int, rivals []int) bool {
	for column, h := range c.Headings {
		if (isCurve(h) || isVague(h) || slices.Contains(rivals, column)) && areOfOneArm(h, c.Heading(count)) {
			return true
		}
	}
	return false
}

// countsByPlace chooses among counts that name no arm. If each arm has one, they come in the same order.
// A lone count must follow the chosen arm, and not the last, after which it may be the total.
func (c *columns) countsByPlace(counts, rivals []int) []int {
	place, _ := slices.BinarySearch(rivals, c.value)
	differs := func(count int) bool { return c.Heading(count).Text != c.Heading(counts[0]).Text }
	switch {
	case len(counts) == len(rivals)+1 && !slices.ContainsFunc(counts, differs):
		return counts[place : place+1]
	case len(counts) == 1 && place < len(rivals) && c.value < counts[0] && counts[0] < rivals[place]:
		return counts
	}
	return nil
}

// areOfOneArm reports whether two headings name the same people.
func areOfOneArm(a, b heading.Heading) bool {
	isSameSex := a.HasSex && b.HasSex && a.Sex == b.Sex && a.Sex != grid.Both && a.Rest == b.Rest
	name := armIn(a)
	return isSameSex || name != "" && name == armIn(b)
}

// figureWords say what a column holds, and not whose it is.
var figureWords = strings.Fields("at risk n nr number of patients survival surv surviving overall os mortality " +
	"cumulative probability km deaths events event died in the arm group")

// armIn returns the words of a heading that name its people. A sign counts, as in ER+ and ER-.
func armIn(h heading.Heading) string {
	text := strings.NewReplacer("no.", "", "no at ", "", "no of ", "").Replace(strings.ToLower(h.Text))
	words := strings.FieldsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+-−<>≤≥", r)
	})
	isFigure := func(word string) bool { return slices.Contains(figureWords, word) || word == "at-risk" || word == "-" }
	return strings.Join(slices.DeleteFunc(words, isFigure), " ")
}
