package mixture

import (
	"iter"

	"github.com/exact-edr/edr/engine/internal/scratch"
	"github.com/exact-edr/edr/lifetables"
)

// A strand is the people of one sex, entry year and table, whatever their age.
type strand struct {
	sex       lifetables.Sex
	weight    float64                // its share of that sex
	schedules []*lifetables.Schedule // by follow-up year; the last goes on
	duration  int                    // the whole years from selection to the start of follow-up
	ages      []float64              // at entry, one for each of its cells
	first     int                    // the index of its first cell in the mixture
}

func (s *strand) schedule(year int) *lifetables.Schedule {
	return s.schedules[min(year, len(s.schedules)-1)]
}

// A cell is the people of one strand who entered at one age.
type cell struct {
	*strand
	entryAge float64
	whole    int     // a, the row of the table at entry
	fraction float64 // f, how far through that row's year they were
}

func (s *strand) at(entryAge float64) cell {
	tableAge := entryAge
	if s.schedules[0].LastBirthday {
		tableAge = max(0, entryAge-0.5)
	}
	whole := int(tableAge)
	return cell{strand: s, entryAge: entryAge, whole: whole, fraction: tableAge - float64(whole)}
}

// birthday returns the time into each follow-up year at which the rate changes.
func (c cell) birthday() float64 { return 1 - c.fraction }

// selected returns the whole age at selection, and the years from then to a follow-up year.
func (c cell) selected(year int) (age, duration int) {
	past := min(c.duration, c.whole)
	return c.whole - past, past + year
}

// rates returns those before and after the birthday in follow-up year j: m[a+j] and m[a+j+1].
func (c cell) rates(year int) (before, after float64) {
	schedule := c.schedule(year)
	age, duration := c.selected(year)
	before = schedule.Rate(age, duration)
	if c.fraction == 0 {
		return before, before
	}
	return before, schedule.Rate(age+1, duration)
}

// meanRate returns the rate over a whole follow-up year: (1 − f)·m[a+j] + f·m[a+j+1].
func (c cell) meanRate(year int) float64 {
	before, after := c.rates(year)
	return before + c.fraction*(after-before)
}

// rateAt returns the rate at a time into a follow-up year.
func (c cell) rateAt(year int, into float64) float64 {
	before, after := c.rates(year)
	if into < c.birthday() {
		return before
	}
	return after
}

// hazardWithin returns the hazard from the start of a follow-up year to a time into it.
func (c cell) hazardWithin(year int, into float64) float64 {
	before, after := c.rates(year)
	return before*min(into, c.birthday()) + after*max(0, into-c.birthday())
}

// lifeExpectancy is that at the start of a follow-up year, linear between whole ages.
func (c cell) lifeExpectancy(year int) float64 {
	schedule := c.schedule(year)
	age, duration := c.selected(year)
	e := schedule.LifeExpectancy(age, duration)
	return e + c.fraction*(schedule.LifeExpectancy(age+1, duration)-e)
}

// meanRates yields each follow-up year with its cells' mean rates. Each takes the place of the one before.
func (s *strand) meanRates(years int) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		room := scratch.Borrow(len(s.ages))
		defer room.Return()
		rates, slides := room.Values, s.slides()
		for year := range years {
			known := 0
			if slides && year > 0 && s.schedule(year) == s.schedule(year-1) {
				known = copy(rates, rates[1:])
			}
			for i := known; i < len(rates); i++ {
				rates[i] = s.at(s.ages[i]).meanRate(year)
			}
			if !yield(year, rates) {
				return
			}
		}
	}
}

// slides reports whether, on one schedule, each cell has the rate that the next had a year before.
func (s *strand) slides() bool {
	if _, _, isSelect := s.schedule(0).SelectAges(); isSelect {
		return false
	}
	youngest := s.at(s.ages[0])
	for i, age := range s.ages {
		if c := s.at(age); c.whole != youngest.whole+i || c.fraction != youngest.fraction {
			return false
		}
	}
	return true
}
