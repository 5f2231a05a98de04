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
