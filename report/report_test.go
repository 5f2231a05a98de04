package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ledongthuc/pdf"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/exact-edr/edr/scenarios"
)

const study = "cohort: {size: 500, male: 60%, age: {mean: 60, sd: 10}}\nbaseline: {table: us, year: 2010}\nobserved: [{years: 5, survival: 97%}]\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func reportOf(text string, options Options) *Report {
	return New(must(must(new(scenarios.Loader).Read(strings.NewReader(text), "s.yaml")).Solve()), options)
}

func pdfOf(r *Report) []byte {
	data, _, err := r.PDF()
	return must(data, err)
}

// pagesOf returns the text of each page, and fails if any lies off the page.
func pagesOf(t *testing.T, data []byte) []string {
	t.Helper()
	reader := must(pdf.NewReader(bytes.NewReader(data), int64(len(data))))
	pages := make([]string, reader.NumPage())
	var encoded encoding.Encoding
	for i := range pages {
		pdf.Interpret(reader.Page(i+1).V.Key("Contents"), func(stack *pdf.Stack, op string) {
			switch op {
			case "Tj":
				pages[i] += must(encoded.NewDecoder().String(stack.Pop().RawString())) + "\n"
			case "Tf":
				stack.Pop()
				if encoded = charmap.Windows1252; reader.Page(i+1).Font(stack.Pop().Name()).V.Key("Subtype").Name() == "Type0" {
					encoded = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
				}
			case "Td", "Tm": // both end with the place
				if y, x := stack.Pop().Float64(), stack.Pop().Float64(); !(x > 40 && x < 570 && y > 35 && y < 800) {
					t.Errorf("page %d has text at (%v, %v)", i+1, x, y)
				}
			}
		})
	}
	return pages
}

func TestSimpleStudyFitsTwoPagesAndAlwaysGivesTheSameBytes(t *testing.T) {
	for _, options := range []Options{{}, {Letter: true}} {
		data := pdfOf(reportOf(study, options))
		if pages := pagesOf(t, data); len(pages) != 2 || !strings.Contains(pages[1], "Page 2 of 2") {
			t.Errorf("got %d pages", len(pages))
		}
		for range 5 {
			if !bytes.Equal(data, pdfOf(reportOf(study, options))) {
				t.Fatal("two PDFs of one study differ")
			}
		}
	}
}

func TestLongTablesAndNamesBreakAcrossPages(t *testing.T) {
	text := study + "title: " + strings.Repeat("word ", 300) + "\nnotes: " + strings.Repeat("x", 15000) + "\ngroups:\n  - {name: " + strings.Repeat("Long", 240) + "}\n"
	for i := range 150 {
		text += fmt.Sprintf("  - {name: group %d}\n", i)
	}
	pages := pagesOf(t, pdfOf(reportOf(text, Options{})))
	headed := slices.DeleteFunc(slices.Clone(pages), func(page string) bool { return !strings.Contains(page, "\nCompared with\n") })
	if len(headed) < 3 || !strings.Contains(headed[len(headed)-1], "group 149") {
		t.Errorf("the cohort table has its header on %d pages", len(headed))
	}
}

func TestCharacters(t *testing.T) {
	for _, options := range []Options{{}, {Font: gomono.TTF}} {
		data, warnings, err := reportOf(study+`title: "≥ 65 – Nguyễn, Иванов (a\\b) {nb} 東京 😀"`, options).PDF()
		page := strings.ReplaceAll(pagesOf(t, must(data, err))[0], "\n", "")
		if !strings.Contains(page, `≥ 65 – Nguyễn, Иванов (a\b) {nb} □□ □`) {
			t.Errorf("got %.80q", page)
		}
		if len(warnings) != 1 || !strings.Contains(warnings[0].Message, "東 京 😀") || !strings.Contains(warnings[0].Message, "report.font") {
			t.Errorf("got %v", warnings)
		}
	}
	if _, _, err := reportOf(study, Options{Font: gomono.TTF[:2000]}).PDF(); err == nil {
		t.Error("a damaged font gave no error")
	}
}

func TestTextStaysText(t *testing.T) {
	r := reportOf(study+`title: "a\e[2J\x9bb\u202e"
groups: [{name: "=1+1"}, {name: " @x;-y"}, {name: "\t+z"}]
models: [{name: "=cmd", edr: -0.001}]`, Options{})
	for _, output := range [][]byte{r.Text(), must(r.JSON()), must(r.CSV())} {
		if bytes.ContainsAny(output, "\x1b\u009b\u202e\t") {
			t.Errorf("a control code got through: %.80q", output)
		}
	}
	rows := must(csv.NewReader(bytes.NewReader(must(r.CSV()))).ReadAll())
	if got := []string{rows[1][0], rows[2][0], rows[3][0]}; !slices.Equal(got, []string{"'=1+1", "'@x;'-y", "'+z"}) {
		t.Errorf("got the names %q", got)
	}
	if edr := rows[1][slices.Index(rows[0], "edr")]; !strings.HasPrefix(edr, "-0.00") || !slices.Contains(rows[0], "model_=cmd_survival") {
		t.Errorf("got the EDR %q under %q", edr, rows[0])
	}
}

func TestWhatCannotBeComputedIsAbsent(t *testing.T) {
	var result struct {
		Groups []struct{ Horizons []map[string]json.RawMessage }
	}
	if err := json.Unmarshal(must(reportOf(strings.Replace(study, "size: 500, ", "", 1)+"horizons: [9]", Options{}).JSON()), &result); err != nil {
		t.Fatal(err)
	}
	if h := result.Groups[0].Horizons; string(h[0]["observed_rate"]) != "0.0060918415" || h[0]["edr_ci"] != nil || h[1]["edr"] != nil {
		t.Errorf("got %s", h)
	}
}

func TestBook(t *testing.T) {
	var chapters []Chapter
	for i := range 60 {
		chapters = append(chapters, reportOf(study, Options{Letter: i%7 == 1}).Chapter(fmt.Sprint("study-", i)))
	}
	data, _, err := Book(chapters)
	pages := pagesOf(t, must(data, err))
	start := slices.IndexFunc(pages, func(page string) bool { return strings.HasPrefix(page, "Mortality abstract\n") }) + 1
	if !strings.Contains(pages[0], fmt.Sprintf("study-0\n%d\nstudy-1\n%d\n", start, start+2)) || !strings.Contains(pages[start-2], "With its limits") {
		t.Errorf("the abstracts start on page %d, and the contents read %.80q", start, pages[0])
	}
	if outline := must(pdf.NewReader(bytes.NewReader(data), int64(len(data)))).Outline().Child; len(outline) != 61 || outline[60].Title != "study-59" {
		t.Errorf("got %d bookmarks", len(outline))
	}
}

// FuzzRender holds that whatever solves also renders, with no value that is not a number.
func FuzzRender(f *testing.F) {
	for _, path := range append(must(filepath.Glob("../cmd/edr/templates/*.yaml")), "../scenarios/examples/compare-baselines.yaml") {
		f.Add(string(must(os.ReadFile(path))))
	}
	loader := &scenarios.Loader{Root: f.TempDir()}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := loader.Read(strings.NewReader(text), "s.yaml")
		if err != nil {
			return
		}
		result, err := s.Solve()
		if err != nil {
			return
		}
		r := New(result, Options{})
		output := string(r.Text()) + string(must(r.JSON())) + string(must(r.CSV()))
		for _, word := range []string{"NaN", "+Inf", "-Inf", "null", "%!"} {
			if strings.Contains(output, word) && !strings.Contains(text, word[1:]) {
				t.Fatalf("%s in:\n%s", word, output)
			}
		}
		pagesOf(t, pdfOf(r))
	})
}
