package scenarios

import (
	"math"
	"testing"

	"github.com/exact-edr/edr/engine/rates"
)

const halves = "kind: rates\nstandard: {strata: [{age: 0-64, population: 80%, rate: 2 per 1000}, {age: 65+, population: 20%, rate: 40 per 1000}]}\n"

func TestStrataFiles(t *testing.T) {
	for content, options := range map[string]string{
		"Age,Population,Deaths\n65+,\"2,000\",100\n0-64,\"10,000\",30\nTotal,\"12,000\",130\nSource: made up\n":                                              "",
		"Deaths in 2019\n\nAGE GROUP;Person-years;Deaths;Rate\nunder 65;10.000;30;3,0\n65 and over;2.000;100;50,0\nAll ages;12.000;130;10,8\n":               "",
		"age,sex,n,died\n0-64,M,6000,20\n0-64,F,4000,10\n0-64,Total,10000,30\n65+,M,900,60\n65+,F,1100,40\n65+,Both,2000,100\n,Total,12000,130\n":            "",
		"Age,Males,,Females,,Persons,\n,Population,Deaths,Population,Deaths,Population,Deaths\n0-64,6000,20,4000,10,10000,30\n65+,900,60,1100,40,2000,100\n": "",
		"age,population (thousands),\"rate per 100,000\"\n0-39,5,100\n40-64,5,500\n65+,2,5000\n":                                                             "",
		"Age,Population,Deaths\n(years),(number),(number)\n0-65,10000,30\n65+,2000,100\nNot stated,0,3\n":                                                    "",
		"Age group   Deaths   Population\n0-64            30       10 000\n65+            100        2 000\n":                                                "",
		"Age group\tDeaths\tPopulation\n0-64\t\t30\t10000\n65+\t\t100\t2000\n":                                                                               "",
		"Town,Band,Residents,Deaths\nA,0-64,1,1\nB,0-64,10000,30\nB,65+,2000,100\n":                                                                          ", where: {town: B}, columns: {age: Band, population: 3}",
	} {
		p := solveAs[*rates.Result](t, halves+"populations: [{name: X, strata: {file: c.csv"+options+"}}]\n", "c.csv", content).Populations[0]
		if math.Abs(p.Direct.Value-(0.8*0.003+0.2*0.05)) > 1e-12 || math.Abs(*p.ExpectedDeaths-100) > 1e-9 || math.Abs(p.SMR.Value-1.3) > 1e-12 {
			t.Errorf("%q: got direct %v, expected %v, SMR %v", content, p.Direct.Value, *p.ExpectedDeaths, p.SMR.Value)
		}
	}
	for content, words := range map[string]string{
		"age,population,deaths\n0-64,100,\n65+,50,3\n":                                                   "row 2",
		"age,population,deaths\n0-64,,\n65+,50,3\n":                                                      "row 2",
		"age,population,rate\n0-64,100,3\n65+,50,30\n":                                                   "per",
		"age,population,deaths\n0-64,100,1\n0-14,20,0\n65+,50,3\n":                                       "overlaps",
		"age,population,deaths\n0-64,10,000,1\n65+,50,3\n":                                               "comma",
		"Age Deaths Population\n0-64 30 121 400\n65+ 100 115 750\n":                                      "one figure or two",
		"Age Cases Deaths Population\n0-64 50 30 9000\n65+ 100 2000\n":                                   "fewer cells",
		"Age Population Cases Deaths\n0 9000 30\n1-64 9000 50 30\n65+ 2000 200 100\n":                    "fewer cells",
		"age   population  deaths\n0-64  9000        30\n65+   2000        100\n# ℹ 3 more rows\n":       "left out",
		"age   population  deaths\n0-64  9000        30\n..    ...         ...\n65+   2000        100\n": "left out",
		"category,population,deaths\nSmokers,,\nOthers,50,3\n":                                           "row 2",
		"age,sex,population,deaths\n0-64,1,100,1\n0-64,2,100,1\n":                                        "sex",
	} {
		refused(t, halves+"populations: [{name: X, strata: {file: c.csv}}]\n", 3, words, "c.csv", content)
	}
}

func TestRatesFaults(t *testing.T) {
	for population, words := range map[string]string{
		"population: 15.000, deaths: 5":                              "15 or 15000",
		"deaths: 5":                                                  "set against",
		"population: 100":                                            "no deaths",
		"population: 100, deaths: 1.5":                               "whole",
		"population: 0, deaths: 1":                                   "above 0",
		"average_population: [5, 6], days: 30, deaths: 1":            "daily",
		"population: 100, deaths: 5, causes: [{name: A, deaths: 6}]": "from all",
		"live_births: 10, deaths: 11":                                "live_births",
		"strata: [{age: 0-69, population: 9, deaths: 1}, {age: 70+, population: 9, deaths: 1}]":            "0-69",
		"strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 9}]":                       "for all or for none",
		"strata: [{sex: male, population: 9, deaths: 1}]":                                                  "no label in common",
		"deaths: 9, strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 9, deaths: 1}]": "add up to 2",
		"deaths: 9, strata: [{age: 0-64, population: 70%}, {age: 65+, population: 30%}]":                   "total `population`",
	} {
		refused(t, halves+"populations: [{name: X, "+population+"}]\n", 3, words)
	}
	refused(t, "kind: rates\nbaseline: us\npopulations: [{name: X, population: 9, deaths: 1}]\n", 2, "year")
	refused(t, "populations: [{name: X, population: 9, deaths: 1}]\n", 1, "kind: rates")
}

func TestTruncatedStandardAndFewDeaths(t *testing.T) {
	r := solveAs[*rates.Result](t, `kind: rates
standard: {name: european-2013, ages: 25-34}
populations: [{name: X, years: 2, strata: [{age: 25-29, population: 500, deaths: 1}, {age: 30-34, population: 500, deaths: 4}]}]`)
	if got, want := r.Populations[0].Direct.Value, (6000*0.001+6500*0.004)/12500; math.Abs(got-want) > 1e-15 || !warns(r, "few-deaths") {
		t.Errorf("got %v with %v, want %v and a warning", got, r.Warnings, want)
	}
}

func TestPartOfTheStandard(t *testing.T) {
	const sizesOnly = "kind: rates\nstandard: {strata: [{age: 0-64, population: 80%}, {age: 65+, population: 20%}]}\n"
	for population, words := range map[string]string{
		"strata: [{age: 0-64, population: 100, deaths: 1}]":                                                                             "65+",
		"strata: [{age: 0-39, population: 9, deaths: 1}, {age: 45-64, population: 9, deaths: 1}, {age: 65+, population: 9, deaths: 1}]": "40-44",
		"strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 0, deaths: 0}]":                                         "no people",
	} {
		text := "populations: [{name: X, " + population + "}]\n"
		refused(t, sizesOnly+text, 3, words)
		r := solveAs[*rates.Result](t, halves+text)
		if p := r.Populations[0]; p.Direct != nil || p.SMR == nil || !warns(r, "no-direct-rate") {
			t.Errorf("%s: got %+v with %v, want only an SMR", population, p, r.Warnings)
		}
	}
}

func TestCutStandardCutsEveryFigure(t *testing.T) {
	const cut = `kind: rates
standard: {ages: 20-64, strata: [{age: 0-19, rate: 1%}, {age: 20-64, rate: 2%}, {age: 65+, rate: 9%}]}
populations: [{name: X, `
	r := solveAs[*rates.Result](t, cut+"deaths: 53, strata: [{age: 20-64, population: 100, deaths: 3}, {age: 65+, "+
		"population: 500, deaths: 50}]}]")
	p := r.Populations[0]
	if p.SMR.Value != 1.5 || p.Crude.Value != 0.03 || *p.Deaths != 3 || !warns(r, "strata-outside-ages") {
		t.Errorf("got SMR %v, crude %v and %v deaths, with %v", p.SMR.Value, p.Crude.Value, *p.Deaths, r.Warnings)
	}
	refused(t, cut+"deaths: 53, strata: [{age: 20-64, population: 100}, {age: 65+, population: 500}]}]",
		3, "those ages alone")
	refused(t, cut+"deaths: 53, strata: {file: c.csv}}]", 3, "those ages alone",
		"c.csv", "age,population\n20-64,100\n65+,n/a\n")
	refused(t, cut+"strata: [{age: 65+, population: 500, deaths: 5}]}]", 3, "nobody aged 20-64")
	refused(t, cut+"strata: [{age: 15-64, population: 500, deaths: 5}]}]", 3, "15-19")
}

func TestABandThatOneSexLacks(t *testing.T) {
	const men = `populations: [{name: X, strata: [{age: 0-64, sex: m, population: 900, deaths: 9},
  {age: 65+, sex: m, population: 90, deaths: 9}, `
	for women, words := range map[string]string{
		"{age: 0-64, sex: f, population: 900, deaths: 5}":                                                  "female, 65+",
		"{age: 0-39, sex: f, population: 900, deaths: 5}, {age: 45+, sex: f, population: 900, deaths: 50}": "female, 40-44",
	} {
		text := men + women + "]}]"
		refused(t, "kind: rates\nstandard: {strata: [{age: 0+, population: 1}]}\n"+text, 4, words)
		// Expected deaths need no such band.
		solveAs[*rates.Result](t, "kind: rates\n"+baseline+text)
	}
	solveAs[*rates.Result](t, halves+men+"{age: 0-64, sex: f, population: 9, deaths: 0}, {age: 65+, sex: f, "+
		"population: 0, deaths: 0}]}]")
}

func TestTotalDeathsAgainstRates(t *testing.T) {
	study := func(deaths string) string {
		return "kind: rates\nper: 1000\npopulations: [{name: X, deaths: " + deaths +
			", strata: [{age: 0-64, population: 40000, rate: 2}, {age: 65+, population: 1000, rate: 40}]}]"
	}
	// Rates of 2.4 and 40.4 would be printed so.
	solveAs[*rates.Result](t, study("136"))
	refused(t, study("160"), 3, "come to 120")
	refused(t, study("12"), 3, "come to 120")
}

func TestOpenBands(t *testing.T) {
	const finer = `kind: rates
standard: {strata: [{age: 40-64, population: 300, rate: 1%}, {age: 65-79, population: 120, rate: 3%},
  {age: 80+, population: 40, rate: 9%}]}
`
	for strata, want := range map[string]bool{
		"{age: 40+, population: 900}":                                   true,
		"{age: 40-64, population: 9000}, {age: 65+, population: 300}":   true,
		"{age: 40-64, population: 9000}, {age: 65+, population: 5000}":  false,
		"{age: 40-64, population: 9000}, {age: 65-79, population: 300}": false,
		"{age: 65-79, population: 9000}, {age: 80+, population: 100}":   false,
		"{age: 40-64, population: 9000}, {age: 65+, population: 0}":     false,
	} {
		for _, reference := range []string{"kind: rates\n" + baseline, finer} {
			r := solveAs[*rates.Result](t, reference+"populations: [{name: X, deaths: 50, strata: ["+strata+"]}]")
			if warns(r, "open-band") != want {
				t.Errorf("%s against %s: got %v", strata, reference, r.Warnings)
			}
		}
	}
}

func TestAColumnOfExpectedDeaths(t *testing.T) {
	const (
		fromFile = "populations: [{name: X, strata: {file: c.csv}}]\n"
		sized    = "age,person_years,observed,expected\n0-64,10000,30,12.5\n65+,2000,100,52.5\n"
	)
	for _, content := range []string{sized, "age,Observed deaths,Expected deaths\n0-64,30,12.5\n65+,100,52.5\n"} {
		r := solveAs[*rates.Result](t, "kind: rates\n"+fromFile, "c.csv", content)
		if p := r.Populations[0]; p.SMR.Value != 2 || len(r.Warnings) > 0 || len(r.Readings) != 1 {
			t.Errorf("%q: got an SMR of %v, with %v and %q", content, p.SMR.Value, r.Warnings, r.Readings)
		}
	}
	r := solveAs[*rates.Result](t, halves+fromFile, "c.csv", sized)
	if got := *r.Populations[0].ExpectedDeaths; got != 100 || !warns(r, "expected-unused") {
		t.Errorf("beside a standard with rates, got %v expected and %v", got, r.Warnings)
	}
}

func TestDeathsWhereNobodyIsCounted(t *testing.T) {
	const study = halves + "populations: [{name: X, strata: {file: c.csv}}]\n"
	const rows = "age,population,deaths\n0-64,10000,30\n65-104,2000,99\n"
	r := solveAs[*rates.Result](t, study, "c.csv", rows+"105+,0,1\n")
	got := r.Populations[0].Direct.Value
	if math.Abs(got-(0.8*0.003+0.2*0.05)) > 1e-12 || !warns(r, "deaths-without-people") {
		t.Errorf("got %v with %v", got, r.Warnings)
	}
	refused(t, study, 3, "no people", "c.csv", rows+"105+,0,40\n")
}

func TestOneCauseNeedsRatesForThatCause(t *testing.T) {
	const lung = "age,population,Lung cancer deaths\n0-64,10000,3\n65+,2000,10\n"
	const population = "populations: [{name: X, strata: {file: c.csv}}]\n"
	if r := solveAs[*rates.Result](t, halves+population, "c.csv", lung); !warns(r, "other-event") {
		t.Errorf("against all causes, got %v", r.Warnings)
	}
	const sameCause = "kind: rates\nstandard: {strata: {file: c.csv}}\n"
	if r := solveAs[*rates.Result](t, sameCause+population, "c.csv", lung); len(r.Warnings) > 0 {
		t.Errorf("against the same cause, got %v", r.Warnings)
	}
}
