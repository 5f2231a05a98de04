// Package curve reads a survival curve, as plot digitisers and statistical programs save it.
package curve

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A Unit is a unit of time, as its number in a year.
type Unit = heading.Unit

// Units are the units of time that a scenario can name.
var Units = map[string]Unit{
	"years": heading.Years, "months": heading.Months, "weeks": heading.Weeks, "days": heading.Days,
}

// Options settle what a file leaves open.
type Options struct {
	Sheet   string
	Unit    Unit // 0 to take it from the header
	Where   map[string]string
	Columns map[string]string // by role
}

// A File is a curve as it was read.
type File struct {
	engine.Curve
	sheet.Reading
	Unit Unit
}

// Time writes a time as the curve's axis shows it: "24 months".
func (f File) Time(years float64) string {
	return fmt.Sprintf("%.5g %s", years*float64(f.Unit), f.Unit)
}

// warnOnce adds a warning, unless there is one of its kind.
func (f *File) warnOnce(code, format string, args ...any) {
	if !slices.ContainsFunc(f.Warnings, func(w engine.Warning) bool { return w.Code == code }) {
		f.Warn(code, format, args...)
	}
}

// Read returns a curve from (0, 1).
func Read(r io.Reader, options Options) (File, error) {
	wanted := sheet.Options{
		Sheet: options.Sheet, Where: sheet.WhereEach(options.Where), IsData: isData, IsFlawed: isFlawed,
		HasStrata: true, MayStartShort: true, FindAxis: findTimes,
	}
	s, err := sheet.Read(r, wanted)
	if err != nil {
		return File{}, err
	}
	f, err := readSheet(s, options)
	if err != nil && s.IsTurned {
		return File{}, fmt.Errorf("%w. %s", err, turning)
	}
	return f, err
}

func readSheet(s *sheet.Sheet, options Options) (File, error) {
	c, err := findColumns(s, options)
	if err != nil {
		return File{}, err
	}
	var f File
	if f.Unit, err = c.unit(options.Unit); err != nil {
		return File{}, err
	}
	points, skipped, err := c.points(f.Unit)
	if err != nil {
		return File{}, cmp.Or(c.checkSections(), err)
	}
	points, table, err := c.place(points, f.Unit)
	if err != nil {
		return File{}, err
	}
	meaning, err := f.convert(c, points)
	if err != nil {
		return File{}, err
	}
	if err := cmp.Or(c.checkOneCurve(points), c.checkNotAlone(points, table.edge)); err != nil {
		return File{}, err
	}
	if err := cmp.Or(f.trace(points), c.checkSections()); err != nil {
		return File{}, err
	}
	if f.readRisk(points, append(table.risk, c.riskOnly(f.Unit)...), c.Heading(c.atRisk)) != withEvents {
		c.events = none
	}
	if c.isRiskNamed && len(f.AtRisk) == 0 {
		return File{}, fmt.Errorf("%s has no numbers at risk; name another as `at_risk`", c.Name(c.atRisk))
	}
	if table.edge == 0 {
		f.warnOfStart(points)
		f.warnOfNumbering(c, points)
	} else {
		f.warnOfTable(table)
		f.warnOfNumberingNote(c)
	}
	s.WarnOfNamesakes(&f.Reading)
	f.warnOfTime(c)
	f.warnOfConditional(c)
	f.warnOfRivals(c)
	f.warnOfParent(c)
	f.explain(c, meaning, table, len(points), skipped)
	return f, nil
}

func isData(row grid.Row) bool { return countFigures(row) >= 2 && !headsLimits(row) }

// headsLimits accepts R's printed header, whose "lower 95% CI" has a figure among its words.
func headsLimits(row grid.Row) bool {
	i := slices.Index(row.Cells, "CI")
	return i > 0 && grid.IsPercent(row.Cell(i-1))
}

// isFlawed accepts a row such as "1 yr, 70" or ", 70": it has a figure, under headings or beside no word.
func isFlawed(row grid.Row, above []grid.Row) bool {
	if headsLimits(row) {
		return false
	}
	hasWord := slices.ContainsFunc(row.Cells, func(cell string) bool {
		return !sheet.StartsAsFigure(cell) && !grid.IsMissing(cell)
	})
	if !hasWord && len(row.Cells) > 1 && sheet.CountNumbers(row) > 0 {
		return true
	}
	isUnderHeadings := slices.ContainsFunc(above, sheet.NamesColumns)
	return isUnderHeadings && (sheet.CountNumbers(row) > 0 || !hasWord && sheet.StartsAsFigure(row.Cell(0)))
}

func (f *File) explain(c *columns, meaning string, table placing, points int, skipped []int) {
	uses := map[int]string{c.time: "time since entry, in " + f.Unit.String(), c.value: meaning}
	if table.edge != 0 {
		uses[c.time] = "each interval of " + uses[c.time]
		edges := map[heading.Edge]string{heading.Start: ", at its start", heading.End: ", at its end"}
		uses[c.value] += edges[table.edge]
	}
	if c.endsIntervals(c.time + 1) {
		uses[c.time+1] = "the end of that interval"
	}
	if len(f.AtRisk) > 0 {
		uses[c.atRisk] = "the number at risk"
	}
	shape := fmt.Sprintf("a curve through %d points, joined by straight lines", points)
	if f.Steps {
		shape = fmt.Sprintf("a Kaplan–Meier table of %d rows, level between its steps", points)
	}
	if c.events != none {
		uses[c.events] = "the deaths at each time"
	}
	f.Account = fmt.Sprintf("was read as %s: %s", shape, c.Explain(uses))
	if c.IsTurned {
		f.Account += " " + turning
	}
	if len(skipped) > 0 {
		f.Account += fmt.Sprintf(" There is no point of the curve in %s.", sheet.RowList(skipped))
	}
	if len(table.endless) > 0 {
		f.Account += fmt.Sprintf(" The interval in %s has no known end, and is left out.", sheet.RowList(table.endless))
	}
}
