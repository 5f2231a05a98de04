package report

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ledongthuc/pdf"
	"github.com/rivo/uniseg"

	"github.com/exact-edr/edr/scenarios"
)

func example(name string) *Report {
	scenario := must(scenarios.Load(filepath.Join("../scenarios/examples", name+".yaml")))
	return New(must(scenario.Solve()), Options{})
}

// prose joins text's lines, so that a phrase is found wherever it wraps.
func prose(text string) string { return strings.Join(strings.Fields(text), " ") }

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if phrase, isBarred := strings.CutPrefix(phrase, "!"); strings.Contains(prose(text), phrase) == isBarred {
			t.Errorf("%q: barred is %v, in:\n%s", phrase, isBarred, text)
		}
	}
}

const fading = `cohort: {size: 1200, male: 60%, age: {mean: 62, sd: 11}}
baseline: {table: us, year: 2010}
observed: [{years: 1, survival: 85%}, {years: 3, survival: 78%}, {years: 5, survival: 72%}, {years: 10, survival: 57%}]
`

func TestTheFindingIsARangeOverTheModelsThatFit(t *testing.T) {
	const man = "individuals: [{age: 60, sex: male}]\n"
	for name, c := range map[string]struct {
		scenario string
		phrases  []string
	}{
		"none fits": {fading + man, []string{"cannot be given a safe life expectancy", "!has a life expectancy of"}},
		"one fits": {fading + man + "models: [constant-edr, fading-edr]", []string{
			`under the model "excess rate fading with time"`, "One model that does not fit is left out", "The EDR is an average",
			"!quote their range", "!doubtful",
		}},
		"a group's own follow-up": {study + "individuals: [{age: 60, sex: male, group: a}]\n" +
			"groups: [{name: a, observed: [{days: 30, survival: 90%}, {years: 2, survival: 70%}]}, {name: b}]",
			[]string{"past the study's 2 years", "per 1000 a year in the first 30 days"}},
		"one fits, only just": {
			strings.Replace(fading, "size: 1200", "size: 60", 1) + man + "models: [constant-edr]",
			[]string{"That model's fit is doubtful (p = 0.0"},
		},
		"thirty days": {
			"cohort: {size: 800, male: 60%, age: 62 ± 11}\nbaseline: au-abs\nobserved: {days: 30, mortality: 2.1%}\n" + man,
			[]string{"So short a follow-up makes them unsafe"},
		},
		"no time": {
			"cohort: {male: 60%, age: 62 ± 11}\nbaseline: au-abs\nobserved: {smr: 1.5}\n" + man,
			[]string{"so that was assumed", "!unsafe"},
		},
		"no test": {study + man, []string{"over 4 models that the study cannot choose between", "!that fit"}},
		"a child": {study + "individuals: [{age: 9, sex: female}]", []string{"A girl aged 9", "far outside the study's cohort"}},
	} {
		t.Run(name, func(t *testing.T) {
			wantPhrases(t, string(reportOf(c.scenario, Options{}).TextWith(TextOptions{Brief: true})), c.phrases...)
		})
	}
}

func TestReportsSpeakInWords(t *testing.T) {
	for name, phrases := range map[string][]string{
		"pbc": {
			"A woman aged 40 has a life expectancy of 13.7 to 19.6 more years over the 4 models that fit",
			"the US life tables for 1979 to 1988", "197 at risk", "Why is the MR 11.80, when the ratio of rates is 8.48?",
			"e is the general population's life expectancy", "J Insur Med 2006;38:105-110", "Life table: Woman, 60",
			"!COVID", "!after 2014", "!differ a little", "!t is the years", "!its own population",
		},
		"heart-failure":     {"Over 19,055 person-years", "they were not observed", "gives the study's deaths per"},
		"glioblastoma":      {"Over 10.2 months", "the MR is not safe to quote", "!use the MR", "!called overall"},
		"colorectal-cancer": {"median 72 (taken as the mean)", "55.5% × the expected 78.9%", "no confidence limits"},
		"claimant":          {"18-19", "!15-19", "!90-94", "rely on a model that fits"},
		"smr":               {"excess death rate (EDR)", "!The indirect rate"},
		"person-time":       {"Methods", "Indrayan A."},
	} {
		t.Run(name, func(t *testing.T) { wantPhrases(t, string(example(name).Text()), phrases...) })
	}
	recent := reportOf(strings.Replace(study, "2010", "2021", 1), Options{})
	wantPhrases(t, string(recent.Text()), "the US life table for 2021", "COVID", "!survival package")
}

func TestABaselineNamesItsFiles(t *testing.T) {
	table := &fstest.MapFile{Data: []byte("age,mx\n0+,0.02\n")}
	loader := &scenarios.Loader{FS: fstest.MapFS{"m.csv": table, "f.csv": table, "England and Wales.csv": table}}
	for file, phrase := range map[string]string{
		"{male: m.csv, female: f.csv}": "in the files m.csv and f.csv",
		"England and Wales.csv":        "in the file England and Wales.csv",
	} {
		text := strings.Replace(study, "{table: us, year: 2010}", "{file: "+file+"}", 1)
		result := must(must(loader.Read(strings.NewReader(text), "s.yaml")).Solve())
		wantPhrases(t, string(New(result, Options{}).Text()), phrase)
	}
}

func TestTheGuidesQuoteTodaysFigures(t *testing.T) {
	guide := func(name string) string { return string(must(os.ReadFile("../docs/" + name + ".md"))) }
	_, cycles, _ := strings.Cut(guide("markov"), "```yaml\n")
	cycles, _, _ = strings.Cut(cycles, "```")
	for name, c := range map[string]struct {
		report  *Report
		figures []string
	}{
		"markov":   {reportOf(cycles, Options{}), []string{"8.18", "7.91", "1.54%", "0.05436"}},
		"claimant": {example("claimant"), []string{"21.5 to 23.5", "29.6", "20.1 to 24.8", "40.5", "14.9"}},
		"reading":  {example("pbc"), []string{"11.80", "8.48"}},
	} {
		wantPhrases(t, guide(name), c.figures...)
		wantPhrases(t, string(c.report.Text()), c.figures...)
	}
}

func TestTheFirstPageAnswersWarnsAndIsSigned(t *testing.T) {
	data := pdfOf(example("claimant"))
	rest := prose(pagesOf(t, data)[0])
	for _, phrase := range []string{"has a life expectancy of", "Warnings", "does not fit", "Example 2026/014", "2 March 2026"} {
		_, after, found := strings.Cut(rest, phrase)
		if !found {
			t.Fatalf("%q is not in its place", phrase)
		}
		rest = after
	}
}

func TestAPDFClaimsOnlyTheDateThatItIsGiven(t *testing.T) {
	for date, want := range map[string]string{
		"": "", "03/04/2026": "", "spring 2026": "", "2026-03-02": "D:20260302120000", "2 March 2026": "D:20260302120000",
	} {
		data := pdfOf(reportOf(study+"report: {date: '"+date+"', author: Zoë}", Options{}))
		info := must(pdf.NewReader(bytes.NewReader(data), int64(len(data)))).Trailer().Key("Info")
		if got := info.Key("CreationDate").Text(); got != want || !info.Key("ModDate").IsNull() {
			t.Errorf("%q: created %q, want %q", date, got, want)
		}
		if info.Key("Author").Text() != "Zoë" || info.Key("Subject").Text() != date {
			t.Errorf("%q: got %v", date, info)
		}
	}
}

func TestAModelIsDrawnAgainstWhatItVariesWith(t *testing.T) {
	wantPhrases(t, string(must(example("custom-expression").HTML())), "Excess rate over time", "!Excess rate by age")
	wantPhrases(t, string(must(example("linear-in-age").HTML())), "Excess rate by age", "!Excess rate over time")
}

func TestTextWrapsAndLosesNoFigure(t *testing.T) {
	long := reportOf(
		study+"title: "+strings.Repeat("東京", 80)+"\ngroups: [{name: "+strings.Repeat("x", 200)+"}]",
		Options{},
	)
	reports := []*Report{long}
	for _, name := range []string{"claimant", "pbc", "life-table-rows", "direct-standardisation", "pool"} {
		reports = append(reports, example(name))
	}
	for _, r := range reports {
		unwrapped := strings.Fields(string(r.TextWith(TextOptions{Columns: 1000})))
		for _, columns := range []int{40, 80, 100} {
			text := string(r.TextWith(TextOptions{Columns: columns}))
			for line := range strings.Lines(text) {
				if uniseg.StringWidth(line) > columns {
					t.Fatalf("at %d columns: %q", columns, line)
				}
			}
			for _, word := range unwrapped {
				if strings.Trim(word, "0123456789.%") == "" && !strings.Contains(text, word) {
					t.Fatalf("at %d columns, %s is lost from:\n%s", columns, word, text)
				}
			}
		}
	}
}

func TestNoExampleEndsOnAPageOfLeftovers(t *testing.T) {
	for _, entry := range must(os.ReadDir("../scenarios/examples")) {
		name, isScenario := strings.CutSuffix(entry.Name(), ".yaml")
		if !isScenario {
			continue
		}
		for i, page := range pagesOf(t, pdfOf(example(name))) {
			if len(page) < 450 {
				t.Errorf("page %d of %s holds only:\n%s", i+1, name, page)
			}
		}
	}
}

func TestASurvivalIsShownWithTheDigitsThatWereTyped(t *testing.T) {
	text := reportOf(strings.Replace(fading, "78%", "78.0%", 1), Options{}).TextWith(TextOptions{})
	wantPhrases(t, string(text), "survival 85% ", "survival 78.0% ")
}

func TestASignedReportOfSomeoneWhoseAgeIsNotWhole(t *testing.T) {
	const signed = "individuals: [{age: 54 years 7 months, sex: female}]\nmodels: [{mr: 1}]\nreport: {author: A}\n"
	scenario := must(new(scenarios.Loader).Read(strings.NewReader(study+signed), "s.yaml"))
	page := must(New(must(scenario.Solve()), Options{}).HTML())
	wantPhrases(t, string(page), "Signature", "______", ">99.58<", ">100.58<", "!54.583")
}
