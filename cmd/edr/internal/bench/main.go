//go:build unix

// Command bench times edr beside R on the same generated studies, after
// checking that their answers agree. `make bench` runs it.
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

//go:embed edr.R
var script []byte

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bench EDR ACCEPTANCE-FOLDER")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(edr, cases string) error {
	edr, edrErr := filepath.Abs(edr)
	cases, casesErr := filepath.Abs(cases)
	dir, dirErr := os.MkdirTemp("", "edr-bench")
	if err := errors.Join(edrErr, casesErr, dirErr); err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := os.Chdir(dir); err != nil {
		return err
	}
	if err := generate(edr, cases); err != nil {
		return err
	}
	if err := compareStudies(edr); err != nil {
		return err
	}
	return compareRecords(edr)
}

// compareStudies times studies beside R, and beside each other.
func compareStudies(edr string) error {
	r := func(method, studies string) []string {
		return []string{"Rscript", "edr.R", method, "table.csv", studies + ".csv", method + "-" + studies + ".csv"}
	}
	build := func(folder, format string) []string {
		return []string{edr, "build", folder, "-o", "out", "--format", format}
	}
	solve := func(file string) []string { return []string{edr, "run", file, "--format", "json"} }
	for _, method := range []string{"survexp", "matrix"} {
		if err := agree(build("1000", "json"), r(method, "1000")); err != nil {
			return err
		}
	}
	if _, err := once([]string{edr, "check", "1000", "--update"}); err != nil {
		return err
	}
	costs, err := measure(usualRounds, map[string][]string{
		"one":         solve(studyPath("1", 0)),
		"survexp one": r("survexp", "1"),
		"json":        build("1000", "json"),
		"both":        build("1000", "pdf,json"),
		"check":       {edr, "check", "1000"},
		"copy":        {"cp", "-R", "golden", "out"},
		"survexp":     r("survexp", "1000"),
		"10000":       build("10000", "json"),
		"country":     solve("country.yaml"),
		"us":          solve("us.yaml"),
		"un":          {edr, "tables", "un-300.csv", "--region", "Country 7"},
		"un half":     {edr, "tables", "un-150.csv", "--region", "Country 7"},
	})
	if err != nil {
		return err
	}
	closest, err := measure(closeRounds, map[string][]string{
		"json":      build("1000", "json"),
		"pdf":       build("1000", "pdf"),
		"matrix":    r("matrix", "1000"),
		"models":    solve("models.yaml"),
		"no models": solve("no-models.yaml"),
		"heavy":     solve("heavy.yaml"),
		"paper":     solve("paper.yaml"),
	})
	if err != nil {
		return err
	}
	delay, err := longestDelay("heavy.yaml")
	if err != nil {
		return err
	}
	reportStudies(costs, closest, delay)
	return nil
}

func reportStudies(c, closest table, delay time.Duration) {
	fmt.Printf("\nMedians of %d whole-process runs, or %d for R's matrices and for models, on %d cores, with %s.\n",
		usualRounds, closeRounds, runtime.NumCPU(), runtime.Version())
	printHeader()
	c.faster("one study", "one", "`survexp`", "survexp one", 50)
	closest.faster("1,000 studies as JSON", "json", "matrices", "matrix", 6)
	closest.faster("1,000 studies as PDF", "pdf", "matrices", "matrix", 1.5)
	c.faster("1,000 studies as JSON", "json", "`survexp`", "survexp", 0)
	c.slower("1,000 studies as PDF and JSON", "both", "copying those files", "copy", 0)
	c.slower("`check` of 1,000 unchanged studies", "check", "building them", "both", 2)
	c.slower("10,000 studies as JSON", "10000", "1,000", "json", 11)
	many, few := c["10000"].megabytes, c["json"].megabytes
	printRow("10,000 studies, memory", fmt.Sprintf("%.0f MB", many), fmt.Sprintf("1,000, %.0f MB", few),
		fmt.Sprintf("%.1f times", many/few), verdict("at most 1.5", many <= 1.5*few))
	closest.slower("nine models", "models", "the study without them", "no models", 5)
	closest.slower("three models over 35 entry years", "heavy", "the paper's example", "paper", 100)
	printRow("cancelling that fit, worst of 20", fmt.Sprintf("%.2g s", delay.Seconds()), "", "",
		verdict("at most 0.1 s", delay <= 100*time.Millisecond))
	c.slower("a study in Denmark", "country", "on `us`", "us", 2)
	c.slower("one country from a file of 300 MB", "un", "of 150 MB", "un half", 2.2)
	c.memory("the same, memory", "un", 100)
}
