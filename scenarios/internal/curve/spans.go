package curve

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// intervals are the times of a follow-up table. Their starts stand in the column of time.
type intervals struct {
	ends      map[int]float64 // by row number, and +Inf for an open one; nil if only the starts are written
	endColumn int
}

const aTime = `([\d.,]*\d|Inf|∞)(?: ?(\pL{2,9})\.?)?`

var (
	// Each has the start and its unit, and then the end and its unit.
	intervalForms = []lazy.Pattern{
		lazy.Compile(`^[\[(] ?([\d.]+|Inf)()[,;] ?([\d.]+|Inf|∞)() ?[\])\[]$`),
		lazy.Compile(`^[\[(\]]?[>≥]? ?` + aTime + `(?: ?[-–—−;] ?| (?:to|à|a|bis|tot) )(?:[<≤]=?|under)? ?` +
			aTime + `[\])\[]?$`),
		lazy.Compile(`^()()(?:[<≤]=?|(?i:under|up to)) ?` + aTime + `$`),
	}
	openInterval = lazy.Compile(`^(?:[>≥]=? ?` + aTime + `|` + aTime + ` ?(?:\+|-|(?:or|and) \pL+)(?: \pL+)?)$`)
	leadingUnit  = lazy.Compile(`^(\pL{2,9}) (\d.*)$`)
)

// A written interval is a cell such as "0-6 months", taken apart.
type written struct {
	edges [2]string
	units [2]Unit
}

func splitInterval(cell string) (w written, ok bool) {
	var lead Unit
	if match := leadingUnit().FindStringSubmatch(cell); match != nil {
		if lead = heading.Read(match[1]).Unit; lead != 0 {
			cell = match[2]
		}
	}
	var parts []string
	if match := openInterval().FindStringSubmatch(cell); match != nil {
		parts = []string{"", match[1] + match[3], match[2] + match[4], "Inf", ""}
	}
	for _, form := range intervalForms {
		if parts == nil {
			parts = form().FindStringSubmatch(cell)
		}
	}
	if parts == nil {
		return w, false
	}
	for i := range w.edges {
		w.edges[i] = cmp.Or(parts[1+2*i], "0")
		if word := parts[2+2*i]; word != "" {
			if w.units[i] = heading.Read(word).Unit; w.units[i] == 0 {
				return w, false
			}
		}
	}
	w.units = [2]Unit{cmp.Or(w.units[0], w.units[1], lead), cmp.Or(w.units[1], w.units[0], lead)}
	return w, true
}

func isInterval(cell string) bool {
	_, ok := splitInterval(cell)
	return ok
}

// mayHeadIntervals accepts "Years", "Interval", "From" and the like, but not "Confidence interval".
func mayHeadIntervals(h heading.Heading) bool {
	isBare := sheet.Holds(h, heading.Unknown, heading.Year) && (h.Period == heading.Interval || h.Edge != 0 ||
		h.Statistic == heading.LowerLimit || grid.HasWord(h.Text, "period"))
	return (isTime(h) || isBare) && h.Statistic != heading.Limits
}

// splitIntervals puts the starts of a column of intervals in its cells, and returns their ends.
// It returns nil for any other column.
func splitIntervals(s *sheet.Sheet, column int, given Unit) map[int]float64 {
	var rows []grid.Row
	var cells []written
	var units []Unit
	for _, row := range s.Rows {
		w, ok := splitInterval(row.Cell(column))
		switch {
		case ok:
			rows, cells = append(rows, row), append(cells, w)
			units = append(units, w.units[:]...)
			s.Numbers.Learn(w.edges[0])
			s.Numbers.Learn(w.edges[1])
		case grid.IsNumber(row.Cell(column)) && row.Cell(column) != "0":
			return nil
		}
	}
	h := s.Heading(column)
	if len(cells) == 0 {
		return nil
	}
	units = slices.DeleteFunc(units, func(unit Unit) bool { return unit == 0 })
	opensAtEntry := sheet.Holds(h, heading.Unknown, heading.Group) && column == 0 && cells[0].edges[0] == "0"
	if !mayHeadIntervals(h) && !opensAtEntry && (len(units) == 0 || h.Quantity == heading.Age) {
		return nil
	}
	unit := h.Unit
	if len(units) > 0 {
		unit = commonUnit(units, cmp.Or(given, h.Unit))
	}
	ends := map[int]float64{}
	for i, row := range rows {
		start, end := cells[i].times(s.Numbers, unit)
		if start < end {
			row.Cells[column], ends[row.Number] = cellOf(start), end
		}
	}
	for len(s.Headings) <= column {
		s.Headings = append(s.Headings, heading.Heading{})
	}
	s.Headings[column].Unit, s.Headings[column].Statistic = unit, heading.Estimate
	if h.Quantity != heading.Year {
		s.Headings[column].Quantity = heading.Time
	}
	return ends
}

// times returns an interval's edges in a unit. One that cannot be read is NaN.
func (w written) times(numbers *grid.Numbers, unit Unit) (start, end float64) {
	var times [2]float64
	for i, edge := range w.edges {
		time, err := numbers.Value(edge)
		switch {
		case strings.EqualFold(edge, "Inf"), edge == "∞":
			time = math.Inf(1)
		case err != nil:
			time = math.NaN()
		case w.units[i] != 0:
			time *= float64(unit) / float64(w.units[i])
		}
		times[i] = time
	}
	return times[0], times[1]
}

// pairIntervals returns the ends of intervals whose starts are in a column, if the next column holds them.
// Its heading says so, or most of its times are the start in the next row.
func pairIntervals(s *sheet.Sheet, column int) map[int]float64 {
	first, second := s.Heading(column), s.Heading(column+1)
	if len(s.Headings) > 0 && !mayHeadIntervals(first) || second.Quantity > heading.X ||
		min(first.Unit, second.Unit) != 0 && first.Unit != second.Unit {
		return nil
	}
	ends := map[int]float64{}
	touching, last := 0, math.NaN()
	for _, row := range s.Rows {
		start, err := s.Numbers.Value(row.Cell(column))
		if err != nil {
			continue
		}
		end, err := s.Numbers.Value(row.Cell(column + 1))
		if err != nil {
			end = math.Inf(1)
		}
		if end < start {
			return nil
		}
		if start == last {
			touching++
		}
		ends[row.Number], last = end, end
	}
	isHeaded := first.Edge == heading.Start && second.Edge == heading.End && mayHeadIntervals(second)
	if !isHeaded && 2*touching < max(len(ends), 1) {
		return nil
	}
	if len(s.Headings) > 0 {
		h := &s.Headings[column]
		h.Quantity, h.Unit, h.Statistic = cmp.Or(h.Quantity, heading.Time), cmp.Or(h.Unit, second.Unit), heading.Estimate
	}
	return ends
}

// findIntervals finds the columns that hold or open intervals.
func findIntervals(s *sheet.Sheet, given Unit) map[int]intervals {
	found := map[int]intervals{}
	width := len(s.Rows[0].Cells)
	for column := 0; column < width; column++ {
		if ends := splitIntervals(s, column, given); ends != nil {
			found[column] = intervals{ends: ends, endColumn: none}
		} else if ends := pairIntervals(s, column); ends != nil && width > 2 {
			found[column] = intervals{ends: ends, endColumn: column + 1}
			column++
		}
	}
	return found
}
