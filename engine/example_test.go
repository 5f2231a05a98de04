package engine_test

import (
	"fmt"
	"log"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
)

// The worked example of Shavelle, Strauss and Paculdo.
func ExampleSolve() {
	table, _ := lifetables.Builtin("us-2001-original")
	result, err := engine.Solve(&engine.Study{Groups: []engine.Group{{
		Cohort: engine.Cohort{
			Male: 0.9, BySex: true,
			MaleAges: engine.MeanAndSD{Mean: 60, SD: 5}, FemaleAges: engine.MeanAndSD{Mean: 65, SD: 10},
		},
		Baseline: engine.Baseline{{Table: table, Share: 1, Scale: 1}},
		Observed: engine.Survivals{{Years: 10, Survival: 0.75}},
	}}})
	if err != nil {
		log.Fatal(err)
	}
	h := result.Groups[0].Horizons[0]
	fmt.Printf("expected survival %.3f, EDR %.4f\n", h.ExpectedSurvival, h.Observed.EDR)
	// Output: expected survival 0.809, EDR 0.0076
}
