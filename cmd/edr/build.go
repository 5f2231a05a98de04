package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/report"
)

// A builder writes reports, and for its overviews and --watch remembers what it made.
type builder struct {
	*app
	output, book string
	formats      []string
	watching     bool
	built        map[library.Study]built
}

type built struct {
	files   []string
	inputs  []string        // for --watch: the real paths of the scenario, its files and the links to them
	chapter *report.Chapter // nil after an error

	isWritten bool
}

func (a *app) buildCommand() *cobra.Command {
	b := &builder{app: a, built: map[library.Study]built{}}
	wanted := "pdf,json"
	cmd := &cobra.Command{
		Use:   "build PATH...",
		Short: "Write the reports of scenario files and folders",
		Long: `Write the reports of scenario files and folders. Reports mirror each scenario's
path: studies/copd.yaml gives reports/studies/copd.pdf. One bad scenario stops
no other, and a report that has not changed is left untouched. Web pages come with
an index.html that links to them and has their forest plot.`,
		Example: `  edr build studies
  edr build copd.yaml -o out --format pdf,csv
  edr build studies --format html
  edr build studies --watch
  edr build studies --book library.pdf`,
		Args: arguments(1, -1), ValidArgsFunction: completeScenarios,
	}
	checkFormat := formatFlag(cmd, &wanted, "the reports to write, with commas between: ", formats.Names()...)
	cmd.Flags().StringVarP(&b.output, "output", "o", "reports", "the folder to write to")
	cmd.Flags().BoolVar(&b.watching, "watch", false, "keep running, and rebuild what a saved file affects")
	cmd.Flags().StringVar(&b.book, "book", "", "also write all abstracts as one PDF, with contents and a forest plot")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		for format := range strings.SplitSeq(wanted, ",") {
			format = strings.TrimSpace(format)
			if err := checkFormat(format); err != nil {
				return err
			}
			if !slices.Contains(b.formats, format) {
				b.formats = append(b.formats, format)
			}
		}
		if err := destinationOf(b.book).checkKind(); err != nil {
			return fmt.Errorf("--book: %w", err)
		}
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		if b.watching {
			return b.watch(ctx, paths)
		}
		l := library.Find(paths, b.root)
		if len(l.Studies)+len(l.Errors) == 0 {
			return errNoScenarios
		}
		faulty := a.announce(l)
		b.announceOrphans(b.orphans(l))
		faulty = !b.build(ctx, l, l.Studies) || faulty
		if ctx.Err() != nil {
			return errInterrupted
		} else if faulty {
			return badInput
		}
		return nil
	}
	return cmd
}

func (b *builder) path(study library.Study, format string) string {
	return filepath.Join(b.output, study.Stem+"."+format)
}

// paths returns those of all a study's reports.
func (b *builder) paths(study library.Study) (paths []string) {
	for _, format := range b.formats {
		paths = append(paths, b.path(study, format))
	}
	return paths
}

// A job is a study on its way to its reports.
type job struct {
	*solved
	study   library.Study
	reports []atomic.File // from when they are rendered until they are written
	chapter *report.Chapter
	changed bool
}

func (b *builder) render(j *job) {
	for _, format := range b.formats {
		j.reports = append(j.reports, atomic.File{Path: b.path(j.study, format), Data: j.render(format)})
	}
}

// store writes a job's reports and keeps only what will be used, since the job may wait a while for its turn.
func (b *builder) store(j *job, others *run) {
	j.changed = j.write(b.root, others, j.reports...)
	if len(b.overviews()) > 0 {
		j.guard(func() error {
			j.chapter = new(j.report.Chapter(filepath.Base(j.study.Stem)))
			return nil
		})
	}
	j.report, j.reports = nil, nil
}

// build writes the reports of some of a library's studies, and then its overviews.
// It reports whether all went well.
func (b *builder) build(ctx context.Context, l *library.Library, studies []library.Study) bool {
	loader := b.loader()
	others := newRun(ctx, loader, l.Studies, b.paths)
	var written, unchanged, failed int
	library.Each(ctx, studies, library.Work[*job]{
		Start: func(study library.Study) *job {
			return &job{solved: load(study.Path, fromFile(ctx, loader)), study: study}
		},
		Steps: []func(*job){
			func(j *job) { j.solve(ctx) },
			b.render,
			func(j *job) { b.store(j, others) },
		},
		Use: func(j *job) {
			switch {
			case j.err != nil:
				b.fail(j.err)
				failed++
			case j.changed:
				written++
			default:
				unchanged++
			}
			b.warn(j.study.Path, j.warnings)
			b.remember(j.study, built{files: j.files, chapter: j.chapter, isWritten: j.err == nil})
			b.progress(written+unchanged+failed, len(studies))
		},
	})
	b.note("%s: %d written, %d unchanged, %d failed", b.output, written, unchanged, failed)
	for _, o := range b.overviews() {
		if ctx.Err() != nil {
			break
		}
		if err := b.writeOverview(o, l); err != nil {
			b.fail(err)
			failed++
		}
	}
	return failed == 0
}

// remember keeps only what --watch or an overview will need, so that a plain build's memory does not grow.
func (b *builder) remember(study library.Study, made built) {
	if b.watching {
		made.inputs = realPaths(append([]string{study.Path}, made.files...))
	}
	if b.watching || len(b.overviews()) > 0 {
		b.built[study] = made
	}
}
