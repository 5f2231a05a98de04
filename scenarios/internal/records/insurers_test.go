package records

import (
	"strings"
	"testing"
)

const (
	policy = "Sex,DOB,Issue date,"
	issued = "|m,1935-01-01,2000-01-01,"
)

// Each file has the patients and the warnings that are wanted of it.
func TestInsurersLayouts(t *testing.T) {
	const (
		aged    = "65.00 male 2000 "
		traced  = issued + "2002-01-01,2006-01-01" + issued + "2005-01-01,"
		counted = aged + "6.00 true; " + aged + "5.00 false"
		dead    = issued + "2002-01-01,Dead,2006-01-01"
	)
	for _, c := range []struct {
		text, want, warnings string
		options              Options
	}{
		{policy + "Censoring date,Date of death" + traced, counted, "records-late-deaths", Options{}},
		{policy + "Termination date,Date of death" + traced, counted, "records-late-deaths", Options{}},
		{policy + "Date last seen,Date of death" + traced, counted, "", Options{}},
		{policy + "Censoring date,Date of death" + traced, counted, "", naming("death", "Date of death")},
		{policy + "Censoring date,Date of death" + traced, aged + "2.00 false; " + aged + "5.00 false",
			"records-lost", naming("lost", "Censoring date")},
		{policy + "Date last seen,Date of death" + traced + traced, counted + "; " + counted,
			"records-traced-deaths", Options{}},
		{policy + "Date last seen,Date of death" + traced + traced, counted + "; " + counted,
			"", naming("death", "Date of death")},
		{policy + "Date last seen,Date of death" + strings.Repeat(issued+"2001-03-01,2002-01-01", 2),
			aged + "2.00 true; " + aged + "2.00 true", "", Options{}},
		{policy + "Exit date,Date of death" + issued + "2001-12-31,2002-01-01", aged + "2.00 true", "", Options{}},
		{policy + "Exit date,Date of death" + issued + "n/k,2002-01-01", aged + "2.00 true", "", Options{}},

		{policy + "Exit date,Status,Spouse date of death" + dead, aged + "2.00 true", "", Options{}},
		{policy + "Exit date,Status,Date death notified" + dead, aged + "2.00 true", "", Options{}},
		{policy + "Exit date,Status,Date of death registration" + dead, aged + "2.00 true", "", Options{}},
		{policy + "Death claim paid date" + issued + "2002-01-01", aged + "2.00 true",
			"records-heading", Options{Until: closing}},
		{"Sex,Spouse date of birth,Issue date,Exit date,Died" + issued + "2002-01-01,1", aged + "2.00 true",
			"records-heading", Options{}},

		{policy + "Exit date,Died,Exposure (years)" + issued + "2005-01-01,0,2", aged + "5.00 false",
			"records-disagree", Options{}},
		{policy + "Exit date,Died,Exposure (years)" + issued + "2005-01-01,0,2", aged + "5.00 false",
			"records-disagree", Options{Until: closing}},
		{policy + "Exit date,Died,Exposure (years)" + issued + "2010-01-01,0,10" + issued + "2010-01-01,0,7.3",
			aged + "7.29 false; " + aged + "7.29 false", "", Options{Until: closing}},

		{policy + "Expiry date,Date of death" + issued + "2005-01-01,2002-01-01" + issued + "2005-01-01,",
			aged + "2.00 true; " + aged + "7.29 false", "records-unused-dates", Options{Until: closing}},
		{policy + "Maturity date,Date of death" + issued + "2025-01-01,2002-01-01" + issued + "2025-01-01,",
			aged + "2.00 true; " + aged + "7.29 false", "", Options{Until: closing}},
		{policy + "Lapse date,Surrender date,Date of death" + issued + "2003-01-01,," + issued + "2005-01-01,2004-01-01,",
			aged + "3.00 false; " + aged + "4.00 false", "", Options{Until: closing}},
		{policy + "Lapse date,Expiry date,Date of death" + issued + "2003-01-01,2005-01-01," + issued + ",2005-01-01,",
			aged + "3.00 false; " + aged + "5.00 false", "",
			Options{Until: closing, Columns: map[string]string{"lost": "Expiry date"}}},
		{policy + "Cancellation date,Date lost,Date of death" + issued + "2003-01-01,," + issued + ",2004-01-01,",
			aged + "3.00 false; " + aged + "4.00 false", "", Options{Until: closing}},
		{policy + "Expiry date,Maturity date,Date of death" + issued + "2003-01-01,2030-01-01,", aged + "7.29 false",
			"records-unused-dates", Options{Until: closing, Columns: map[string]string{"lost": "Maturity date"}}},
		{policy + "Lapsed,Date of death" + issued + "Y,", aged + "7.29 false",
			"records-unused-dates", Options{Until: closing}},
		{policy + "Termination date,Termination reason" + issued + "2002-01-01,Death" + issued + "2003-01-01,Lapsed" +
			issued + ",", aged + "2.00 true; " + aged + "3.00 false; " + aged + "7.29 false", "", Options{Until: closing}},
		{policy + "Status date,Status" + strings.Repeat(issued+"2000-01-01,Alive", 2),
			aged + "0.00 false; " + aged + "0.00 false", "records-no-follow-up", Options{Until: closing}},
		{policy + "Date of death,Years since issue" + issued + "2002-01-01,10" + issued + ",10",
			aged + "2.00 true; " + aged + "7.29 false", "records-disagree", Options{Until: closing}},
		{policy + "Date of death,Years since issue" + issued + "2002-01-01,2.1", aged + "2.10 true", "", Options{}},
		{"Sex,Issue age,Exposure start,Exposure end,Died|m,65.5,2000-01-01,2002-01-01,1", "65.50 male 2000 2.00 true",
			"records-heading", Options{}},
		{"Sex,Owner DOB,Issue date,Issue age,Years,Died" + issued + "40.5,2,1", "40.50 male 2000 2.00 true", "", Options{}},
		{"Sex,DOB,Exposure start,Exposure end,Died" + issued + "2002-01-01,1", aged + "2.00 true", "", Options{}},

		{"Sex,Age next birthday,Years,Died|m,70,2.5,1", "69.50 male 0 2.50 true", "", Options{}},
		{"Sex,Age next birthday,Years,Died|m,70,2.5,1", "69.50 male 0 2.50 true", "", Options{AgeBasis: "last-birthday"}},
		{"Sex,Age next birthday,Years,Died|m,71-75,2.5,1", "72.50 male 0 2.50 true", "banded-ages", Options{}},
		{"Sex,Age next birthday,Age at exit,Died|m,70,73,1", "69.50 male 0 3.00 true", "records-years", Options{}},
		{"Sex,Age nearest birthday,Years,Died|m,70,2.5,1", "70.00 male 0 2.50 true", "", Options{}},
	} {
		f, err := read(c.text, c.options)
		if got := summary(f); err != nil || got != c.want || strings.Join(codes(f), " ") != c.warnings {
			t.Errorf("%s:\ngot %s, %v, %v\nwant %s, %s", c.text, got, f.Warnings, err, c.want, c.warnings)
		}
	}
}

func TestAnEndOfCoverDoesNotStandForUntil(t *testing.T) {
	for end, words := range map[string]string{"2099-01-01": "in the future", "": "is blank"} {
		text := policy + "Maturity date,Date of death" + issued + end + ","
		if _, err := read(text, naming("lost", "Maturity date")); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func naming(key, heading string) Options { return Options{Columns: map[string]string{key: heading}} }
