package records

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// read takes | for the end of a line.
func read(text string, options Options) (File, error) {
	return Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), options)
}

// summary writes each patient as their age, sex, year of entry, follow-up and death.
func summary(f File) string {
	var parts []string
	for _, g := range f.Groups {
		for _, p := range g.Patients {
			parts = append(parts, fmt.Sprintf("%.2f %s %d %.2f %v", p.Age, p.Sex, p.Entry, p.Years, p.Died))
		}
	}
	return strings.Join(parts, "; ")
}

func codes(f File) (list []string) {
	for _, w := range f.Warnings {
		list = append(list, w.Code)
	}
	return list
}

func hasWarning(f File, code string) bool {
	for _, w := range f.Warnings {
		if w.Code == code {
			return true
		}
	}
	return false
}

// The two patients of most tests, and the headings of most files.
const (
	two      = "61.50 male 2001 2.50 true; 70.25 female 2003 4.00 false"
	byTimes  = "age,sex,entry,years,died|"
	byDates  = "sex,birth,entry,exit,died|"
	twoTimed = "61.5,m,2001,2.5,1|70.25,f,2003,4,0"
)

var closing = time.Date(2007, 4, 15, 0, 0, 0, 0, time.UTC)

func TestWaysToWriteTwoPatients(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
	}{
		{byTimes + twoTimed, Options{}},
		{"age sex entry days died|61.500 m 2001 913 1|70.250 f 2003 1.461 0", Options{}},
		{"age\tsex\tentry\tdays\tdied|61.500\tm\t2001\t913.125\t1|70.250\tf\t2003\t1461.000\t0", Options{}},
		{"Registry export, 2020||" + byTimes + twoTimed + "||Source: the registry", Options{}},
		{"Alter;Geschlecht;Diagnosejahr;Jahre;Verstorben|61,500;m;2001;2,500;ja|70,250;w;2003;4,000;nein", Options{}},
		{"Age at diagnosis,Sex,Year of diagnosis,Survival months,Dead|61.5 years,M,2001,030,1|70.25,F,2003,48,0",
			Options{}},
		{"age,sex,entry,Follow-up (days),Alive|61.5,m,2001,913,No|70.25,f,2003,\"1,461\",Yes", Options{}},
		{"Age (months),sex,entry,years,status|738,male,2001,2.5,1:DECEASED|843,female,2003,4,0:LIVING", Options{}},
		{"age,sex,entry,years,Smoking status,Vital status|61.5,m,2001,2.5,no,died|70.25,f,2003,4,yes,lost", Options{}},
		{"age,sex,entry,years,status|61.5,2,2001,2.5,3|70.25,1,2003,4,0",
			Options{Male: []string{"2"}, Died: []string{"2", "3"}}},
		{"age,sex,entry,years,died|61.5,H,2001,2.5,1|70.25,M,2003,4,0", Options{Male: []string{"H"}}},
		{byTimes + "61.5,H,2001,2.5,1|70.25,F,2003,4,0", Options{}},
		{byTimes + "61.5,m,2001,2.5,1|70.25,k,2003,4,0", Options{}},
		{"age,sex,entry,time,died|61.5,m,2001,30,1|70.25,f,2003,48,0",
			Options{Columns: map[string]string{"months": "time"}}},
		{"age,sex,entry,years,died,site|61.5,m,2001,2.5,1,A|9,m,2001,1,1,B|70.25,f,2003,4,0,A",
			Options{Where: sheet.Where{"site": {"A"}}}},
		{"Year of birth,age,sex,entry,years,died|1939,61.5,m,2001,2.5,1|1933,70.25,f,2003,4,0", Options{}},

		{byDates + "m,1939-09-13,2001-03-15,2003-09-14,1|f,1933-01-14,2003-04-15,2007-04-15,0", Options{}},
		{byDates + "m,13/09/1939,15/03/2001,14/09/2003,1|f,14.1.1933,15.4.2003,15.4.2007,0", Options{}},
		{byDates + "m,9/13/1939,3/15/2001 2:30 PM,9/14/2003,1|f,1/14/1933,4/15/2003,4/15/2007,0", Options{}},
		{byDates + "m,13SEP1939,15MAR2001:00:00:00,14-Sep-2003,1|f,\"January 14, 1933\",20030415,2007-04-15T09:00,0",
			Options{}},
		{byDates + "m,14501,36965,37878.5,1|f,12068,37726,39187,0", Options{Dates: excel1900}},
		{byDates + "m,13039,35503,36416,1|f,10606,36264,37725,0", Options{Dates: excel1904}},
		{"age," + byDates + "61,m,1939-09-13,2001-03-15,2003-09-14,1|70,f,1933-01-14,2003-04-15,2007-04-15,0",
			Options{}},
		{"age,sex,entry,Last contact,Date of death|61.5,m,2001-03-15,2002-01-01,2003-09-14|" +
			"70.25,f,2003-04-15,2007-04-15,", Options{}},
		{"age,sex,entry,Date of death|61.5,m,2001-03-15,2003-09-14|70.25,f,2003-04-15,NA", Options{Until: closing}},
		{"age,sex,entry,exit,died|61.5,m,2001-03-15,2003-09-14,1|70.25,f,2003-04-15,2009-01-01,1",
			Options{Until: closing}},
	} {
		f, err := read(c.text, c.options)
		if got := summary(f); err != nil || got != two || len(f.Warnings) > 0 {
			t.Errorf("%s:\ngot %s, %v, %v", c.text, got, f.Warnings, err)
		}
	}
}

func TestWhatIsTakenWithAWarning(t *testing.T) {
	for _, c := range []struct {
		text, code string
		options    Options
	}{
		{byTimes + "61,m,2001,2.5,1|70,f,2003,4,0", "whole-ages", Options{}},
		{"age,sex,year,years,died|" + twoTimed, "records-heading", Options{}},
		{"age,sex,entry,Years since quitting,died|" + twoTimed, "records-heading", Options{}},
		{"age,sex,entry,years,Smoking status|" + twoTimed, "records-heading", Options{Died: []string{"1"}}},
		{"age,sex,entry,years,Cancer death|" + twoTimed, "other-event",
			Options{Columns: map[string]string{"died": "5"}, Died: []string{"1"}}},
		{byTimes + twoTimed, "records-codes", Options{Died: []string{"0"}}},
		{byTimes + twoTimed, "records-unit", Options{Columns: map[string]string{"months": "years"}}},
		{"id," + byTimes + "7,61.5,m,2001,2.5,1|7,70.25,f,2003,4,0", "repeated-patients", Options{}},
		{byDates + "m,1940,2001,2003,1", "records-years", Options{}},
	} {
		f, err := read(c.text, c.options)
		if err != nil || !hasWarning(f, c.code) {
			t.Errorf("%s: want the warning %s, got %v, %v", c.text, c.code, f.Warnings, err)
		}
	}
}

func TestOnePatient(t *testing.T) {
	for _, c := range []struct {
		text, want string
		options    Options
	}{
		{byTimes + "61,m,2001,2,1", "61.50 male 2001 2.00 true", Options{AgeBasis: "last-birthday"}},
		{"Age last birthday,sex,years,died|61,m,2,1", "61.50 male 0 2.00 true", Options{}},
		{"age,years,died|61.5,2,0", "61.50 female 0 2.00 false", Options{Sex: new(grid.Female)}},
		{byDates + "m,01/02/1940,01/08/2001,01/02/2002,1", "61.50 male 2001 0.50 true", Options{Dates: dayFirst}},
		{byDates + "m,01/02/1940,01/08/2001,01/02/2002,1", "61.02 male 2001 0.98 true", Options{Dates: monthFirst}},
		{byDates + "m,1940-01,2001-07,2001-07,1", "61.50 male 2001 0.03 true", Options{}},
		// Among counts of days, 1950 is 3 May 1905.
		{byDates + "m,1950,30000,30365,1|m,3000,30000,30365,1|m,3000,30000,30365,1", "76.80 male 1982 1.00 true",
			Options{Dates: excel1900}},
	} {
		f, err := read(c.text, c.options)
		if got := summary(f); err != nil || !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s, %v, want %s", c.text, got, err, c.want)
		}
	}
}

func TestWhatIsRefused(t *testing.T) {
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{byTimes + "61,1,2001,2,1|70,2,2003,4,0", `has the values "1", "2", and no code is guessed`, Options{}},
		{byTimes + "61,H,2001,2,1|70,M,2003,4,0", "no code is guessed", Options{}},
		{byTimes + "61,1,2001,2,1|70,2,2003,4,0|70,9,2003,4,0", "no code is guessed", Options{Male: []string{"1"}}},
		{byTimes + "61,m,2001,2,1|70,f,2003,4,2", "list all that mean death", Options{}},
		{"age,sex,entry,years,status|" + twoTimed, "list all that mean death", Options{}},
		{"age,sex,entry,years,censored|" + twoTimed, "list all that mean death", Options{}},
		{"age,sex,entry,years,Not dead|" + twoTimed, "list all that mean death", Options{}},
		{"age,sex,entry,years,Cancer death|" + twoTimed, "no column was found for who died", Options{}},
		{"Age at death,sex,entry,years,died|" + twoTimed, "no column was found for the age", Options{}},
		{"age,sex,entry,time,died|" + twoTimed, "has no unit", Options{}},
		{"age,sex,months,years,died|" + twoTimed, "could both be", Options{}},
		{byTimes + twoTimed, "remove `sex`", Options{Sex: new(grid.Male)}},
		{"age,sex,entry,Date of death|61.5,m,2001-03-15,2003-09-14", "`until:", Options{}},
		{byDates + "m,01/02/1940,01/08/2001,01/02/2002,1", "`dates: day-first`", Options{}},
		{byDates + "m,13/02/1940,01/08/2001,01/13/2002,1", "with the day first, and row 2 one with the month",
			Options{}},
		{byDates + "m,13/02/40,01/08/01,01/02/02,1", "two digits", Options{}},
		{byDates + "m,14501,36965,37878,1", "excel-1904", Options{}},
		{byTimes, "no rows of figures", Options{}},

		{byTimes + ",m,2001,,1|" + twoTimed, "row 2: column 1 (\"age\") is blank", Options{}},
		{byTimes + twoTimed + "|61,,2001,2,1", "row 4: column 2 (\"sex\") is blank", Options{}},
		{byTimes + twoTimed + "|61,m,2001,2,", "row 4: column 5 (\"died\") is blank", Options{}},
		{byTimes + twoTimed + "|61,U,2001,2,1", "row 4: column 2 (\"sex\") is neither", Options{}},
		{byTimes + twoTimed + "|61,m,2001,-2,1", "row 4: column 4 (\"years\") is below 0", Options{}},
		{byTimes + twoTimed + "|old,m,2001,2,1", "row 4: column 1 (\"age\") is not a number", Options{}},
		{byTimes + twoTimed + "|65+,m,2001,2,1", "row 4: column 1 (\"age\") is a band too wide", Options{}},
		{byTimes + twoTimed + "|61,m,2001,2 months,1", "row 4: column 4 (\"years\") is not a number", Options{}},
		{byTimes + twoTimed + "|999,m,2001,2,1", "row 4: the age at entry is over 125", Options{}},
		{byTimes + twoTimed + "|61,m,2001,120,1", "row 4: the patient is followed past", Options{}},
		{byTimes + twoTimed + "|61,m,2001,2,0,1", "row 4: it has more cells", Options{}},
		{byTimes + twoTimed + "|61,m,9999,2,1", "row 4: column 3 (\"entry\") is not a possible date", Options{}},
		{byTimes + "61,m,2008,2,1", "every entry in column 3 (\"entry\") is after", Options{Until: closing}},
		{byDates + "m,1940-02-30,2001-03-15,2003-09-14,1", "row 2: column 2 (\"birth\") is not a possible", Options{}},
		{byDates + "m,2040-02-01,2001-03-15,2003-09-14,1", "is before the birth", Options{}},
		{byDates + "m,1940-02-01,2001-03-15,2001-03-14,1", "is before the entry", Options{}},
		{"age,sex,entry,exit,Date of death,died|61,m,2001-03-15,2003-09-14,2003-09-14,0", "says alive", Options{}},
	} {
		_, err := read(c.text, c.options)
		if err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s:\ngot %v\nwant %s", c.text, err, c.words)
		}
	}
}

func TestTwentyFaultsAreListedAndTheRestCounted(t *testing.T) {
	_, err := read(byTimes+twoTimed+strings.Repeat("|61,m,2001,-2,1|61,m,2001,2,1,1", 150), Options{})
	var faults Faults
	if !errors.As(err, &faults) || len(faults) != 21 {
		t.Fatalf("got %v", err)
	}
	for i, want := range map[int]string{0: "row 4:", 1: "row 5:", 19: "row 23:", 20: "and 280 more"} {
		if !strings.HasPrefix(faults[i], want) {
			t.Errorf("fault %d is %q, want %q", i, faults[i], want)
		}
	}
}

func TestGroups(t *testing.T) {
	text := "age,sex,years,died,stage"
	for _, stage := range []string{"10", "2", "IV", "iv", "", "IV", "2", "10", "", "", "2", "10", "a", "b", "b"} {
		text += "|61.5,m,2,1," + stage
	}
	f, err := read(text, Options{By: "stage"})
	var got []string
	for _, g := range f.Groups {
		got = append(got, fmt.Sprint(g.Name, " ", len(g.Patients)))
	}
	want := []string{"2 3", "10 3", "IV 3", "not stated 3", "rare values 3"}
	if err != nil || !slices.Equal(got, want) || !hasWarning(f, "small-groups") {
		t.Errorf("got %q, %v, %v", got, f.Warnings, err)
	}
	_, err = read("id,"+byTimes+"A1,61.5,m,2001,2.5,1|A2,70.25,f,2003,4,0", Options{By: "id"})
	if err == nil || strings.Contains(err.Error(), "A1") {
		t.Errorf("groups by identifier: got %v", err)
	}
}

// workbook returns an .xlsx of the two patients, with cells in Excel's built-in format for dates.
func workbook(t *testing.T, is1904 bool) io.Reader {
	text := func(cell string) string { return `<c t="inlineStr"><is><t>` + cell + `</t></is></c>` }
	sheet := "<row>" + text("sex") + text("birth") + text("entry") + text("exit") + text("status") + "</row>"
	for i, days := range [][]int{{14501, 36965, 37878}, {12068, 37726, 39187}} {
		sheet += "<row>" + text("mf"[i:i+1])
		for _, day := range days {
			if is1904 {
				day -= 1462
			}
			sheet += fmt.Sprintf(`<c s="1"><v>%d</v></c>`, day)
		}
		sheet += text([]string{"dead", "alive"}[i]) + "</row>"
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"[Content_Types].xml":        `<Types/>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="sheet.xml"/></Relationships>`,
		"xl/sheet.xml":               "<worksheet><sheetData>" + sheet + "</sheetData></worksheet>",
		"xl/styles.xml": `<styleSheet><cellXfs>` +
			`<xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/workbook.xml": fmt.Sprintf(`<workbook><workbookPr date1904="%v"/>`, is1904) +
			`<sheets><sheet name="Data" id="a"/></sheets></workbook>`,
	} {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestBothOfExcelsDateSystems(t *testing.T) {
	for _, is1904 := range []bool{false, true} {
		f, err := Read(workbook(t, is1904), Options{})
		if got := summary(f); err != nil || got != two {
			t.Errorf("1904 %v: got %s, %v", is1904, got, err)
		}
	}
}

// endless repeats one line for ever.
type endless struct {
	line string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.line[e.at]
		e.at = (e.at + 1) % len(e.line)
	}
	return len(p), nil
}

func TestReadingStopsAtTheLimitOnRows(t *testing.T) {
	_, err := Read(io.MultiReader(strings.NewReader("age,sex,years,died\n"), &endless{line: "6,m,2,1\n"}), Options{})
	if err == nil || !strings.Contains(err.Error(), "more than 2,000,000 patients") {
		t.Errorf("got %v", err)
	}
}
