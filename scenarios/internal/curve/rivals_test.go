package curve

import (
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
)

// Many of these names also mean something else in a heading: a population, a limit, an end point.
func TestNoArmIsChosenForItsName(t *testing.T) {
	names := strings.Split("Standard,Intensive,Reference,National,Matched,Control,Placebo,Drug,Low,High,Upper,"+
		"Low risk,Surgery,Exposed,Baseline,Men,Transplant,Cancer,Stage I,A,Patients,Age 60-69,Study,2010,Relapse,Type 1,Type 2", ",")
	for i, one := range names {
		for _, step := range []int{1, 7, len(names) - 1} {
			other := names[(i+step)%len(names)]
			for _, layout := range []string{
				"Years,ONE,OTHER|0,100,100|1,90,95|2,80,88",
				"Years,ONE (%),OTHER (%)|1,95,90|2,88,80",
				"Years,ONE survival,OTHER survival|1,0.95,0.9|2,0.88,0.8",
			} {
				text := strings.NewReplacer("ONE", one, "OTHER", other).Replace(layout)
				if f, err := typed(text); err == nil && len(f.Warnings) == 0 {
					t.Errorf("%s: %s", text, f.Account)
				}
			}
		}
	}
}

func TestAColumnThatMayBeAnArmIsNotPassedOverInSilence(t *testing.T) {
	for headings, isDoubted := range map[string]bool{
		"Conventional survival,Daily survival":   true,
		"Biennial survival,Annual survival":      true,
		"NEC survival,NET survival":              true,
		"Survival,Surgery":                       true,
		"S,M":                                    true,
		"Survival,Net survival":                  false,
		"Survival,Expected survival":             false,
		"Overall survival,Disease-free survival": false,
		"Placebo survival,Placebo net survival":  false,
		"survival=2 > NEC survival,NET survival": false,
	} {
		keys, names, hasKeys := strings.Cut(headings, "> ")
		text := "Years," + headings
		if hasKeys {
			text = keys + "> Years," + names
		}
		f, err := typed(text + "|0,1,1|1,0.9,0.95|2,0.8,0.88")
		if err != nil || !passes(f, 2, 0.8) || (len(f.Warnings) > 0) != isDoubted {
			t.Errorf("%s: got %v, %v and %v", headings, f.Points, f.Warnings, err)
		}
	}
}

func TestANamedArmIsRead(t *testing.T) {
	f, err := typed("survival=Standard > Years,Standard,Intensive|0,100,100|1,90,95|2,80,88")
	if err != nil || !passes(f, 2, 0.8) {
		t.Errorf("got %v and %v", f.Points, err)
	}
}

func TestAnArmsOwnColumnsAreNoRivals(t *testing.T) {
	for _, text := range []string{
		"Years,Placebo,Lower 95% CI,Upper 95% CI|1,90,85,94|2,80,74,85",
		"Years,Placebo,lower,upper|1,0.9,0.85,0.94|2,0.8,0.74,0.85",
		"Years,Placebo,SE|1,0.9,0.02|2,0.8,0.03",
		"Years,Placebo,At risk|0,100,100|1,90,85|2,80,60",
		"Years,Placebo,Expected|1,90,99|2,80,98",
	} {
		if f, err := typed(text); err != nil || !passes(f, 2, 0.8) {
			t.Errorf("%s: got %v and %v", text, f.Points, err)
		}
	}
}

func TestAnArmHasOnlyItsOwnNumbersAtRisk(t *testing.T) {
	for text, want := range map[string]float64{
		"survival=3 > Years,Survival placebo,Survival drug,At risk placebo|0,1,1,100|1,0.9,0.95,50":          0,
		"survival=2 > Years,Survival placebo,Survival drug,At risk placebo|0,1,1,100|1,0.9,0.95,50":          100,
		"survival=3 > Years,Placebo,Aspirin,At risk placebo,At risk aspirin|0,1,1,100,200|1,0.9,0.95,50,120": 200,
		"survival=3 > Years,Men,Women,Men at risk|0,1,1,100|1,0.9,0.95,50":                                   0,
	} {
		f, err := typed(text)
		if got := append(f.AtRisk, engine.RiskSet{})[0].People; err != nil || got != want {
			t.Errorf("%s: got %v and %v, want %v", text, got, err, want)
		}
	}
}

func TestANameThatTwoColumnsShare(t *testing.T) {
	const rows = "|1,0.9,0.95|2,0.8,0.88"
	for text, want := range map[string]string{
		"survival=Survival > Years,Survival,Survival" + rows:               "column-shared-name",
		"survival=Survival > ,Placebo,Drug|Years,Survival,Survival" + rows: "column-shared-name",
		"survival=Placebo > ,Placebo,Drug|Years,Survival,Survival" + rows:  "",
		"survival=2 > Years,Survival,Survival" + rows:                      "",
		"where:Arm=A > Arm,Arm,Years,Survival|A,B,1,0.9|A,B,2,0.8":         "column-shared-name",
	} {
		f, err := typed(text)
		if err != nil || !passes(f, 2, 0.8) || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v, %v and %v, want %q", text, f.Points, f.Warnings, err, want)
		}
	}
}
