package main

import (
	"strings"
	"testing"

	"github.com/exact-edr/edr/scenarios"
)

// BenchmarkStudy is for profiling one study's path; `make bench` holds the targets.
func BenchmarkStudy(b *testing.B) {
	const study = `cohort: {male: 0.6, age: {mean: 62.5, sd: 9.5}}
baseline: {table: us, year: 2010}
observed:
  - {years: 1, survival: 0.93}
  - {years: 3, survival: 0.81}
  - {years: 5, survival: 0.70}
  - {years: 10, survival: 0.49}
`
	loader := &scenarios.Loader{}
	read := func(name string) (*scenarios.Scenario, error) { return loader.Read(strings.NewReader(study), name) }
	for _, format := range []string{"json", "pdf"} {
		b.Run(format, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				s := load("study", read)
				s.solve(b.Context())
				if s.render(format); s.err != nil {
					b.Fatal(s.err)
				}
			}
		})
	}
}
