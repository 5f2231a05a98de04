package curve

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/heading"
)

// typed reads a file after an optional "survival=4 time=1 where:sex=2 years >", which stands for a scenario's keys.
func typed(text string) (File, error) {
	options := Options{Columns: map[string]string{}, Where: map[string]string{}}
	if keys, file, ok := strings.Cut(text, " > "); ok {
		text = file
		for key := range strings.FieldsSeq(keys) {
			name, value, _ := strings.Cut(key, "=")
			switch column, isWhere := strings.CutPrefix(name, "where:"); {
			case isWhere:
				options.Where[column] = value
			case value == "":
				options.Unit = Units[name]
			default:
				options.Columns[name] = value
			}
		}
	}
	return read(text, options)
}

func passes(f File, years, survival float64) bool {
	return slices.ContainsFunc(f.Points, func(p engine.Point) bool {
		return math.Abs(p.Years-years)+math.Abs(p.Survival-survival) < 1e-5
	})
}

const (
	printed = "Call: survfit(formula = Surv(time, status) ~ sex, data = lung)||  sex=1|" +
		"time n.risk n.event survival std.err lower 95% CI upper 95% CI|1 50 9 0.7 0.1 0.6 0.8|2 30 9 0.5 0.1 0.4 0.6||" +
		"  sex=2|time n.risk n.event survival std.err lower 95% CI upper 95% CI|" +
		"1 80 9 0.9 0.1 0.8 1.0|2 60 9 0.8 0.1 0.7 0.9"
	sideBySide = "Drug,,Placebo,|Months,Survival,Months,Survival|0,1,0,1|11,0.95,12,0.9|22,0.92,24,0.8|33,0.9,,"
	spss       = "Interval Start Time,Number Entering Interval,Number Exposed to Risk,Number of Terminal Events," +
		"Proportion Terminating,Proportion Surviving,Cumulative Proportion Surviving at End of Interval|" +
		"0,300,290,29,0.1,0.9,0.9|1,251,243,27,0.111,0.889,0.8"
)

// Each file ends with survival of 90% at one year and 80% at two, and has nothing to warn of.
func TestLayouts(t *testing.T) {
	for _, text := range []string{
		"Time (years)\tSurvival\tExpected|1\t\t0.9\t\t0.98|2\t\t0.8\t\t0.96",
		"Years  At risk  Survival|1      12 500   0.9|2      11 300   0.8",
		"Years  95% CI        Survival|1      (0.88, 0.92)  0.9|2      (0.77, 0.83)  0.8",
		"survival=3 > Years,Stage I,Stage II|0,1,1|0.5,1,0.95|1,0.97,0.9|2,0.95,0.8",
		"Interval (years),Survival|0-1,0.9|1-2,0.8",
		"Interval (years),Deaths,Cumulative survival|0–1,3,0.9|1–2,5,0.8",
		"Years,Cumulative deaths,Survival|0 to 1,3,0.9|1 to 2,8,0.8",
		`years > Interval,Survival|"[0,1)",0.9|"[1,2)",0.8|"[2,Inf)",0.1`,
		`Months,Survival|"(0, 12]",0.9|"(12, 24]",0.8`,
		"Years;Survival|0-0,5;0,95|0,5-1;0,9|1-2;0,8",
		"Follow-up,Survival|0-6 months,95|6 months-1 year,90|1-2 years,80",
		"Period,Survival|Year 0-1,0.9|Year 1-2,0.8",
		"Years,Survival|<1,0.9|1-<2,0.8|2+,0.5",
		"Years,Survival|0,1|0-1,0.9|1-2,0.8",
		"Months,Survival|0-11,0.9|12-23,0.8",
		"Months,Survival|1-12,0.9|13-24,0.8",
		"Months,Survival|0-12,0.9|13-24,0.8",
		"Years,Survival|0-0.9,0.9|1-1.9,0.8",
		"Years,Mortality (%)|0-1,10|0-2,20",
		"Years,Cumulative mortality (%)|0-1,10|1-2,20",
		"years > 0-1,0.9|1-2,0.8",
		"years > 0,1,0.9|1,2,0.8",
		"Years,Survival,95% CI|0-1,0.9,0.85-0.95|1-2,0.8,0.7-0.9",
		"Years,Survival,CI|1,0.9,0.85-0.95|2,0.8,0.7-0.9",
		"Years with diabetes,Years,Survival|0-5,1,0.9|0-5,2,0.8",
		"where:arm=B > arm,Years,Survival|A,0-1,0.5|A,1-2,0.4|B,0-1,0.9|B,1-2,0.8",
		"Interval start (years),Interval end (years),Survival|0,1,0.9|1,2,0.8",
		"time=1 > Interval start (years),Interval end (years),Survival|0,1,0.9|1,2,0.8",
		"time=2 > Interval start (years),Interval end (years),Survival|0,1,0.9|1,2,0.8",
		"months > From,To,Survival|0,12,0.9|12,24,0.8",
		"years > Interval,,Beg. total,Deaths,Survival|0,1,100,10,0.9|1,2,90,10,0.8",
		"years > Lower,Upper,Number Failed,Survival|0,1,10,1|1,2,10,0.9|2,.,3,0.8",
		"Years,Deaths,Survival|0-0.5,0,1|0.5-1,10,0.9|1-2,10,0.8",
		"Years,Survival at start of interval|0-1,1|1-2,0.9|2-3,0.8",
		"Years,Survival at end of interval|0,0.9|1,0.8",
		"Year,Survival at start of year|1,1|2,0.9|3,0.8",
		"Year,Survival at start of year|0,1|1,0.9|2,0.8",
		"End of year,Survival|1,0.9|2,0.8",
		"Years from start,Survival|1,0.9|2,0.8",
		"years > " + spss,

		"survival=4 > " + sideBySide,
		"time=3 > " + sideBySide,
		"survival=4 months > A,,B,|X,Y,X,Y|0,1,0,1|11,0.95,12,0.9|22,0.92,24,0.8",
		"survival=4 months > 0,1,0,1|11,0.95,12,0.9|22,0.92,24,0.8",
		"survival=3 > Survival,Years,Survival,Years|0.7,1.5,0.9,1|0.6,2.5,0.8,2",
		"time=1 survival=4 > Years,Drug,Years,Placebo|1,0.95,1,0.9|2,0.9,2,0.8",

		"Years,Survival ± SE|1,90.0 ± 2.1|2,80.0±2.1",
		"Years,Survival|1,90% +/- 2%|2,80% +/- 2%",
		"Years,Survival % (SE)|1,90 (2)|2,80 (3)",
		"Years,Survival|1,0.90 (0.02)|2,0.80 (SE 0.03)",
		`Years,Survival|1,"90 (95% CI, 85 to 95)"|2,80 (95% CI 70-90)`,
		"Years,Survival|1,90% (72/80)|2,80% (n=64)",
		`Years,"Survival, n (%)"|1,72 (90.0%)|2,64 (80.0%)`,
		"Years,No. (%) alive|1,72 (90)|2,64 (80)",
		"Years,Survival|1,72/80 (90)|2,64/80 (80)",
		"Years,Survivors|1,72 (90%)|2,64 (80%)",
		`Years,"Cumulative deaths, n (%)"|1,8 (10)|2,16 (20)`,
		`Years,"Deaths, n (%)",Survival|1,8 (10),0.9|2,8 (10),0.8`,

		"Years,Death or MI (%),Death (%)|1,18,10|2,33,20",
		`Years,"Death, MI or TVR (%)",Death/MI (%),Mortality (%)|1,20,18,10|2,40,33,20`,
		"survival=3 > Years,Death or MI (%),Death (%)|1,18,10|2,33,20",
		"years where:sex=2 > " + printed,

		"Years,Extra|0,1|1,0.9|2,0.8",
		"Years,Survival|1,90|2,80|Values are percentages.",
		"Years,Cumulative mortality|1,10|2,20|Values are percentages.",
		"Years,Mortality|1,0.1|2,0.2|Of the patients 12% were lost. Limits are 95% CI.",
		"Years,y|1,0.10536|2,0.22314|Values are cumulative hazards.",
		"Years,OS|1,0.9|2,0.8|OS: overall survival; PFS: progression-free survival",
		"Years,Survival|1,0.9|2,0.8|Survival after relapse of lung cancer. Patients were censored at transplant.",
		"Years,Survival|1,0.9|2,0.8|Survival was much better relative to placebo.",
	} {
		f, err := typed(text)
		if err != nil || !passes(f, 1, 0.9) || !passes(f, 2, 0.8) || math.Abs(f.End()-2) > 1e-9 ||
			f.Kind != engine.Overall || len(f.Warnings) > 0 {
			t.Errorf("%s: got %v of kind %v, with %v, and %v", text, f.Points, f.Kind, f.Warnings, err)
		}
	}
}

func TestLayoutsThatAreRefused(t *testing.T) {
	for _, c := range [][2]string{
		{"years > Deaths,Survival|3,0.9|5,0.8", "unclear"},
		{"years > Stage,Survival|1,0.9|2,0.8", "unclear"},
		{"years > No.,Placebo|1,0.9|2,0.8", "unclear"},
		{"years > Years,Deaths,Survival|first,3,0.9|second,5,0.8", `column 1 ("Years") has "first"`},
		{"years > Interval,Lost,Survival|2024-01-02,3,0.9|2024-02-03,5,0.8", `"2024-01-02"`},
		{"days > Time (hours),Survival|24,0.9|48,0.8", "convert its times"},
		{"days > Time (h),Survival|24,0.9|48,0.8", "convert its times"},
		{"log10(months),Survival|1,0.9|2,0.8", "logarithms"},
		{"years > ln_time,Survival|1,0.9|2,0.8", "logarithms"},
		{"years > Time,Survival|12,0.9|24,0.8|Time is in months.", "contradicts"},
		{"Years,Survival|0-1,1|1-2,0.9|2-3,0.8", "`at start` or `at end`"},
		{"Interval midpoint (years),Survival at end of interval|0.5,0.9|1.5,0.8", "middles of intervals"},
		{"Years,Survival|0-1,0.9|2-5,0.8|6-10,0.7", "could end at 1 or at 2"},
		{"Years,Mortality (%)|0-1,2|1-2,3", "each interval alone"},
		{"Years,At risk,Deaths,Survival|0-1,100,5,0.95|1-2,90,6,0.933", "each interval alone"},
		{"years survival=6 > " + spss, "each interval alone"},
		{"Age,Survival|60-65,0.9|65-70,0.8", "Age"},
		{"Year,Survival|2000-2004,0.9|2005-2009,0.8", "calendar"},
		{"arm,Years,Survival|A,0-1,0.5|A,1-2,0.4|B,0-1,0.9|B,1-2,0.8", "where: {arm"},
		{sideBySide, "`columns: {time: 1, survival: 2}` or `columns: {time: 3, survival: 4}`"},
		{"time=1 survival=4 > " + sideBySide, "`columns: {time: 3, survival: 4}`"},
		{"Years,Drug survival,Placebo survival|1,0.95,0.9|2,0.9,0.8", "{survival: 2}"},
		{"Years,Survival|1,72 (90)|2,64 (80)", "`n (%)`"},
		{"Years,Mortality in A,Mortality in B|1,0.1,0.2|2,0.2,0.3", "{mortality: 2}"},
		{"years > " + printed, `where: {sex: "1"}`},
		{"years survival|1 0.9|2 0.8|Placebo arm|1 0.8|2 0.7", "arms"},
	} {
		if f, err := typed(c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s: got %v and %v, want an error with %q", c[0], f.Points, err, c[1])
		}
	}
}

func TestNotes(t *testing.T) {
	const curve = "Years,Survival|1,0.9|2,0.8|"
	for _, c := range []struct {
		text, code string
		kind       engine.SurvivalKind
		atOneYear  float64
	}{
		{"Years,Cumulative mortality|0,0|1,0.2|2,0.4|Values are percentages.", "scale-in-title", engine.Overall, 0.998},
		{"All figures in %|Years,Mortality|0,0|1,0.2|2,0.4", "scale-in-title", engine.Overall, 0.998},
		{"Years,Cumulative deaths|1,20|2,40|Figures are per 1000.", "scale-in-title", engine.Overall, 0.98},
		{curve + "Note: figures are relative survival (Ederer II).", "kind-from-title", engine.Relative, 0.9},
		{curve + "Net survival 2 years after diagnosis at ages 15-99", "kind-from-title", engine.Net, 0.9},
		{"where:arm=A > arm,Years,Survival|A,1,0.9|B,1,0.7|Shown is cancer-specific survival.", "kind-from-title",
			engine.CauseSpecific, 0.9},
		{curve + "For relative survival see Table 3.", "kind-in-note", engine.Overall, 0.9},
		{curve + "Values are conditional survival.", "kind-in-note", engine.Overall, 0.9},
		{curve + "The figures show progression-free survival.", "other-event", engine.Overall, 0.9},
		{curve + "Events were relapse or death.", "other-event", engine.Overall, 0.9},
		{"survival=3 > Disease-free survival|Years,Survival A,Survival B|1,0.8,0.9", "other-event", engine.Overall, 0.9},
		{"Years,Death or MI (%)|1,10|2,20", "other-event", engine.Overall, 0.9},
		{"Years (log scale),Survival|1,0.9|2,0.8", "time-in-doubt", engine.Overall, 0.9},
		{"years time=1 > Deaths,Survival|1,0.9|2,0.8", "time-in-doubt", engine.Overall, 0.9},
		{"Years,Survival|0.5-1,0.9|1-2,0.8", "curve-starts-late", engine.Overall, 0.9},
	} {
		f, err := typed(c.text)
		if err != nil || !slices.Equal(codes(f), []string{c.code}) || f.Kind != c.kind || !passes(f, 1, c.atOneYear) {
			t.Errorf("%s: got %v of kind %v, with %v, and %v", c.text, f.Points, f.Kind, f.Warnings, err)
		}
	}
}

func TestNamesOfSheets(t *testing.T) {
	for name, want := range map[string]string{
		"Relative survival": "kind-from-title", "CSS": "kind-from-title", "PFS": "other-event",
		"Fig2_DFS": "other-event", "Sheet1": "", "OS": "", "Lung cancer": "", "Extra data": "",
	} {
		book := excelize.NewFile()
		var saved bytes.Buffer
		err := cmp.Or(book.SetSheetName("Sheet1", name), book.SetSheetRow(name, "A1", &[]string{"Time", "Survival"}),
			book.SetSheetRow(name, "A2", &[]float64{1, 0.9}), book.Write(&saved))
		if err != nil {
			t.Fatal(err)
		}
		if f, err := Read(&saved, Options{Unit: heading.Years}); err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", name, f.Warnings, err, want)
		}
	}
}

func TestThoseAtRiskEnterTheInterval(t *testing.T) {
	want := []engine.RiskSet{{People: 300}, {Years: 1, People: 251}}
	for _, text := range []string{spss, "Years,At risk,Deaths,Survival|0-1,300,30,0.9|1-2,251,28,0.8"} {
		if f, err := typed("years > " + text); err != nil || f.Steps || !slices.Equal(f.AtRisk, want) {
			t.Errorf("%s: got steps %v with %v at risk, and %v", text, f.Steps, f.AtRisk, err)
		}
	}
}

func TestStrataThatAreExpressions(t *testing.T) {
	const table = "|time n.risk n.event survival std.err|1 50 5 %v 0.1|2 45 5 %v 0.1|"
	for name, values := range map[string][2]string{
		"I(age > 70)":                 {"FALSE", "TRUE"},
		"age > 70":                    {"FALSE", "TRUE"},
		"factor(sex)":                 {"1", "2"},
		"cut(age, c(0, 60, 70, 100))": {"(0,60]", "(60,70]"},
	} {
		text := "Call: survfit(formula = y ~ x)||" + name + "=" + values[0] + fmt.Sprintf(table, 0.7, 0.5) +
			"|" + name + "=" + values[1] + fmt.Sprintf(table, 0.9, 0.8)
		f, err := read(text, Options{Unit: heading.Years, Where: map[string]string{name: values[1]}})
		if err != nil || !passes(f, 2, 0.8) {
			t.Errorf("%s: got %v and %v", name, f.Points, err)
		}
	}
}
