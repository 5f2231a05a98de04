package ages

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/exact-edr/edr/engine/internal/check"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables/grid"
)

func TestMain(m *testing.M) { check.Seeded(m) }

func mixed(form Ages, natural bool) Cohort {
	return Cohort{Size: 100, Male: 0.6, MaleAges: form, FemaleAges: form, Natural: natural}
}

func weigh(t check.Failer, c Cohort) *Distribution {
	t.Helper()
	d, err := Weigh(c, notes.Ignore)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return d
}

func ageOf(text string) grid.Age {
	age, _ := grid.ParseAge(text)
	return age
}

// shareWithin returns the part of a cohort whose ages lie between two, both included.
func shareWithin(d *Distribution, low, high float64) float64 {
	share := 0.0
	for _, w := range d.Weights {
		for i, age := range w.Ages {
			if age >= low && age <= high {
				share += w.Share * w.Shares[i]
			}
		}
	}
	return share
}

func TestWeightsKeepTheStatedMoments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		form := MeanAndSD{
			Mean: rapid.Float64Range(25, 88).Draw(t, "mean"),
			SD:   rapid.Float64Range(0.6, 13).Draw(t, "sd"),
		}
		if rapid.Bool().Draw(t, "range") {
			form.Range = &numeric.Limits{Low: math.Floor(form.Mean - 1.5*form.SD - 1), High: 105}
		}
		d := weigh(t, mixed(form, rapid.Bool().Draw(t, "natural")))
		check.Within(t, "mean", d.Mean, form.Mean, 1e-5)
		check.Within(t, "SD", d.SD, form.SD, 1e-5)
		for _, w := range d.Weights {
			check.Within(t, "a sex's weights", floats.Sum(w.Shares), 1, 1e-9)
		}
	})
}

func TestNaturalWeightsMakeTheWomenOlder(t *testing.T) {
	form := MeanAndSD{Mean: 78, SD: 10}
	natural, matched := weigh(t, mixed(form, true)), weigh(t, mixed(form, false))
	if men, women := natural.Weights[0].Mean, natural.Weights[1].Mean; women < men+2 {
		t.Errorf("men are %v and women %v", men, women)
	}
	if few, many := shareWithin(natural, 100, Oldest), shareWithin(matched, 100, Oldest); few > many/2 {
		t.Errorf("centenarians are %v, against %v when matched", few, many)
	}
}

func TestBandsKeepTheirShares(t *testing.T) {
	form := Bands{Ages: []grid.Age{ageOf("<50"), ageOf("50-69"), ageOf("70+")}, Shares: []float64{0.2, 0.55, 0.25}}
	tilted := form
	tilted.Mean, tilted.SD = new(61.0), new(12.0)
	for _, c := range []Cohort{mixed(form, false), mixed(form, true), mixed(tilted, false)} {
		d := weigh(t, c)
		check.Within(t, "under 50", shareWithin(d, 0, 49.9), 0.2, 1e-9)
		check.Within(t, "50 to 69", shareWithin(d, 50, 69.9), 0.55, 1e-9)
		if isCompleted := math.Mod(d.Weights[0].Ages[0], 1) == 0.5; isCompleted != c.Natural {
			t.Errorf("natural is %v, and the first age %v", c.Natural, d.Weights[0].Ages[0])
		}
	}
	check.Within(t, "the tilted mean", weigh(t, mixed(tilted, false)).Mean, 61, 1e-6)
}

func TestQuartilesComeBack(t *testing.T) {
	for _, natural := range []bool{false, true} {
		d := weigh(t, mixed(Quartiles{Lower: 54.5, Median: 63.5, Upper: 71.5}, natural))
		for i, age := range []float64{54, 63, 71} {
			check.Within(t, "share below a quartile", shareWithin(d, 0, age), float64(i+1)/4, 0.01)
		}
	}
}

// With 100 people the weight of the range's middle is 4/(4 + 100^¾) = 0.11229, and Φ⁻¹(99.625/100.25) = 2.49859.
func TestMeanAndSDFromARange(t *testing.T) {
	d := weigh(t, mixed(CentreAndRange{Centre: 63, IsMedian: true, Range: numeric.Limits{Low: 22, High: 91}}, false))
	check.Within(t, "mean", d.Mean, 63-6.5*0.11229, 1e-4)
	check.Within(t, "SD", d.SD, 69/(2*2.49859), 1e-4)
}

func TestLimitsOfAgeAlone(t *testing.T) {
	for text, want := range map[string]struct {
		mean, sd float64
		others   []float64
	}{
		"65+":   {80, 6, []float64{72.5, 87.5}},
		"90+":   {95, 2, []float64{92.5, 97.5}},
		"<60":   {38.5, 8.2, []float64{28.25, 48.75}},
		"<20":   {9.5, math.Sqrt(399.0 / 12), nil},
		"40-49": {44.5, math.Sqrt(99.0 / 12), nil},
	} {
		c := mixed(AgeLimits(ageOf(text)), false)
		d := weigh(t, c)
		check.Within(t, text+" mean", d.Mean, want.mean, 1e-6)
		check.Within(t, text+" SD", d.SD, want.sd, 1e-6)
		var others []float64
		for _, v := range Variants(c) {
			others = append(others, v.Value)
		}
		if !slices.Equal(others, want.others) || d.HasShapeError() != (others == nil) {
			t.Errorf("%s is varied to %v, want %v; shape error %v", text, others, want.others, d.HasShapeError())
		}
	}
}

func TestAssumptionsAreVariedOneAtATime(t *testing.T) {
	c := mixed(MeanAlone{Mean: 60}, false)
	c.Male, c.SexAssumed = 0.5, true
	var got [][2]float64
	for _, v := range Variants(c) {
		got = append(got, [2]float64{math.Round(weigh(t, v.Cohort).SD), v.Cohort.Male})
	}
	if want := [][2]float64{{5, 0.5}, {15, 0.5}, {10, 0.25}, {10, 0.75}}; !slices.Equal(got, want) {
		t.Errorf("got SDs and male shares %v, want %v", got, want)
	}
}

// A mean and SD fix the average of any quadratic in age. Of z³, a normal curve leaves z³ − 3z, whose variance is 6.
func TestShapeErrorIsWhatTheFiguresLeaveOpen(t *testing.T) {
	d := weigh(t, mixed(MeanAndSD{Mean: 55, SD: 8}, false))
	errorOf := func(f func(z float64) float64) float64 {
		survivals := make([][]float64, len(d.Weights))
		for sex, w := range d.Weights {
			for _, age := range w.Ages {
				survivals[sex] = append(survivals[sex], float64(sex)+f((age-55)/8))
			}
		}
		return d.ShapeError(survivals)
	}
	check.Within(t, "of a quadratic", errorOf(func(z float64) float64 { return 3*z*z - z }), 0, 1e-9)
	check.Within(t, "of a cubic", errorOf(func(z float64) float64 { return z * z * z }), usualStray*math.Sqrt(6), 1e-6)
}

func TestAnImpossibleSDIsRefused(t *testing.T) {
	form := MeanAndSD{Mean: 66, SD: 10, Range: &numeric.Limits{Low: 65, High: 100}}
	for _, natural := range []bool{false, true} {
		if d, err := Weigh(mixed(form, natural), notes.Ignore); err == nil {
			t.Errorf("got weights with SD %v", d.SD)
		}
	}
}

func warningsOf(t *testing.T, c Cohort) (codes []string) {
	t.Helper()
	if _, err := Weigh(c, func(code, _ string, _ ...any) { codes = append(codes, code) }); err != nil {
		t.Fatal(err)
	}
	return codes
}

func TestChildrenHaveNoSecondHumpInOldAge(t *testing.T) {
	children := Bands{
		Ages:   []grid.Age{ageOf("<1"), ageOf("1-4"), ageOf("5-9"), ageOf("10+")},
		Shares: []float64{0.3, 0.25, 0.15, 0.3},
	}
	for _, form := range []Ages{
		Quartiles{Lower: 0.6, Median: 2.5, Upper: 9.8}, Quartiles{Lower: 1, Median: 2, Upper: 6}, children,
	} {
		if old := shareWithin(weigh(t, mixed(form, true)), 60, Oldest); old > 0.001 {
			t.Errorf("%s: %.2g are 60 or over", form.describe(), old)
		}
		if codes := warningsOf(t, mixed(form, true)); !slices.Contains(codes, "age-tail") {
			t.Errorf("%s: the warnings are %v", form.describe(), codes)
		}
	}
	bothEnds := Bands{
		Ages:   []grid.Age{ageOf("0-14"), ageOf("15-39"), ageOf("40-59"), ageOf("60+")},
		Shares: []float64{0.59, 0.12, 0.15, 0.14},
	}
	if codes := warningsOf(t, mixed(bothEnds, true)); len(codes) > 0 {
		t.Errorf("a cohort with old people of its own has the warnings %v", codes)
	}
	// A mean and SD must hold exactly, so there a hump can only be warned of.
	if codes := warningsOf(t, mixed(MeanAndSD{Mean: 5, SD: 10}, true)); !slices.Contains(codes, "age-piles-up") {
		t.Errorf("5 ± 10: the warnings are %v", codes)
	}
}

func TestNaturalWeightsStayNearTheirQuartiles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lower := rapid.Float64Range(0.5, 60).Draw(t, "lower")
		median := lower + rapid.Float64Range(1, 15).Draw(t, "to the median")
		upper := min(median+(median-lower)*rapid.Float64Range(0.5, 6).Draw(t, "skew"), 90)
		d := weigh(t, mixed(Quartiles{Lower: lower, Median: median, Upper: upper}, true))
		younger, older := shareWithin(d, 0, median-1), shareWithin(d, median+1, Oldest)
		if max(younger, older) > 0.8 {
			t.Fatalf("%.2g are under the median, and %.2g over it", younger, older)
		}
		if far := shareWithin(d, upper+4*(upper-lower), Oldest); far > 0.01 {
			t.Fatalf("%.2g are far over the upper quartile", far)
		}
	})
}
