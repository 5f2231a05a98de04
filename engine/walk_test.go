package engine

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/exact-edr/edr/engine/internal/check"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

func TestMain(m *testing.M) { check.Seeded(m) }

func period(name string, year int) Baseline {
	table, _ := lifetables.Builtin(name)
	return Baseline{{Table: table, Year: year, Share: 1, Scale: 1}}
}

func cohort(male float64, ages Ages) Cohort {
	return Cohort{Male: male, MaleAges: ages, FemaleAges: ages}
}

func model(edr, mr string, parameters ...models.Parameter) *models.Model {
	return check.Must(models.Compile(models.Definition{Name: "test", EDR: edr, MR: mr, Parameters: parameters}, nil))
}

func solveOne(g Group, list ...*models.Model) *Result {
	return check.Must(Solve(&Study{Groups: []Group{g}, Models: list}))
}

// walk is the slow, obvious way: one person at a time through the table, a
// month at a time. Rate gives the total rate from the baseline's.
func walk(g Group, weights []AgeWeights, until float64, rate func(m, age, t float64, female bool) float64) float64 {
	alive := 0.0
	for _, w := range weights {
		for _, part := range g.Baseline {
			for entry := g.Cohort.FirstEntry; entry <= g.Cohort.LastEntry; entry++ {
				for i, entryAge := range w.Ages {
					hazard, whole := 0.0, math.Floor(entryAge)
					for month := 0; float64(month) < 12*until; month++ {
						j, year := month/12, part.Year
						if year == 0 {
							year = min(entry+j, 2014)
						}
						table := check.Must(part.Table.Schedule(year, w.Sex))
						from, to := float64(month)/12, min(float64(month+1)/12, until)
						birthday := min(max(whole+float64(j)+1-entryAge, from), to)
						for older, span := range [2][2]float64{{from, birthday}, {birthday, to}} {
							m := part.Scale * table.Rate(int(whole)+j+older, 0)
							hazard += rate(m, entryAge+float64(j), (span[0]+span[1])/2, w.Sex == lifetables.Female) * (span[1] - span[0])
						}
					}
					alive += w.Share * w.Shares[i] * part.Share / float64(g.Cohort.LastEntry-g.Cohort.FirstEntry+1) * math.Exp(-hazard)
				}
			}
		}
	}
	return alive
}

func drawGroup(t *rapid.T) Group {
	ages := func() Ages {
		mean := rapid.Float64Range(20, 85).Draw(t, "mean")
		if rapid.Bool().Draw(t, "exact") {
			return ExactAge(mean)
		}
		return MeanAndSD{Mean: mean, SD: rapid.Float64Range(0.6, 14).Draw(t, "sd")}
	}
	g := Group{
		Cohort:   Cohort{Male: float64(rapid.IntRange(0, 10).Draw(t, "male")) / 10, MaleAges: ages(), FemaleAges: ages(), BySex: true, LastBirthday: rapid.Bool().Draw(t, "last birthday")},
		Baseline: period("us", rapid.IntRange(1950, 2014).Draw(t, "year")),
		Horizons: []float64{rapid.Float64Range(0.05, 15).Draw(t, "years")},
	}
	g.Baseline[0].Scale = rapid.Float64Range(0.5, 2).Draw(t, "scale")
	if rapid.Bool().Draw(t, "calendar") {
		g.Cohort.FirstEntry, g.Cohort.LastEntry = g.Baseline[0].Year, g.Baseline[0].Year+rapid.IntRange(0, 2).Draw(t, "entries")
		g.Baseline[0].Year, g.Baseline[0].Through = 0, 2014
	}
	if rapid.Bool().Draw(t, "blend") {
		g.Baseline = append(g.Baseline, period("us-black", 1980)...)
		g.Baseline[0].Share, g.Baseline[1].Share = 0.7, 0.3
	}
	return g
}

func TestEngineAgreesWithAWalk(t *testing.T) {
	// Linear in t and with its jump on a month, so that the walk's midpoints are exact.
	const edr, mr = "0.001*t + (t < 0.25 ? 0.1 : 0) + 0.0001*age*male", "female ? 2 : 1 + t/10"
	// The second is the same, but cannot be split into terms.
	both := []*models.Model{model(edr, mr), model("max(0, "+edr+")", "max(0, "+mr+")")}
	rapid.Check(t, func(t *rapid.T) {
		g := drawGroup(t)
		g.Horizons[0] = max(g.Horizons[0], 0.25)
		varied := rapid.SampledFrom(both).Draw(t, "model")
		r := solveOne(g, varied)
		weights, years := r.Groups[0].Weights, g.Horizons[0]
		check.Within(t, "expected survival", r.Groups[0].Horizons[0].ExpectedSurvival, walk(g, weights, years, func(m, _, _ float64, _ bool) float64 { return m }), 1e-7)
		check.Within(t, "model survival", r.Models[0].Groups[0].Horizons[0].Survival, walk(g, weights, years, func(m, age, t float64, female bool) float64 {
			rate := 0.001 * t
			if t < 0.25 {
				rate += 0.1
			}
			if female {
				return rate + 2*m
			}
			return rate + 0.0001*age + (1+t/10)*m
		}), 1e-7)
	})
}

func TestGivenEDROrMRComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGroup(t)
		d, r := rapid.Float64Range(0, 0.4).Draw(t, "d"), rapid.Float64Range(0.1, 12).Draw(t, "r")
		predicted := solveOne(g, model("d", "", models.Parameter{Name: "d", Given: true, Value: d}), model("", "r", models.Parameter{Name: "r", Given: true, Value: r})).Models
		check.Within(t, "check EDR", *predicted[0].Groups[0].Horizons[0].EDR, d, 1e-10)

		g.Observed = Survivals{{Years: g.Horizons[0], Survival: predicted[0].Groups[0].Horizons[0].Survival}}
		back := solveOne(g, model("d", "", models.Parameter{Name: "d"}))
		check.Within(t, "EDR", back.Groups[0].Horizons[0].Observed.EDR, d, 1e-10)
		check.Within(t, "fitted EDR", back.Models[0].Parameters[0].Value, d, 1e-8)

		g.Observed = Survivals{{Years: g.Horizons[0], Survival: predicted[1].Groups[0].Horizons[0].Survival}}
		back = solveOne(g, model("", "r", models.Parameter{Name: "r"}))
		check.Within(t, "MR", *back.Groups[0].Horizons[0].Observed.MR, r, 1e-8*r)
		check.Within(t, "fitted MR", back.Models[0].Parameters[0].Value, r, 1e-6*r)
	})
}

func TestLinearEDRFindsTheGentleSolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		formula := rapid.SampledFrom([]string{"a + b*(age - 50)", "a + b*age"}).Draw(t, "formula")
		g := Group{
			Cohort:   cohort(0.6, MeanAndSD{Mean: rapid.Float64Range(45, 75).Draw(t, "mean"), SD: rapid.Float64Range(4, 12).Draw(t, "sd")}),
			Baseline: period("us", 2010), Horizons: []float64{3, 8, 10}[:rapid.IntRange(2, 3).Draw(t, "times")],
		}
		a, b := rapid.Float64Range(0.005, 0.08).Draw(t, "a"), rapid.Float64Range(-0.00005, 0.002).Draw(t, "b")
		var rows Survivals
		for _, h := range solveOne(g, model(formula, "", models.Parameter{Name: "a", Given: true, Value: a}, models.Parameter{Name: "b", Given: true, Value: b})).Models[0].Groups[0].Horizons {
			rows = append(rows, Survival{Years: h.Years, Survival: h.Survival})
		}
		if rows[0].Survival > 0.995 {
			t.Skip("the EDR cancels the baseline")
		}
		g.Observed = rows
		fitted := solveOne(g, model(formula, "", models.Parameter{Name: "a"}, models.Parameter{Name: "b"})).Models[0]
		for i, h := range fitted.Groups[0].Horizons {
			check.Within(t, "survival", h.Survival, rows[i].Survival, 1e-8)
		}
		// Two intervals can have two exact solutions, and the given one may be the steeper.
		if slope := fitted.Parameters[1].Value; len(rows) > 2 || slope > b {
			check.Within(t, "b", slope, b, 1e-6)
		}
	})
}

func TestGrowthInTheTailIsNoSolution(t *testing.T) {
	// The EDR rises faster between these intervals than any slope in age can make it.
	g := Group{Cohort: cohort(0.6, MeanAndSD{Mean: 64, SD: 9}), Baseline: period("us", 2010), Observed: Survivals{{Years: 3, Survival: 0.92}, {Years: 8, Survival: 0.4}}}
	_, err := Solve(&Study{Groups: []Group{g}, Models: []*models.Model{model("a + b*age", "", models.Parameter{Name: "a"}, models.Parameter{Name: "b"})}})
	if err == nil || !strings.Contains(err.Error(), "no solution") {
		t.Errorf("got %v, want no solution", err)
	}
}

func TestSingerCorrectionGivesExpectedSurvival(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGroup(t)
		r := solveOne(g).Groups[0]
		h := r.Horizons[0]
		check.Within(t, "survival at the corrected age", r.mixture.Shortcut().Survival(*h.Singer, new(r.mixture.At(h.Years))), h.ExpectedSurvival, 1e-9)
	})
}

func TestAbridgingATableChangesLittle(t *testing.T) {
	for _, complete := range []Baseline{period("us", 2010), period("uk-ons", 2018), period("us-2001-original", 2001)} {
		for _, column := range []string{"nqx", "nmx"} {
			text := "sex,age," + column + ",ex\n"
			for _, sex := range []lifetables.Sex{lifetables.Male, lifetables.Female} {
				s := check.Must(complete[0].Schedule(sex))
				for from, to := 0, 0; from < 100; from, to = to+1, to/5*5+4+5*min(to, 1) {
					alive, lived := 1.0, 0.0
					for age := from; age <= to; age++ {
						lived, alive = lived+alive*lifetables.YearsLived(s.Rate(age, 0), 1), alive*math.Exp(-s.Rate(age, 0))
					}
					text += fmt.Sprintf("%s,%d-%d,%v,\n", sex, from, to, map[string]float64{"nqx": 1 - alive, "nmx": (1 - alive) / lived}[column])
				}
				e := s.LifeExpectancy(100, 0)
				text += fmt.Sprintf("%s,100+,%v,%v\n", sex, map[string]float64{"nqx": 1, "nmx": 1 / e}[column], e)
			}
			abridged := Baseline{{Table: check.Must(lifetables.Read(strings.NewReader(text), "t", lifetables.Options{})), Share: 1, Scale: 1}}
			for mean := 40.0; mean <= 75; mean += 5 {
				for _, ages := range []Ages{MeanAndSD{Mean: mean, SD: 5}, MeanAndSD{Mean: mean, SD: 10}} {
					g := Group{Cohort: cohort(0.5, ages), Baseline: complete}
					r := check.Must(Solve(&Study{Groups: []Group{g}, Compare: []Baseline{abridged}}))
					for i, h := range r.Groups[0].Horizons {
						check.Within(t, fmt.Sprint(complete, column, ages, h.Years), r.Compare[0].Groups[0].Horizons[i].ExpectedRate/h.ExpectedRate, 1, 0.01)
					}
				}
			}
		}
	}
}
