package curve

import (
	"strings"
	"testing"

	"github.com/exact-edr/edr/engine"
)

func FuzzRead(f *testing.F) {
	f.Add("Months,Survival (%)\n0,100\n6,100\n6,90\n13,90.2\n26,80\n")
	f.Add("0,5;0,98\n1,5;0,9\n")
	f.Add("\"time\" \"n.risk\" \"n.event\" \"surv\"\n\"1\" 1 10 1 0.9\n\"2\" 3 8 2 0.675\n")
	f.Add("Relative survival\n,Cumulative,\ntime,hazard,arm\n0,0,A\n1,0.2,A\nSource: none\n")
	f.Add("Table 2\nGroup,N,1 year,3 years\nSurvival,200,90,73\nAt risk\nAll,,170,114\nDeaths,,20,34\n")
	f.Add("Years,l,d,q,p,P\n0-1,100,10,0.1,0.9,0.9\n1-2,85,16,0.2,0.8,0.72\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text), Options{Unit: Units["months"]})
		if err != nil {
			return
		}
		for i, p := range file.Points[1:] {
			before := file.Points[i]
			falls := p.Survival <= before.Survival || file.Kind != engine.Overall
			if isValid := p.Years >= before.Years && falls && p.Survival >= 0; !isValid {
				t.Fatalf("%v follows %v", p, before)
			}
		}
		for i, set := range file.AtRisk {
			if isValid := set.People >= 0 && (i == 0 || set.Years > file.AtRisk[i-1].Years); !isValid {
				t.Fatalf("the numbers at risk are %v", file.AtRisk)
			}
		}
		if len(file.AtRisk) > 0 {
			_ = file.CheckRisk(file.AtRisk, 0, false) // either answer is right, if it comes
		}
	})
}
