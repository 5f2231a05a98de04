//go:build unix

package main

import (
	"bufio"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed records.R
var recordsScript []byte

// compareRecords times patient records beside R's survfit, survexp and rs.surv. It needs table.csv.
func compareRecords(edr string) error {
	err := errors.Join(os.WriteFile("records.R", recordsScript, 0o666),
		registry(20_000), registry(200_000), registry(100_000), registry(1_000_000))
	if err != nil {
		return err
	}
	solve := func(count int) []string {
		return []string{edr, "run", registryName(count) + ".yaml", "--format", "json"}
	}
	r := []string{"Rscript", "records.R", "table.csv", registryName(20_000) + ".csv", "records-r.txt"}
	if err := agreeOnRecords(solve(20_000), r); err != nil {
		return err
	}
	costs, err := measure(usualRounds, map[string][]string{
		"R": r, "20,000": solve(20_000), "200,000": solve(200_000), "100,000": solve(100_000),
		"1,000,000": solve(1_000_000),
	})
	if err != nil {
		return err
	}
	reportRecords(costs)
	return nil
}

func reportRecords(c table) {
	printHeader()
	c.faster("20,000 records", "20,000", "`survfit`, `survexp` and `rs.surv`", "R", 50)
	c.slower("200,000 records", "200,000", "20,000", "20,000", 12)
	c.slower("1,000,000 records", "1,000,000", "100,000", "100,000", 12)
	c.memory("the same, memory", "1,000,000", 500)
}

func registryName(count int) string { return fmt.Sprint("records-", count) }

// registry writes made-up patients as a registry exports them, and a scenario that reads them.
// They enter over ten years, aged 40 to 85, and are followed until the end of 2015.
func registry(count int) error {
	name := registryName(count)
	file, err := os.Create(name + ".csv")
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(3, 4))
	days := func(years float64) int { return int(365.25 * years) }
	opening, closing := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2015, 12, 31, 0, 0, 0, 0, time.UTC)
	// A bufio.Writer keeps its first error for Flush.
	w := bufio.NewWriter(file)
	_, _ = w.WriteString("ID,Sex,Date of birth,Date of diagnosis,Last contact,Vital status\n")
	for i := range count {
		age := 40 + 45*math.Sqrt(random.Float64())
		entry := opening.AddDate(0, 0, days(10*random.Float64()))
		// The earlier of a death by Gompertz's law and one from a constant excess.
		natural := math.Log1p(0.09*random.ExpFloat64()/(4e-5*math.Exp(0.09*age))) / 0.09
		exit, status := entry.AddDate(0, 0, 1+days(min(natural, random.ExpFloat64()/0.03))), "Dead"
		if exit.After(closing) {
			exit, status = closing, "Alive"
		}
		_, _ = fmt.Fprintf(w, "P%07d,%c,%s,%s,%s,%s\n", i, "MF"[random.IntN(2)],
			entry.AddDate(0, 0, -days(age)).Format(time.DateOnly), entry.Format(time.DateOnly),
			exit.Format(time.DateOnly), status)
	}
	scenario := "records: {file: " + name + ".csv}\nbaseline: {table: us, year: 2010}\nhorizons: [1, 3, 5, 10]\n"
	return errors.Join(w.Flush(), file.Close(), os.WriteFile(name+".yaml", []byte(scenario), 0o666))
}

// A figure is one of edr's results, with the most by which R's may differ.
type figure struct {
	name             string
	value, tolerance float64
}

// recordsFigures runs edr, and returns its results in the order in which records.R writes them.
func recordsFigures(edr []string) ([]figure, error) {
	output, err := exec.Command(edr[0], edr[1:]...).Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", strings.Join(edr, " "), err)
	}
	var result struct {
		Groups [1]struct {
			Horizons []struct {
				Observed float64 `json:"observed_survival"`
				Expected float64 `json:"expected_survival"`
				Net      float64 `json:"net_survival"`
			}
			PersonTime struct {
				Expected float64 `json:"expected_deaths"`
			} `json:"person_time"`
		}
	}
	if err := json.Unmarshal(output, &result); err != nil {
		return nil, err
	}
	group := result.Groups[0]
	var observed, expected, net []figure
	for _, h := range group.Horizons {
		observed = append(observed, figure{"observed survival", h.Observed, 1e-7})
		expected = append(expected, figure{"expected survival", h.Expected, 2e-5})
		net = append(net, figure{"net survival", h.Net, 5e-4}) // rs.surv steps by whole days
	}
	deaths := figure{"expected deaths", group.PersonTime.Expected, 1e-6 * group.PersonTime.Expected}
	return append(slices.Concat(observed, expected, net), deaths), nil
}

// agreeOnRecords fails unless every figure from R is that from edr.
func agreeOnRecords(edr, r []string) error {
	ours, err := recordsFigures(edr)
	if err != nil {
		return err
	}
	if _, err := once(r); err != nil {
		return err
	}
	text, err := os.ReadFile(r[len(r)-1])
	if err != nil {
		return err
	}
	theirs := strings.Fields(string(text))
	if len(theirs) != len(ours) {
		return fmt.Errorf("from the records, R gave %d figures and edr %d", len(theirs), len(ours))
	}
	worst := map[string]float64{}
	for i, f := range ours {
		value, err := strconv.ParseFloat(theirs[i], 64)
		if err != nil || !(math.Abs(value-f.value) <= f.tolerance) {
			return fmt.Errorf("from the records, edr gives %s %.8g and R %s", f.name, f.value, theirs[i])
		}
		worst[f.name] = max(worst[f.name], math.Abs(value-f.value))
	}
	fmt.Println("\nedr and R agree on 20,000 records. The greatest differences are:")
	for _, name := range slices.Sorted(maps.Keys(worst)) {
		fmt.Printf("- %s, %.1g\n", name, worst[name])
	}
	return nil
}
