package scenarios

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/rates"
)

const (
	people   = "cohort: {size: 500, male: 60%, age: {mean: 60, sd: 10}}\n"
	baseline = "baseline: {table: us, year: 2010}\n"
	base     = people + baseline
	oneRow   = "observed: [{years: 5, survival: 80%}]\n"
)

// solveText solves a scenario beside the given pairs of file name and content.
func solveText(t *testing.T, text string, files ...string) (engine.Solved, error) {
	t.Helper()
	dir := t.TempDir()
	for pair := range slices.Chunk(append(files, "s.yaml", text), 2) {
		if err := os.WriteFile(filepath.Join(dir, pair[0]), []byte(pair[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	s, err := Load(filepath.Join(dir, "s.yaml"))
	if err != nil {
		return nil, err
	}
	return s.Solve()
}

func solveAs[R *engine.Result | *rates.Result](t *testing.T, text string, files ...string) R {
	t.Helper()
	solved, err := solveText(t, text, files...)
	result, ok := any(solved).(R)
	if err != nil || !ok {
		t.Fatalf("%q %q: %v", text, files, err)
	}
	return result
}

// refused expects exactly one fault, on a line, with the given words.
func refused(t *testing.T, text string, line int, words string, files ...string) {
	t.Helper()
	_, err := solveText(t, text, files...)
	var e *Error
	if !errors.As(err, &e) || len(e.Faults) != 1 || line > 0 && e.Faults[0].Line != line || !strings.Contains(e.Faults[0].Message, words) {
		t.Errorf("%.200q %q:\ngot %.600v\nwant one fault on line %d with %q", text, files, err, line, words)
	}
}

func warns(result engine.Solved, code string) bool {
	return slices.ContainsFunc(result.Common().Warnings, func(w engine.Warning) bool { return w.Code == code })
}

func TestSpellingsOfOneStudy(t *testing.T) {
	sameAs(t, base+"observed: [{years: 5, died: 100}]\n",
		base+"observed: [{years: 5, survival: 400/500}, {years: 0, survival: 100%}]\n",
		base+"observed: [{years: 5, rate: 44.6287102628 per 1000 person-years}]\n",
		base+"observed:\n  - days: 1826.25\n    survival: 80,0000000 %\n")
	// A whole percent is rounded, and so less precise.
	sameAs(t, base+oneRow,
		base+"observed: {months: 060, mortality: 0.2}\n",
		base+"observed: {years: 5 years, survival: 8e-1}\n",
		"\ufeff---\r\nCohort: {Size: 500, MALE: 300/500, age: {male: &a {mean: 60, SD: 10}, female: {<<: *a}}}\r\nbaseline: {table: US, year: '2010'}\r\n"+oneRow+"---\n",
		"cohort: {<<: {size: 500, male: 0.6, age: 30}, Age: 60 ± 10}\n"+baseline+oneRow,
		"cohort: {<<: {size: 500, male: 0.6}, <<: {male: 0.1, age: 60 ± 10}}\n"+baseline+oneRow,
		"title:\ncohort: {male: 10%, age: {mean: 60, sd: 10}}\nbaseline: us-2001-original\ngroups:\n  - name: 1\n    cohort: {size: 500, male: 0.6}\n    "+baseline+"    "+oneRow)
}

func TestACommaInsideBracketsAsksForQuotes(t *testing.T) {
	_, err := new(Loader).Read(strings.NewReader(base+"observed: [{years: 5, survival: 75% (72, 78)}]"), "s")
	if err == nil || !strings.Contains(err.Error(), "put quotes round the whole value") {
		t.Errorf("got %v", err)
	}
}

// sameAs expects other spellings to give the result of the first.
func sameAs(t *testing.T, first string, others ...string) {
	t.Helper()
	want := solveAs[*engine.Result](t, first).Groups[0].Horizons[0].Observed
	for _, text := range others {
		got := solveAs[*engine.Result](t, text).Groups[0].Horizons[0].Observed
		if math.Abs(got.EDR-want.EDR)+math.Abs(got.EDRLimits.High-want.EDRLimits.High) > 1e-10 {
			t.Errorf("%q: got %v %v, want %v %v", text, got.EDR, *got.EDRLimits, want.EDR, *want.EDRLimits)
		}
	}
}

func TestFaultsOnTheThirdLine(t *testing.T) {
	for line, words := range map[string]string{
		"observed: [{years: 5, survival: 75}]":                                          "write 75% or 0.75",
		"observed: [{years: 5, survival: 120%}]":                                        "above 100%",
		"observed: [{years: 5, survival: 1/0}]":                                         "zero",
		"observed: [{years: 5, survival: }]":                                            "survival is blank",
		"observed: [{years: .inf, survival: 80%}]":                                      "not a number",
		"observed: [{years: 0x10, survival: 80%}]":                                      "not a number",
		"observed: [{years: 5, survival: 0,8}]":                                         "comma",
		"observed: [{years: 5, years: 6, survival: 80%}]":                               "twice",
		"observed: [{years: 5, months: 6, survival: 80%}]":                              "cannot both",
		"observed: [{survival: 80%}]":                                                   "no time",
		"observed: [{years: 5, rate: 30}]":                                              "30 per 1000",
		"observed: [{years: 5, rate: 3 per 1000 person-days}]":                          "per person-year",
		"observed: [{years: 5, mortality: 20%, ci: [76%, 84%]}]":                        "ci does not include",
		"observed: [{years: 5, survival: 80%, ci: [84%, 76%]}]":                         "backwards",
		"observed: [{years: 5, survival: 80%, at_risk: 490}]":                           "alive then",
		"observed: [{years: 5, survival: 80%}, {months: 60, survival: 70%}]":            "also on line",
		"observed: [{years: 5, died: 2.5}]":                                             "whole number",
		"observed: [{years: 1, died: 400}, {years: 2, died: 90, withdrawn: 20}]":        "more than the 100",
		"observed: [{years: 1, died: 40}, {years: 2, died: 9, entered: 470}]":           "cannot grow",
		"observed: [{years: 2, died: 40}, {years: 1, died: 9}]":                         "must rise",
		"observed: [{died: 600, person_years: 900}]":                                    "size",
		"observed: [{years: 1, died: 6, person_years: 900}]":                            "can live",
		"observed: {file: none.csv}":                                                    "no such file",
		"observed: {file: .}":                                                           "regular file",
		"horizon: [1]":                                                                  `did you mean "horizons"`,
		"horizons: 1,5":                                                                 "brackets",
		"horizons: [0]":                                                                 "above 0",
		"models: [constant-erd]":                                                        `did you mean "constant-edr"`,
		"models: [constant-edr]":                                                        "no observed survival",
		"models: [{edr: 'd * agee', given: {d: 1}}]":                                    `did you mean "age"`,
		"models: [{edr: d, given: {d: 1, k: 2}}]":                                       "k is not in the formula",
		"models: [{edr: 'a + b', fit: a, b}]":                                           "in brackets",
		"models: [{edr: m, fit: [m]}]":                                                  "cannot name",
		"models: [{use: linear-in-age, given: {c: 1}}]":                                 "no parameter",
		"models: [{edr: '1/(age - 60)'}]":                                               "age 60 for a male",
		"models: [{edr: 'female ? 1/t : 0'}]":                                           "for a female",
		"models: [{edr: 'sqrt(-female)'}]":                                              "not finite",
		"individuals: [{age: 50}]":                                                      "sex",
		"compare: [{table: us, year: 2016}]":                                            "2017",
		"compare: [{table: us, year: 2010, scale: 80}]":                                 "80%",
		"compare: [{blend: [{table: au-abs, share: 50%}, {table: us-ssa, share: 5%}]}]": "55%",
		"confidence: 95":                                                                "95%",
		"report: {font: s.yaml}":                                                        "TrueType",
		"version: 2":                                                                    "upgrade",
		"title: Heart failure: a study":                                                 "quotes",
		"title: !!binary aGk=":                                                          "tag",
		"groups: [{name: a}, {name: a}]":                                                "already",
	} {
		refused(t, base+line+"\n", 3, words)
	}
}

func TestFaultsInAges(t *testing.T) {
	for age, words := range map[string]string{
		"{mean: 95, sd: 5, range: [18, 90]}":      "outside the range",
		"{median: 50, iqr: [54, 71]}":             "outside the iqr",
		"{median: 63, range: [22, 91]}":           "size",
		"{bands: {40-49: 50%, 45-59: 50%}}":       "overlaps",
		"{bands: {40-49: 50%, 50-59: 40%}}":       "90%",
		"{bands: {40-49: 1, 50-59: 1}, mean: 70}": "no ages",
		"{male: 60}": "no `female`",
		"{male: 60, female: {mean: 60, sdev: 10}}": `did you mean "sd"`,
	} {
		refused(t, baseline+"cohort: {male: 50%, age: "+age+"}\n", 2, words)
	}
}

func TestOneRunReportsEveryFault(t *testing.T) {
	_, err := solveText(t, base+"titel: x\ngroups:\n  - {name: a, observed: [{years: 5, survival: 80}]}\n  - {name: b, baseline: us}\n  - {name: c, cohort: {age: {mean: 55, sd: 30, range: [40, 70]}}}\n")
	var e *Error
	if !errors.As(err, &e) {
		t.Fatal(err)
	}
	// The misspelt key at the top could be any missing one, but hides nothing else.
	var lines []int
	for _, fault := range e.Faults {
		lines = append(lines, fault.Line)
	}
	if !slices.Equal(lines, []int{3, 5, 6, 7}) {
		t.Errorf("got faults on lines %v:\n%v", lines, err)
	}
}

func TestLimits(t *testing.T) {
	list := func(n int, format string) string {
		items := make([]string, n)
		for i := range items {
			items[i] = fmt.Sprintf(format, i+1)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := range 9 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	for _, c := range [][2]string{
		{base + "# " + strings.Repeat("x", 1<<20), "1 MB"},
		{laughs, "aliases"},
		{"a: &a [*a]", "nesting"},
		{"a: " + strings.Repeat("[", 100_000), "nesting"},
		{base + "groups: " + list(1001, "{name: g%d}"), "1000"},
		{base + "horizons: [151]", "150"},
		{base + "horizons: " + list(10_001, "%d"), "10000"},
		{base + "horizons: {every: 0.001, to: 100}", "10000"},
		{base + "models: [{edr: d, fit: " + list(21, "p%d") + "}]", "20"},
		{base + "models: [{edr: " + strings.Repeat("1+", 1000) + "1}]", "2000"},
		{base + "horizons: {every: 0.01, to: 100}\ngroups: " + list(1000, "{name: g%d}"), "total work"},
		{"cohort: {male: 50%, age: {mean: 50, sd: 9}, entry: [1940, 2010]}\nbaseline: us\nhorizons: [150]\ngroups: " + list(100, "{name: g%d}"), "total work"},
	} {
		refused(t, c[0], 0, c[1])
	}
	if r := solveAs[*engine.Result](t, base+oneRow+"groups: "+list(1000, "{name: g%d}")); len(r.Groups) != 1000 {
		t.Errorf("got %d groups", len(r.Groups))
	}
	if r := solveAs[*engine.Result](t, base+"horizons: {every: 0.015, to: 150}\nmodels: [{mr: 2}]"); len(r.Groups[0].Horizons) != 10_000 {
		t.Errorf("got %d horizons", len(r.Groups[0].Horizons))
	}
}

func TestWhatWasAssumedIsWarnedOf(t *testing.T) {
	for text, code := range map[string]string{
		"cohort: {male: 1, age: {mean: 60}}\n" + baseline:                                                       "age-sd-assumed",
		"cohort: {male: 1, age: {mean: 6, sd: 8}}\n" + baseline:                                                 "age-piles-up",
		"cohort: {male: 1, age: 60, entry: 2013}\nbaseline: us\n":                                               "table-year-filled",
		"cohort: {male: 1, age: 60, entry: 1990}\nbaseline: au-abs\n":                                           "table-one-year",
		"cohort: {male: 1, age: 98}\nbaseline: us-2001-original\n":                                              "past-last-age",
		base + "models: [{edr: -0.01}]\n":                                                                       "negative-rate",
		base + "confidence: 90%\nobserved: [{years: 5, survival: 80%, ci: [76%, 84%]}]\n":                       "published-limits",
		base + "observed: [{years: 2, survival: 100%}]\nmodels: [constant-edr]\n":                               "no-limits",
		base + "observed: [{years: 1, died: 40}, {years: 2, died: 9, entered: 400}]\n":                          "entered-short",
		"cohort: {male: 1, age: 60, entry: 2000}\nbaseline: us\n" + oneRow + "individuals: {age: 50, sex: m}\n": "individual-year",
	} {
		if result := solveAs[*engine.Result](t, text); !warns(result, code) {
			t.Errorf("%q: got %v, want %s", text, result.Warnings, code)
		}
	}
}

func TestSelectTables(t *testing.T) {
	const table = "Table Name:,Male\nTable #,1\nAxisName:,Age,Duration\nRow\\Column,1\n70,0.01\nTable #,2\nAxisName:,Age\nRow\\Column,1\n70,0.02\n71,0.03\n"
	for option, want := range map[string]float64{"": 0.99 * 0.97, ", select: false": 0.98 * 0.97} {
		r := solveAs[*engine.Result](t, "cohort: {male: 1, age: 70}\nhorizons: 2\nbaseline: {file: t.csv"+option+"}\n", "t.csv", table)
		if got := r.Groups[0].Horizons[0].ExpectedSurvival; math.Abs(got-want) > 1e-12 {
			t.Errorf("%q: got %v, want %v", option, got, want)
		}
	}
}

func FuzzScenario(f *testing.F) {
	examples, _ := filepath.Glob("examples/*.yaml")
	for _, path := range examples {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(data))
	}
	f.Add(base + "observed: [{died: 100, person_years: 2000}]\nhorizons: {every: 1/2, to: 3}\n")
	loader := &Loader{Root: f.TempDir()}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := loader.Read(strings.NewReader(text), "s.yaml")
		if err == nil {
			_, err = s.Solve()
		}
		var e *Error
		if err != nil && (!errors.As(err, &e) || slices.ContainsFunc(e.Faults, func(f Fault) bool {
			return f.Line < 1 || strings.Contains(f.Message, "%!") && !strings.Contains(text, "!")
		})) {
			t.Fatalf("an error without a line, or badly formatted: %v", err)
		}
	})
}
