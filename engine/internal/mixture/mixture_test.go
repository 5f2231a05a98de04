package mixture

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/check"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/lifetables"
)

func TestMain(m *testing.M) { check.Seeded(m) }

func population(form ages.Ages, table *lifetables.Table) Population {
	c := ages.Cohort{Male: 0.5, MaleAges: form, FemaleAges: form}
	d, _ := ages.Weigh(c, notes.Ignore)
	return Population{Cohort: c, Ages: d.Weights, Baseline: Baseline{{Table: table, Share: 1, Scale: 1}}}
}

func follow(p Population, years float64) *Mixture { return check.Must(p.Follow(years, notes.Ignore)) }

func TestTheRateChangesAtTheBirthday(t *testing.T) {
	x := follow(population(ages.ExactAge(70.25), check.Table("age,mx\n70,0.02\n71,0.03\n72+,0.05\n")), 2)
	for years, hazard := range map[float64]float64{
		0.5: 0.5 * 0.02,
		0.9: 0.75*0.02 + 0.15*0.03,
		2:   0.75*0.02 + 0.03 + 0.25*0.05,
	} {
		check.Within(t, "hazard", -math.Log(x.Survival(years)), hazard, 1e-12)
	}
	if correction, _ := x.Shortcut().Singer(new(x.At(2))); correction != 0 {
		t.Errorf("one exact age has a Singer correction of %v", correction)
	}
}

func TestTheShortcutTakesTimesInAnyOrder(t *testing.T) {
	x := follow(population(ages.ExactAge(70), check.Table("age,mx\n70,0.02\n71,0.03\n72,0.05\n73+,0.08\n")), 3)
	shortcut := x.Shortcut()
	for _, c := range []struct{ years, hazard float64 }{
		{0.5, 0.015}, {3, 0.16}, {3, 0.16}, {1.5, 0.055}, {2, 0.08}, {0, 0}, {2.25, 0.1},
	} {
		check.Within(t, "hazard from age 71", -math.Log(shortcut.Survival(1, new(x.At(c.years)))), c.hazard, 1e-12)
	}
}

func TestEntryYearsShareTheCohortAlongTheCalendar(t *testing.T) {
	table := check.Table("year,age,mx\n2000,0+,0.04\n2001,0+,0.03\n2003,0+,0.01\n")
	p := population(ages.ExactAge(50), table)
	p.Cohort.FirstEntry, p.Cohort.LastEntry = 2000, 2001
	var codes []string
	x := check.Must(p.Follow(3, func(code, _ string, _ ...any) { codes = append(codes, code) }))
	// 2001 stands in for 2002.
	check.Within(t, "survival", x.Survival(3), (math.Exp(-0.04-0.03-0.03)+math.Exp(-0.03-0.03-0.01))/2, 1e-12)
	if !slices.Contains(codes, "table-year-filled") {
		t.Errorf("the warnings are %v", codes)
	}
}

func TestABlendAveragesSurvival(t *testing.T) {
	p := population(ages.ExactAge(50), check.Flat())
	p.Baseline = Baseline{{Table: check.Flat(), Share: 0.8, Scale: 1}, {Table: check.Flat(), Share: 0.2, Scale: 10}}
	x := follow(p, 5)
	check.Within(t, "survival", x.Survival(5), 0.8*math.Exp(-0.1)+0.2*math.Exp(-1), 1e-12)
	check.Within(t, "mean life at twice the rates", x.MeanLifeAtRatio(2), 0.8/0.04+0.2/0.4, 1e-9)
}

func TestARatioComesBack(t *testing.T) {
	x := follow(population(ages.MeanAndSD{Mean: 65, SD: 14}, check.Builtin("us-2001-original")), 20)
	rapid.Check(t, func(t *rapid.T) {
		ratio := math.Exp(rapid.Float64Range(-4, 5).Draw(t, "log ratio"))
		years := rapid.Float64Range(0.01, 20).Draw(t, "years")
		check.Within(t, "ratio", *x.At(years).Ratio(x.SurvivalAtRatio(ratio, years)), ratio, 1e-9*ratio)
	})
}

func TestASpectrumAgreesWithItsCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		form := ages.MeanAndSD{
			Mean: rapid.Float64Range(20, 85).Draw(t, "mean"),
			SD:   rapid.Float64Range(0, 12).Draw(t, "sd"),
		}
		x := follow(population(form, check.Builtin("us-2001-original")), 20)
		ratio := math.Exp(rapid.Float64Range(-4, 8).Draw(t, "log ratio"))
		years := rapid.Float64Range(0, 20).Draw(t, "years")
		check.Within(t, "survival", x.Spectrum(years).Survival(ratio), x.SurvivalAtRatio(ratio, years), 1e-8)
	})
}

// A search shares work between cells, in whichever way the formula allows. It must give what following each cell gives.
func TestSharedWorkAgreesWithFollowingEveryCell(t *testing.T) {
	p := population(ages.MeanAndSD{Mean: 62, SD: 11}, check.Builtin("us"))
	p.Cohort.FirstEntry, p.Cohort.LastEntry = 1990, 1993
	x := follow(p, 8)
	for _, formulas := range [][2]string{
		{"a + b", ""}, {"a + b*(age - 50)/100", ""}, {"female ? a : b", ""}, {"a/e + b*exp(-t)", ""},
		{"t < 1.3 ? a : b", ""}, {"", "1 + 20*a + b*exp(-t)"}, {"a*entry_age/(1 + age)", "1 + b*t"}, {"b*exp(-t*a*age)", ""},
	} {
		projection := x.Project(check.Model(formulas[0], formulas[1], "a", "b"), "all", []float64{0.4, 2, 7.5})
		parameters := []float64{0.03, 0.1}
		shared := make([]float64, 3)
		if _, err := projection.Survivals(parameters, shared); err != nil {
			t.Fatal(err)
		}
		for i, want := range check.Must(projection.Forecast(parameters)).Survivals {
			check.Within(t, formulas[0]+formulas[1], shared[i], want, 1e-10)
		}
	}
}

func TestACohortYoungerThanItsTableIsRefused(t *testing.T) {
	table := check.Table("age,mx\n60,0.01\n61+,0.02\n")
	if _, err := population(ages.MeanAndSD{Mean: 65, SD: 5}, table).Follow(1, notes.Ignore); err == nil {
		t.Error("a seventh of the people have no rates, and there is no error")
	}
}
