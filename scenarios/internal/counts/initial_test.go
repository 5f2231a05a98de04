package counts

import (
	"slices"
	"testing"
)

// Of 2000 at the start, 100 die and live half the year: 1950 person-years.
func TestAnInitialExposureIsMadeCentral(t *testing.T) {
	for _, text := range []string{
		"age,Initial exposed to risk,deaths|65+,2000,100",
		"age,Initial exposure,deaths|65+,2000,100",
		"age,Initial exposed to risk,Central exposed to risk,deaths|65+,2000,1950,100",
	} {
		if f, err := read(text, Options{}); err != nil || summary(f) != "65+ 1950 100" || len(f.Warnings) > 0 {
			t.Errorf("%s: got %q, %v and %v", text, summary(f), f.Warnings, err)
		}
	}
	// At the constant rate −ln 0.95, they live 100 / −ln 0.95 = 1949.6 years.
	f, err := read("age,Initial exposed to risk,Annual probability of dying|65+,2000,0.05", Options{})
	if err != nil || summary(f) != "65+ 1949.6 100" {
		t.Errorf("got %q and %v", summary(f), err)
	}
}

func TestAnInitialExposureWithoutDeaths(t *testing.T) {
	f, err := read("age,Initial exposed to risk|65+,2000", Options{})
	if err != nil || !slices.Equal(codes(f), []string{"column-not-observed"}) {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}
