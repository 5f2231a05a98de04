package curve

import (
	"fmt"
	"testing"
)

// listing has a row for each of 900 people's first 60 deaths. Every fifth is tied with the next, and has no survival.
func listing(header, format string) string {
	for died := 1; died <= 60; died++ {
		time, survival := died, fmt.Sprintf("%.4f", 1-float64(died)/900)
		if died%5 == 1 {
			time, survival = died+1, "."
		}
		header += "|" + fmt.Sprintf(format, time, survival, died, 900-died)
	}
	return header
}

func TestListingsOfThoseLeftAfterEachDeath(t *testing.T) {
	for _, text := range []string{
		listing("Months,Survival,Number Failed,Number Left", "%d,%s,%d,%d"),
		listing("Months,Status,Cumulative Proportion Surviving,N of Cumulative Events,N of Remaining Cases",
			"%d,1,%s,%d,%d"),
	} {
		f, err := read(text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		first, last := f.AtRisk[0], f.AtRisk[len(f.AtRisk)-1]
		if err := f.CheckRisk(f.AtRisk, 900, false); err != nil || !f.Steps || first.People != 900 || last.People != 840 {
			t.Errorf("%.60s: got %v to %v, and %v", text, first, last, err)
		}
	}
}
