package golden

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/exact-edr/edr/report"
	"github.com/exact-edr/edr/scenarios"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func render(s *scenarios.Scenario) (json, pdf []byte) {
	r := report.New(must(s.Solve()), report.Options{Letter: s.Letter, Font: s.Font})
	pdf, _, err := r.PDF()
	return must(r.JSON()), must(pdf, err)
}

const study = "cohort: {male: 0, age: {mean: 65, sd: 10}}\nbaseline: us-2001-original\ngroups:\n  - {name: women, observed: [{years: 10, survival: 70%}]}\n"

func renderText(text string) (json, pdf []byte) {
	return render(must(new(scenarios.Loader).Read(strings.NewReader(text), "s.yaml")))
}

func TestALargeMoveIsListedBeforeSmallOnes(t *testing.T) {
	const groups = "  - {name: a, observed: [{years: 5, survival: 80%}]}\n  - {name: b, observed: [{years: 5, survival: 60%}]}\n"
	before, _ := renderText(study + groups)
	after, _ := renderText(study + strings.NewReplacer("80%", "80.1%", "60%", "30%").Replace(groups))
	if first := CompareJSON(before, after)[0]; !strings.HasPrefix(first.Place, "b,") {
		t.Errorf("the first change is %s", first)
	}
}

func TestExamplesMatchTheirGoldens(t *testing.T) {
	under := func(dir, name string) []string {
		return append(must(filepath.Glob(dir+"/"+name)), must(filepath.Glob(dir+"/*/"+name))...)
	}
	examples := under("../scenarios/examples", "*.yaml")
	if goldens := under("examples", "*.*"); len(examples) == 0 || len(goldens) != 2*len(examples) {
		t.Errorf("%d golden files for %d examples", len(goldens), len(examples))
	}
	for _, path := range examples {
		stem := strings.TrimSuffix(must(filepath.Rel("../scenarios", path)), ".yaml")
		json, pdf := render(must(scenarios.Load(path)))
		oldJSON, oldPDF := must(os.ReadFile(stem+".json")), must(os.ReadFile(stem+".pdf"))
		if Edition(oldJSON) != report.Edition() || Edition(oldPDF) != report.Edition() {
			t.Errorf("%s: the golden files are of another edition; run make golden", path)
		}
		for _, change := range append(CompareJSON(oldJSON, json), ComparePDFGiven(oldPDF, pdf, oldJSON, json)...) {
			t.Errorf("%s: %s", path, change)
		}
	}
}

func TestChangesAreNamed(t *testing.T) {
	old, _ := renderText(study)
	for edited, want := range map[string]string{
		study + "horizons: [5]\n":                       "women: added horizon 5 years",
		study + "title: New\n":                          `title "" → "New"`,
		strings.Replace(study, "women", "all women", 1): `all women: name "women" → "all women"`,
		strings.Replace(study, "70%", "69%", 1):         "women, 10 years: EDR 9.53 → 10.97 per 1000",
		strings.Replace(study, "70%", "69.9999%", 1):    "women, 10 years: EDR 9.530 → 9.531 per 1000",
	} {
		fresh, _ := renderText(edited)
		if changes := CompareJSON(old, fresh); len(changes) == 0 || changes[0].String() != want {
			t.Errorf("got %q, want first %q", changes, want)
		}
	}
}

func TestJSONTolerance(t *testing.T) {
	for fresh, changes := range map[string]int{`{"edr": 0.010000001}`: 0, "{\r\n\"edr\":1e-2}": 0, `{"edr": 0.0100001}`: 1, `{}`: 1, `{"edr": "0.01"}`: 1} {
		if got := CompareJSON([]byte(`{"edr": 0.01}`), []byte(fresh)); len(got) != changes {
			t.Errorf("%s: got %q", fresh, got)
		}
	}
	if got := CompareJSON([]byte("<<<<<<< HEAD"), []byte("{}")); len(got) != 1 || got[0].Kind != Unreadable {
		t.Errorf("a damaged file: got %v", got)
	}
}

var (
	objectStart = regexp.MustCompile(`(?m)^\d+ 0 obj\n`)
	length      = regexp.MustCompile(`/Length (\d+)`)
)

// repack writes a PDF again with its streams edited and compressed another way.
func repack(data []byte, edit func([]byte) []byte) []byte {
	xref := bytes.LastIndex(data, []byte("\nxref\n")) + 1
	starts := append(objectStart.FindAllIndex(data, -1), []int{xref})
	out, offsets := bytes.Clone(data[:starts[0][0]]), make([]int, len(starts))
	for i, start := range starts[:len(starts)-1] {
		object := data[start[0]:starts[i+1][0]]
		if head, stream, ok := bytes.Cut(object, []byte("stream\n")); ok {
			if stream = stream[:must(strconv.Atoi(string(length.FindSubmatch(head)[1])))]; bytes.Contains(head, []byte("Flate")) {
				stream = must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(stream)))))
			} else {
				head = bytes.Replace(head, []byte("<<"), []byte("<</Filter /FlateDecode "), 1)
			}
			var packed bytes.Buffer
			w := must(zlib.NewWriterLevel(&packed, zlib.HuffmanOnly))
			_, err := w.Write(edit(stream))
			must(0, errors.Join(err, w.Close()))
			object = slices.Concat(length.ReplaceAll(head, fmt.Append(nil, "/Length ", packed.Len())), []byte("stream\n"), packed.Bytes(), []byte("\nendstream\nendobj\n"))
		}
		offsets[must(strconv.Atoi(string(bytes.Fields(object[:12])[0])))], out = len(out), append(out, object...)
	}
	table := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(offsets))
	for _, offset := range offsets[1:] {
		table = fmt.Appendf(table, "%010d 00000 n \n", offset)
	}
	trailer := data[bytes.LastIndex(data, []byte("trailer")):bytes.LastIndex(data, []byte("startxref"))]
	return fmt.Appendf(slices.Concat(out, table, trailer), "startxref\n%d\n%%%%EOF\n", len(out))
}

func TestPDFsAreComparedByContent(t *testing.T) {
	_, pdf := renderText(study)
	lineTo := regexp.MustCompile(`(?m)^([\d.]+) ([\d.]+ l)$`)
	nudge := func(by float64) func([]byte) []byte {
		return func(stream []byte) []byte {
			return lineTo.ReplaceAllFunc(stream, func(line []byte) []byte {
				x, rest, _ := strings.Cut(string(line), " ")
				return fmt.Appendf(nil, "%.2f %s", must(strconv.ParseFloat(x, 64))+by, rest)
			})
		}
	}
	figure := func(stream []byte) []byte {
		return bytes.Replace(stream, []byte("(70.0%)"), []byte("(71.0%)"), 1)
	}
	for name, c := range map[string]struct {
		golden []byte
		want   string
	}{
		"other compression": {repack(pdf, slices.Clone), ""},
		"other rounding":    {repack(pdf, nudge(0.01)), ""},
		"CRLF":              {bytes.ReplaceAll(pdf, []byte("\n"), []byte("\r\n")), ""},
		"a moved curve":     {repack(pdf, nudge(0.1)), "curve"},
		"a changed figure":  {repack(pdf, figure), `"71.0%" → "70.0%"`},
		"cut short":         {pdf[:len(pdf)/2], "cannot be read"},
	} {
		if got := ComparePDF(c.golden, pdf); (len(got) == 0) != (c.want == "") || !strings.Contains(fmt.Sprint(got), c.want) {
			t.Errorf("%s: got %v, want %q", name, got, c.want)
		}
	}
}

func TestIsReport(t *testing.T) {
	json, pdf := renderText(study)
	book, _, err := report.Book([]report.Chapter{report.New(must(must(scenarios.Load("../scenarios/examples/smr.yaml")).Solve()), report.Options{}).Chapter("")})
	if !IsReport(json) || !IsReport(pdf) || IsReport(must(book, err)) || IsReport([]byte(`{"version": 1}`)) || IsReport([]byte("%PDF-1.4")) {
		t.Error("edr's reports were not told from other files")
	}
}

func ExampleCompareJSON() {
	golden := `{"groups": [{"name": "women", "horizons": [{"years": 10, "edr": 0.00756}]}]}`
	fresh := `{"groups": [{"name": "women", "horizons": [{"years": 10, "edr": 0.0089}]}]}`
	for _, change := range CompareJSON([]byte(golden), []byte(fresh)) {
		fmt.Println(change)
	}
	// Output: women, 10 years: EDR 7.56 → 8.90 per 1000
}
