//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	usualRounds = 5
	// closeRounds is for ratios that lie so near their targets that the machine's noise would decide.
	closeRounds = 31
)

type cost struct{ seconds, megabytes float64 }

// once runs a command with no reports there from before, so that it writes them all.
func once(command []string) (cost, error) {
	// They are moved, not removed: a file system that is still freeing files creates new ones slowly.
	if err := os.Rename("out", fmt.Sprint("old-", time.Now().UnixNano())); err != nil && !os.IsNotExist(err) {
		return cost{}, err
	}
	syscall.Sync()
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &stderr)
	}
	c := cost{seconds: time.Since(start).Seconds()}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if c.megabytes = float64(usage.Maxrss) / 1024; runtime.GOOS == "darwin" {
			c.megabytes /= 1024
		}
	}
	return c, nil
}

// measure takes the commands in turn in each round, so that a drift in the
// machine's speed falls on all of them, and returns medians.
func measure(rounds int, commands map[string][]string) (table, error) {
	seconds, megabytes := map[string][]float64{}, map[string][]float64{}
	for range rounds {
		for _, name := range slices.Sorted(maps.Keys(commands)) {
			c, err := once(commands[name])
			if err != nil {
				return nil, err
			}
			seconds[name], megabytes[name] = append(seconds[name], c.seconds), append(megabytes[name], c.megabytes)
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[rounds/2] }
	costs := table{}
	for name := range commands {
		costs[name] = cost{median(seconds[name]), median(megabytes[name])}
	}
	return costs, nil
}

// agree fails unless every EDR and MR from R is that from edr.
func agree(edr, r []string) error {
	for _, command := range [][]string{r, edr} {
		if _, err := once(command); err != nil {
			return err
		}
	}
	theirs, err := os.ReadFile(r[len(r)-1])
	if err != nil {
		return err
	}
	worst, rows := 0.0, strings.Fields(string(theirs))
	for i, row := range rows {
		data, err := os.ReadFile(filepath.Join("out", strings.Replace(studyPath("1000", i), ".yaml", ".json", 1)))
		if err != nil {
			return err
		}
		var result struct {
			Groups []struct{ Horizons []struct{ EDR, MR float64 } }
		}
		if err := json.Unmarshal(data, &result); err != nil {
			return err
		}
		cells := strings.Split(row, ",")
		for k, h := range result.Groups[0].Horizons {
			for column, ours := range map[int]float64{k: h.EDR, k + 4: h.MR} {
				value, err := strconv.ParseFloat(cells[column], 64)
				if err != nil {
					return err
				}
				worst = max(worst, math.Abs(value-ours)/max(math.Abs(ours), 1e-3))
			}
		}
	}
	if len(rows) != 1000 || !(worst < 1e-6) {
		return fmt.Errorf("edr and R (%s) differ by %.2g on %d studies", r[2], worst, len(rows))
	}
	fmt.Printf("edr and R (%s) agree on the EDRs and MRs of %d studies, to a relative %.1g.\n", r[2], len(rows), worst)
	return nil
}
