package records

import (
	"fmt"
	"strings"
	"testing"

	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const (
	he, she  = "m,1939-09-13,2001-03-15,2003-09-14,", "|f,1933-01-14,2003-04-15,2007-04-15,"
	toStatus = "sex,birth,entry,exit,"
	toLoss   = "sex,birth,entry,Date of death,"
	oneLost  = "|" + he + "|f,1933-01-14,2003-04-15,,2007-04-15"
	grafts   = "sex,Age at diagnosis,Date of diagnosis,Date of transplant,exit,died"
)

var (
	later    = closing.AddDate(5, 0, 0)
	numbered = map[string]string{"sex": "2", "birth": "3", "entry": "4", "exit": "5", "died": "6"}
	atGraft  = map[string]string{"entry": "Date of transplant"}
)

func TestOrdinaryFilesDrawNoWarning(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
	}{
		{"Jones," + he + "Dead|Roe," + she[1:] + "Alive", Options{Columns: numbered}},
		{"Our export|Jones," + he + "Dead|Roe," + she[1:] + "Alive", Options{Columns: numbered}},
		{toStatus + "died,age|" + he + "1,62" + she + "0,999", Options{}},
		{toStatus + "died,Age group|" + he + "1,60-64" + she + "0,70+", Options{}},
		{toStatus + "died,Age group|" + he + "1,13" + she + "0,15", Options{}},
		{toStatus + "died,age|" + he + "1,20" + she + "0,20", Options{Columns: map[string]string{"birth": "2"}}},
		{"sex,birth,Date of transplant,exit,died,Age at diagnosis|" + he + "1,55" + she + "0,64", Options{}},
		{grafts + ",Age at transplant|m,55,1995-01-01,2001-03-15,2003-09-14,1,61.5|" +
			"f,64,1997-01-01,2003-04-15,2007-04-15,0,70.25", Options{Columns: atGraft}},
		{"Age at surgery,sex,Year of operation,years,died|" + twoTimed, Options{}},
		{"Age at diagnosis,sex,entry,years,died|" + twoTimed, Options{}},
		{toLoss + "Transfer out date" + oneLost, Options{Until: later}},
		{toLoss + "Deregistration date" + oneLost, Options{Until: later}},
		{toLoss + "last clinic visit" + oneLost, Options{Until: later}},
		{toLoss + "Utvandringsdatum" + oneLost, Options{Until: later}},
		{toLoss + "Biopsy|" + he + "2001-04-01|f,1933-01-14,2003-04-15,,2003-05-01", Options{Until: closing}},
		{toStatus + "died,Last clinic visit|" + he + "1,2002-01-01" + she + "0,2004-01-01", Options{}},
		{toStatus + "died,Emigration|" + he + "1,No" + she + "0,No", Options{}},
		{byDates + "m,-7415,15049,15962,1|f,-9848,15810,17271,0", Options{Dates: "sas"}},
		{byDates + "m,-7415,15049,15962,1|f,-9848,15810,17271,0", Options{Dates: "stata"}},
		{byDates + "m,-11068,11396,12309,1|f,-13501,12157,13618,0", Options{Dates: "r"}},
		{toStatus + "Alive|" + he + "0" + she + "1", Options{Died: []string{"0"}}},
		{toStatus + "cens|" + he + "1" + she + "0", Options{Died: []string{"1"}}},
		{toStatus + "Död|" + he + "1" + she + "0", Options{}},
		{toStatus + `"Death (0=no, 1=yes)"|` + he + "1" + she + "0", Options{}},
		{toStatus + "Death (1=yes; 2=no)|" + he + "1" + she + "2", Options{}},
		{toStatus + "Death (1=yes)|" + he + "1" + she + "0", Options{}},
		{toStatus + "Alive (0=no; 1=yes)|" + he + "0" + she + "1", Options{}},
		{toStatus + "Status (0=alive 1=dead)|" + he + "1" + she + "0", Options{}},
		{toStatus + "Status (dead=2 alive=1)|" + he + "2" + she + "1", Options{}},
		{toStatus + "Status [0: alive / 1: dead]|" + he + "1" + she + "0", Options{}},
		{"age,sex,entry,years,died|22463,m,2001,2.5,1|25659,f,2003,4,0",
			Options{Columns: map[string]string{"age_days": "age"}}},
		{"size," + byTimes + "7,61.5,m,2001,2.5,1|7,70.25,f,2003,4,0", Options{}},
		{"stage," + byTimes + "I,61.5,m,2001,2.5,1|III,9,m,2001,1,1|ii,70.25,f,2003,4,0",
			Options{Where: sheet.Where{"stage": {"I", "II"}}}},
	} {
		f, err := read(c.text, c.options)
		if got := summary(f); err != nil || got != two || len(f.Warnings) > 0 {
			t.Errorf("%s:\ngot %s, %v, %v", c.text, got, f.Warnings, err)
		}
	}
}

func TestContradictionsDrawAWarning(t *testing.T) {
	const unborn = "|m,1900-01-01,2001-03-15,2003-09-14,1"
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{toStatus + "died,age" + unborn + ",61" + she + "0,70", "for 1 patient; the birth was used", Options{}},
		{toStatus + "died,Age band" + unborn + ",60-64", "the birth was used", Options{}},
		{toStatus + "died" + unborn + unborn, "1 January 1900", Options{}},
		{"Year of birth," + byTimes + "1939,64.2,m,2001,2.5,1", "the age was used", Options{}},
		{"Age at diagnosis,sex,Year of transplant,years,died|" + twoTimed, "another event", Options{}},
		{"age,sex,Year of transplant,Years since diagnosis,died|" + twoTimed, "another event", Options{}},
		{"Age at diagnosis,sex,Years since surgery,died|61.5,m,2.5,1", "the age at the start of", Options{}},
		{toLoss + "Discharged to GP" + oneLost, "`columns: {lost: Discharged to GP}`", Options{Until: later}},
		{toStatus + "Alive|" + he + "0" + she + "1", "marks the living", Options{Died: []string{"1"}}},
		{toStatus + "Censored|" + he + "0" + she + "1", "marks the living", Options{Died: []string{"1"}}},
		{toStatus + "CNSR|" + he + "0" + she + "1", "marks the living", Options{Died: []string{"1"}}},
		{"age,Female,years,died|61.5,1,2,1|61.5,0,2,1", "reads as female", Options{Male: []string{"1"}}},
		{"Patient no," + byTimes + "7,61.5,m,2001,2.5,1|7,70.25,f,2003,4,0", "repeats", Options{}},
		{byTimes + twoTimed, `no row with "x"`, Options{Where: sheet.Where{"sex": {"m", "x"}}}},
	} {
		f, err := read(c.text, c.options)
		if err != nil || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0].Message, c.words) {
			t.Errorf("%s:\ngot %v, %v\nwant %s", c.text, f.Warnings, err, c.words)
		}
	}
}

func TestRefusalsSayWhatToTypeAndNameNobody(t *testing.T) {
	const rest = "|Roe," + he + "Dead|Roe," + he + "Alive"
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{"Jones," + he + "Dead" + rest, "no row of headings", Options{}},
		{"Jones,m,,2001-03-15,,Dead" + rest, "no row of headings", Options{}},
		{"Jones,m,,,,Dead" + rest, "row 1: column 4 is blank", Options{Columns: numbered}},
		{"Jones," + he + "Dead" + rest, "no row of headings", Options{By: "stage"}},
		{grafts + "|m,55.5,1995-01-01,2001-03-15,2003-09-14,1", "goes with column 3", Options{Columns: atGraft}},
		{byDates + "m,-7415,15049,15962,1|f,-9848,15810,17271,0",
			"`dates: excel-1904` for 1945 to 1947, `dates: sas` for 2001 to 2003, `dates: stata` for 2001 to 2003, " +
				"`dates: r` for 2011 to 2013", Options{}},
		{byDates + "m,-7415,15049,15962,1", "is not a possible date", Options{Dates: excel1900}},
		{byTimes + "22463,m,2001,2.5,1", "`columns: {age_days: age}`", Options{}},
		{"age,sex,time,futime,died|61,m,30,30,1", "`columns: {UNIT: HEADING}`", Options{}},
		{toStatus + "Death (0=yes)|" + he + "0" + she + "1", "no code is guessed", Options{}},
		{toStatus + "Status (0=no 1=yes)|" + he + "1" + she + "0", "no code is guessed", Options{}},
		{toStatus + "Status (0=not dead 1=dead)|" + he + "1" + she + "0", "no code is guessed", Options{}},
	} {
		_, err := read(c.text, c.options)
		if err == nil || !strings.Contains(err.Error(), c.words) || strings.Contains(err.Error(), "Jones") {
			t.Errorf("%s:\ngot %v\nwant %s", c.text, err, c.words)
		}
	}
}

func TestLateEntriesAreLeftOutOfTheirOwnGroups(t *testing.T) {
	text := "age,sex,entry,years,died,arm" + strings.Repeat("|61.5,m,2008,1.5,1,A", 2) +
		strings.Repeat("|61.5,m,2001,1.5,1,B", 4) + strings.Repeat("|61.5,m,2001,1.5,1,A", 3)
	f, err := read(text, Options{By: "arm", Until: closing})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(len(f.Groups[0].Patients), len(f.Groups[1].Patients), f.Warnings)
	if !strings.HasPrefix(got, "3 4 ") || !strings.Contains(got, "has 2 patients whose entry") {
		t.Errorf("got %s", got)
	}
}

func TestABirthLaterInTheYearOfEntryIsACenturyBefore(t *testing.T) {
	f, err := read(byDates+"m,15-Sep-01,15-Mar-01,15-Mar-02,1", Options{LatestYear: 2020})
	if got := summary(f); err != nil || got != "99.50 male 2001 1.00 true" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestANameThatTwoColumnsShare(t *testing.T) {
	f, err := read("Age,Sex,Years,Status,Status|60.5,M,2.5,Dead,Alive", naming("died", "Status"))
	if err != nil || len(f.Warnings) != 1 || f.Warnings[0].Code != "column-shared-name" {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}
