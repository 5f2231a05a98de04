package lifetables

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func warningCodes(s *Schedule) string {
	var codes []string
	for _, w := range s.Warnings {
		codes = append(codes, w.Code)
	}
	return strings.Join(codes, " ")
}

func TestDeathsOfAnotherPeriod(t *testing.T) {
	for header, want := range map[string]string{
		"Age,Deaths 2009-2011,Population 2010":                "table-note",
		"Age,Deaths 2009 to 2011,Population 2010":             "table-note",
		"Age,Deaths 2009-2011,Average population 2009-2011":   "table-note",
		"Age,Deaths in January 2010,Population January 2010":  "table-note",
		"Age,Deaths 2009-2011,Population 2009-2011":           "",
		"Age,Deaths 2009-2011,Person-years 2009-2011":         "",
		"Age,Average annual deaths 2009-2011,Population 2010": "",
		"Age,Deaths over 3 years 2009-2011,Population 2010":   "",
		"Age,Deaths 2010,Population 2010":                     "",
	} {
		s, err := only(header+"\n"+rowsOf("{x},{deaths},50000"), Options{})
		if err != nil || warningCodes(s) != want {
			t.Errorf("%s: got %v and %v, want %q", header, s, err, want)
		}
	}
}

func TestDeathsOfAnotherPeriodByTheirCaption(t *testing.T) {
	for layout, want := range map[string]string{
		"Deaths 2009-2011 and the population of 2010|Age,Deaths,Population|ROWS":         "table-note",
		"Registered deaths 2009 to 2011|Age,Deaths,Population 2010|ROWS":                 "table-note",
		"Utopia 2009-2011|Age,Deaths,Population|ROWS":                                    "table-note",
		"Deaths and average population 2009-2011|Age,Deaths,Population|ROWS":             "table-note",
		"Deaths in January 2010|Age,Deaths,Population|ROWS":                              "table-note",
		"Age,Deaths,Population|ROWS|Deaths are those registered in 2009-2011":            "table-note",
		"Males: deaths over 3 years|Age,Deaths,Population|ROWS":                          "table-note",
		"Age,Deaths,Population|ROWS|Note: deaths are three-year totals.":                 "table-note",
		"Average annual deaths 2009-2011 and population 2010|Age,Deaths,Population|ROWS": "",
		"Males, single years of age, 2010|Age,Deaths,Population|ROWS":                    "",
		"Average annual deaths 2009-2011|Age,Deaths,Population|ROWS":                     "",
		"Utopia 2009-2011|Age,Annual deaths,Population|ROWS":                             "",
		"Utopia 2009-2011|Age,Deaths,Person-years|ROWS":                                  "",
		"Utopia 2009-2011|Age,Deaths,Population 2009-2011|ROWS":                          "",
		"Age,Deaths,Population|ROWS|Deaths within 30 days of arrival are excluded.":      "",
		"Deaths in 2010|Age,Deaths,Population|ROWS":                                      "",
		"Age,Deaths,Population|ROWS|Source: Yearbook of the Utopian Office 2011-2012":    "",
	} {
		text := strings.NewReplacer("|", "\n", "ROWS", rowsOf("{x},{deaths},50000")).Replace(layout)
		if s, err := only(text, Options{}); err != nil || warningCodes(s) != want {
			t.Errorf("%s: got %v and %v, want %q", layout, s, err, want)
		}
	}
}

func TestAgesByTheCalendarYear(t *testing.T) {
	for ages, want := range map[string]string{
		"Age reached during the year": "age next birthday",
		"Âge atteint dans l'année":    "age next birthday",
		"Age at 31 December":          "age next birthday",
		"Age on 1 January":            "age last birthday",
	} {
		s, err := only(ages+",qx\n"+rowsOf("{x},{q}"), Options{})
		if err != nil || warningCodes(s) != "table-ages" || !strings.Contains(s.Warnings[0].Message, want) {
			t.Errorf("%s: got %v and %v, want %q", ages, s, err, want)
		}
	}
}

// everyFifthAge has one year's probability and rate at ages 50, 55, … 90.
func everyFifthAge(header string) string {
	for age := 50; age <= 90; age += 5 {
		header += fmt.Sprintf("\n%d,%g,%g", age, madeUpQ(age), rateOf(madeUpQ(age)))
	}
	return header
}

func TestProbabilitiesAtExactAgesAreInterpolated(t *testing.T) {
	s, err := only(everyFifthAge("Exact age,1qx,mx"), Options{})
	if err != nil || len(s.Warnings) > 0 {
		t.Fatalf("got %v and %v", s, err)
	}
	for age := 50; age <= 90; age++ {
		if got, want := s.Rate(age, 0), rateOf(madeUpQ(age)); math.Abs(got/want-1) > 0.001 {
			t.Errorf("age %d has %v, want %v", age, got, want)
		}
	}
}

func TestProbabilitiesOfOneYearInSteps(t *testing.T) {
	for _, header := range []string{"Age,1qx,mx", "Age,Annual probability of death,mx", "Age,qx,mx"} {
		s, err := only(everyFifthAge(header), Options{})
		if err != nil || !strings.Contains(warningCodes(s), "table-bands") {
			t.Errorf("%s: got %v and %v", header, s, err)
		}
	}
}
