package curve

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestFiguresOfEachRowAloneAreRefused(t *testing.T) {
	for _, text := range []string{
		"Year,At risk,Deaths,Mortality (%)|1,1000,20,2.0|2,980,24,2.4|3,956,28,2.9",
		"Year,At risk,Deaths,Survival (%)|1,1000,20,97.9|2,880,24,97.1|3,756,28,96.0",
		"Year,l,d,p|1,1000,20,.980|2,980,24,.976|3,956,28,.971",
		"Year,1,2,3|At risk,1000,980,956|Deaths,20,24,28|Mortality (%),2.0,2.4,2.9",
		"years survival=q > Interval,l,d,w,q,p|0-1,1000,100,0,.1,.9|1-2,900,99,20,.111,.889|2-3,781,95,30,.124,.876",
		"years survival=p > Interval,l,d,w,q,p|0-1,1000,100,0,.1,.9|1-2,900,99,20,.111,.889|2-3,781,95,30,.124,.876",
		"Year,At risk,Deaths,Survival|0,1000,0,1|1,900,100,0.900|2,792,108,0.880|3,673,119,0.850",
		"years > Interval,At risk,Deaths,Withdrawn,Survival|0-1,30,7,14,0.6957|1-2,9,3,5,0.5385",
		"Year,At risk,Deaths,Survival|1,20000,197,0.99|2,19781,211,0.99|3,19560,192,0.99",
		"years > Interval,p|0-1,.9|1-2,.889|2-3,.876",
	} {
		if f, err := typed(text); err == nil || !strings.Contains(err.Error(), "each interval alone") {
			t.Errorf("%s: got %v and %v", text, f.Points, err)
		}
	}
}

// Each file has survival of 92.8% at three years.
func TestFiguresFromEntryBesideCountsAreRead(t *testing.T) {
	for _, text := range []string{
		"Year,At risk,Deaths,Mortality (%)|1,1000,20,2.0|2,980,24,4.4|3,956,28,7.2",
		"Year,Patients,Deaths,Mortality (%)|1,1000,20,2.0|2,1000,44,4.4|3,1000,72,7.2",
		"Year,At risk,Deaths,Mortality (%)|1,980,20,2.0|2,956,44,4.4|3,928,72,7.2",
		"Year,At risk,Deaths,Mortality (%)|1,950,20,2.0|2,900,43,4.4|3,840,68,7.2",
		"Year,n.risk,n.event,surv|0,20000,0,1|1.5,10685,364,0.97|3,5541,384,0.928",
		"Years,At risk,Deaths,Survival|0-1.5,600,25,0.968|1.5-3,200,14,0.928",
		"Year,Patients,Deaths,Cumulative mortality (%)|1,1000,20,2.0|2,750,33,4.4|3,500,36,7.2",
	} {
		if f, err := typed(text); err != nil || !passes(f, 3, 0.928) {
			t.Errorf("%s: got %v and %v", text, f.Points, err)
		}
	}
}

// simulated returns a cohort's Kaplan–Meier table, and its summary at each of five years, as R would print them.
func simulated(random *rand.Rand) (table, summary string) {
	type exit struct {
		years float64
		died  bool
	}
	exits := make([]exit, 200+random.IntN(800))
	hazard, loss := 0.03+0.2*random.Float64(), 0.2*random.Float64()
	for i := range exits {
		exits[i] = exit{random.ExpFloat64() / (hazard + loss), random.Float64() < hazard/(hazard+loss)}
	}
	slices.SortFunc(exits, func(a, b exit) int { return cmp.Compare(a.years, b.years) })
	digits := 3 + random.IntN(3)
	survival, deaths, year := 1.0, 0, 1
	for i, e := range exits {
		atRisk := len(exits) - i
		for ; float64(year) < e.years && year <= 5; year++ {
			summary += fmt.Sprintf("|%d,%d,%d,%.*f", year, atRisk, deaths, digits, survival)
			deaths = 0
		}
		if e.died && year <= 5 {
			survival *= 1 - 1/float64(atRisk)
			deaths++
			table += fmt.Sprintf("|%.6f,%d,1,%.*f", e.years, atRisk, digits, survival)
		}
	}
	return table, summary
}

func TestTheCountsOfSimulatedCohortsTellTablesFromSummaries(t *testing.T) {
	const header = "years,n.risk,n.event,survival"
	random := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		table, summary := simulated(random)
		for rows, isStaircase := range map[string]bool{table: true, summary: false} {
			if f, err := read(header+rows, Options{}); err != nil || f.Steps != isStaircase {
				t.Fatalf("%.300s: got %q and %v", rows, f.Account, err)
			}
		}
	}
}
