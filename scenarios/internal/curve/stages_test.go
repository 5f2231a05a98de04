package curve

import (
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
		"Year,Patients,Deaths,Cumulative mortality (%)|1,1000,20,2.0|2,750,33,4.4|3,500,36,7.2",
	} {
		if f, err := typed(text); err != nil || !passes(f, 3, 0.928) {
			t.Errorf("%s: got %v and %v", text, f.Points, err)
		}
	}
}
