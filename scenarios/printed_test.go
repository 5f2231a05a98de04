package scenarios

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/rates"
)

func withAge(age string) string {
	return "cohort:\n  size: 500\n  male: 60%\n  age: " + age + "\n" + baseline + oneRow
}

func withRow(row string) string { return base + "observed: [{" + row + "}]\n" }

func TestAgesAsPapersPrintThem(t *testing.T) {
	for full, printed := range map[string][]string{
		"{mean: 74, sd: 14}": {
			"74 ± 14", "74±14", "74 +/- 14 years", "74 (SD 14)", "74 years (s.d. = 14)", "mean 74, SD 14", "74,0 (± 14,0)",
			"888 ± 168 months", "888 months (SD 168)", "888 (SD 168) months", "74 (SD 14) years", "27028.5 ± 5113.5 days",
		},
		"{median: 62, iqr: [54, 71]}":           {"62 (IQR 54-71)", "median 62 years [IQR, 54 to 71]", "{median: 62, iqr: 54–71}", "744 mo (IQR 648-852)"},
		"{median: 62, range: [22, 91]}":         {"median 62 (range 22-91)"},
		"{mean: 62.4, sd: 11, range: [18, 95]}": {"62·4 ± 11 (range 18-95)", "62.4 (SD 11; range, 18 to 95 years)"},
		"0.5":                                   {"6 months", "0 years 6 months"},
		"{median: 9, range: [0.5, 17]}": {
			"{median: 9 years, range: [6 months, 17 years]}", "{median: 9, range: 6 months to 17 years}",
			"{median: 9, range: 6 months-17 years}", "median 9 years (range 6 months to 17 years)",
		},
		"{bands: {18-59: 200, 60-90: 300}}": {"{bands: {18-59: 200 (40%), 60-90: 300 (60%)}}", "{bands: {18-59: 200 (40.0), 60-90: 300 (60.0)}}"},
		"{bands: {18-59: 3, 60-90: 497}}":   {"{bands: {18-59: 3 (<1%), 60-90: 497 (99%)}}"},
		"{mean: 62, sd: 0.75}":              {"62 years ± 9 months", "{mean: 62 years, sd: 9 months}"},
		"{median: 2.5, iqr: [1, 5]}":        {"{median: 30 months, iqr: [12 months, 5 years]}", "{median: 30 mo, iqr: 12-60 mo}"},
		"{median: 62, iqr: [53.5, 70.5]}":   {"{median: 62, iqr: 17}", "{median: 62 years, iqr: 204 months}"},
		"{mean: 62, sd: 10}":                {"{mean: 62, iqr: [55, 68.4898]}", "mean 62 (IQR 55-68.4898)", "{mean: 62, iqr: 13.4898}"},
		"{mean: 64.6}":                      {"mean 64.6 years"},
		"65+":                               {`">=65"`, "≥ 65", "65 and over"},
	} {
		for _, age := range printed {
			sameAs(t, withAge(full), withAge(age))
		}
	}
}

func TestAmbiguousAgesAreRefusedWithBothReadings(t *testing.T) {
	for age, words := range map[string]string{
		"62 (54-71)":                         "iqr: [54, 71]} or {median: 62, range: [54, 71]}",
		"62 (range 22-91)":                   "could give a mean or a median",
		"{mean: 7 months}":                   "leaves no room for the SD",
		"{mean: 62, se: 0.4}":                "not a standard error",
		"{median: 4, iqr: 9}":                "give both quartiles",
		"{mean: 62 years, sd: 70 years}":     "past 60 years",
		"about 62 or so":                     "write it as 62 ± 11",
		"median 8 (range 6 months-17 years)": "mixes months and years",
		"median 8 (range 6 months-17)":       "only one limit",
		"over 6 months":                      "no upper limit",
		"{median: 30 months, iqr: [12, 60]}": "iqr has no unit",
		"{mean: 30, sd: 12 months}":          "mean has no unit",
		"{mean: 62 ± 11 years}":              "not a number",
		"{mean: 30 months, sd: 12}":          "sd has no unit",
		"{median: 3, range: [1, 59 months]}": "each its unit",
		"62 (11)":                            "if it is a standard error",
		"62 (SE 0.4)":                        "if it is a standard error",
	} {
		refused(t, withAge(age), 4, words)
	}
}

func TestCohortsAsPapersPrintThem(t *testing.T) {
	const rest = ", age: 74 ± 14}\nbaseline: us\n" + oneRow
	sameAs(t, "cohort: {size: 4537, male: 43%, entry: [1994, 2003]"+rest,
		"cohort: {size: 4,537, female: 57%, entry: 1994-2003"+rest,
		"cohort: {size: 4 537, male: 43%, female: 57%, entry: 1994–03"+rest,
		"cohort: {size: \"4,537\", female: 0.57, entry: 1994 to 2003"+rest,
		"cohort: {size: 4537, male: 43%, entry: January 1994 to December 2003"+rest,
		"cohort: {size: 4537, male: 43%, entry: \"Sept. 1, 1994 - 31 Mar 2003\""+rest)
	sameAs(t, "cohort: {size: 1200, male: 60%, entry: 2000"+rest,
		"cohort: {size: 1200, male: 720 (60%), entry: 2000"+rest,
		"cohort: {size: 1200, male: 720 (60.0), entry: 2000"+rest,
		"cohort: {size: 1200, male: 720, female: 480, entry: 2000"+rest,
		"cohort: {size: 1200, male: 60, female: 40, entry: 2000"+rest,
		"cohort: {size: 1200, male: 1.5:1, entry: 2000"+rest,
		"cohort: {size: 1200, female: 480:720, entry: 2000"+rest,
		"cohort: {size: 1200, female: 40% (n = 480), entry: 2000"+rest)
	if _, err := solveText(t, "cohort: {size: 1200, male: 720, female: 40, entry: 2000"+rest); err == nil {
		t.Error("a count of men was read beside a percent of women")
	}
	refused(t, "cohort: {size: 1200, male: 60 (720), entry: 2000"+rest, 1, "not a number")
	refused(t, "cohort: {male: 50%, female: 60%, entry: 2000"+rest, 1, "add up to 110%")
	refused(t, "cohort: {male: 50%, entry: 2010-03"+rest, 1, "seems to be a month")
}

func TestRowsAsPapersPrintThem(t *testing.T) {
	for full, printed := range map[string][]string{
		"years: 5, survival: 75%, ci: [70%, 80%]": {
			"years: 5, survival: 75%, ci: 70-80%", "years: 5, survival: 75%, ci: [70, 80]", "years: 5, survival: 75%, ci: 70% to 80%",
			"years: 5, survival: 75% (70-80)", "years: 5, survival: 75% (70−80)",
			`years: 5, survival: "75% [95% CI: 70%, 80%]"`,
		},
		"years: 5, survival: 75%, se: 2.1%":          {"years: 5, survival: 75%, se: 2.1", "years: 5, survival: 75%, se: 0.021", "years: 5, survival: 75% (SE 2.1)"},
		"years: 5, edr: 0.012":                       {"years: 5, edr: 1,200 per 100,000", "years: 5, edr: 1200 per 100.000"},
		"median: 3.25 years, ci: [2.5, 4]":           {"median: 3 years 3 months, ci: [2.5, 4]", "median: 39 months (95% CI 30-48)"},
		"days: 364, survival: 75.5%, ci: [70%, 80%]": {"weeks: 52, survival: 75·5%, ci: 70·0–80·0"},
		"years: 9, died: 37, expected: 25.1":         {"died: 37, expected: 25.1, person_years: 4500"},
		"median: 3 years, ci: [2.5, 4]":              {"median: 36 months, ci: 30-48", "median: {months: 36}, ci: [30 mo, 4 yr]"},
		"median: 3 years, ci: [2, 4.5]":              {"median: 3 years, ci: [2, not reached]", "median: 3 years, ci: [2, NR]"},
		"years: 8, smr: 2.89, ci: [2.5, 3.3]":        {"years: 8, smr: 289%, ci: [250, 330]", "mean_follow_up: 96 months, hazard_ratio: 2.89, ci: 2.5–3.3", "years: 8, smr: 2.89 (95% CI 2.5-3.3; P<0.001)"},
		"died: 50, person_years: 2100":               {"died: 50, person_years: 2,100", "mortality: 10%, mean_follow_up: 4.2 ± 3.1 years", "rate: 2.38 per 100, mean_follow_up: 4.2 years"},
		"died: 50, median_follow_up: 50 months":      {"died: 50, median_follow_up: 50 months (IQR 20-70)"},
		"years: 5, survival: 75%":                    {"years: 5, survival: 375/500 (75%)", "years: 5, survival: 75% (375/500)"},
		"years: 5, mortality: 25.0%":                 {"years: 5, mortality: 125/500 (25·0%)", "years: 5, mortality: 125 (25.0%)"},
		"years: 5, rate: 0.032":                      {"years: 5, rate: 3.2% per year", "years: 5, rate: 3.2%/patient-year"},
		"years: 5, died: 125":                        {"years: 5, died: 125 (25%)", "years: 5, died: 25% (n = 125)"},
		"died: 125, mean_follow_up: 4 years":         {"died: 125 (25%), mean_follow_up: 4 years"},
		"years: 5, edr: 0.012, ci: [0.008, 0.016]":   {"years: 5, edr: 12 (8-16) per 1000", "years: 5, edr: 12/1000 (8-16)"},
		"died: 120, person_years: 2000": {
			"died: 120, rate: 60 per 1000", "died: 120 (24%), rate: 6 per 100 person-years (95% CI 5-7.2)",
			"rate: 60 per 1000 (50-72), person_years: 2000", "died: 120, rate: 61 per 1000, mean_follow_up: 4 years",
		},
		"years: 6, died: 120, person_years: 2000": {"years: 6, rate: 60 per 1000, ci: [50, 72], person_years: 2000"},
		"years: 5, died: 36, expected: 24": {
			"years: 5, died: 36, smr: 1.5", "years: 5, expected: 24, smr: 150%", "years: 5, died: 36, expected: 24, smr: 1.5",
		},
		"years: 5, smr: 1.5, ci: [1.1, 2]": {"years: 5, died: 36, smr: 1.5 (1.1-2)"},
		"years: 5, smr: 2.5":               {"years: 5, smr: +150%"},
		"median: 1156 days":                {"median: 1,156 days"},
	} {
		for _, row := range printed {
			sameAs(t, withRow(full), withRow(row))
		}
	}
}

func TestAmbiguousRowsAreRefused(t *testing.T) {
	for row, words := range map[string]string{
		"years: 5, mortality: 30%, ci: 27-33%, median_follow_up: 3 years": "median_follow_up does not go",
		"years: 8, smr: 289":                 "289% or 2.89",
		"years: 5, died: 600, expected: 300": "more than the cohort's size",
		"years: 1, died: 90, expected: 18}, {years: 5, died: 80, expected: 60": "died: 170, expected: 78",
		"years: 5, edr: 1.200 per 100.000":                                     "write 1.200 as 1200",
		"years: 5, edr: 1.200 per 100 000":                                     "write 1.200 as 1200",
		"years: 5, survival: 1.050/1400":                                       "write 1.050 as 1050",
		"years: 5, rate: 370/12.450":                                           "point marks thousands",
		"median: 1.157 days":                                                   "1157 days",
		"days: 1.826, survival: 75%":                                           "1826 days",
		"median: 38 months (12-60)":                                            "95% limits",
		"years: 5, survival: 75% (90% CI 70-80)":                               "95% limits",
		"years: 5, survival: 75 (2.1%)":                                        "95% limits",
		"years: 5, survival: 75% (2.1)":                                        "95% limits",
		"years: 5, survival: 75% ± 2%":                                         "what its margin is",
		"median: 38":                                                           "38 months or 38 years",
		"died: 50, mean_follow_up: 42":                                         "42 months or 42 years",
		"years: 38 months, survival: 50%":                                      "is given in months",
		"years: 5, relative_survival: 62":                                      "62%",
		"years: 5, edr: 12":                                                    "12 per 1000",
		"years: 1-5, survival: 75%":                                            "but an interval",
		"years: 2, months: 6, survival: 75%":                                   "months: 30",
		"died: 0, rate: 0 per 1000":                                            "add `person_years`",
		"years: 5, died: 0, smr: 0":                                            "add `expected`",
		"died: 600, rate: 60 per 1000":                                         "died 600 is more",
		"median: not reached":                                                  "at a fixed time",
		"years: 5, relative_survival: 125%":                                    "would leave",
	} {
		refused(t, withRow(row), 3, words)
	}
}

func TestSlipsThatTheParserWarnsOf(t *testing.T) {
	for text, code := range map[string]string{
		withRow("died: 300, person_years: 12.450"):                                  "point-for-thousands",
		withRow("smr: 1.5, person_years: 2.450"):                                    "point-for-thousands",
		withRow("years: 5, died: 150, expected: 1.234"):                             "point-for-thousands",
		withRow("years: 5, died: 125 (29.3%)"):                                      "count-against-percent",
		withRow("years: 5, mortality: 125/500 (29.3%)"):                             "count-against-percent",
		withRow("died: 125 (35%), mean_follow_up: 4 years"):                         "count-against-percent",
		withRow("years: 5, rate: 30%"):                                              "rate-or-share",
		withRow("years: 5, mortality: 30%, mean_follow_up: 3 years"):                "share-or-estimate",
		withRow("years: 5, mortality: 12/65"):                                       "fraction-against-size",
		withRow("years: 5, mortality: 100/400"):                                     "fraction-against-size",
		withRow("died: 150, expected: 100, person_years: 2500"):                     "excess-against-ratio",
		"cohort: {size: 1200, male: 480/720, age: 60}\n" + baseline:                 "fraction-against-size",
		withRow("years: 5, smr: 1.5%"):                                              "ratio-or-percent",
		withRow("years: 5, relative_survival: 62%, se: 0.2"):                        "se-or-points",
		withRow("years: 1, smr: 3}, {years: 5, smr: 1.5"):                           "ratios-from-entry",
		withAge("{bands: {18-49: 200, 50-59: 150, 70-90: 150}}"):                    "bands-gap",
		withAge("{bands: {18-49: 200, 50-59: 150}}"):                                "bands-against-size",
		withAge("{bands: {18-49: 200 (30%), 50-59: 300 (45%)}}"):                    "count-against-percent",
		withRow("years: 5, survival: 120/200 (60%)"):                                "fraction-against-size",
		"cohort: {size: 1200, male: 480/720 (67%), age: 60}\n" + baseline:           "fraction-against-size",
		withRow("years: 1, died: 50}, {years: 3, died: 100}, {years: 5, died: 150"): "deaths-by-period",
		withRow("years: 1, rate: 0.08}, {years: 5, rate: 0.04"):                     "rates-from-entry",
		withRow("died: 120, rate: 40 per 1000, person_years: 2000"):                 "figures-disagree",
		withRow("rate: 6 per 1000 (5-7.2), person_years: 2000"):                     "figures-disagree",
		withRow("years: 5, died: 36, expected: 24, smr: 2"):                         "figures-disagree",
		withAge("{mean: 62, iqr: [54, 71]}"):                                        "sd-from-quartiles",
		withAge("{median: 62, iqr: 17}"):                                            "quartiles-assumed",
		base + "models: [{use: constant-mr, given: {r: 250}}]":                      "model-scale",
		base + "models: [{use: declining-mr, given: {r: 250}}]":                     "model-scale",
		base + "models: [{use: constant-mr, given: {r: +150%}}]":                    "model-scale",
		base + "models: [{edr: 5}]":                                                 "model-scale",
		withAge("8 months (IQR 7-9)"):                                               "infant-ages",
		"cohort: {size: 1200, male: 480 (60%), age: 60}\n" + baseline:               "count-against-percent",
	} {
		if !warns(solveAs[*engine.Result](t, text), code) {
			t.Errorf("%q has no warning %s", text, code)
		}
	}
}

func TestFiguresThatAgreeDrawNoDoubt(t *testing.T) {
	for row, code := range map[string]string{
		"years: 5, rate: 3% a year":                                 "rate-or-share",
		"mortality: 30%, mean_follow_up: 3 years, longest: 5 years": "share-or-estimate",
		"years: 5, survival: 370/490":                               "fraction-against-size",
		"years: 1, died: 50}, {years: 3, died: 40":                  "deaths-by-period",
		"years: 1, died: 50}, {years: 3, died: 100, withdrawn: 0":   "deaths-by-period",
		"died: 120, rate: 60 per 1000 (50-72), person_years: 2010":  "figures-disagree",
		"years: 5, survival: 2/3":                                   "fraction-against-size",
		"died: 500, mean_follow_up: 1.5 d, longest: 4 days":         "point-for-thousands",
	} {
		if warns(solveAs[*engine.Result](t, withRow(row)), code) {
			t.Errorf("%q has the warning %s", row, code)
		}
	}
}

func TestLimitsOfAgeInMonths(t *testing.T) {
	result := solveAs[*engine.Result](t, withAge("6-59 months"))
	if g := result.Groups[0]; math.Abs(g.AgeMean-2.75) > 1e-9 || math.Abs(g.AgeSD-4.5/math.Sqrt(12)) > 1e-9 {
		t.Errorf("got %v ± %v, want the mean and SD of an even spread from 0.5 to 5", g.AgeMean, g.AgeSD)
	}
	if !warns(result, "age-mean-assumed") {
		t.Error("the even spread has no warning")
	}
}

func TestAModelMayBeAFigureWithItsUnit(t *testing.T) {
	for _, pair := range []string{
		"{mr: 2, edr: 0.012}, {mr: 200%, edr: 12 per 1000}",
		"{mr: 2.5}, {mr: +150%}",
		"{edr: 3*exp(-t/0.5)}, {edr: 3*exp(-t/tau), given: {tau: 6 months}}",
		"{mr: 20*2, edr: 0%}, {use: constant-mr, given: {r: 4000%}}",
	} {
		result := solveAs[*engine.Result](t, base+"models: ["+pair+"]\n")
		got, want := result.Models[1].Groups[0].Horizons[0].Survival, result.Models[0].Groups[0].Horizons[0].Survival
		if got != want || warns(result, "model-scale") {
			t.Errorf("%s: got a survival of %v, want %v, with the warnings %v", pair, got, want, result.Warnings)
		}
	}
}

func TestAScaleWithAPlusSignIsAnIncrease(t *testing.T) {
	scaled := func(scale string) string {
		return people + "baseline: {table: us, year: 2010, scale: " + scale + "}\n" + oneRow
	}
	sameAs(t, scaled("120%"), scaled("+20%"))
}

func TestRatesByPeriodAreAveragedInTheirWarning(t *testing.T) {
	rows := withRow("years: 1, edr: 80 per 1000}, {years: 10, edr: 18 per 1000}, {years: 5, edr: 25 per 1000")
	const want = "`edr: 27 per 1000`" // (80 + 4·25 + 5·18) / 10
	hasAverage := func(w engine.Warning) bool { return strings.Contains(w.Message, want) }
	if warnings := solveAs[*engine.Result](t, rows).Warnings; !slices.ContainsFunc(warnings, hasAverage) {
		t.Errorf("got %v, want %s", warnings, want)
	}
}

func TestABareDiscountThatMayBeAPercentIsRefused(t *testing.T) {
	refused(t, base+oneRow+"life_years: {discount: 0.25}", 4, "write 0.25% or 0.0025")
}

func TestAPeriodOfRatesInMonths(t *testing.T) {
	result := solveAs[*rates.Result](t, "kind: rates\npopulations: [{name: a, population: 1000, deaths: 5, months: 6}]")
	if got := *result.Populations[0].PersonYears; got != 500 {
		t.Errorf("got %v person-years, want 500", got)
	}
}

func TestCountries(t *testing.T) {
	in := func(country string) string {
		return people + "baseline: {country: " + country + ", year: 2005}\n" + oneRow
	}
	sameAs(t, in("South Korea"), in("KR"), in("kor"), in("Republic of Korea"))
	sameAs(t, in("Norway"), in("NO")) // which YAML 1.1 reads as false
	refused(t, in("Denmrak"), 2, "did you mean Denmark?")
	refused(t, in("Scotland"), 2, "United Kingdom")
	if !warns(solveAs[*engine.Result](t, in("USA")), "national-table") {
		t.Error("the built-in US table is not pointed to")
	}
	const claimant = "individuals: [{age: 50, sex: male, baseline: {country: UK}, year: 2023, calendar: true}]"
	if warns(solveAs[*engine.Result](t, in("Norway")+claimant), "national-table") {
		t.Error("a table with no projections is advised for a person who follows the calendar")
	}
}

const stages = people + baseline + `groups:
  - {name: early, cohort: {size: 300}, observed: [{years: 5, survival: 85%}]}
  - {name: late, cohort: {size: 200}, observed: [{years: 5, survival: 40%}]}
  - {name: other}
`

func TestWhichModelsAreFittedByGroup(t *testing.T) {
	const (
		byGroup = "models: [{use: constant-edr, by_group: true}]\n"
		late    = "individuals: [{age: 60, sex: male, group: late}]\n"
	)
	shared := base + oneRow + "groups: [{name: a}, {name: b, cohort: {male: 10%}}]\n"
	for text, want := range map[string][]string{
		stages + "models: [constant-edr]\n":        {""},
		stages + "models: [constant-edr]\n" + late: {""},
		stages + byGroup:                           {"early", "late"},
		stages + late:                              slices.Repeat([]string{"early", "late"}, 4),
		stages + byGroup + "individuals: [{age: 60, sex: male, group: other}]\n": {"early", "late", ""},
		shared + "models: [constant-edr, {name: fixed, edr: 0.01}]\n":            {"a", "b", ""},
	} {
		var got []string
		for _, m := range solveAs[*engine.Result](t, text).Models {
			got = append(got, m.Group)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got fits to %q, want %q", text, got, want)
		}
	}
}

func TestAPersonIsRatedFromTheirOwnGroup(t *testing.T) {
	const person = "individuals: [{age: 60, sex: male, group: late}]\n"
	split := solveAs[*engine.Result](t, stages+person)
	got, want := split.Models[1].Parameters[0].Value, split.Groups[1].Horizons[0].Observed.EDR
	if math.Abs(got-want) > 1e-9 {
		t.Errorf("the fit to the late stage has %v, and that group %v", got, want)
	}
	if len(split.Models[0].Individuals) != 0 || len(split.Models[1].Individuals) != 1 {
		t.Error("the person is not listed under their own group alone")
	}
	if !warns(solveAs[*engine.Result](t, stages+person+"models: [constant-edr]\n"), "rated-from-all") {
		t.Error("a rating from the joint fit has no warning")
	}
}
