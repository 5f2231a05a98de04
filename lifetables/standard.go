package lifetables

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// A Standard is a built-in standard population, for standardising rates by age.
type Standard struct {
	Name, Source string
	Ages         []grid.Age
	People       []float64 // by Ages
}

// Standards returns the built-in standard populations.
func Standards() []Standard {
	const seer = ", from the US National Cancer Institute's SEER program"
	standards := []Standard{
		{Name: "who-2000-2025", Source: "WHO World Standard 2000-2025, as a standard million" + seer},
		{Name: "segi-1960", Source: "Segi's World Standard, 1960" + seer},
		{Name: "european-1976", Source: "European Standard Population 1976" + seer},
		{Name: "european-2013", Source: "Eurostat's European Standard Population 2013, from the R package SocEpi"},
		{Name: "us-2000", Source: "US 2000 standard million" + seer},
	}
	for _, row := range splitRows(embedded("standard-populations")) {
		cells := strings.Split(row, ",")
		age := grid.Age{From: int(embeddedNumber(cells[1])), To: grid.MaxAge, Kind: grid.AgesFrom}
		if cells[2] != "" {
			age.To, age.Kind = int(embeddedNumber(cells[2])), grid.AgeBand
		}
		for i := range standards {
			if s := &standards[i]; s.Name == cells[0] {
				s.Ages, s.People = append(s.Ages, age), append(s.People, embeddedNumber(cells[3]))
			}
		}
	}
	return standards
}
