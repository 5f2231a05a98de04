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
		"Town,Band,Residents,Deaths\nA,0-64,1,1\nB,0-64,10000,30\nB,65+,2000,100\n":                                                                          ", where: {town: B}, columns: {age: Band, population: 3}",
	} {
		p := solveAs[*rates.Result](t, halves+"populations: [{name: X, strata: {file: c.csv"+options+"}}]\n", "c.csv", content).Populations[0]
		if math.Abs(p.Direct.Value-(0.8*0.003+0.2*0.05)) > 1e-12 || math.Abs(*p.ExpectedDeaths-100) > 1e-9 || math.Abs(p.SMR.Value-1.3) > 1e-12 {
			t.Errorf("%q: got direct %v, expected %v, SMR %v", content, p.Direct.Value, *p.ExpectedDeaths, p.SMR.Value)
		}
	}
	for content, words := range map[string]string{
		"age,population,deaths\n0-64,100,\n65+,50,3\n":             "row 2",
		"age,population,deaths\n0-64,,\n65+,50,3\n":                "row 2",
		"age,population,rate\n0-64,100,3\n65+,50,30\n":             "per",
		"age,population,deaths\n0-64,100,1\n0-14,20,0\n65+,50,3\n": "overlaps",
		"age,population,deaths\n0-64,10,000,1\n65+,50,3\n":         "comma",
		"category,population,deaths\nSmokers,,\nOthers,50,3\n":     "row 2",
		"age,sex,population,deaths\n0-64,1,100,1\n0-64,2,100,1\n":  "sex",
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
		"strata: [{age: 0-64, population: 100, deaths: 1}]":          "65+",
		"strata: [{age: 0-39, population: 9, deaths: 1}, {age: 45-64, population: 9, deaths: 1}, {age: 65+, population: 9, deaths: 1}]": "40-44",
		"strata: [{age: 0-69, population: 9, deaths: 1}, {age: 70+, population: 9, deaths: 1}]":                                         "0-69",
		"strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 9}]":                                                    "for all or for none",
		"strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 0, deaths: 0}]":                                         "no people",
		"strata: [{sex: male, population: 9, deaths: 1}]":                                                                               "no label in common",
		"deaths: 9, strata: [{age: 0-64, population: 9, deaths: 1}, {age: 65+, population: 9, deaths: 1}]":                              "add up to 2",
		"deaths: 9, strata: [{age: 0-64, population: 70%}, {age: 65+, population: 30%}]":                                                "total `population`",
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
