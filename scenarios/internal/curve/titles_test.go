package curve

import (
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
)

func TestATitleCountsWhateverThePeopleAreCalled(t *testing.T) {
	for _, people := range []string{
		"Men", "Colon", "Total", "Stage II", "Patients", "All patients", "Group A", "Cohort 1", "Age 60-69",
		"Treatment", "Exposed", "Region 2", "2005-2009",
	} {
		for _, text := range []string{
			"Relative survival (%)|Years," + people + "|1,90|2,80",
			"Two-year relative survival (%)|Years," + people + "|1,90|2,80",
			"Years," + people + "|1,0.9|2,0.8|Figures are relative survival.",
			"Relative survival (%),1 year,2 years|" + people + ",90,80",
		} {
			f, err := typed(text)
			if err != nil || !passes(f, 2, 0.8) || f.Kind != engine.Relative || !slices.Contains(codes(f), "kind-from-title") {
				t.Errorf("%s: got %v, %v, %v and %v", text, f.Points, f.Kind, f.Warnings, err)
			}
		}
		if f, err := typed("Cumulative mortality (%)|Years," + people + "|1,10|2,20"); err != nil || !passes(f, 2, 0.8) {
			t.Errorf("mortality of %s: got %v and %v", people, f.Points, err)
		}
	}
}

func TestPatientsMayBeCountedUnderATitleOfSurvival(t *testing.T) {
	if _, err := typed("Survival|Years,Patients|1,90|2,80"); err == nil || !strings.Contains(err.Error(), "count people") {
		t.Errorf("got %v", err)
	}
}

func TestATitleThatIsNotFollowedIsWarnedOf(t *testing.T) {
	f, err := typed("Relative survival|Years,Mortality (%)|1,10|2,20")
	if err != nil || !slices.Contains(codes(f), "kind-in-note") {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}

func TestEachPlaceThatSaysRelativeOrNet(t *testing.T) {
	for _, text := range []string{
		"Relative survival by year of diagnosis|Years,Men|1,90|2,80",
		"Relative survival (observed/expected)|Years,Men|1,90|2,80",
		"Relative survival (ratio of observed to expected survival)|Years,Men|1,90|2,80",
		"Table 1: RSR by years since diagnosis|Years,Men|1,90|2,80",
		"survival=3 > Net survival,Stage I,Stage II|1 year,95,90|2 years,92,80",
		"where:Type=Net > Type,Years,Survival (%)|Overall,1,85|Overall,2,70|Net,1,90|Net,2,80",
		"Survival type,Years,Estimate|Relative,1,90|Relative,2,80",
		"Stage,Measure,1 year,2 years|Stage II,Relative,90,80",
	} {
		if f, err := typed(text); err != nil || !passes(f, 2, 0.8) || f.Kind == engine.Overall {
			t.Errorf("%s: got %v, %v and %v", text, f.Points, f.Kind, err)
		}
	}
}

// Each file has overall survival of 80% at two years.
func TestWordsOfATitleThatSayNothingOfItsFigures(t *testing.T) {
	for text, want := range map[string]string{
		"Overall survival (n=1000)|Years,Men|1,90|2,80":                         "",
		"Years,Placebo (n=1000)|1,90|2,80":                                      "",
		"Survival in 1,000 consecutive patients|Years,Men|1,90|2,80":            "",
		"Survival of the first 1000 transplants|Years,OS|1,90|2,80":             "",
		"Survival of 1000 patients|Years,Survival|1,900|2,800":                  "",
		"Years,Cumulative mortality in 1000 patients|1,100|2,200":               "",
		"Overall survival by response|Years,Responders|1,90|2,80":               "",
		"survival=3 > Overall survival (%)|Years,NET G1,NET G2|1,95,90|2,92,80": "kind-in-note",
		"Group,1-year OS,2-year OS|NET,90,80":                                   "kind-in-note",
	} {
		f, err := typed(text)
		if err != nil || !passes(f, 2, 0.8) || f.Kind != engine.Overall || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v, %v, %v and %v", text, f.Points, f.Kind, f.Warnings, err)
		}
	}
}

func TestFewDeathsBesideARoundCohortSizeAreWarnedOf(t *testing.T) {
	f, err := typed("Cumulative mortality in 1000 patients|Years,Men|1,10|2,20")
	if err != nil || !slices.Contains(codes(f), "scale-in-title") {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}
