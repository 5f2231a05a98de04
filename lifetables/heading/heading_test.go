package heading_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

func Example() {
	h := heading.Read("Expected cumulative mortality per 1,000, men")
	fmt.Println(h)
	fmt.Println(h.Plain(75))
	// Output:
	// expected cumulative probability of dying, per 1000, male
	// 0.075
}

func TestRead(t *testing.T) {
	data, err := os.ReadFile("testdata/headings.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		text, want, ok := strings.Cut(strings.TrimSpace(line), " = ")
		if got := heading.Read(text).String(); ok && got != want {
			t.Errorf("%q is read as %q, want %q", text, got, want)
		}
	}
}

func TestANumberInANameSubtractsNothing(t *testing.T) {
	for text, want := range map[string]heading.Quantity{
		"Type 1 survival": heading.Survival, "arm1_surv": heading.Survival, "Stage 1 - survival": heading.Survival,
		"Group 1: S(t)": heading.Survival, "X1.survival": heading.Probability, "Placebo (1-KM)": heading.Probability,
		"Mortality 1 - S(t)": heading.Probability,
	} {
		if got := heading.Read(text).Quantity; got != want {
			t.Errorf("%q is read as %v, want %v", text, got, want)
		}
	}
}

func TestUnder(t *testing.T) {
	for _, c := range []struct{ outer, own, want string }{
		{"Deaths", "Expected", "expected deaths"},
		{"Deaths", "per 1000", "death rate, per 1000"},
		{"Men", "Total deaths", "deaths, male"},
		{"Thousands", "Population", "population, in thousands"},
		{"Survival (%)", "Lower", "lower limit of survival, in percent"},
		{"Mortality", "Rate", "death rate"},
		{"Probability of dying", "lx", "number alive"},
	} {
		if got := heading.Read(c.own).Under(heading.Read(c.outer)).String(); got != c.want {
			t.Errorf("%q under %q is %q, want %q", c.own, c.outer, got, c.want)
		}
	}
}

func TestEdges(t *testing.T) {
	for want, texts := range map[heading.Edge][]string{
		heading.Start: {"Interval Start Time", "From (years)", "Début", "Survival at start of interval (%)"},
		heading.End:   {"Interval end (years)", "To", "Cumulative Proportion Surviving at End of Interval"},
		0: {
			"Years from start", "Months since start of follow-up", "Time from diagnosis", "Time to death",
			"Years from start of treatment", "Days from day 100", "First year survival", "Time to end of study",
		},
	} {
		for _, text := range texts {
			if got := heading.Read(text).Edge; got != want {
				t.Errorf("%q has the edge %d, want %d", text, got, want)
			}
		}
	}
}

func TestAMarkOnNoLetterIsNoWord(t *testing.T) {
	for _, text := range []string{"Survival \u26a0\ufe0f", "\u0301 Survival"} {
		if got := heading.Read(text).String(); got != "survival" {
			t.Errorf("%q is read as %q", text, got)
		}
	}
}

func TestLettersAreSexesInPairs(t *testing.T) {
	if h := heading.ReadRow([]string{"age", "M"})[1]; h.Quantity != heading.DeathRate || h.HasSex {
		t.Errorf("M alone is %v", h)
	}
	for row, want := range map[string]grid.Sex{"M F": grid.Male, "qx_m qx_f": grid.Male, "M H": grid.Female} {
		if h := heading.ReadRow(strings.Fields(row))[0]; !h.HasSex || h.Sex != want {
			t.Errorf("the first of %q is %v, want %v", row, h, want)
		}
	}
}

func TestTitlesByYearOfBirth(t *testing.T) {
	for title, want := range map[string]bool{
		"Utopia, Life tables (cohort 1x1), Males":   true,
		"Males born in 1900":                        true,
		"Generationensterbetafel":                   true,
		"Quotients de mortalité par génération":     true,
		"Mortality rates by year of birth":          true,
		"Utopia, Life tables (period 1x1), Males":   false,
		"Life expectancy at birth, 2019":            false,
		"Of 100,000 born alive, life table of 2019": false,
	} {
		if got := heading.ReadTitle(title).Axis == heading.Birth; got != want {
			t.Errorf("%q: by year of birth is %v", title, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Deaths per 10^5 person-years (95% CI)", "q[x]+1 ×1000")
	f.Fuzz(func(t *testing.T, outer, own string) {
		row := heading.ReadRow([]string{own, outer})
		h := row[0].Under(heading.ReadTitle(outer))
		if h.Per != 0 && h.Times != 0 || h.String() == "" {
			t.Errorf("%q under %q is %#v", own, outer, h)
		}
	})
}

func TestASampleSizeIsNoScaleAndNoYear(t *testing.T) {
	for _, text := range []string{"Survival (n=1000)", "Survival, N = 10,000", "Survival (n=2000)"} {
		if h := heading.Read(text); h.Quantity != heading.Survival || h.Per != 0 || h.Year != 0 || h.Counted {
			t.Errorf("%q is read as %+v", text, h)
		}
	}
}
