package doubt_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/internal/check"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/models"
)

func TestMain(m *testing.M) { check.Seeded(m) }

// ordinary returns a study that deserves no warning.
func ordinary() *engine.Study {
	study := &engine.Study{Groups: []engine.Group{{
		Cohort:   engine.Cohort{Size: 900, Male: 0.6, Natural: true, FirstEntry: 2001, LastEntry: 2005},
		Baseline: engine.Baseline{{Table: check.Builtin("us"), Year: 2005, Share: 1, Scale: 1}},
		Observed: engine.Survivals{{Years: 5, Survival: 0.8, Unit: 0.01}},
	}}}
	setAges(&study.Groups[0], engine.MeanAndSD{Mean: 62, SD: 11})
	return study
}

func setAges(g *engine.Group, form engine.Ages) { g.Cohort.MaleAges, g.Cohort.FemaleAges = form, form }

func warnings(study *engine.Study) []string {
	var codes []string
	for _, w := range check.Must(engine.Solve(study)).Warnings {
		codes = append(codes, w.Code)
	}
	return codes
}

func TestAnOrdinaryStudyGetsNoWarning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		study := ordinary()
		g := &study.Groups[0]
		g.Cohort.Size = float64(rapid.IntRange(30, 50_000).Draw(t, "size"))
		setAges(
			g,
			engine.MeanAndSD{
				Mean: rapid.Float64Range(35, 80).Draw(t, "mean"),
				SD:   rapid.Float64Range(4, 14).Draw(t, "sd"),
			},
		)
		survival := float64(rapid.IntRange(10, 97).Draw(t, "survival")) / 100
		followed := g.Cohort.Size * rapid.Float64Range(0.2, 1).Draw(t, "share followed")
		g.Observed = engine.Survivals{{
			Years:    rapid.SampledFrom([]float64{30 / 365.25, 0.5, 1, 2, 3, 5, 10}).Draw(t, "years"),
			Survival: survival,
			SE:       new(math.Sqrt(survival * (1 - survival) / followed)),
			Unit:     0.01,
		}}
		if codes := warnings(study); len(codes) > 0 {
			t.Fatalf("it warns of %v", codes)
		}
	})
}

func TestEachSlipGetsItsWarning(t *testing.T) {
	fading := engine.Survivals{{Years: 1, Survival: 0.7}, {Years: 3, Survival: 0.65}, {Years: 5, Survival: 0.6}}
	constant := []*models.Model{check.Model("d", "", "d")}
	for code, slip := range map[string]func(*engine.Study, *engine.Group){
		"sd-is-error": func(_ *engine.Study, g *engine.Group) { setAges(g, engine.MeanAndSD{Mean: 62, SD: 0.4}) },
		"mean-as-age": func(_ *engine.Study, g *engine.Group) { setAges(g, engine.ExactAge(62.3)) },
		"months-as-years": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 24, Survival: 0.8}}
		},
		"precision-against-size": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 5, Survival: 0.8, SE: new(0.001)}}
		},
		"follow-up-as-time": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.LifeTable{{Years: 4.2, Entered: 900, Died: 200}}
		},
		"limits-no-width": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 5, Survival: 0.8, Limits: &engine.Limits{Low: 0.8, High: 0.8}}}
		},
		"expected-against-table": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Figures{engine.ExpectedDeaths{Years: 5, Died: 600, Expected: 500}}
		},
		"rate-as-hazard": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 25, Survival: 0.25, AsRate: true}}
		},
		"mean-needs-ratio": func(_ *engine.Study, g *engine.Group) {
			g.Observed = engine.Figures{engine.MeanSurvival{Years: 1.6}}
		},
		"expected-unsure": func(_ *engine.Study, g *engine.Group) {
			setAges(g, engine.MeanAndSD{Mean: 55, SD: 15})
			g.Observed = engine.PersonTime{Died: 0.85 * g.Cohort.Size, PersonYears: 1.4 * g.Cohort.Size}
		},
		"open-band-even": func(_ *engine.Study, g *engine.Group) {
			under, _ := grid.ParseAge("<70")
			over, _ := grid.ParseAge("70+")
			within := &engine.Limits{Low: 43, High: 97}
			setAges(g, engine.Bands{Ages: []grid.Age{under, over}, Shares: []float64{0.6, 0.4}, Range: within})
		},
		"range-as-quartiles": func(_ *engine.Study, g *engine.Group) {
			setAges(g, engine.Quartiles{Lower: 28, Median: 62, Upper: 85})
		},
		"name-against-cohort": func(_ *engine.Study, g *engine.Group) { g.Name = "Women" },
		"coarse-rounding": func(s *engine.Study, g *engine.Group) {
			g.Cohort.Size = 5000
			g.Observed = engine.Survivals{
				{Years: 0.2, Survival: 0.99, Unit: 0.01}, {Years: 0.5, Survival: 0.98, Unit: 0.01}, {Years: 1, Survival: 0.97, Unit: 0.01},
			}
			s.Models = []*models.Model{check.Model("a + b*t", "", "a", "b")}
		},
		"shared-size": func(_ *engine.Study, g *engine.Group) { g.SharesSize = true },
		"other-era":   func(_ *engine.Study, g *engine.Group) { g.Baseline[0].Year = 1970 },
		"first-year-of-life": func(_ *engine.Study, g *engine.Group) {
			setAges(g, engine.ExactAge(0))
			g.Observed = engine.Survivals{{Years: 0.5, Survival: 0.9}}
		},
		"model-rejected": func(s *engine.Study, g *engine.Group) { g.Observed, s.Models = fading, constant },
		"effect-from-shape": func(s *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 2, Survival: 0.9}, {Years: 5, Survival: 0.76}}
			s.Models = []*models.Model{check.Model("a + b*(age - 50)", "", "a", "b")}
		},
		"short-follow-up": func(s *engine.Study, g *engine.Group) {
			g.Observed = engine.Survivals{{Years: 30 / 365.25, Survival: 0.979}}
			s.Individuals = []engine.Individual{{Age: 62, Sex: lifetables.Male}}
		},
		"individual-year": func(s *engine.Study, _ *engine.Group) {
			s.Individuals = []engine.Individual{{Age: 62, Sex: lifetables.Male}}
		},
		"outside-cohort": func(s *engine.Study, _ *engine.Group) {
			s.Models = constant
			s.Individuals = []engine.Individual{{Age: 8, Sex: lifetables.Male}}
		},
	} {
		study := ordinary()
		slip(study, &study.Groups[0])
		if codes := warnings(study); !slices.Contains(codes, code) {
			t.Errorf("want %s, got %v", code, codes)
		}
	}
}

func TestGroupsNamedForPartOfTheCohort(t *testing.T) {
	for name, isWarned := range map[string]bool{
		"under 65": true, "Age 70-79": true, "aged 75 and over": true, "65+ years": true,
		"70-79": true, "80+": true, "≥80": true, "<50": true, "75–84 y": true, "Octogenarians": true,
		"1980-1989": true, "2001-2005": false, "born 1940-1949": false, "25-30": false, "LVEF 40-49": false,
		"40 and over": false, "<40": false, "0-2 years": false, "stage 3": false, "M": false, "all": false,
	} {
		study := ordinary()
		study.Groups[0].Name = name
		if got := slices.Contains(warnings(study), "name-against-cohort"); got != isWarned {
			t.Errorf("%q: warned %v", name, got)
		}
	}
}

func TestLettersAreSexesOnlyTogether(t *testing.T) {
	for other, isWarned := range map[string]bool{"M": true, "E": false} {
		study := ordinary()
		study.Groups = append(study.Groups, study.Groups[0])
		study.Groups[0].Name, study.Groups[1].Name = "F", other
		if got := slices.Contains(warnings(study), "name-against-cohort"); got != isWarned {
			t.Errorf("F beside %s: warned %v", other, got)
		}
	}
}

func TestAGroupNamedForAnEraAlongTheCalendar(t *testing.T) {
	for name, isWarned := range map[string]bool{"1980-1989": true, "1980-2009": false} {
		study := ordinary()
		g := &study.Groups[0]
		g.Name, g.Baseline[0].Year = name, 0
		g.Cohort.FirstEntry, g.Cohort.LastEntry = 1980, 2009
		if got := slices.Contains(warnings(study), "name-against-cohort"); got != isWarned {
			t.Errorf("%s: warned %v", name, got)
		}
	}
}

func TestAShortLifeNeedsNoLongFollowUp(t *testing.T) {
	study := ordinary()
	study.Groups[0].Observed = engine.Survivals{{Years: 1, Survival: 0.25}}
	study.Individuals = []engine.Individual{{Age: 62, Sex: lifetables.Male, Year: 2019}}
	if codes := warnings(study); slices.Contains(codes, "short-follow-up") {
		t.Errorf("it warns of %v", codes)
	}
}
