package heading_test

import (
	"math"
	"testing"

	"github.com/exact-edr/edr/lifetables/heading"
)

func TestFindStretch(t *testing.T) {
	for text, months := range map[string]float64{
		"Deaths in Leeds 2017-2021": 60, "Décès de 2018 à 2020": 36, "deaths_1998_to_02": 60,
		"Deaths in January 2020": 1, "Sterbefälle im März": 1, "Deaths, May 2020": 1, "Deaths Mar-May": 3,
		"Deaths, 1 January 2015 to 31 December 2019": 60, "Deaths Q1 2020": 3, "Deaths, first half of 2020": 6,
		"Deaths.2018.2020": 36, "deaths20182020": 36, "2020-04": 1, "2020M04": 1, "2011/12": 0, "2020-06-30": 0,
		"Deaths 2019": 0, "Deaths 2019/20": 0, "Deaths, Jan-Dec 2020": 0, "Deaths, April 2019 to March 2020": 0,
		"Deaths in the year ending March 2020": 0, "Deaths as at 30 June 2020": 0, "Deaths may be rounded": 0,
		"Deaths, published March 2021": 0, "WHO 2000-2025": 0, "Deaths, 1 July 2019 to 1 July 2020": 0,
	} {
		if got := heading.FindStretch(text); math.Abs(12*got.Years-months) > 1e-9 {
			t.Errorf("%q: got %v, want %v months", text, got, months)
		}
	}
}

func TestPeopleScale(t *testing.T) {
	for text, want := range map[string]float64{
		"Population in thousands": 1e3, "All figures in thousands except deaths": 1e3, "Population (millions)": 1e6,
		"Deaths in 2019; population in thousands": 1e3, "Angaben in Tausend, außer Sterbefälle": 1e3,
		"Deaths and population (thousands)": 0, "All figures in thousands": 0, "A population of 5 million": 0,
		"Rates per 1000 population": 0, "A cohort of 10,000 people": 0, "A study of 1000 patients": 0,
		"Standard population in thousands": 0, "Population ×1000": 1e3, "Population ('000)": 1e3,
	} {
		if got := heading.PeopleScale(text); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}
