package curve

import "testing"

// In each file the first arm starts with 200 people and the second with 100. A want of 0 is for none.
func TestEachArmTakesItsOwnNumbersAtRisk(t *testing.T) {
	const (
		paired  = "|0,1,200,1,100|1,0.9,170,0.8,70"
		grouped = "|0,1,1,200,100|1,0.9,0.8,170,70"
		lone    = "|0,1,1,100|1,0.9,0.8,70"
	)
	for text, want := range map[string]float64{
		"survival=2 > Years,Drug,At risk,Placebo,At risk" + paired:                                200,
		"survival=4 > Years,Drug,At risk,Placebo,At risk" + paired:                                100,
		"survival=4 > Years,Drug survival,Drug at risk,Placebo survival,Placebo at risk" + paired: 100,
		"survival=3 > Years,At risk,Drug,At risk,Placebo|0,200,1,100,1|1,170,0.9,70,0.8":          200,
		"survival=5 > Years,At risk,Drug,At risk,Placebo|0,200,1,100,1|1,170,0.9,70,0.8":          100,
		"survival=3 > Years,Drug,Placebo,At risk,At risk" + grouped:                               100,
		"survival=3 > Years,ER+,ER-,At risk ER+,At risk ER-" + grouped:                            100,
		"survival=3 > Years,Diabetes,No diabetes,At risk diabetes,At risk no diabetes" + grouped:  100,
		"survival=2 > Years,Men,Women,At risk (male),At risk (female)" + grouped:                  200,
		"survival=3 > Years,Drug,Placebo,Total at risk" + lone:                                    0,
		"survival=2 > Years,Drug,Placebo,At risk" + lone:                                          0,
		"survival=2 > Years,Surgery,Surgery + chemo,At risk surgery + chemo" + lone:               0,
		"survival=3 > Years,Surgery,Surgery + chemo,At risk surgery + chemo" + lone:               100,
	} {
		f, err := typed(text)
		got := 0.0
		if len(f.AtRisk) > 0 {
			got = f.AtRisk[0].People
		}
		if err != nil || got != want {
			t.Errorf("%s: got %v and %v, want %v", text, got, err, want)
		}
	}
}
