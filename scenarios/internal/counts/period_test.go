package counts

import (
	"slices"
	"strings"
	"testing"
)

// wonder returns an export from CDC WONDER with the given lines among its parameters.
func wonder(parameters string) string {
	return "Notes\tAge Group\tDeaths\tPopulation|\t0-64\t30\t10000|\t65+\t100\t2000|---|Query Parameters:|" +
		parameters + "|Group By: Age Group|---"
}

func TestAnotherPeriodIsNamedWithItsKey(t *testing.T) {
	const weekly = "Date,age,population,deaths|2020-04-03,0-64,100,3|2020-04-10,0-64,100,4"
	for _, c := range []struct{ text, column, value, want string }{
		{text: "age,population,deaths_2018_2020|0-64,100,3", want: "years: 3"},
		{text: "age,population,Deaths.2018.2020|0-64,100,3", want: "years: 3"},
		{text: "age,population,deaths20182020|0-64,100,3", want: "years: 3"},
		{text: "age,population,Deaths in first quarter|0-64,100,3", want: "months: 3"},
		{text: "Month,age,population,deaths|2020-04,0-64,100,3", want: "months: 1"},
		{text: "Year,Month,age,population,deaths|2020,4,0-64,100,3", want: "months: 1"},
		{text: "Period,age,population,deaths|2021-W05,0-64,100,3", want: "days: 7"},
		{text: wonder("Year/Month: Mar., 2020; Apr., 2020"), want: "months: 2"},
		{"Month,age,population,deaths|April,0-64,100,3|May,0-64,100,4", "Month", "May", "months: 1"},
		{weekly, "Date", "2020-04-10", "days: 7"},
	} {
		var options Options
		if c.column != "" {
			options.Where = map[string]string{c.column: c.value}
		}
		f, err := read(c.text, options)
		isWarned := err == nil && slices.Equal(codes(f), []string{"period-in-heading"})
		if !isWarned || !strings.Contains(f.Warnings[0].Message, "`"+c.want+"`") {
			t.Errorf("%s: got %v and %v, want %s", c.text, f.Warnings, err, c.want)
		}
	}
}

func TestOneYearDrawsNoWarning(t *testing.T) {
	for _, text := range []string{
		"Year,age,population,deaths|2011/12,0-64,100,3",
		"Date,age,population,deaths|2020-06-30,0-64,100,3",
		"Month,age,population,deaths|All,0-64,100,3",
		"age,population,deaths_2019|0-64,100,3",
		wonder("Year/Month: 2018; 2019; 2020"),
	} {
		if f, err := read(text, Options{}); err != nil || len(f.Warnings) > 0 || f.Event != "" {
			t.Errorf("%s: got %v and %v", text, f.Warnings, err)
		}
	}
}
