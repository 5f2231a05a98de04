package records

import (
	"strings"
	"testing"
)

// TestRegistriesExports writes the two patients as registries, trials and insurers do.
func TestRegistriesExports(t *testing.T) {
	const (
		man, woman = "m,1939-09-13,2001-03-15,", "|f,1933-01-14,2003-04-15,"
		dated      = man + "2003-09-14,1" + woman + "2007-04-15,0"
		start      = "sex,birth,entry,"
	)
	later := Options{Until: closing.AddDate(5, 0, 0)}
	for _, c := range []struct {
		text    string
		options Options
	}{
		{byDates + "m,13091939,15032001,14092003,1|f,14011933,15042003,15042007,0", Options{}},
		{byDates + "m,9131939,3152001,9142003,1|f,1141933,4152003,4152007,0", Options{}},
		{byDates + "m,13/09/39,15/03/01,14/09/03,1|f,14-Jan-33,15-Apr-03,15-Apr-07,0", Options{LatestYear: 2007}},
		{byDates + "m,Wed 13th Sep 1939,15.3.2001 0.00,2003年9月14日,1" + woman + "2007-04-15,0", Options{}},
		{byDates + "m,19390999,200103,2003-09,1|f,19330114,2003-04-15,2007-04-15,0", Options{}},
		{byTimes + "61.5,m,2001.0,2.5,1.0|70.25,f,2003.0,4.0,0.0", Options{}},
		{byDates + "m,19390913.0,20010315.0,20030914.0,1|f,19330114.0,20030415.0,20070415.0,0", Options{}},
		{"sex,Year of birth,Month of birth,Day of birth,entry,exit,died|m,1939.0,9.0,13.0,2001-03-15,2003-09-14,1|" +
			"f,1933.0,1.0,14.0,2003-04-15,2007-04-15,0", Options{}},
		{byDates + "m,1939.703,2001.203,2003.703,1|f,1933.04,2003.29,2007.29,0", Options{}},
		{"sex,birth,Entry year,Entry month,Entry day,exit,died|m,1939-09-13,2001,3,15,2003-09-14,1|" +
			"f,1933-01-14,2003,Apr,15,2007-04-15,0", Options{}},
		{"Kön,Födelsedatum,Diagnosdatum,Slutdatum,Status|Man,1939-09-13,2001-03-15,2003-09-14,Död|" +
			"Kvinna,1933-01-14,2003-04-15,2007-04-15,Levande", Options{}},
		{"sex,date_of_birth,date_of_incidence,end_of_followup,vit_sta|" + dated, Options{Died: []string{"1"}}},
		{"sex,born,start,end,IsDeceased|" + dated, Options{}},
		{start + "exit,Status (0=alive/1=dead)|" + dated, Options{}},
		{byDates + dated + "|Total,2,,,|(2 rows affected)", Options{}},
		{byDates + man + "2003-09-14,Dead of disease" + woman + "2007-04-15,Alive with disease", Options{}},
		{"Resection," + byDates + "Total," + man + "2003-09-14,1|Total," + woman[1:] + "2007-04-15,0", Options{}},
		{start + "exit,Date of death,Lost to follow-up|" + man + "2003-09-14,2003-09-14,No" + woman + "2007-04-15,,No",
			Options{}},
		{byDates + man + "2003-09-14,x" + woman + "2007-04-15,", Options{Died: []string{"x"}}},
		{start + "Date of death,Date of emigration|" + man + "2003-09-14," + woman + ",2007-04-15", later},
		{start + "Date of death,Censoring date|" + man + "2003-09-14," + woman + ",2007-04-15", later},
		{start + "exit,Date of death|" + man + "2003-09-14,2003-09-14" + woman + "2007-04-15,9999-12-31", Options{}},
		{start + "exit,Date of death|" + man + "2003-09-14,2003-09-14" + woman + "2007-04-15,Alive", Options{}},
		{start + "Treatment end date,Survival days,died|" + man + "2001-09-14,913,1" + woman + "2004-04-15,1461,0",
			Options{}},
		{start + "days_to_death,days_to_last_follow_up,died|" + man + "913,400,1" + woman + "'--,1461,0", Options{}},
		{"Age at entry,sex,entry,Age at exit,died|61.5,m,2001,64,1|70.25,f,2003,74.25,0", Options{}},
		{"age,sex,entry,Survival months,Survival months flag,Vital status recode,Marital status at diagnosis|" +
			"61.5,m,2001,0030,Complete,Dead,Single|70.25,f,2003,0048,Complete,Alive,Married", Options{}},
	} {
		f, err := read(c.text, c.options)
		if got := summary(f); err != nil || got != two || len(f.Warnings) > 0 {
			t.Errorf("%s:\ngot %s, %v, %v", c.text, got, f.Warnings, err)
		}
	}
}

func TestRoughOrDoubtfulExports(t *testing.T) {
	many := strings.Repeat("|61.5,m,2001,3,1", enoughToDoubt)
	for _, c := range []struct {
		text, first, code string
		options           Options
	}{
		{byTimes + "60-64 years,m,2001,2,1", "62.50 male", "banded-ages", Options{AgeBasis: "last-birthday"}},
		{byTimes + "60-65,m,2001,2,1", "62.50 male", "banded-ages", Options{}},
		{byTimes + "85+ years,m,2001,2,1", "89.00 male", "banded-ages", Options{}},
		{byTimes + many, "61.50 male 2001 3.00", "whole-times", Options{}},
		{byTimes + many, "61.50 male 2001 3.50", "", Options{TimeBasis: "completed"}},
		{byTimes + many + "|99,m,2001,2.5,1", "61.50", "records-nines", Options{}},
		{"Count," + byTimes + "4,61.5,m,2001,2,1", "61.50", "records-counts", Options{}},
		{byDates + "m,15/03/00,15/03/01,15/03/02,1", "1.00 male", "records-century", Options{LatestYear: 2007}},
		{"age,sex,entry,exit,Survival months,died|61.5,m,2001-03-15,2003-09-14,90,1",
			"61.50 male 2001 2.50", "records-disagree", Options{}},
		{"age,sex,entry,Date of death,Date of emigration|61.5,m,2001-03-15,2005-01-01,2003-09-14",
			"61.50 male 2001 2.50 false", "records-lost", Options{Until: closing}},
	} {
		f, err := read(c.text, c.options)
		isWarned := hasWarning(f, c.code) || c.code == "" && len(f.Warnings) == 0
		if got := summary(f); err != nil || !strings.HasPrefix(got, c.first) || !isWarned {
			t.Errorf("%.100s:\ngot %.40s, %v, %v", c.text, got, f.Warnings, err)
		}
	}
}

func TestExportsThatWouldGiveAWrongNumber(t *testing.T) {
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{"Age group,sex,years,died|13,m,2,1", "may be codes", Options{}},
		{byDates + "m,1990-02-01,2001-03-15,2099-12-31,0", "in the future", Options{}},
		{byDates + "m,1940-02-01,2001-03-15,,0", "`until:", Options{}},
		{byDates + "m,1940-02-01,2001-03-15,,Lost to follow-up", "but not when", Options{Until: closing}},
		{byDates + "m,01021940,01082001,01022002,1", "`dates: day-first`", Options{}},
		{byTimes + "61,m,2001,2,Alive or dead of other cause", "no code is guessed", Options{}},
		{"age,sex,years,Withdrawn|61,m,2,No", "no code is guessed", Options{Columns: map[string]string{"died": "4"}}},
		{"age,sex,Year,Month,died|61,m,2001,3,1", "no column was found for the follow-up", Options{}},
	} {
		_, err := read(c.text, c.options)
		if err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s:\ngot %v\nwant %s", c.text, err, c.words)
		}
	}
}
