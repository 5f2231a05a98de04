package records

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/exact-edr/edr/lifetables/grid"
)

// cohort writes 40 patients who enter in 2000, of whom every fourth dies. The nth is last seen in the
// year 2002 + n%5, and the dead die some months later. cells gives the rest of a row.
func cohort(headings string, cells func(seen int, died bool) string) string {
	text := "Age,Sex,Entry date," + headings
	for n := range 40 {
		text += "|60.5,M,2000-01-01," + cells(2002+n%5, n%4 == 3)
	}
	return text
}

func either(died bool, dead, alive string) string {
	if died {
		return dead
	}
	return alive
}

func contactAndDeath(seen int, died bool) string {
	return fmt.Sprintf("%d-01-01,%s", seen, either(died, fmt.Sprintf("Dead,%d-07-02", seen), "Alive,"))
}

func lengths(seen int, died bool) string {
	months := 12 * (seen - 2000)
	return fmt.Sprintf("%d.1,%s", months, either(died, fmt.Sprintf("Dead,%d.1", months+6), "Alive,"))
}

func TestHeadingsOfTheTimeOfDeath(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
	}{
		{cohort("Last contact,Vital status,Died on", contactAndDeath), Options{}},
		{cohort("Last contact,Vital status,Deceased", contactAndDeath), Options{}},
		{cohort("Last contact,Vital status,NDI", contactAndDeath), naming("death", "NDI")},
		{cohort("Follow-up (months),Status,Time to death (months)", lengths), Options{}},
		{cohort("fu_months,Status,death_months", lengths), naming("months", "fu_months")},
		{cohort("fu_months,Status,Months to event", lengths), naming("death", "Months to event")},
	} {
		f, err := read(c.text, c.options)
		if err != nil || len(f.Warnings) > 0 {
			t.Errorf("%.70s: got %v and %v", c.text, f.Warnings, err)
			continue
		}
		if p := f.Groups[0].Patients; !p[3].Died || math.Abs(p[3].Years-5.5)+math.Abs(p[4].Years-6) > 0.02 {
			t.Errorf("%.70s: got %+v", c.text, p[3:5])
		}
	}
}

func TestUnusedColumnsAgainstThePatients(t *testing.T) {
	toEnd := Options{Until: dateOf(2007, 12, 31)}
	beside := func(heading string, cell func(seen int, died bool) string) string {
		return cohort("Last contact,Vital status,"+heading, func(seen int, died bool) string {
			return fmt.Sprintf("%d-01-01,%s,%s", seen, either(died, "Dead", "Alive"), cell(seen, died))
		})
	}
	datedDeaths := func(heading string, cell func(seen int, died bool) string) string {
		return cohort("Date of death,"+heading, func(seen int, died bool) string {
			return either(died, fmt.Sprint(seen, "-07-02"), "") + "," + cell(seen, died)
		})
	}
	ofTheDead := func(format string, shift int) func(int, bool) string {
		return func(seen int, died bool) string { return either(died, fmt.Sprintf(format, seen+shift), "") }
	}
	ofAll := func(format string) func(int, bool) string {
		return func(seen int, _ bool) string { return strings.Replace(format, "Y", fmt.Sprint(seen), 1) }
	}
	leavers := func(seen int, died bool) string { return either(died || seen == 2002, fmt.Sprint(seen, "-07-09"), "") }
	closed := func(cell func(int, bool) string) func(int, bool) string {
		return func(seen int, died bool) string { return "2007-12-31," + cell(seen, died) }
	}
	marks := func(dead, alive string) func(int, bool) string {
		return func(seen int, died bool) string { return either(died || seen == 2002, dead, alive) }
	}
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{beside("NDI", ofTheDead("%d-07-02", 0)), "`columns: {death: NDI}`", Options{}},
		{beside("NDI", ofTheDead("25/07/%d", 0)), "for 10 patients", naming("exit", "Last contact")},
		{cohort("Follow-up (months),Status,TTD", lengths), "head it `months to death`", Options{}},
		{cohort("Follow-up (years),Status,TTD", func(seen int, died bool) string {
			return fmt.Sprint(seen-2000, either(died, fmt.Sprint(".1,Dead,", 365*(seen-1998)), ".1,Alive,"))
		}), "head it `days to death`", Options{}},
		{beside("Autopsy", ofTheDead("%d-01-09", 0)), "", Options{}},
		{beside("Year", ofTheDead("%d", 0)), "", Options{}},
		{beside("Relapse", ofTheDead("%d-07-02", -1)), "", Options{}},
		{beside("Claim paid", ofTheDead("%d-07-02", 0)), "", Options{}},
		{beside("Updated", ofAll("Y-07-02")), "", Options{}},
		{cohort("Follow-up (months),Status,ICD9", func(seen int, died bool) string {
			return fmt.Sprint(seen-1990, either(died, fmt.Sprint(".5,Dead,", 410+seen%2), ".5,Alive,"))
		}), "", Options{}},

		{datedDeaths("LKA", ofAll("Y-01-01")), "for 30 patients alive", toEnd},
		{datedDeaths("LKA", ofAll("Y-01-01")), "`columns: {exit: LKA}`", toEnd},
		{datedDeaths("Chemo", ofAll("2000-03-01")), "", toEnd},
		{datedDeaths("Premium", func(seen int, died bool) string {
			return either(died, fmt.Sprint(seen, "-07-01"), "2007-12-01")
		}), "", toEnd},
		{datedDeaths("Exported", ofAll("2007-12-31")), "", toEnd},
		{datedDeaths("Left practice", leavers), "`columns: {exit: Left practice}`", toEnd},
		{datedDeaths("Censor date,Left practice", closed(leavers)), "`columns: {lost: Left practice}`", Options{}},
		{datedDeaths("Censor date,LKA", closed(ofAll("Y-01-01"))), "`columns: {exit: LKA}`", Options{}},
		{datedDeaths("Censor date,LKA", closed(ofAll("Y-01-01"))), "", naming("exit", "Censor date")},
		{datedDeaths("Censor date,Chemo", closed(ofAll("2000-03-01"))), "", Options{}},
		{beside("Date drug withdrawn", ofAll("2001-01-01")), "", Options{}},
		{beside("Diagnosis,Transplant type", ofAll("C50,Living")), "", Options{}},

		{beside("mortstat", marks("1", "0")), "6 patients whom", Options{}},
		{beside("Place of death", marks("Home", "")), "6 patients whom", Options{}},
		{beside("Death or MI", marks("1", "0")), "", Options{}},
		{datedDeaths("State", marks("Dead", "Alive")), `6 patients whom column 5 ("State") marks as dead`, toEnd},
		{datedDeaths("Cause of death", marks("Stroke", "")), "6 patients whom", toEnd},
		{datedDeaths("COD", marks("410", "0")), "6 patients whom", toEnd},
		{beside("Dead", marks("Y", "N")), "6 patients whom", Options{}},
		{beside("Dead", marks("Y", "N")), "", naming("died", "Vital status")},
		{datedDeaths("Cause of death", ofTheDead("C%d", -1950)), "", toEnd},
		{datedDeaths("Donor", marks("Deceased", "Living")), "", toEnd},
		{datedDeaths("Cause", ofAll("Diabetes")), "", toEnd},
	} {
		f, err := read(c.text, c.options)
		isRight := len(f.Warnings) == 0
		if c.words != "" {
			isRight = len(f.Warnings) == 1 && strings.Contains(f.Warnings[0].Message, c.words)
		}
		if err != nil || !isRight {
			t.Errorf("%.90s:\ngot %v and %v\nwant %q", c.text, f.Warnings, err, c.words)
		}
	}
}

func TestLengthsThatMayNotBeTheFollowUp(t *testing.T) {
	for text, want := range map[string]string{
		"Time to death (months),Duration (years)|60.5,M,Alive,30.5,9.5|60.5,M,Dead,6.5,4.5":   "records-disagree",
		"Follow-up (days),Days from surgery to death|60.5,M,Alive,900,|60.5,M,Dead,215,193":   "records-disagree",
		"Follow-up (days),Days from diagnosis to death|60.5,M,Alive,900,|60.5,M,Dead,215,215": "",
		`Follow-up (days),Days to death|60.5,M,Alive,"1,200.5",|60.5,M,Dead,900,"1,074"`:      "",
		"Months on treatment,OS|60.5,M,Alive,7.5,9.5":                                         "records-heading",
		"Months since treatment|60.5,M,Alive,7.5":                                             "",
	} {
		if f, err := read("Age,Sex,Status,"+text, Options{}); err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", text, f.Warnings, err, want)
		}
	}
}

func TestASampleStaysSmallAndEvenlySpaced(t *testing.T) {
	s := sample{columns: make([]int, 1000), stride: 1}
	const rows = 1001
	for index := range rows {
		s.add(index, grid.Row{Cells: []string{fmt.Sprint(index)}})
	}
	if size := len(s.rows) * len(s.columns); size > mostSampled || len(s.rows) != (rows-1)/s.stride+1 {
		t.Fatalf("%d rows were kept, %d apart", len(s.rows), s.stride)
	}
	for i, cells := range s.rows {
		if cells[0] != fmt.Sprint(i*s.stride) {
			t.Fatalf("row %d of the sample is row %s of the file", i, cells[0])
		}
	}
}
