package mixture

import (
	"fmt"
	"strings"

	"github.com/exact-edr/edr/lifetables"
)

// A Baseline is a reference population: one table, or a blend of several.
type Baseline []BaselinePart

// A BaselinePart is one table's share of a baseline.
type BaselinePart struct {
	Table *lifetables.Table
	// Year picks one period table. With 0, a table of several years is
	// followed along the calendar from the cohort's entry, up to Through if set.
	Year, Through int
	Share         float64 // the shares add up to 1
	Scale         float64 // multiplies the rates; 1 leaves them as they are
	Ultimate      bool    // leave out a select table's select rates
}

// String names the baseline as a scenario would: "80% us-white 2000 + 20% us-black 2000".
func (b Baseline) String() string {
	names := make([]string, len(b))
	for i, part := range b {
		names[i] = part.name()
		if len(b) > 1 {
			names[i] = fmt.Sprintf("%.4g%% %s", 100*part.Share, names[i])
		}
	}
	return strings.Join(names, " + ")
}

func (p BaselinePart) name() string {
	name := p.Table.Name
	if p.Table.Choice != "" {
		name += " (" + p.Table.Choice + ")"
	}
	_, isPeriod := Period(p)
	switch {
	case p.Year != 0:
		name += fmt.Sprintf(" %d", p.Year)
	case !isPeriod && p.Through != 0:
		name += fmt.Sprintf(" by calendar year to %d", p.Through)
	case !isPeriod:
		name += " by calendar year"
	}
	if p.Ultimate {
		name += ", ultimate"
	}
	if p.Scale != 1 {
		name += fmt.Sprintf(" × %.4g%%", 100*p.Scale)
	}
	return name
}

// Period returns the one year of a part that serves all of follow-up, if there is one.
func Period(p BaselinePart) (int, bool) {
	if year, ok := p.Table.OnlyYear(); ok && (p.Year == 0 || year == 0) {
		return year, true
	}
	return p.Year, p.Year != 0
}

// Schedule returns the rates of a part that is one period table.
func (p BaselinePart) Schedule(sex lifetables.Sex) (*lifetables.Schedule, error) {
	year, isPeriod := Period(p)
	if !isPeriod {
		return nil, p.errNoYear()
	}
	return p.schedule(year, sex)
}

func (p BaselinePart) errNoYear() error {
	orSheet := ""
	if len(p.Table.Sheets) > 1 {
		orSheet = " (or `sheet`: " + strings.Join(p.Table.Sheets, ", ") + ")"
	}
	return fmt.Errorf("%s has the years %s; choose one with `year`%s", p.Table.Name, p.Table.Span(), orSheet)
}

func (p BaselinePart) schedule(year int, sex lifetables.Sex) (*lifetables.Schedule, error) {
	s, err := p.Table.Schedule(year, sex)
	if err != nil {
		return nil, err
	}
	if p.Ultimate {
		s = s.Ultimate()
	}
	return s.Scaled(p.Scale), nil
}
