package curve

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const (
	aFigure = `[\d.,]*\d ?%?`
	aCount  = `\d[\d,]*(?: ?/ ?\d[\d,]*)?` // 72, or 72/80
	aSpread = `(?:±|\+/?[-−]) ?` + aFigure
	aName   = `(?:\d\d ?% ?)?(?:\pL[\pL.]{0,4}[ :=,]{0,3})` // of what is in brackets: "95% CI", "SE", "n ="
)

var (
	// withRemark matches an estimate as papers print it: 92.3 (90.1-94.5), 92.3 ± 1.1, 92.3 (SE 1.1), 92.3% (72/78).
	withRemark = lazy.Compile(`^(` + aFigure + `)(?: ?` + aSpread + `| ?[(\[](?:` +
		aName + `?` + aFigure + ` ?(?:[-–—−,;/]|to) ?` + aFigure + `|` + aName + aFigure + `|` + aSpread +
		`|N[ARE]|[-–—])[)\]])+$`)
	// pair matches two bare figures, of which either may be the estimate: 72 (90.5), 90.5 (2.1).
	pair = lazy.Compile(`^(` + aFigure + `|` + aCount + `) ?[(\[](` + aFigure + `)[)\]]$`)

	wholeCount      = lazy.Compile(`^(?:\d+|\d{1,3}(?:,\d{3})+|\d+ ?/ ?\d+)$`)
	namesSpread     = lazy.Compile(`(?i)±|\+/-|\b(?:s\.?e\.?m?|s\.?d|std|standard (?:error|deviation))\b`)
	countFirst      = lazy.Compile(`(?i)\b(?:n|no|number|count)\b.*[(\[] ?(?:%|per ?cent)`)
	percentFirst    = lazy.Compile(`(?i)(?:%|per ?cent).*[(\[] ?(?:n|no|number|at risk)\b`)
	percentInSecond = lazy.Compile(`[(\[] ?% ?[)\]]`)
)

// splitRemark returns the figure that opens a cell, and the one in brackets if that could be the estimate instead.
func splitRemark(cell string) (first, second string) {
	if match := pair().FindStringSubmatch(cell); match != nil {
		return strings.TrimSpace(match[1]), strings.TrimSpace(match[2])
	}
	if match := withRemark().FindStringSubmatch(cell); match != nil {
		return strings.TrimSpace(match[1]), ""
	}
	return "", ""
}

func isRemarked(cell string) bool {
	first, _ := splitRemark(cell)
	return first != ""
}

// dropRemarks leaves only the estimate in a column's cells, unless it is unclear which figure that is.
// It reports whether it took the percents that follow counts.
func dropRemarks(s *sheet.Sheet, column int) (tookPercents bool) {
	h := &s.Headings[column]
	var firsts, seconds []string
	for _, row := range s.Rows {
		if first, second := splitRemark(row.Cell(column)); second != "" {
			firsts, seconds = append(firsts, first), append(seconds, second)
		}
	}
	takesSecond, isSure := isSecondTheEstimate(*h, firsts, seconds)
	if !isSure {
		return false
	}
	for _, row := range s.Rows {
		figure, second := splitRemark(row.Cell(column))
		if takesSecond && second != "" {
			figure = strings.TrimSuffix(second, "%") + "%"
		}
		if figure == "" {
			continue
		}
		row.Cells[column] = figure
		s.Numbers.Learn(figure)
		if h.Statistic == heading.Limits || h.Statistic == heading.StandardError {
			h.Statistic = heading.Estimate
		}
	}
	if takesSecond && sheet.Holds(*h, heading.Deaths, heading.Alive) {
		*h = heading.Read(h.Text + " (%)")
	}
	return takesSecond
}

// isSecondTheEstimate tells a count and its percent, 72 (90.5), from an estimate and its error or count, 90 (2.1).
func isSecondTheEstimate(h heading.Heading, firsts, seconds []string) (isSecond, isSure bool) {
	isNoCount := func(figure string) bool { return !wholeCount().MatchString(figure) }
	isLabel := h.Quantity != heading.Unknown && h.Quantity < heading.Survival
	switch {
	case len(firsts) == 0, isLabel, sheet.Holds(h, heading.AtRisk, heading.Censored),
		slices.ContainsFunc(firsts, isNoCount), namesSpread().MatchString(h.Text), percentFirst().MatchString(h.Text):
		return false, true
	case countFirst().MatchString(h.Text), strings.Contains(firsts[0], "/"):
		return true, true
	}
	countsPeople := percentInSecond().MatchString(h.Text) &&
		sheet.Holds(heading.Read(percentInSecond().ReplaceAllString(h.Text, "")), heading.Deaths, heading.Alive)
	isPercent := grid.IsPercent(seconds[0])
	if countsPeople || isPercent && sheet.Holds(h, heading.Deaths, heading.Alive) {
		return true, true
	}
	// No standard error of a percent is over 50.
	isLarge := func(figure string) bool {
		share, _ := new(grid.Numbers).Value(figure) // 0 if unreadable
		return share > 0.5
	}
	isSecond = isPercent && slices.ContainsFunc(seconds, isLarge)
	return isSecond, isSecond
}
