package lifetables_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exact-edr/edr/lifetables"
)

func ExampleRead() {
	file := strings.NewReader("Period life table, 2019\nAge;Men qx;Women qx\n70;0,02;0,01\n71;0,022;0,011\n")
	table, err := lifetables.Read(file, "own.csv", lifetables.Options{})
	if err != nil {
		log.Fatal(err)
	}
	men, err := table.Schedule(2019, lifetables.Male)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f %s\n", men.Rate(70, 0), table.Caveats[0])
	// Output: 0.020203 Read as probabilities of dying (qx), per person.
}
