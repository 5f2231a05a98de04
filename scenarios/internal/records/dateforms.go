package records

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// DateForms are the values of `dates`.
var DateForms = func() []string {
	forms := []string{dayFirst, monthFirst}
	for _, e := range epochs {
		forms = append(forms, e.form)
	}
	return forms
}()

const (
	dayFirst   = "day-first"
	monthFirst = "month-first"
	excel1900  = "excel-1900"
	excel1904  = "excel-1904"
)

// dateRoles are those whose cells are dates.
var dateRoles = []role{entry, exit, death, loss, secondLoss, thirdLoss, birth}

// An order is what dates show of their day and month. Each field is the number of the first row to show it, or 0.
type order struct {
	dayFirst, monthFirst int32
	open                 int32 // a date that would be another the other way round
}

// A survey is what the cells of one column of dates show.
type survey struct {
	*order
	short                 int32 // the first row with a year of two digits
	dates, years, serials int   // cells that are no plain number; that may be a year; that can only count days
	least, most           int   // of those counts
	isDecimal             bool  // a year has more decimals than a month could be
}

func (s *survey) note(cell string, row int32) {
	mark := func(first *int32, shows bool) {
		if shows && *first == 0 {
			*first = row
		}
	}
	w, ok := scanDate(cell)
	switch {
	case ok && w.month != 0:
		s.dates++
		mark(&s.short, w.isShort)
		mark(&s.dayFirst, w.isOpen && w.month > 12 && w.day <= 12)
		mark(&s.monthFirst, w.isOpen && w.day > 12 && w.month <= 12)
		mark(&s.open, w.isOpen && w.day != w.month)
	case ok && w.year >= firstYear && w.year <= lastYear:
		s.years++
	default:
		if _, isYear := decimalYearIn(cell); isYear && len(cell) > len("2005.03") {
			s.isDecimal = true
		}
		if count, isCount := countIn(cell); isCount && (count > lastYear || count < 0) {
			s.serials++
			s.least, s.most = min(s.least, count), max(s.most, count)
		}
	}
}

// settleDates sets the form of the file's dates, from the scenario or from any date that can be read only one way.
func (d *decoder) settleDates() error {
	var all order
	hasEpoch := epochOf(d.Dates) != nil
	for _, role := range dateRoles {
		c := d.columns[role]
		if c == nil {
			continue
		}
		s := survey{order: &all, least: math.MaxInt, most: math.MinInt}
		for i, row := range d.rows {
			s.note(c.cell(i), row)
		}
		// Among counts of days, 1950 is a day in 1905 and no year.
		counts := s.serials > s.years
		d.countsDays[role] = counts && hasEpoch
		d.isDecimal[role] = s.isDecimal && !counts
		d.isShort[role] = s.short != 0
		switch {
		case s.short != 0 && d.LatestYear == 0:
			return fmt.Errorf("%s has a year of two digits in row %d, which could be in either century; "+
				"give the last year that any date can have, as `latest_year: 2020`, or save the dates with four digits",
				d.name(role), s.short)
		case counts && s.dates == 0 && !hasEpoch:
			return fmt.Errorf("%s holds counts of days, whose start differs between programs; format them as dates, "+
				"or write the one that gives the right years: %s", d.name(role), listEpochs(s.least, s.most))
		}
	}
	return d.settleOrder(all)
}

// settleOrder decides between day and month, or refuses to.
func (d *decoder) settleOrder(all order) error {
	switch {
	case d.Dates == dayFirst || d.Dates == monthFirst || all.open == 0:
	case d.Dates != "":
		return fmt.Errorf("row %d has a date with its day and month as numbers, and other dates are counts of days; "+
			"save them all in one form, such as 2005-03-12", all.open)
	case all.dayFirst != 0 && all.monthFirst != 0:
		return fmt.Errorf("row %d has a date with the day first, and row %d one with the month first; "+
			"save all the dates in one form, such as 2005-03-12", all.dayFirst, all.monthFirst)
	case all.dayFirst != 0:
		d.Dates = dayFirst
	case all.monthFirst != 0:
		d.Dates = monthFirst
	default:
		return errors.New("its dates could have the day or the month first, since no number in them is above 12; " +
			"write `dates: day-first` or `dates: month-first`")
	}
	return nil
}

func eventOf(role role) string {
	if slices.Contains(losses, role) {
		return "loss to follow-up"
	}
	return keys[role]
}

// explainDates says how each column of dates was read.
func (d *decoder) explainDates() {
	form := map[string]string{dayFirst: ", day first", monthFirst: ", month first"}[d.Dates]
	if e := epochOf(d.Dates); e != nil {
		form = ", in " + e.words
	}
	for _, role := range dateRoles {
		switch {
		case d.columns[role] == nil:
		case d.isVague[role] || d.isDecimal[role]:
			d.use(role, "the year of %s", eventOf(role))
		default:
			d.use(role, "the date of %s%s", eventOf(role), form)
		}
		if d.isShort[role] {
			d.use(role, "its years are the latest up to %d that fit", d.LatestYear)
		}
	}
	isByDates := d.columns[duration] == nil && d.columns[exitAge] == nil
	if isByDates && (d.isVague[entry] || d.isVague[exit] || d.isVague[death]) {
		d.reading.Warn("records-years", "gives only the year of some entries or exits, which were put in the middle "+
			"of it, so survival over the first few years is rough; give whole dates, or a column of follow-up")
	}
}
