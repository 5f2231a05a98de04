package curve

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// mostArms is more curves than a figure has. A column with more values labels points, not curves.
const mostArms = 50

// checkOneCurve refuses several curves in the same two columns. The points are in the order of the file.
func (c *columns) checkOneCurve(points []point) error {
	rows := make([]grid.Row, len(points))
	width := 0
	for i, p := range points {
		rows[i] = p.Row
		width = max(width, len(p.Cells))
	}
	for column := range width {
		h := c.Heading(column)
		isFigure := h.Quantity >= heading.Survival && h.Quantity != heading.Other && slices.Contains(c.numeric, column)
		isOtherStatistic := h.Statistic != heading.Estimate && h.Statistic != heading.Code
		if c.isTaken(column) || !c.block.has(column) || isFigure || isOtherStatistic {
			continue
		}
		values := sheet.Values(rows, column)
		if len(values) < 2 || len(values) == len(points) || c.isCurveBeside(points, column) {
			continue
		}
		isLabel := sheet.Holds(h, heading.Group, heading.Sex, heading.Region, heading.Cause, heading.Measure)
		if isLabel || len(values) <= mostArms && areArms(points, column) {
			return c.AskWhere(column, values, "curves")
		}
	}
	i := restart(points)
	if c.IsTurned { // a printed table has its times in order
		i = firstFall(points)
	}
	if i > 0 {
		return fmt.Errorf("time starts again in row %d, so the file holds several curves; "+
			"keep one, or label them in a column and choose with `where`", points[i].Number)
	}
	return nil
}

// isCurveBeside reports whether a column holds the figures of another arm, as one headed "Stage II" may: time never
// starts again, and its numbers move only one way, through more values than two blocks of labels would have.
func (c *columns) isCurveBeside(points []point, column int) bool {
	var figures []float64
	for _, p := range points {
		if figure, err := c.Numbers.Value(p.Cell(column)); err == nil {
			figures = append(figures, figure)
		} else if !grid.IsMissing(p.Cell(column)) {
			return false
		}
	}
	byTime := func(a, b point) int { return cmp.Compare(a.Years, b.Years) }
	falling := func(a, b float64) int { return cmp.Compare(b, a) }
	movesOneWay := slices.IsSorted(figures) || slices.IsSortedFunc(figures, falling)
	return slices.IsSortedFunc(points, byTime) && movesOneWay && len(slices.Compact(figures)) > 2
}

// checkSections refuses a row of text after which time starts again, since that names another arm.
func (c *columns) checkSections() error {
	last, label := 0.0, 0
	for _, row := range c.Rows {
		time, err := c.Numbers.Value(row.Cell(c.time))
		switch {
		case !isData(row) && !sheet.StartsAsFigure(row.Cell(c.time)):
			label = cmp.Or(label, row.Number)
		case err != nil:
		case label != 0 && time < last:
			return fmt.Errorf("time starts again after row %d, so the file holds several curves, as of a study's arms; "+
				"keep one, or label them in a column and choose with `where`", label)
		default:
			last, label = time, 0
		}
	}
	return nil
}

// areArms reports whether a column that its heading does not explain parts the points into curves: each label's
// points span some of the same time, and they stand in blocks, or each start at 0, or only apart never rise.
func areArms(points []point, column int) bool {
	arms := map[string][]point{}
	blocks, last := 0, ""
	for _, p := range points {
		label := strings.ToLower(cmp.Or(p.Cell(column), last))
		arms[label] = append(arms[label], p)
		if label != last {
			blocks++
		}
		last = label
	}
	latestStart, earliestEnd := points[0].Years, figuresOf(points).last.Years
	noneRises := true
	for _, arm := range arms {
		seen := figuresOf(arm)
		latestStart = max(latestStart, seen.first.Years)
		earliestEnd = min(earliestEnd, seen.last.Years)
		noneRises = noneRises && !rises(arm)
	}
	return latestStart < earliestEnd && (blocks == len(arms) || latestStart == 0 || noneRises && rises(points))
}

func rises(points []point) bool {
	sorted := slices.Clone(points)
	sortByTime(sorted)
	return largestRise(sorted) > jitter
}

// restart returns the index of a point at which a second curve begins, or 0. A tracing may go back for points that
// it missed, but those lie on the curve; and it does not go back to the start and run over most of it again.
func restart(points []point) int {
	end := figuresOf(points).last.Years
	for i := 2; i+1 < len(points); i++ {
		before, p := points[i-1], points[i]
		goesBack := before.Years-p.Years > end/3 && before.Years > points[0].Years && points[i+1].Years >= p.Years
		if !goesBack {
			continue
		}
		first, rest := points[:i], points[i:]
		isAtStart := max(p.Years, 0) == max(first[0].Years, 0)
		startsAgain := isAtStart && figuresOf(rest).last.Years > end/3
		if startsAgain || !rises(first) && !rises(rest) && rises(points) && len(rest) > 2 {
			return i
		}
		break
	}
	return 0
}

// firstFall returns the index of the first point that is earlier than the one before it, or 0.
func firstFall(points []point) int {
	for i := 1; i < len(points); i++ {
		if points[i].Years < points[i-1].Years {
			return i
		}
	}
	return 0
}
