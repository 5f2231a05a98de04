package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/cmd/edr/internal/links"
	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report"
	"github.com/exact-edr/edr/scenarios"
)

// A solved scenario has its report, or else an error. Either way it knows the files that it names.
type solved struct {
	name     string
	scenario *scenarios.Scenario // from when it is loaded until it is solved
	report   *report.Report
	warnings []engine.Warning
	files    []string
	err      error
}

// An opener reads the scenario of a name.
type opener func(name string) (*scenarios.Scenario, error)

// fromFile stops reading once ctx is done, and then has its error.
func fromFile(ctx context.Context, loader *scenarios.Loader) opener {
	return func(path string) (*scenarios.Scenario, error) {
		if err := links.Confine(loader.Root, path); err != nil {
			return nil, err
		}
		return loader.LoadContext(ctx, path)
	}
}

// load returns a scenario that is ready to be solved.
func load(name string, open opener) *solved {
	s := &solved{name: name}
	s.guard(func() (err error) {
		s.scenario, err = open(name)
		if fault := (*scenarios.Error)(nil); errors.As(err, &fault) {
			s.files = fault.Files
		}
		if err == nil {
			s.files = s.scenario.Files
		}
		return err
	})
	return s
}

// solve stops once ctx is done, and then has its error.
func (s *solved) solve(ctx context.Context) {
	scenario := s.scenario
	s.scenario = nil
	s.guard(func() error {
		result, err := scenario.SolveContext(ctx)
		if err == nil {
			s.report = report.New(result, report.Options{Letter: scenario.Letter, Font: scenario.Font})
			s.warnings = slices.Clip(result.Common().Warnings)
		}
		return err
	})
}

// guard runs a step unless an earlier one failed. A defect that one scenario
// brings out must not stop the others, so a panic becomes its error.
func (s *solved) guard(step func() error) {
	defer func() {
		if fault := recover(); fault != nil {
			s.err = fmt.Errorf("%s: internal error (%v); please report it with this scenario", s.name, fault)
		}
	}()
	if s.err == nil {
		s.err = step()
	}
}

// render returns the report in one of the formats, or nil after an error.
func (s *solved) render(name string) (data []byte) {
	s.guard(func() (err error) {
		format, _ := formats.Named(name) // callers have checked it
		var warnings []engine.Warning
		data, warnings, err = format.Render(s.report)
		s.warnings = append(s.warnings, warnings...)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		return nil
	})
	return data
}

// write writes reports, unless one would destroy another kind of file. It reports whether any changed.
// The run is nil for a study that is written alone.
func (s *solved) write(root string, others *run, files ...atomic.File) (changed bool) {
	s.guard(func() (err error) {
		for _, f := range files {
			d := destinationOf(f.Path)
			if d.exists && s.reads(f.Path) {
				return fmt.Errorf("%s: its report would overwrite its own input %s; write it elsewhere", s.name, f.Path)
			}
			if err := cmp.Or(d.checkKind(), others.check(d), d.checkForeign(s.name)); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
		changed, err = atomic.Write(root, files...)
		return err
	})
	return changed
}

// reads reports whether path is the scenario, or a file that it names.
func (s *solved) reads(path string) bool {
	isPath := func(input string) bool { return library.SameFile(input, path) }
	return isPath(s.name) || slices.ContainsFunc(s.files, isPath)
}

// interruptible stops the studies under way, but lets files that are being written finish,
// so that no temporary one is left. A second signal ends the program at once.
func interruptible(parent context.Context) (context.Context, func()) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

var errInterrupted = errors.New("interrupted; the files written so far are whole")

// announce reports what is wrong with a library's paths, and whether anything is.
func (a *app) announce(l *library.Library) bool {
	for _, link := range l.Links {
		a.note("%s: warning: a link to a folder is not followed; name it to include it", link)
	}
	for _, err := range l.Errors {
		a.fail(err)
	}
	return len(l.Errors) > 0
}

var errNoScenarios = errors.New("there are no .yaml files there; `edr new > study.yaml` starts one")
