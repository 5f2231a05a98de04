package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/golden"
)

// maxGolden is far larger than any report.
const maxGolden = 256 << 20

type checker struct {
	*app
	dir    string
	update bool
	review review
}

func (a *app) checkCommand() *cobra.Command {
	c, format := &checker{app: a}, "text"
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Regenerate reports and compare them with the golden files",
		Long: `Regenerate each scenario's JSON and PDF and compare them with the golden files,
which mirror its path: studies/copd.yaml has golden/studies/copd.json and .pdf.
Exits 1 on a difference, a missing golden file or an orphaned one.`,
		Example: `  edr check studies
  edr check studies --update
  edr check studies --root . --format markdown`,
		Args: arguments(1, -1), ValidArgsFunction: completeScenarios,
	}
	checkFormat := formatFlag(cmd, &format, "how to list the differences: ", "text", "markdown")
	cmd.Flags().StringVar(&c.dir, "golden", "golden", "the folder of golden files")
	cmd.Flags().BoolVar(&c.update, "update", false, "accept the differences, and remove the orphans that edr wrote")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := checkFormat(format); err != nil {
			return err
		}
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		l, loader := library.Find(paths), a.loader()
		a.announce(l)
		c.review = review{errors: l.Errors, updated: c.update}
		library.Each(ctx, l.Studies, func(study library.Study) verdict { return c.check(study, solve(study.Path, loader.Load)) },
			func(_ library.Study, v verdict) {
				if c.review.add(v); v.err != nil {
					a.fail(v.err)
				}
				a.progress(c.review.studies, len(l.Studies))
			})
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
	case r.differs() && !c.update:
		return differs
	}
	return nil
}

func readGolden(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() || info.Size() > maxGolden {
		return nil, fmt.Errorf("%s is not a regular file of at most 256 MB; remove it", path)
	}
	return os.ReadFile(path)
}

func (c *checker) check(study library.Study, s *solved) verdict {
	v := verdict{study: study.Path}
	var stale []atomic.File
	for _, kind := range []struct {
		format  string
		compare func(golden, fresh []byte) []golden.Change
	}{{"json", golden.CompareJSON}, {"pdf", golden.ComparePDF}} {
		file := atomic.File{Path: filepath.Join(c.dir, study.Stem+"."+kind.format), Data: s.render(kind.format)}
		s.guard(func() error {
			old, err := readGolden(file.Path)
			if errors.Is(err, fs.ErrNotExist) {
				v.missing, stale = append(v.missing, file.Path), append(stale, file)
				return nil
			} else if err != nil {
				return err
			}
			if changes := kind.compare(old, file.Data); len(changes) > 0 {
				v.changes, stale = append(v.changes, changes...), append(stale, file)
			}
			return nil
		})
	}
	if c.update {
		s.guard(func() error {
			_, err := atomic.Write(stale...)
			return err
		})
	}
	v.err = s.err
	return v
}

// orphans lists golden files that have no scenario. Those that edr did not
// write are only mentioned: they neither fail a check nor get removed.
func (c *checker) orphans(l *library.Library) {
	for _, path := range l.Orphans(c.dir) {
		if data, err := readGolden(path); err != nil || !golden.IsReport(data) {
			c.review.foreign = append(c.review.foreign, path)
			continue
		}
		if c.update {
			if err := os.Remove(path); err != nil {
				c.review.errors = append(c.review.errors, err)
				c.fail(err)
				continue
			}
		}
		c.review.orphans = append(c.review.orphans, path)
	}
}
