package curve

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// checkRivals refuses to choose among arms. An arm may bear any name, and some pass for something else:
// "Standard" for a population, "Low" for a limit, "Drug" for an end point.
func (c *columns) checkRivals() error {
	if c.named != heading.Unknown || !namesArm(c.Heading(c.value)) {
		return nil
	}
	for _, column := range c.numeric {
		if !c.isTaken(column) && c.mayHeadArm(column) && c.runsLikeCurve(column) {
			return c.askValue(min(column, c.value), max(column, c.value))
		}
	}
	return nil
}

// warnOfRivals names a column that was passed over for its heading, though it may be another arm: "Surgery" beside
// "Survival", or "Daily survival" beside "Conventional survival".
func (f *File) warnOfRivals(c *columns) {
	if c.named != heading.Unknown {
		return
	}
	chosen, own := c.Heading(c.value), c.figures(c.value)
	for _, column := range c.numeric {
		h := c.Heading(column)
		if c.isTaken(column) || h.Event != "" {
			continue
		}
		isUnexplained := c.mayHeadArm(column) && c.startsAtTop(column)
		lacksArmsName := chosen.Rest != "" && h.Rest == "" && isCurve(h) && sheet.IsOwn(h) && sheet.IsEstimate(h)
		if (isUnexplained || lacksArmsName) && c.runsLikeCurve(column) && !slices.Equal(c.figures(column), own) {
			f.warnOnce("curve-passed-over", "was read from %s, but %s also runs like a curve; "+
				"say which is the study's, as in `columns: {%s: %d}`",
				c.Name(c.value), c.Name(column), c.roleOf(c.value), c.value+1)
		}
	}
}

// warnOfParent warns of a column such as "Women" that follows one of another kind, such as "Relative survival".
func (f *File) warnOfParent(c *columns) {
	own := c.Heading(c.value)
	if own.Quantity >= heading.Survival || own.Whose != 0 || own.Basis != 0 || own.Event != "" {
		return
	}
	for _, h := range slices.Backward(c.Headings[:min(c.value, len(c.Headings))]) {
		if !isCurve(h) {
			continue
		}
		if kinds[h.Basis] != f.Kind || h.Event != "" {
			f.Warn("kind-in-note", "has %s after %.60q, but it was read as %s; head it with what it holds, "+
				"as `observed survival` or `relative survival`", c.Name(c.value), h.Text, survivalNames[f.Kind])
		}
		return
	}
}

// namesArm reports whether the curve's heading says who its people are, and not just what its figures are.
func namesArm(h heading.Heading) bool {
	isFigure := isCurve(h) || sheet.Holds(h, heading.Alive, heading.Deaths, heading.Value, heading.Share)
	if h.Rest != "" || !isFigure && !isObserved(h) {
		return true
	}
	return slices.ContainsFunc(grid.Words(h.Text), func(word string) bool {
		w := heading.Read(word)
		isLetter := len(word) == 1 && word >= "a" && word <= "d"
		return isLetter || word == "study" || w.Year != 0 || w.HasSex && w.Sex != grid.Both ||
			w.Statistic == heading.Code || namesLimit(w) ||
			sheet.Holds(w, heading.Group, heading.Population, heading.PersonYears, heading.Date, heading.Age)
	})
}

func namesLimit(h heading.Heading) bool {
	return h.Statistic == heading.LowerLimit || h.Statistic == heading.UpperLimit
}

// isObserved accepts the words that set a study's figures against expected ones, as the arm "Study drug" does not.
func isObserved(h heading.Heading) bool {
	return h.Whose == heading.Observed && !grid.HasWord(h.Text, "study")
}

// mayHeadArm reports whether a column's heading leaves it possible that it is another arm's curve.
func (c *columns) mayHeadArm(column int) bool {
	h, chosen := c.Heading(column), c.Heading(c.value)
	switch {
	case h.Text == "", isTime(h), !sheet.IsOwn(h) && (!h.MayBeName || isObserved(chosen)),
		h.Statistic == heading.StandardError, h.Statistic == heading.Limits:
		return false
	case namesLimit(h):
		return !c.isLimit(column)
	case isCurve(h) && isCurve(chosen):
		isSameKind := h.Quantity == chosen.Quantity && h.Period == chosen.Period && h.Basis == chosen.Basis
		return isSameKind && h.Rest == "" || h.Rest != "" && (h.Rest != chosen.Rest || isSameKind && h.Event == "")
	case sheet.Holds(h, heading.Deaths, heading.Alive, heading.AtRisk, heading.Censored):
		return c.holdsFractions(column) || h.Quantity == heading.Censored && c.startsAtTop(column)
	}
	return true
}

// isLimit reports whether a column that is headed as a limit is one. It keeps to its side of the curve, and unless
// it speaks of confidence it is one of a pair, in other words than the "Low" and "High" that grade arms.
func (c *columns) isLimit(column int) bool {
	h := c.Heading(column)
	crosses := func(row grid.Row) bool {
		limit, limitErr := c.Numbers.Value(row.Cell(column))
		value, valueErr := c.Numbers.Value(row.Cell(c.value))
		isAbove := limit > value
		return limitErr == nil && valueErr == nil && limit != value && isAbove == (h.Statistic == heading.LowerLimit)
	}
	isPaired := slices.ContainsFunc(c.Headings, func(o heading.Heading) bool {
		return o.Statistic != h.Statistic && namesLimit(o)
	})
	isPlain := grid.HasWord(h.Text, "ci", "cl", "conf", "confidence", "95", "limit", "bound") ||
		isPaired && !grid.HasWord(h.Text, "low", "high")
	return isPlain && !slices.ContainsFunc(c.Rows, crosses)
}

// runsLikeCurve reports whether a column's figures are on the curve's scale, and go its way.
func (c *columns) runsLikeCurve(column int) bool {
	own, other := c.figures(c.value), c.figures(column)
	if len(own) == 0 || len(other) == 0 {
		return false
	}
	least, greatest := slices.Min(other), slices.Max(other)
	if least == greatest { // an arm in which nobody died, or else a code
		return (least == 1 || least == 100) && least == own[0] && c.Heading(column).Quantity == heading.Unknown
	}
	// Mortality in percent may stay as low as a fraction does.
	isOnScale := (greatest <= highestRelative) == (slices.Max(own) <= highestRelative) || c.rises(c.value)
	full := max(c.Heading(c.value).Per, 100)
	isLevel := slices.Min(own) == slices.Max(own)
	return least >= 0 && greatest <= full*(1+offTheAxis) && isOnScale &&
		(isLevel || c.rises(column) == c.rises(c.value))
}
