package curve

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

func isTime(h heading.Heading) bool {
	return sheet.Holds(h, heading.Time, heading.X) || h.Quantity == heading.Year && h.Unit != 0
}

func isCurve(h heading.Heading) bool {
	return sheet.Holds(h, heading.Survival, heading.Probability, heading.Mortality, heading.CumulativeHazard)
}

func isMortality(h heading.Heading) bool {
	return sheet.Holds(h, heading.Probability, heading.Mortality, heading.CumulativeHazard, heading.Deaths)
}

func isVague(h heading.Heading) bool {
	return sheet.Holds(h, heading.Unknown, heading.Value, heading.Share)
}

// leavesQuantityOpen accepts a heading that leaves it to a title to say what the figures are: a vague one, or one that
// only names people, as "Stage II", "Age 60-69" and "Exposed" do. So does "Patients", unless it may head their number.
func leavesQuantityOpen(h heading.Heading, seen figures, title heading.Heading) bool {
	if h.Quantity == heading.Population {
		return !h.Counted && (!seen.areWhole || seen.startFull() || title.Per != 0)
	}
	return isVague(h) || h.Quantity < heading.Survival || h.Quantity == heading.PersonYears
}

// settleHeadings gives the headings the meaning that they have in a file of curves.
func (c *columns) settleHeadings() {
	for column := range c.Headings {
		h := &c.Headings[column]
		// Survival has no excess, so "Extra" over figures that fall is the name of an arm.
		if h.Basis == heading.Excess && (h.Quantity == heading.Survival || isVague(*h) && !c.rises(column)) {
			h.Basis = 0
		}
		// A curve that is named only by its method of matching is of relative survival.
		if h.Quantity == heading.Unknown && h.Whose == 0 && grid.HasWord(h.Text, "ederer", "edererii", "hakulinen") {
			h.Quantity, h.Basis = heading.Survival, heading.Relative
		}
		// "At end of interval" says when a figure stands, and not what it covers.
		isAtEdge := h.Edge != 0 && h.Period == heading.Interval && h.Quantity == heading.Survival && !h.Symbol
		if isAtEdge && !grid.HasWord(h.Text, "conditional", "given", "specific") {
			h.Period = 0
		}
		if event := compositeIn(h.Text); event != "" && (h.Quantity >= heading.Survival || h.Event != "") {
			h.Event = event
		}
	}
}

var (
	alternatives = lazy.Compile(`(?i),? (?:and/or|or|ou|oder|o) |[/+]`)
	asides       = lazy.Compile(`\(.*?\)|\[.*?\]|,? ?%`)
)

// compositeIn returns the name of an end point that joins death to something else: "Death or MI", "Death/TVR".
func compositeIn(text string) string {
	name := strings.TrimSpace(asides().ReplaceAllString(text, ""))
	parts := alternatives().Split(name, -1)
	if len(parts) < 2 {
		return ""
	}
	if list := strings.Split(parts[0], ","); grid.HasWord(list[0], "death") { // "Death, MI or TVR"
		parts = append(list, parts[1:]...)
	}
	headings := heading.ReadRow(parts)
	isDeath := func(h heading.Heading) bool {
		return h.Rest == "" && (isMortality(h) || grid.HasWord(h.Text, "death"))
	}
	isOther := func(h heading.Heading) bool { return h.Rest != "" || h.Event != "" }
	i := slices.IndexFunc(headings, isDeath)
	if i < 0 || !slices.ContainsFunc(slices.Delete(headings, i, i+1), isOther) {
		return ""
	}
	return strings.ToLower(name)
}
