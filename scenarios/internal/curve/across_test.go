package curve

import (
	"strings"
	"testing"
)

// Each file has survival of 90% at one year and 80% at two.
func TestTimesAcrossThePage(t *testing.T) {
	const arms = "Table 2|Years,0,1,2|Drug,100,70,50|Placebo,100,90,80|No. at risk|Drug,200,140,90|Placebo,100,88,75"
	for text, atRisk := range map[string]float64{
		"Years,1,2|Survival,90,80": 0,
		"Months,0,12,24|Survival (%),100,90,80|At risk,100,88,75|Source: x":    75,
		"Group,1 year,24 months|Surgery,90%,80%":                               0,
		"Years\t1\t2\t3|Expected\t98\t96\t94|Survival\t90 (85-93)\t80 (74-85)": 0,
		"Years,0-1,1-2|At risk,100,88|Cumulative survival,0.9,0.8":             88,
		"survival=Placebo > " + arms:                                           75,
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
	if _, err := typed(arms); err == nil || !strings.Contains(err.Error(), "across the page") {
		t.Errorf("two arms and no choice: got %v", err)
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
