package curve

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/heading"
)

// read takes | for the end of a line.
func read(text string, options Options) (File, error) {
	return Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), options)
}

func codes(f File) (list []string) {
	for _, w := range f.Warnings {
		list = append(list, w.Code)
	}
	return list
}

// Each file has survival of 90% at one year and 80% at two, and nothing to warn of.
func TestWaysToWriteOneCurve(t *testing.T) {
	for _, text := range []string{
		"years,Nelson-Aalen|0,0|1,0.10536|2,0.22314",
		"years,log survival|0,0|1,-0.10536|2,-0.22314",
		"years,Cumulative hazard (%)|1,10.536|2,22.314",
		"Figure 3. Cumulative hazard of death|years,y|0,0|1,0.10536|2,0.22314",
		"Risk of death after surgery|years,y|0,1|1,0.9|2,0.8",
		"Excess mortality after surgery|years,survival|0,1|1,0.9|2,0.8",
		",Cumulative|years,hazard|1,0.10536|2,0.22314",
		"Time,Survival|(months),(%)|12,90|24,80",
		"Quarters,1 - survival|4,0.1|8,0.2",
		"years,Survivors per 100000|0,100000|1,90000|2,80000",
		"years,Cumulative deaths per 1000|1,100|2,200",
		"years,Mortality rate (%)|0,0|1,10|2,20",
		"years,Extra care|0,100|1,90|2,80",
		"years,Background therapy|0,100|1,90|2,80",
		"years,Risk|0,0|1,0.1|2,0.2",
		"years,Λ(t)|0,0|1,0.10536|2,0.22314",
		"years,Normal survival,Our series|0,1,1|1,0.99,0.9|2,0.98,0.8",
		"years survival|0,5 0,95|1,0 0,9|2,0 0,8",
		"years,Standard care|0,100|1,90|2,80",
		"years,Type 2 diabetes|1,90|2,80",
		"years,Survival at time t|1,0.9|2,0.8",
		"Years since age 65,Exposed|0,1|1,0.9|2,0.8",
		"years,measure,value|1,Cumulative hazard,0.10536|2,Cumulative hazard,0.22314",
		"years,Dead|1,0.1|2,0.2",
		"years,Survival (%)|1,0.9|2,0.8",
		"years,Mortality (%)|1,10%|2,20%",
		"years,2-year survival|0,1|1,0.9|2,0.8",
		"years,General population,Patients|0,1,1|1,0.99,0.9|2,0.98,0.8",
		"years,Expected,Observed,Relative survival|1,0.99,0.9,0.91|2,0.98,0.8,0.82",
		"years,PFS,OS|1,0.7,0.9|2,0.5,0.8",
		"years,Conditional survival,Cumulative survival|1,0.9,0.9|2,0.889,0.8",
		"years,Number alive,Survival|1,45,0.9|2,40,0.8",
		"years,age,survival|1,61,0.9|2,62,0.8",
		"Year,Years since entry,survival|2011,1,0.9|2012,2,0.8",
		"years,surv,cumhaz,std.err,lower,upper|1,0.9,0.1,0.01,0.88,0.92|2,0.8,0.22,0.02,0.76,0.84",
		",months,Placebo|0,12,0.9|1,24,0.8",
		"Mois;Survie (%)|12;90,0|24;80,0",
		"Time (months)  Survival (%)|12  90|24  80",
		`"months" "surv"|"1" 0 1|"2" 12 0.9|"3" 24 0.8`,
		"years,survival|1,0.9,100|2,0.8,90",
		"Years,Survival % (95% CI)|1,90.0 (85.1-93.4)|2,80.0 (74.2 to 84.7)",
		"Interval,Observed|12 mo,90.0%|24 mo,80.0%",
		"Follow-up,Survival|0,1|1-year,0.9|2-year,0.8",
		"years,n,failure,std.err|1,50,0.1,0.01|2,45,0.2,0.02",
		"Follow-up,Survival|30 days,99%|6 months,95%|1 year,90%|2 years,80%",
		"years,100 - survival (%)|1,10|2,20",
		"years;arm;survival|0,5; A; 0,95|1,0; A; 0,9|2,0; A; 0,8",
		"years survival std.err lower 95% CI upper 95% CI|1 0.9 0.01 0.88 0.92|2 0.8 0.02 0.76 0.84",
		"Years from entry   Proportion still alive|1   0.9|2   0.8",
		"years,survival,arm|1,0.9,A|2,0.8,A",
		"years,survival,censored|0,1,no|0.5,0.95,yes|1,0.9,no|1.5,0.85,yes|2,0.8,no",
		"years,survival|1,0.9|years,survival|2,0.8|Source: Smith, Jones and others, 2019|1 Traced from the figure",
	} {
		f, err := read(text, Options{})
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		for years, want := range map[float64]float64{1: 0.9, 2: 0.8} {
			isThere := func(p engine.Point) bool { return math.Abs(p.Years-years)+math.Abs(p.Survival-want) < 1e-5 }
			if !slices.ContainsFunc(f.Points, isThere) || f.Kind != engine.Overall || len(f.Warnings) > 0 {
				t.Errorf("%s: got %v of kind %v, with %v", text, f.Points, f.Kind, f.Warnings)
			}
		}
	}
}

func TestWhatIsNoCurve(t *testing.T) {
	for text, words := range map[string]string{
		"years,Hazard|1,0.05|2,0.04":                                       "cumulative",
		"years,Mortality rate (%)|1,2|2,3":                                 "cumulative",
		"years,Deaths per 1000 person-years|1,20|2,30":                     "cumulative",
		"years,Conditional survival|1,0.95|2,0.94":                         "cumulative",
		"years,1-year survival|1,0.95|2,0.94|3,0.93":                       "cumulative",
		"years,5-year survival|0,0.7|1,0.69|20,0.6":                        "cumulative",
		"Annual probability of dying|years,y|1,0.02|2,0.03":                "cumulative",
		"years,Cumulative hazard|1,10|2,22":                                "scale",
		"years,Hazard ratio|1,0.9|2,0.8":                                   "ratio",
		"years,Non-cumulative mortality|1,0.02|2,0.03":                     "cumulative",
		"years,Year-on-year survival|1,0.98|2,0.97":                        "cumulative",
		"years,Anzahl|1,85|2,70":                                           "count",
		"Years old,survival|60,1|65,0.9":                                   "age",
		"years,Rural survival,Our series|0,1,1|1,0.9,0.8":                  "columns",
		"years,Population KM,Our series|0,1,1|1,0.9,0.8":                   "columns",
		"years,qx|1,0.02|2,0.03":                                           "cumulative",
		"years,px|1,0.98|2,0.97":                                           "cumulative",
		"years,Treated,Control survival|0,1,1|1,0.9,0.8":                   "columns",
		"years,Deaths|1,5|2,9":                                             "count",
		"years,Cumulative deaths|0,0|1,5|2,9":                              "count",
		"years,At risk|0,100|1,80|2,60":                                    "count",
		"years,Patients|1,80|2,60":                                         "count",
		"years,survival|0,80|1,72|2,60":                                    "count",
		"years,Alive|0,500|1,450|2,400":                                    "count",
		"years,Expected survival|1,0.99|2,0.98":                            "expected",
		"years,Survival A,Survival B|1,0.9,0.8|2,0.8,0.7":                  "columns",
		"years,High dose,Placebo|1,0.9,0.8|2,0.8,0.7":                      "columns",
		"years,Standard care,New drug|1,0.9,0.8|2,0.8,0.7":                 "columns",
		"years,Low risk,Medium risk,High risk|1,0.9,0.8,0.7|2,0.8,0.7,0.6": "columns",
		"years,died|3.2,1|5,0|4.1,0":                                       "patient",
		"years,outcome|0.5,1|1,1|4.1,0":                                    "patient",
		"years,v7|0.5,2|1,1|4.1,1":                                         "patient",
		"id,age,months,status|1,60,12,1|2,70,30,0":                         "patient",
		"Attained age,survival|60,1|65,0.9":                                "age",
		"Year,survival|2010,1|2015,0.9":                                    "calendar",
		"years,y|0,0|1,0.01|2,0.02":                                        "mortality",
		"years,survival,rx|1,0.99,0|3,0.97,0|2,0.98,1|4,0.96,1":            "where: {rx",
		"years,survival,sex|0,1,m|0,1,f|1,0.99,m|1,0.98,f":                 "where: {sex",
		"years,survival,drug|1,0.9,a|1.5,0.8,b|2,0.85,a|2.5,0.78,b":        "where: {drug",
		"arm,years,survival|A,0,1|,2,0.99|,4,0.97|B,0,1|,3,0.98":           "where: {arm",
		"years,survival|0,1|2,0.99|4,0.97|Arm B|0,1|1,0.99|3,0.98":         "row 6",
		"years,survival|1,0.9|3,0.88|5,0.85|1,0.89|2,0.86|4,0.85":          "row 5",
		"A|years,survival|1,0.9|3,0.7||B|years,survival|2,0.8|4,0.6":       "starts again",
		"years,survival|,0.9|2,0.8|3,0.7":                                  "row 2",
		"years,survival|1,|2,0.8|3,0.7":                                    "row 2",
		"years,survival|1 yr,90 pc|2,80|3,70":                              "row 2",
		"years,survival|one,0.9|2,0.8|3,0.7":                               "row 2",
		"years,survival|1,0.9|2,0.8|3 0.7":                                 "row 4",
		"years,survival|1,0.9|2,0.8|End of the study,0.7":                  "row 4",
		"years,survival|1,0.9|2,0.8|3,n/a":                                 "row 4",
		"years,Relative survival|1,0.9|2,0.8|3,0.7|4,-0.2|5,0.6|6,0.5":     "outside",
	} {
		if f, err := read(text, Options{}); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v and %v, want an error with %q", text, f.Points, err, words)
		}
	}
	if _, err := read("1 yr,70|2,65|3,60", Options{Unit: heading.Years}); err == nil {
		t.Error("a first row that cannot be read was taken for a header")
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"years,Freedom from reoperation|1,0.9|2,0.8":           "other-event",
		"years,Cumulative incidence of relapse|1,0.1|2,0.2":    "other-event",
		"years,Cardiovascular mortality|1,0.1|2,0.2":           "other-event",
		"Fig. 2: Disease-free survival|years,surv|1,0.9|2,0.8": "other-event",
		"Relative survival by year|years,percent|1,90|2,80":    "kind-from-title",
		"months,survival|6,100|12,90|24,80":                    "curve-starts-late",
		"years,survival|5,0.9|5.5,0.85|6,0.8|6.5,0.78":         "curve-starts-late",
		"years,survival|0,0.9|1,0.8":                           "curve-starts-low",
		"Years to relapse,survival|1,0.9|2,0.8":                "other-event",
		"years,endpoint,survival|1,PFS,0.9|2,PFS,0.8":          "other-event",
		"years,Death|0,100|1,90|2,80":                          "curve-from-shape",
		"years,Yearly survival|0,1|1,0.9|2,0.8":                "curve-from-shape",
		"years,Weekly paclitaxel|0,1|1,0.9|2,0.8":              "curve-from-shape",
		"years,Survival in matched patients|0,1|1,0.9|2,0.8":   "column-not-observed",
		"years,Standard|0,1|1,0.9|2,0.8":                       "column-not-observed",
		"years,Drug survival|0,1|1,0.9|2,0.8":                  "other-event",
		"years,Reference arm|0,1|1,0.9|2,0.8":                  "column-not-observed",
		"years,Alive|0,100|1,90":                               "curve-of-counts",
		"years,survival|1,0.9|1.1,0.93|2,0.8":                  "curve-jitter",
	} {
		if f, err := read(text, Options{}); err != nil || !slices.Equal(codes(f), []string{want}) {
			t.Errorf("%s: got %v and %v, want %s", text, f.Warnings, err, want)
		}
	}
}

func TestKinds(t *testing.T) {
	for column, want := range map[string]engine.SurvivalKind{
		"Relative survival (%)":         engine.Relative,
		"Ederer II":                     engine.Relative,
		"Survie nette":                  engine.Net,
		"Cancer-specific survival":      engine.CauseSpecific,
		"Age-standardised net survival": engine.Net,
	} {
		f, err := read("years,"+column+"|1,101.5|2,95|3,99", Options{})
		if err != nil || f.Kind != want || f.Points[1].Survival != 1.015 || f.Points[3].Survival != 0.99 {
			t.Errorf("%s: got %v of kind %v, and %v", column, f.Points, f.Kind, err)
		}
	}
}

func TestOneArmOfSeveral(t *testing.T) {
	const arms = "years,surv,strata|0,1,A|1,0.97,A|0,1,B|2,0.9,B"
	f, err := read(arms, Options{Where: map[string]string{"strata": "b"}})
	want := `was read as a curve through 2 points, joined by straight lines: column 1 ("years") is time since entry, ` +
		`in years; column 2 ("surv") is survival, as a fraction; column 3 ("strata") is "b" in the rows that were kept.`
	if err != nil || f.End() != 2 || f.Account != want {
		t.Errorf("got %v and %v, read as: %s", f.Points, err, f.Account)
	}
	_, err = read(arms, Options{Where: map[string]string{"strata": "C"}})
	if err == nil || !strings.Contains(err.Error(), `"A", "B"`) {
		t.Errorf("got %v, want the values that there are", err)
	}
}

func TestTablesOfDeaths(t *testing.T) {
	// Ten people: one dies at 1, one leaves at 2, and two die at 3.
	wantPoints := []engine.Point{
		{Survival: 1}, {Years: 1, Survival: 1}, {Years: 1, Survival: 0.9}, {Years: 2, Survival: 0.9},
		{Years: 3, Survival: 0.9}, {Years: 3, Survival: 0.675},
	}
	wantRisk := []engine.RiskSet{{People: 10}, {Years: 1, People: 9}, {Years: 2, People: 9}, {Years: 3, People: 6}}
	for _, header := range []string{"years,n.risk,n.event,estimate", "Time (years),Beg. Total,Fail,Survivor function"} {
		f, err := read(header+"|1,10,1,0.9|2,9,0,0.9|3,8,2,0.675", Options{})
		if err != nil || !f.Steps || !slices.Equal(f.Points, wantPoints) || !slices.Equal(f.AtRisk, wantRisk) {
			t.Errorf("%s: got %v with %v at risk, and %v", header, f.Points, f.AtRisk, err)
		}
	}

	// These count the people left after each death, and the deaths so far.
	left, err := read("years,Survival,Number Failed,Number Left|1,0.9,1,9|2,.,1,8|3,0.7875,2,7|4,0.675,3,6", Options{})
	wantRisk = []engine.RiskSet{{People: 10}, {Years: 1, People: 9}, {Years: 3, People: 7}, {Years: 4, People: 6}}
	if err != nil || !left.Steps || !slices.Equal(left.AtRisk, wantRisk) {
		t.Errorf("got steps %v with %v at risk, and %v", left.Steps, left.AtRisk, err)
	}

	// A summary at whole years has the same columns, but its deaths came between the rows.
	f, err := read("years,n.risk,n.event,survival|1,85,10,0.898|2,70,9,0.801", Options{})
	want := []engine.RiskSet{{Years: 1, People: 85}, {Years: 2, People: 70}}
	if err != nil || f.Steps || !slices.Equal(f.AtRisk, want) {
		t.Errorf("got steps %v with %v at risk, and %v", f.Steps, f.AtRisk, err)
	}
}

func TestNumbersAtRiskInRowsOfTheirOwn(t *testing.T) {
	f, err := read("years,survival,No. at risk|0,1,200|0.7,0.9,|1.9,0.8,|2.5,0.7,|1,,170|2,,140", Options{})
	want := []engine.RiskSet{{People: 200}, {Years: 1, People: 170}, {Years: 2, People: 140}}
	if err != nil || f.Steps || !slices.Equal(f.AtRisk, want) {
		t.Errorf("got steps %v with %v at risk, and %v", f.Steps, f.AtRisk, err)
	}
}

func TestAnEmptyColumnOfNumbersAtRisk(t *testing.T) {
	_, err := read("years,survival|1,0.9|2,0.8", Options{Columns: map[string]string{"at_risk": "3"}})
	if err == nil || !strings.Contains(err.Error(), "no numbers at risk") {
		t.Errorf("got %v", err)
	}
}
