package grid

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func cellsOf(data string) ([][]string, error) {
	f, err := Open(strings.NewReader(data))
	if err != nil {
		return nil, err
	}
	var cells [][]string
	for row, err := range f.Rows(f.Sheets()[0]) {
		if err != nil {
			return nil, err
		}
		cells = append(cells, append([]string(nil), row.Cells...))
	}
	return cells, nil
}

func TestSameCellsHoweverSaved(t *testing.T) {
	const text = "Alter,männlich\n0–1,0.5\n1–2,0.25\n"
	encoded := func(e encoding.Encoding) string {
		data, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	want := [][]string{{"Alter", "männlich"}, {"0–1", "0.5"}, {"1–2", "0.25"}}
	for name, data := range map[string]string{
		"plain": text, "mark": "\ufeff" + text, "gzip": zipped.String(),
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)), "UTF-32": encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252": encoded(charmap.Windows1252),
		"CRLF":         strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"), "empty rows": strings.ReplaceAll(text, "\n", ",\n,,\n\n"),
		"semicolons": "sep=;\n" + strings.ReplaceAll(text, ",", ";"), "tabs": strings.ReplaceAll(text, ",", "\t"),
		"spaces": strings.ReplaceAll(text, ",", "   "), "padded": strings.ReplaceAll(text, ",", " , "),
	} {
		if got, err := cellsOf(data); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestWhatRWritesHasTheCellsOfItsCSV(t *testing.T) {
	for text, csv := range map[string]string{
		`"time" "status" "sex"|"1" 306 2 "M"|"20" 5 NA "F"`:       `,time,status,sex|1,306,2,M|20,5,NA,F`,
		`"time" "surv"|"9" 100 0.996|"10" 105 1`:                  `,time,surv|9,100,0.996|10,105,1`,
		`"age group" "n"|"0 to 14" 5|"15, or  more" 200`:          `age group,n|0 to 14,5|"15, or  more",200`,
		`"note" "age" "n"|"Roe, J" "a \"b\" c" 7 1|"Doe" NA  2`:   `,note,age,n|"Roe, J","a ""b"" c",7,1|Doe,NA,,2`,
		`"" "age" "qx"|"1" 70 0,02|"2" 71 0,03||`:                 `;age;qx|1;70;0,02|2;71;0,03`,
		`"age" "people"|70   121400|71    98000|Source: a census`: `age,people|70,121400|71,98000|Source: a census`,
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			got, err := cellsOf(strings.ReplaceAll(text, "|", lineEnd))
			want, _ := cellsOf(strings.ReplaceAll(csv, "|", lineEnd))
			if err != nil || !cmp.Equal(got, want) {
				t.Errorf("%s: got %q, %v", text, got, err)
			}
		}
	}
}

func TestAShortRowFarDownWhatRWritesIsRefused(t *testing.T) {
	_, err := cellsOf("\"a\" \"b\"\n" + strings.Repeat("\"1\" 20 30\n", 9000) + "\"2\" 30\n")
	if err == nil || !strings.Contains(err.Error(), "row 9002") {
		t.Errorf("got %v", err)
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "xl/sheet.xml", UncompressedSize64: maxWorkbook + 1}); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	for want, data := range map[string]string{
		"200 MB": bomb.String(), ".xls": "\xd0\xcf\x11\xe0rest", "PDF": "%PDF-1.4", "damaged": "PK\x03\x04junk", "gzip": "\x1f\x8b",
		"neither text": "\x89PNG\r\n\x1a\n\x00\x00", "1 MB": "a,b\n1,2\n\"" + strings.Repeat("x\n", maxRow),
	} {
		if _, err := cellsOf(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCapped(t *testing.T) {
	tooLong := errors.New("too long")
	for left, want := range map[int64]error{3: tooLong, 4: nil} {
		if _, err := io.ReadAll(&capped{strings.NewReader("four"), left, tooLong}); !errors.Is(err, want) {
			t.Errorf("limit %d: got %v, want %v", left, err, want)
		}
	}
}

func TestParseAge(t *testing.T) {
	for want, labels := range map[string][]string{
		"65":             {"65", "065", "65.0", "6.5E+01", "65 years", "Age 65", "Y65", "65\u00a0Jahre"},
		"1":              {"1 Jahr", "1 year"},
		"0":              {"<1 year", " &lt;1 year", "Under 1", "Y_LT1", "AGELT1", "Age at time of death, under 1 year", "Y_LT1:Less than 1 year"},
		"0-1":            {"0–1", "0 - 1"},
		"40-49":          {"40-49", "40 to 49 years", "40 to under 50", "[40,50)", "40-<50", "Y40-49", "40—49 (a)"},
		"<50":            {"<50", "≤49", "<=49", "49 and under", "less than 50", "49 or younger"},
		"85+":            {"85+", "85 and over", "85 years and over 23", "≥85", ">=85", ">84", "over 84", "Y_GE85", "AGE85PLUS", "85 Jahre und älter", "85 or more"},
		"all ages":       {"Total", "All ages"},
		"age not stated": {"Not Stated", "UNK", "Age at time of death, not stated 23"},
	} {
		for _, label := range labels {
			if age, ok := ParseAge(label); !ok || age.String() != want {
				t.Errorf("%q: got %v, %v; want %s", label, age, ok, want)
			}
		}
	}
	for _, label := range []string{"", "0.5", "-1", "2019", "49-40", "04-Jan", "6 months", "<4 weeks", "<0", "NaN", "Inf", "male"} {
		if age, ok := ParseAge(label); ok {
			t.Errorf("%q was read as %v", label, age)
		}
	}
}

func TestUntouch(t *testing.T) {
	for written, want := range map[string]string{
		"40-50 50-60 60-70": "40-49 50-59 60-69", "60+ 50-60": "60+ 50-59", "0-1 1-4 5-9": "0 1-4 5-9", "<50 50-60": "<50 50-60", "55-69 60-64": "55-69 60-64",
	} {
		var bands []Age
		for label := range strings.FieldsSeq(written) {
			age, _ := ParseAge(label)
			bands = append(bands, age)
		}
		var got []string
		for _, band := range Untouch(bands) {
			got = append(got, band.String())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]float64{
		"0.003": 0.003, "0,003": 0.003, ".5": 0.5, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234 567": 1234567, "1,234,567": 1234567,
		"1.234.567": 1234567, "3,1E-3": 0.0031, "12.5%": 0.125, "0.0031 ep": 0.0031,
		"−2": -2, "50¹": 50, "1.234": 1.234,
	} {
		if got, err := new(Numbers).Value(cell); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", cell, got, err, want)
		}
	}
	for _, cell := range []string{"", ".", "NaN", "Inf", "0x10", "1,2,3", "1e999", "1 2", "1,234"} {
		if got, err := new(Numbers).Value(cell); err == nil {
			t.Errorf("%q was read as %v", cell, got)
		}
	}
	for other, want := range map[string]float64{"0,5": 1.234, "0.5": 1234} {
		var n Numbers
		n.Learn(other)
		if got, err := n.Value("1,234"); err != nil || got != want {
			t.Errorf("1,234 beside %s: got %v, %v; want %v", other, got, err, want)
		}
	}
}

func TestStrayQuotesLoseNoRows(t *testing.T) {
	for line, want := range map[string]string{
		`"provisional" count`:          "provisional count",
		`"provisional`:                 `"provisional`,
		`"the "other" causes, by age"`: `the "other" causes, by age`,
		`"said ""no"""`:                `said "no"`,
		"\"two\nlines\"":               "two\nlines",
		`6" tall`:                      `6" tall`,
	} {
		got, err := cellsOf("age,n,note\n60,1," + line + "\n61,2,\n62,3,x\"\n")
		if err != nil || len(got) != 4 || got[1][2] != want || got[3][0] != "62" {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
}

func TestAgesInOtherNotations(t *testing.T) {
	for want, labels := range map[string][]string{
		"0": {
			"Menos de 1 año", "moins d'un an", "unter 1 Jahr", "jonger dan 1 jaar", "Menor de 1 ano", "under one year",
		},
		"45-64": {
			"(44, 64]", "(44.0, 64.0]", "[45,65)", "[45;65[", "De 45 a 64 años", "45 à 64 ans", "da 45 a 64 anni",
			"45 bis unter 65 Jahre", "de 45 à moins de 65 ans", "45+ thru  65", "45 thru 64",
		},
		"0-44": {"(-0.001, 44.0]", "(-Inf,44]", "[0,44]"},
		"<5":   {"fino a 4 anni", "até 4 anos", "hasta 4 años", "up to 4"},
		"65+": {
			"[65,Inf)", "(64, inf]", "(64,200]", "65 ou mais", "65 y más años", "65 ans et plus", "65 anni e oltre",
			"65 jaar of ouder", "ab 65", "65 e più", "65+¹", "65+ thru Inf",
		},
	} {
		for _, label := range labels {
			if age, ok := ParseAge(label); !ok || age.String() != want {
				t.Errorf("%q: got %v, %v; want %s", label, age, ok, want)
			}
		}
	}
}

func TestDecimalCommasAreNotSeparators(t *testing.T) {
	got, err := cellsOf("Figure 2. Outcome, 2019\nyears;S(t)\n0,00;1,00\n0,50;0,97\n")
	if err != nil || !cmp.Equal(got[3], []string{"0,50", "0,97"}) {
		t.Errorf("got %q, %v", got, err)
	}
}
