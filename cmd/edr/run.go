package main

import (
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/scenarios"
)

func (a *app) runCommand() *cobra.Command {
	var output printing
	pdf, xlsx := "", ""
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Solve one scenario and print it",
		Long:  "Solve one scenario and print it. A FILE of - is standard input.",
		Example: `  edr run study.yaml
  edr run study.yaml --pdf study.pdf --xlsx study.xlsx
  edr run study.yaml --brief
  edr run study.yaml --format csv --table life-table
  edr new | edr run - --format json`,
		Args: arguments(1, 1), ValidArgsFunction: completeScenarios,
	}
	checkFlags := output.flags(cmd)
	cmd.Flags().StringVar(&pdf, "pdf", "", "also write the PDF abstract to this file")
	cmd.Flags().StringVar(&xlsx, "xlsx", "", "also write an Excel workbook of the calculation to this file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkFlags(); err != nil {
			return err
		}
		if pdf != "" && filepath.Clean(pdf) == filepath.Clean(xlsx) {
			return errors.New("--pdf and --xlsx name the same file; give each its own")
		}
		s := a.loadArgument(cmd, args[0])
		s.solve(cmd.Context())
		printed := output.render(s, columnsOf(a.stdout))
		var files []atomic.File
		if pdf != "" {
			files = append(files, atomic.File{Path: pdf, Data: s.render("pdf")})
		}
		if xlsx != "" {
			files = append(files, atomic.File{Path: xlsx, Data: s.render("xlsx")})
		}
		s.write(a.root, nil, files...)
		if s.err != nil {
			return s.err
		}
		// On a terminal, the warnings of a brief report would stand twice in a row.
		if !output.isBrief || columnsOf(a.stdout) == 0 || pdf != "" {
			defer a.warn(s.name, s.warnings)
		}
		return a.write(printed)
	}
	return cmd
}

// loadArgument loads the named file, or for "-" standard input.
func (a *app) loadArgument(cmd *cobra.Command, name string) *solved {
	loader := a.loader()
	if name != "-" {
		return load(name, fromFile(cmd.Context(), loader))
	}
	read := func(name string) (*scenarios.Scenario, error) { return loader.Read(cmd.InOrStdin(), name) }
	return load("<stdin>", read)
}
