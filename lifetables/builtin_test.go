package lifetables

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestBuiltinsGivePublishedLifeExpectancies(t *testing.T) {
	for _, c := range []struct {
		name         string
		year         int
		male, female float64
	}{
		{"us-2001-original", 2001, 74.4, 79.8}, {"us", 2017, 76.1, 81.1}, {"us", 2019, 76.3, 81.4}, {"us", 2020, 74.19, 79.88},
		{"us", 2021, 73.55, 79.33}, {"us", 2024, 76.53, 81.45}, {"us-ssa", 2023, 75.79, 81.06}, {"uk-ons", 2023, 79.12, 83.02},
		{"us", 2023, 75.82, 81.08}, {"us-ssa", 2022, 74.74, 80.18},
		{"uk-ons", 2018, 79.29, 83.01}, {"ca-statcan", 2023, 79.47, 83.86}, {"au-abs", 2023, 81.06, 85.10}, {"de-destatis", 2024, 78.82, 83.43},
	} {
		table, _ := Builtin(c.name)
		for sex, want := range map[Sex]float64{Male: c.male, Female: c.female} {
			s, err := table.Schedule(c.year, sex)
			if err != nil {
				t.Fatal(err)
			}
			if got := s.LifeExpectancy(0, 0); math.Abs(got-want) > 0.06 {
				t.Errorf("%s %d %s: got %.2f, want %v", c.name, c.year, sex, got, want)
			}
		}
	}
}

func TestEveryBuiltinScheduleLooksHuman(t *testing.T) {
	for _, name := range Names() {
		table, _ := Builtin(name)
		for _, year := range table.Years() {
			for _, sex := range []Sex{Male, Female} {
				s, err := table.Schedule(year, sex)
				if err != nil {
					t.Fatal(err)
				}
				if _, last := s.Ages(); last < 99 || implausible(s) != "" {
					t.Errorf("%s %d %s: last age %d, %s", name, year, sex, last, implausible(s))
				}
			}
		}
	}
	if us, _ := Builtin("US"); us.Span() != "1940-2014, 2017, 2019-2021, 2023-2024" {
		t.Errorf("us has the years %s", us.Span())
	}
}

func TestStandardsAddUp(t *testing.T) {
	for _, s := range Standards() {
		if total := floats.Sum(s.People); total != 1e5 && total != 1e6 || s.Ages[0].From != 0 || !s.Ages[len(s.Ages)-1].IsOpen() {
			t.Errorf("%s: %v people in %v", s.Name, total, s.Ages)
		}
	}
}

func TestJoin(t *testing.T) {
	read := func(text string) *Table {
		table, err := Read(strings.NewReader(text), "t.csv", Options{})
		if err != nil {
			t.Fatal(err)
		}
		return table
	}
	men, women := read("age,qx\n70,0.02\n"), read("Females, 2017\nage,qx\n70,0.01\n")
	joined, err := Join(men, women)
	if err != nil {
		t.Fatal(err)
	}
	checkAt70(t, joined, 2017, false, Male, Female)
	if _, err := Join(women, men); err == nil || !strings.Contains(err.Error(), "swap") {
		t.Errorf("swapped files: got %v", err)
	}
}
