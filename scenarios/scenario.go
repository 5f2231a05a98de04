// Package scenarios reads a study written in YAML and solves it, with errors
// that point at the line.
package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/scenarios/internal/parse"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// A Scenario is a file that was read without fault.
type Scenario struct {
	Letter bool   // report.paper is letter, not A4
	Font   []byte // the content of report.font, or nil
	// Files are the tables, curves, counts and font that it names, in each place where they were looked for.
	// A pool adds its studies and their files,
	// and for each folder that it searched a pattern, such as copd/*.yaml, that a new study would match.
	Files []string

	name   string
	parsed *parse.Scenario
}

// Solve computes the scenario's result: an *engine.Result, or for `kind: rates` and
// `kind: pool` a *rates.Result or a *pool.Result. Any error is an *Error.
func (s *Scenario) Solve() (engine.Solved, error) { return s.SolveContext(context.Background()) }

// SolveContext is Solve, but once ctx is done it stops and returns ctx.Err().
func (s *Scenario) SolveContext(ctx context.Context) (engine.Solved, error) {
	doc := &yamlnode.Document{}
	result := s.solve(ctx, doc)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if doc.Failures > 0 {
		return nil, s.errorOf(doc)
	}
	summary := result.Common()
	summary.Warnings = slices.Concat(s.parsed.Warnings, summary.Warnings)
	summary.Readings = s.parsed.Readings
	return result, nil
}

func (s *Scenario) solve(ctx context.Context, doc *yamlnode.Document) (result engine.Solved) {
	if s.parsed.Pool != nil {
		return solvePool(ctx, s.parsed.Pool, doc)
	}
	var err error
	if s.parsed.Rates != nil {
		result, err = rates.Solve(s.parsed.Rates)
	} else {
		result, err = engine.SolveContext(ctx, s.parsed.Survival)
	}
	for _, err := range parse.Split(err) {
		doc.Fail(s.locate(err))
	}
	return result
}

// locate finds the line of the input that an engine's error is about.
func (s *Scenario) locate(err error) (yamlnode.Position, string) {
	if fault := (*rates.Error)(nil); errors.As(err, &fault) {
		origin := s.parsed.Populations[fault.Population]
		if fault.Stratum >= 0 {
			return origin.Strata[fault.Stratum], fault.Message
		}
		return origin.Position, fault.Message
	}
	if fault := (*engine.Error)(nil); errors.As(err, &fault) {
		return s.parsed.Places[fault.Place], fault.Message
	}
	return yamlnode.Position{Line: 1, Column: 1}, fmt.Sprint(err)
}

func (s *Scenario) errorOf(doc *yamlnode.Document) *Error {
	e := &Error{File: s.name, Files: s.Files}
	for _, fault := range doc.Faults() {
		e.Faults = append(e.Faults, Fault{fault.Line, fault.Column, fault.Message})
	}
	return e
}
