package pages

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// tolerance is in points. Positions are written to 0.01, so rounding can move one by that.
const tolerance = 0.02

func same(a, b operation) bool {
	return a.Name == b.Name && a.Text == b.Text &&
		slices.EqualFunc(a.Numbers, b.Numbers, func(x, y float64) bool { return math.Abs(x-y) <= tolerance })
}

// Compare describes the first difference between two PDFs, or returns "".
func Compare(golden, fresh []byte) (place, what string, err error) {
	before, err := read(golden)
	if err != nil {
		return "", "", err
	}
	after, err := read(fresh)
	if err != nil {
		return "", "", err
	}
	shared := min(len(before.pages), len(after.pages))
	for i := range shared {
		old, now := texts(before.pages[i]), texts(after.pages[i])
		for len(old) > 0 && len(now) > 0 && old[0] == now[0] {
			old, now = old[1:], now[1:]
		}
		if len(old)+len(now) > 0 {
			return fmt.Sprintf("PDF page %d", i+1), firstOf(old) + " → " + firstOf(now), nil
		}
	}
	if len(before.pages) != len(after.pages) {
		return "PDF", fmt.Sprintf("%d pages → %d", len(before.pages), len(after.pages)), nil
	}
	for i := range shared {
		if !slices.EqualFunc(before.pages[i], after.pages[i], same) {
			return fmt.Sprintf("PDF page %d", i+1), "a curve, a mark or the position of text changed", nil
		}
	}
	if !slices.EqualFunc(before.rest, after.rest, same) {
		return "PDF", "the font, paper, annotations or document properties changed", nil
	}
	return "", "", nil
}

func texts(page []operation) (lines []string) {
	for _, op := range page {
		if op.Name == "Tj" {
			lines = append(lines, op.Text)
		}
	}
	return lines
}

func firstOf(lines []string) string {
	if len(lines) == 0 {
		return "nothing"
	}
	return fmt.Sprintf("%.200q", strings.TrimSpace(lines[0]))
}
