package records

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// In each file two patients died after seven years, well after they were last seen.
func TestDeathsAfterTheLastContactAreAtTheirOwnTime(t *testing.T) {
	for _, c := range []struct {
		header, row, warning string
		options              Options
	}{
		{"Entry date,Last contact,Date of death", "2005-01-10,2006-01-10,2012-01-10", "records-traced-deaths", Options{}},
		{"Entry date,Days to last follow-up,Date of death", "2005-01-10,365,2012-01-10", "records-disagree", Options{}},
		{"Entry date,Years to last contact,Date of death", "2005-01-10,6.25,2012-01-10", "records-disagree", Options{}},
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

func TestATimeOfDeathThatIsNotUsedBesideALastContact(t *testing.T) {
	for columns, want := range map[string]string{
		"Days to last contact,Date of death|365,2012-01-10":          "records-unused-dates",
		"Date of last contact,Days to death|2006-01-10,2557":         "records-unused-dates",
		"Months to last contact,Age at death|12.1,67.5":              "records-unused-dates",
		"Age at last contact,Date of death|61.7,2012-01-10":          "records-unused-dates",
		"Survival days,Date of death|2557,2012-01-10":                "",
		"Date of last contact or death,Age at death|2012-01-10,67.5": "",
	} {
		header, cells, _ := strings.Cut(columns, "|")
		f, err := read("Age,Sex,Entry date,Status,"+header+"|60.5,M,2005-01-10,Dead,"+cells, Options{})
		if err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", header, f.Warnings, err, want)
		}
	}
}

func TestANamedLastContactIsTheTimeOfDeath(t *testing.T) {
	const text = "Age,Sex,Entry date,Status,Last contact,Age at death|60.5,M,2005-01-10,Dead,2012-01-10,67.5"
	if f, err := read(text, naming("exit", "Last contact")); err != nil || len(f.Warnings) > 0 {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}

func TestAWholeAgeAtDeathBeforeTheNextBirthday(t *testing.T) {
	f, err := read("Age,Sex,Status,Age at last contact,Age at death|53.2,M,Dead,,53", Options{})
	if err != nil || math.Abs(f.Groups[0].Patients[0].Years-0.4) > 1e-6 {
		t.Errorf("got %v and %v", f.Groups, err)
	}
}
