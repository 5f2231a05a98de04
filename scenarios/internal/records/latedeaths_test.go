package records

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// In each file two patients were last seen after one year, and died after seven.
func TestDeathsAfterTheLastContactAreAtTheirOwnTime(t *testing.T) {
	for _, c := range []struct {
		header, row, warning string
		options              Options
	}{
		{"Entry date,Last contact,Date of death", "2005-01-10,2006-01-10,2012-01-10", "records-traced-deaths", Options{}},
		{"Entry date,Days to last follow-up,Date of death", "2005-01-10,365,2012-01-10", "records-disagree", Options{}},
		{"Vital status,Days to last follow-up,Days to death", "Dead,365,2557", "records-traced-deaths", Options{}},
		{"Status,Age at last contact,Age at death", "Dead,61.5,67.505", "records-traced-deaths", Options{}},
		{"Entry date,Status,Days to last contact,Date of death", "2005-01-10,Dead,365,2012-01-10", "records-disagree",
			naming("death", "Date of death")},
	} {
		f, err := read("Age,Sex,"+c.header+strings.Repeat("|60.5,M,"+c.row, 2), c.options)
		if err != nil || !slices.Equal(codes(f), []string{c.warning}) {
			t.Errorf("%s: got %v and %v, want %s", c.header, f.Warnings, err, c.warning)
			continue
		}
		if p := f.Groups[0].Patients[0]; !p.Died || math.Abs(p.Years-7) > 0.01 {
			t.Errorf("%s: got %+v", c.header, p)
		}
	}
}

func TestADateOfDeathThatIsNotUsedBesideALastContact(t *testing.T) {
	for length, want := range map[string]string{"Days to last contact": "records-unused-dates", "Survival days": ""} {
		f, err := read("Age,Sex,Entry date,Status,"+length+",Date of death|60.5,M,2005-01-10,Dead,365,2012-01-10", Options{})
		if err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", length, f.Warnings, err, want)
		}
	}
}
