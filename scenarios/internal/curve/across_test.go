package curve

import (
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
)

const armsAcross = "Table 2|Years,0,1,2|Drug,100,70,50|Placebo,100,90,80|No. at risk|Drug,200,140,90|Placebo,100,88,75"

// Each file has survival of 90% at one year and 80% at two.
func TestTimesAcrossThePage(t *testing.T) {
	for text, atRisk := range map[string]float64{
		"Years,1,2|Survival,90,80": 0,
		"Months,0,12,24|Survival (%),100,90,80|At risk,100,88,75|Source: x":                  75,
		"Group,1 year,24 months|Surgery,90%,80%":                                             0,
		"Years\t1\t2\t3|Expected\t98\t96\t94|Survival\t90 (85-93)\t80 (74-85)":               0,
		"Group,N,1 year,2 years,,Median|Surgery,200,90,80,,6.1":                              0,
		"Years,1,2|Survival (%),90,80|95% CI,88-92,76-83|At risk,88,75":                      75,
		"survival=3 > Diagnosed,1 year,2 years|2005-2009,95,90|2010-2014,90,80":              0,
		"years > Interval,0-1,1-2|Cumulative survival,0.9,0.8":                               0,
		"survival=Placebo > Years,0,1,2|Placebo,100,90,80|At risk,100,88,75|Drug,100,95,88":  75,
		"survival=Drug > Years,0,1,2|Placebo,100,95,88|At risk,100,88,75|Drug,100,90,80":     0,
		"Years,0-1,1-2|At risk,100,88|Cumulative survival,0.9,0.8":                           88,
		"survival=Late > Stage,N,1-year OS,2-year OS|Early,500,97,90|Late,300,90,80":         0,
		"survival=Old > Age group,1 year,2 years|Young,92,85|Old,90,80":                      0,
		"Group\t1-year OS\t2-year OS\t3-year OS|Stage II\t90\t80\t70":                        0,
		"Months     0   12  24|Survival   100 90  80|At risk    100 88  75":                  75,
		"Group,Year 0,Year 1,Year 2|All,100,90,80":                                           0,
		"Stage,1-year OS,2-year OS|2,90,80":                                                  0,
		"survival=65-74 > Age,1-year OS,2-year OS|0-64,92,85|65-74,90,80":                    0,
		"survival=65+ > Age group,1 year,2 years|<65,92,85|65+,90,80":                        0,
		"Stage,1-year (%),2-year (%)|Stage II,90,80":                                         0,
		"Group,1-year mortality (%),2-year mortality (%)|Surgery,10,20":                      0,
		"Sex,Measure,1 year,2 years|Men,Relative survival,92,84|Men,Observed survival,90,80": 0,
		"survival=Placebo > " + armsAcross:                                                   75,
	} {
		f, err := typed(text)
		if err != nil || !passes(f, 1, 0.9) || !passes(f, 2, 0.8) || !strings.Contains(f.Account, "across the page") {
			t.Errorf("%s: got %v, %q and %v", text, f.Points, f.Account, err)
			continue
		}
		got := 0.0
		for _, set := range f.AtRisk {
			got = set.People
		}
		if got != atRisk {
			t.Errorf("%s: %v are last at risk, want %v", text, got, atRisk)
		}
	}
}

func TestTablesAcrossThePageThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		armsAcross: "across the page",
		"Group,1-year OS,2-year PFS|Surgery,90,80":                                    "",
		"Age,60 years,65 years|Survival,90,80":                                        "is age",
		"survival=2 > Stage,1-year OS,2-year OS|1,95,88|2,90,80":                      `as "OS Stage 2"`,
		"Stage,1-year OS,2-year OS|1,95,88|2,90,80":                                   "{survival: OS Stage 1}",
		"Years 1 2 3|Stage 2 90 80 70":                                                "",
		"Group,1-year SMR,2-year SMR|Surgery,9,8":                                     "",
		"Group,1-year conditional survival,2-year conditional survival|Surgery,90,80": "cumulative from entry",
		"Years,1,NA,3|Survival,90,80,70":                                              "across the page",
		"Group,1 year,,2 years,|,n,%,n,%|Surgery,72,90,64,80":                         "unclear",
		",Men,,Women,|Group,1 year,5 years,1 year,3 years|Survival (%),92,70,80,75":   "starts again",
		"Years,Survival (%)|1,92|5,70|1,80|5,45":                                      "starts again",
		"No. alive,1 year,3 years|TAVR,72,60":                                         "count people",
		"Number at risk|Months,0,12,24|TAVR,96,85,70":                                 "count people",
	} {
		if f, err := typed(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v and %v, want %q", text, f.Points, err, want)
		}
	}
}

func TestASubgroupUnderAnotherKindOfSurvival(t *testing.T) {
	for parent, want := range map[string]string{"Relative survival": "kind-in-note", "Overall survival": ""} {
		f, err := typed("survival=Women > Years,1,3|" + parent + ",92,76|Men,90,72|Women,93,80")
		if err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", parent, f.Warnings, err, want)
		}
	}
}

func TestTheCornerOfATurnedTableSaysWhatItsFiguresAre(t *testing.T) {
	for corner, want := range map[string]string{"Relative survival": "kind-from-title", "PFS": "other-event", "Group": ""} {
		f, err := typed(corner + ",1 year,2 years|Drug,90,80")
		if err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", corner, f.Warnings, err, want)
		}
	}
}

func TestATableWithTimesDownThePageIsNotTurned(t *testing.T) {
	for _, text := range []string{
		"survival=2 > Years,Arm 1,Arm 2|1,90,70|2,80,50",
		"Time,Survival,At risk|1 year,90,88|2 years,80,75",
	} {
		f, err := typed(text)
		if err != nil || !passes(f, 2, 0.8) || strings.Contains(f.Account, "across") {
			t.Errorf("%s: got %v, %q and %v", text, f.Points, f.Account, err)
		}
	}
}

func TestWhatElseNamesTheFiguresOfATurnedTable(t *testing.T) {
	for _, text := range []string{
		"Group,1-year relative survival,2-year relative survival|Stage II,90,80",
		"survival=Men > Sex,Measure,1 year,2 years|Men,Relative survival,90,80|Women,Relative survival,94,85",
		"survival=3 > Sex,Kind,1 year,2 years|Men,Observed,88,75|Men,Relative,90,80",
	} {
		if f, err := typed(text); err != nil || !passes(f, 2, 0.8) || f.Kind != engine.Relative {
			t.Errorf("%s: got %v, %v and %v", text, f.Points, f.Kind, err)
		}
	}
}
