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

func TestASummaryAtChosenTimesIsNoStaircase(t *testing.T) {
	for rows, isStaircase := range map[string]bool{
		"|1,7549,264,0.966|3,7137,339,0.922|5,6744,329,0.880":            false,
		"|0,7874,0,1|1,7549,264,0.966|3,7137,339,0.922|5,6744,329,0.880": false,
		"|0,60,0,1|1,50,4,0.93|2,45,4,0.85|3,44,1,0.83|4,40,1,0.81":      false,
		"|1,19040,14,0.9993|2,18073,26,0.9979|3,17158,24,0.9965":         false,
		"|1,100,20,0.8|2,70,14,0.64|3,50,10,0.512":                       true,
		"|1,7549,264,0.965|3,7137,339,0.919|5,6744,329,0.874":            true,
		"|1,10,1,0.9|2,8,1,0.788|3,7,1,0.675":                            true,
	} {
		if f, err := read("years,n.risk,n.event,survival"+rows, Options{}); err != nil || f.Steps != isStaircase {
			t.Errorf("%s: got %q and %v", rows, f.Account, err)
		}
	}
}
