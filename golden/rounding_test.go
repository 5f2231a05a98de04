package golden

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/exact-edr/edr/golden/internal/numbers"
)

func TestCrossingARoundingEdgeIsNoChange(t *testing.T) {
	// The name in Greek is drawn in a font that holds only the characters used.
	for _, name := range []string{"women", "γυναίκες"} {
		for _, edge := range []float64{75.05, 70.15, 9.95} {
			at := func(survival float64) string {
				return strings.NewReplacer("70%", fmt.Sprint(survival, "%"), "women", name).Replace(study)
			}
			oldJSON, oldPDF := renderText(at(edge - 1e-8))
			json, pdf := renderText(at(edge + 1e-8))
			if len(CompareJSON(oldJSON, json)) > 0 || len(ComparePDF(oldPDF, pdf)) == 0 {
				t.Fatalf("%v%% is no edge", edge)
			}
			if changes := ComparePDFGiven(oldPDF, pdf, oldJSON, json); len(changes) > 0 {
				t.Errorf("%s at %v%%: got %q", name, edge, changes)
			}
		}
	}
}

func TestARealChangeBesideARoundingEdgeIsCaught(t *testing.T) {
	oldJSON, oldPDF := renderText(strings.Replace(study, "70%", "75.0499999%", 1))
	text := strings.Replace(study, "70%", "75.0500001%", 1)
	json, pdf := renderText(text)
	if changes := ComparePDFGiven(oldPDF, pdf, oldJSON, json); len(changes) > 0 {
		t.Fatalf("the edge alone: got %q", changes)
	}
	_, letter := renderText(text + "report: {paper: letter}\n")
	edited := func(old, now string) []byte {
		return repack(pdf, func(stream []byte) []byte { return bytes.Replace(stream, []byte(old), []byte(now), 1) })
	}
	for name, fresh := range map[string][]byte{
		"the paper":           letter,
		"a word":              edited("Expected", "Exported"),
		"another last digit":  edited("(77.0%)", "(77.1%)"),
		"the figure, further": edited("(75.1%)", "(75.2%)"),
		"a position":          edited(" 0 0 17 50 ", " 0 0 17 50.10 "),
	} {
		if len(ComparePDF(fresh, pdf)) == 0 {
			t.Fatalf("%s was not edited", name)
		}
		if len(ComparePDFGiven(oldPDF, fresh, oldJSON, json)) == 0 {
			t.Errorf("a change of %s passed", name)
		}
	}
}

func TestWhichFiguresPassAsRounded(t *testing.T) {
	const report = `{"survival": 0.7505, "edr": 0.009995, "mr": 1.44, "years": 12345.65}`
	drifted := strings.Replace(report, "1.44", "1.4400001", 1)
	changed := strings.Replace(report, "1.44", "1.45", 1)
	for _, c := range []struct {
		golden, before, after string
		want                  bool
	}{
		{report, "75.0", "75.1", true},
		{report, "9.99", "10.0", true},
		{report, "12,345.6", "12,345.7", true},
		{report, "-75.0", "75.1", false},
		{report, "75.1", "75.10", false},
		{changed, "75.0", "75.1", false},
		{drifted, "1.45", "1.44", false},
		{drifted, "1.44", "1.45", false},
		// These are not in the JSON.
		{drifted, "0.8316", "0.8317", true},
		{drifted, "0.8315", "0.8317", false},
		{drifted, "953", "952", true},
		{report, "0.8316", "0.8317", false},
		{report, "953", "952", false},
		{report, "53,180", "53,179", true},
		{report, "53,180", "53,178", false},
		{report, "53180", "53179", false},
		{changed, "53,180", "53,179", false},
	} {
		if got := numbers.Rounding([]byte(c.golden), []byte(report))(c.before, c.after); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestOneMoreDeathInMillionsIsAChange(t *testing.T) {
	for _, c := range []struct {
		before, after string
		want          int
	}{
		{"3464231", "3464232", 1},
		{"33464231", "33464241", 1},
		{"3464231.4", "3464232.1", 0},
		{"33464231", "33464232", 0}, // the eighth digit may be rounded
	} {
		report := func(deaths string) []byte { return []byte(`{"deaths": ` + deaths + `}`) }
		if got := CompareJSON(report(c.before), report(c.after)); len(got) != c.want {
			t.Errorf("%s to %s: got %q", c.before, c.after, got)
		}
	}
}
