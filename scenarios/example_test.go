package scenarios_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios"
)

func ExampleLoad() {
	scenario, err := scenarios.Load("examples/medicare-heart-attack.yaml")
	if err != nil {
		log.Fatal(err)
	}
	solved, err := scenario.Solve()
	if err != nil {
		log.Fatal(err)
	}
	if result, ok := solved.(*engine.Result); ok {
		excess := result.Groups[0].Horizons[0].Observed
		fmt.Printf("EDR %.1f per 1000, MR %.2f\n", 1000*excess.EDR, *excess.MR)
	}
	// Output: EDR 48.4 per 1000, MR 1.84
}

func ExampleLoader_Read() {
	var loader scenarios.Loader
	_, err := loader.Read(strings.NewReader("cohort: {male: 90%, age: 60}\nbaseline: us-2001-orignal\n"), "study.yaml")
	fmt.Println(err)
	// Output: study.yaml:2:11: "us-2001-orignal" is not a built-in table; did you mean "us-2001-original"?
}
