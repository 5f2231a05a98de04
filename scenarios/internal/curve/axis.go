package curve

import (
	"errors"
	"fmt"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

var (
	otherUnit = lazy.Compile(`(?i)(^|\PL)(hours?|hrs?|h|heures?|horas?|stunden?|ore|uur|uren|minut\pL+|mins?|` +
		`seconds|secs?|fortnights?|trimesters?|semesters?|decades?)($|\PL)`)
	logarithm = lazy.Compile(`(?i)(^|\PL)(logs?|ln|lg|logt|logtime|logarithm\pL*|sqrt|square root)($|\PL)|√`)
	logScale  = lazy.Compile(`(?i)log\pL*\d*[- ](scale|axis)`)
)

// mayBeTime reports whether a column could be the time, since its heading does not say that it is something else.
// A digitiser writes the name of a curve over its times, and nothing over its values.
func (c *columns) mayBeTime(column int) bool {
	h := c.Heading(column)
	isName := h.Quantity < heading.Survival && c.Heading(c.value).Text == ""
	return isName || h.Quantity <= heading.X && !h.Counted && h.Statistic != heading.Code && h.Per == 0
}

// warnOfTime warns of times that may not be what they were taken for.
func (f *File) warnOfTime(c *columns) {
	switch h := c.Heading(c.time); {
	case logScale().MatchString(h.Text):
		f.Warn("time-in-doubt", "has %s, which was read as plain %s; if it holds their logarithms, "+
			"give the times themselves", c.Name(c.time), f.Unit)
	case h.Quantity > heading.X && !c.mayBeTime(c.time):
		f.Warn("time-in-doubt", "has %s in %s, which `columns` takes for the time; check that it is, "+
			"and head it `%s`", h, c.Name(c.time), f.Unit)
	}
}

// checkTime refuses an axis that is not time since entry.
func (c *columns) checkTime() error {
	h := c.Heading(c.time)
	firstWord, _, _ := strings.Cut(h.Text, " ")
	// "Years since age 65" counts from 0, and "Years of age" does not.
	isSinceAnAge := heading.Read(firstWord).Quantity == heading.Time && c.Rows[0].Cell(c.time) == "0"
	switch {
	case h.Quantity == heading.Age && !isSinceAnAge:
		return fmt.Errorf("%s is an axis of age, but a curve needs time since entry; "+
			"take the age at entry off each row, and head the column `years`", c.Name(c.time))
	case h.Unit == 0 && otherUnit().MatchString(h.Text):
		return fmt.Errorf("%s is not in years, months, weeks or days; convert its times, and head it with one of those",
			c.Name(c.time))
	case logarithm().MatchString(h.Text) && !logScale().MatchString(h.Text):
		return fmt.Errorf("%s holds logarithms or roots of time; give the times themselves, "+
			"and head the column with their unit, as `months`", c.Name(c.time))
	case c.holdsCalendarYears(c.time):
		return fmt.Errorf("%s follows the calendar, but a curve needs time since entry; "+
			"count from 0, and head the column `years`", c.Name(c.time))
	}
	return nil
}

func (c *columns) unit(given Unit) (Unit, error) {
	h := c.Heading(c.time)
	switch {
	case h.Unit == 0 && given == 0:
		return 0, errors.New("no header gives the unit of time; " +
			"add `time: years` (or months, weeks or days) beside `file`")
	case h.Unit != 0 && given != 0 && h.Unit != given:
		return 0, fmt.Errorf("the header says %.40q, which `time` contradicts; correct one of them", h.Text)
	}
	for _, note := range c.Notes() {
		said := heading.Read(note.Text)
		isOnlyUnit := said.Quantity == heading.Time && said.Unit != 0 && !strings.ContainsAny(note.Text, "0123456789")
		if h.Unit == 0 && isOnlyUnit && said.Unit != given && grid.HasWord(note.Text, "time", "times") {
			return 0, fmt.Errorf("it has %s, which `time` contradicts; correct `time`, or head %s `%s`",
				note, c.Name(c.time), given)
		}
	}
	return max(h.Unit, given), nil
}

func (c *columns) holdsCalendarYears(column int) bool {
	first, err := c.Numbers.Value(c.Rows[0].Cell(column))
	return err == nil && first > 1800 && first < 2200 && sheet.Holds(c.Heading(column), heading.Year, heading.Date)
}
