package curve

import (
	"strings"
	"testing"
)

// Each table has survival of 90% at one year and 72% at two.
func TestFollowUpTablesInSymbolsAndFromSAS(t *testing.T) {
	const classic = "Interval,l,d,w,E,q,p,P|0-1,105,10,10,100,0.1,0.9,0.9|1-2,85,16,10,80,0.2,0.8,0.72"
	const sas = "|0,1,10,100,0.1,1,0|1,2,16,80,0.2,0.9,0.1|2,.,6,60,0.1,0.72,0.28"
	for _, text := range []string{
		"years > " + classic,
		"years survival=P > " + classic,
		"Years,q,p,P|1,10,90,90|2,20,80,72",
		"years > Lower,Upper,Number Failed,Effective Sample Size,Conditional Probability of Failure,Survival,Failure" + sas,
		"years > LowerTime,UpperTime,Failed,EffSize,CondProbFail,Survival,Failure" + sas,
	} {
		if f, err := typed(text); err != nil || !passes(f, 1, 0.9) || !passes(f, 2, 0.72) {
			t.Errorf("%s: got %v and %v", text, f.Points, err)
		}
	}
}

func TestTwoCurvesInSymbolsAreStillAChoice(t *testing.T) {
	for _, rows := range []string{"|1,0.9,0.9|2,0.8,0.6", "|1,0.995,0.995|2,0.99,0.99"} {
		if f, err := typed("Years,p,P" + rows); err == nil {
			t.Errorf("%s: got %s", rows, f.Account)
		}
	}
}

func TestTheSuggestedColumnIsOneThatRunsLikeACurve(t *testing.T) {
	_, err := typed("Years,q,P|1,0.1,0.9|2,0.2,0.72|3,,0.65|4,0.1,0.58")
	if err == nil || !strings.Contains(err.Error(), "{survival: 3}") {
		t.Errorf("got %v", err)
	}
}
