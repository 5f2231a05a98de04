package lifetables

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbook builds sheets from pairs of a name and rows of cells between bars.
func workbook(t *testing.T, options Options, sheets ...string) (*Table, error) {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	f := excelize.NewFile()
	for i := 0; i < len(sheets); i += 2 {
		_, err := f.NewSheet(sheets[i])
		must(err)
		for r, row := range strings.Split(sheets[i+1], "\n") {
			for c, cell := range strings.Split(row, "|") {
				must(f.SetCellDefault(sheets[i], fmt.Sprintf("%c%d", 'A'+c, r+1), cell))
			}
		}
	}
	must(f.DeleteSheet("Sheet1"))
	data, err := f.WriteToBuffer()
	must(err)
	return Read(data, "t.xlsx", options)
}

func TestNCHSWorkbook(t *testing.T) {
	table, err := workbook(t, Options{}, "Table 3", `Table 3. Life table for females: Utopia, 2017
Age (years)|Probability of dying between ages x and x + 1|Number surviving to age x|Total number of person-years lived above age x
|qx|lx|Tx
70–71|0.01|80000|1300000
71–72|0.011|79200|1220000
72 and over|1|78329|1141000
SOURCE: made up.`)
	if err != nil {
		t.Fatal(err)
	}
	checkAt70(t, table, 2017, false, Female)
	if s, _ := table.Schedule(2017, Female); s.Rate(90, 0) != rateOf(0.011) {
		t.Errorf("the closing 1 was not dropped: the rate at 90 is %v", s.Rate(90, 0))
	}
}

func TestSheetsThatDifferByYearAreJoined(t *testing.T) {
	sheet := func(years string, q float64) string {
		return fmt.Sprintf("Life tables, Utopia, %s\nMales||||Females\nage|mx|qx||age|mx|qx\n70|0.5|%v||70|0.5|%v\n71|0.5|0.04||71|0.5|0.03", years, q, q/2)
	}
	sheets := []string{"Notes", "Method\nAge at death|Weeks\n1 to 2 months|2", "2016-2018", sheet("2016-2018", 0.02), "2015-2017", sheet("2015-2017", 0.03)}
	for options, want := range map[*Options]string{{}: "2016-2017", {Sheet: "2016-2018"}: "2017"} {
		table, err := workbook(t, *options, sheets...)
		if err != nil || table.Span() != want {
			t.Fatalf("got %v, %v; want the years %s", table, err, want)
		}
		checkAt70(t, table, 2017, false, Male, Female)
	}
}

func TestSheetsThatDifferByPlaceAreAChoice(t *testing.T) {
	sheet := func(place string, q float64) string {
		return fmt.Sprintf("Life tables by %s\n|Males|||Females\n|lx|qx|ex|lx|qx|ex\nAge|no.|rate|years|no.|rate|years\n70|900|%v|15.1|950|%v|17.2\n71|880|0.04|14.2|940|0.03|16.5\n\n© Utopia", place, q, q/2)
	}
	sheets := []string{"Table 1", sheet("South Utopia—2016-2018", 0.03), "Table 2", sheet("Utopia—2016-2018", 0.02), "Table 3", sheet("Erewhon—2010", 0.04)}
	for _, options := range []Options{{Sheet: "table 2"}, {Region: "Utopia"}, {Sheet: "Table 2", Region: "Utopia"}} {
		table, err := workbook(t, options, sheets...)
		if err != nil {
			t.Fatal(err)
		}
		checkAt70(t, table, 2017, false, Male, Female)
	}
	for _, options := range []Options{{}, {Sheet: "Table 9"}} {
		if _, err := workbook(t, options, sheets[2:]...); err == nil || !strings.Contains(err.Error(), "`sheet`") || !strings.Contains(err.Error(), "Table 3") {
			t.Errorf("got %v, want the sheets listed", err)
		}
	}
}
