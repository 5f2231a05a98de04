package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/cmd/edr/internal/links"
	"github.com/exact-edr/edr/golden"
	"github.com/exact-edr/edr/report"
)

type checker struct {
	*app
	dir            string
	update, strict bool
	run            *run
	review         review
}

func (a *app) checkCommand() *cobra.Command {
	c, format := &checker{app: a}, "text"
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Regenerate reports and compare them with the golden files",
		Long: `Regenerate each scenario's JSON and PDF and compare them with the golden files,
which mirror its path: studies/copd.yaml has golden/studies/copd.json and .pdf.
Exits 1 on a difference, a missing golden file or an orphaned one.

Golden files that an older edition of edr wrote are held only to the values and
names that they have. Those of a newer edition are an error.`,
		Example: `  edr check studies
  edr check studies --update
  edr check studies --root . --format markdown`,
		Args: arguments(1, -1), ValidArgsFunction: completeScenarios,
	}
	checkFormat := formatFlag(cmd, &format, "how to list the differences: ", "text", "markdown")
	cmd.Flags().StringVar(&c.dir, "golden", "golden", "the folder of golden files")
	cmd.Flags().BoolVar(&c.update, "update", false, "accept the differences, and remove the orphans that edr wrote")
	cmd.Flags().BoolVar(&c.strict, "strict", false, "also fail on golden files of an older edition")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := checkFormat(format); err != nil {
			return err
		}
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		l, loader := library.FindChecked(paths, a.root, c.dir), a.loader()
		a.announce(l)
		c.review = review{links: l.Links, errors: l.Errors, updated: c.update, strict: c.strict}
		c.run = newRun(ctx, loader, l.Studies, c.paths)
		check := func(study library.Study) verdict {
			s := load(study.Path, fromFile(ctx, loader))
			s.solve(ctx)
			return c.check(study, s)
		}
		record := func(v verdict) {
			c.review.add(v)
			if v.err != nil {
				a.fail(v.err)
			}
			a.progress(c.review.studies, len(l.Studies))
		}
		library.Each(ctx, l.Studies, library.Work[verdict]{Start: check, Use: record})
		if ctx.Err() != nil {
			return errInterrupted
		}
		c.orphans(l)
		return c.conclude(format)
	}
	return cmd
}

func (c *checker) conclude(format string) error {
	r := &c.review
	if r.studies+len(r.errors)+len(r.orphans) == 0 {
		return errNoScenarios
	}
	render := r.text
	if format == "markdown" {
		render = r.markdown
	}
	switch err := c.write([]byte(render())); {
	case err != nil:
		return err
	case len(r.errors) > 0:
		return badInput
	case r.fails():
		return differs
	}
	return nil
}

// A goldenFile has no data if it is missing, and edition 0 unless it is one of edr's reports.
type goldenFile struct {
	path    string
	data    []byte
	edition int
}

func (g goldenFile) isMissing() bool { return g.data == nil }

func (g goldenFile) isOlder() bool { return g.edition > 0 && g.edition < report.Edition() }

var errNewer = errors.New("upgrade edr")

// readGolden refuses a file of a newer edition. The fresh report, if there is one, saves decoding its twin.
func (c *checker) readGolden(path string, fresh []byte) (goldenFile, error) {
	g := goldenFile{path: path, edition: report.Edition()}
	if err := links.Confine(c.root, path); err != nil {
		return g, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return goldenFile{path: path}, nil
	case err != nil:
		return g, err
	case !info.Mode().IsRegular() || info.Size() > formats.MaxBytes:
		return g, fmt.Errorf("%s is not a regular file of at most 256 MB; remove it", path)
	}
	g.data, err = os.ReadFile(path)
	if err != nil {
		return g, err
	}
	if fresh == nil || !bytes.Equal(g.data, fresh) {
		g.edition = golden.Edition(g.data)
	}
	if g.edition > report.Edition() {
		return g, fmt.Errorf("%s is of edition %d, and this edr writes edition %d; %w",
			path, g.edition, report.Edition(), errNewer)
	}
	return g, nil
}

// paths returns those of a study's golden JSON and PDF.
func (c *checker) paths(study library.Study) []string {
	stem := filepath.Join(c.dir, study.Stem)
	return []string{stem + ".json", stem + ".pdf"}
}

func (c *checker) check(study library.Study, s *solved) verdict {
	paths := c.paths(study)
	freshJSON, freshPDF := s.render("json"), s.render("pdf")
	json, jsonErr := c.readGolden(paths[0], freshJSON)
	pdf, pdfErr := c.readGolden(paths[1], freshPDF)
	v := verdict{study: study.Path}
	if err := cmp.Or(jsonErr, pdfErr); s.err == nil || errors.Is(err, errNewer) {
		s.err = err // a newer edition also explains a scenario that cannot be read
	}
	var stale []atomic.File
	record := func(g goldenFile, fresh []byte, changes []golden.Change) {
		v.changes = append(v.changes, changes...)
		if g.isMissing() {
			v.missing = append(v.missing, g.path)
		}
		if g.isMissing() || len(changes) > 0 || v.older {
			stale = append(stale, atomic.File{Path: g.path, Data: fresh})
		}
	}
	s.guard(func() error {
		v.older = json.isOlder() || pdf.isOlder()
		var inJSON, inPDF []golden.Change
		if !json.isMissing() {
			inJSON = golden.CompareJSON(json.data, freshJSON)
		}
		if len(inJSON) > 0 {
			v.distance = golden.Distance(json.data, freshJSON)
		}
		// An older PDF is not even opened: a checkout may have changed its line ends, which used to pass.
		if !pdf.isMissing() && !v.older {
			inPDF = golden.ComparePDFGiven(pdf.data, freshPDF, json.data, freshJSON)
		}
		record(json, freshJSON, inJSON)
		record(pdf, freshPDF, inPDF)
		return nil
	})
	if c.update {
		s.write(c.root, c.run, stale...)
	}
	v.err = s.err
	return v
}

// orphans lists golden files that have no scenario. Those that edr did not
// write are only mentioned: they neither fail a check nor get removed.
func (c *checker) orphans(l *library.Library) {
	paths, errs := l.Orphans(c.dir, "json", "pdf")
	for _, path := range paths {
		g, err := c.readGolden(path, nil)
		if errors.Is(err, errNewer) || errors.Is(err, fs.ErrPermission) {
			errs = append(errs, err)
			continue
		}
		if err != nil || g.edition == 0 {
			c.review.foreign = append(c.review.foreign, path)
			continue
		}
		if c.update {
			if err := os.Remove(path); err != nil {
				errs = append(errs, err)
				continue
			}
		}
		c.review.orphans = append(c.review.orphans, path)
	}
	for _, err := range errs {
		c.review.errors = append(c.review.errors, err)
		c.fail(err)
	}
}
