package lifetables

import (
	"bytes"
	"embed"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"sync"
)

//go:embed data/*.csv
var data embed.FS

type builtin struct {
	name, title, source string
	caveats             []string
	files               []string
}

const (
	survivalPackage = "National Center for Health Statistics, US life tables for 1940-2014 " +
		"(US federal, public domain), as held in R's survival package 3.5-3 (Therneau)."
	interpolated  = "Before 2000, R's survival package interpolates between tables ten years apart."
	extended      = "Past age 99, the rates are an extension by R's survival package."
	laterUS       = "From 2015: NCHS, United States Life Tables, National Vital Statistics Reports."
	laterUSCopies = "Years after 2014 are not consecutive, end at age 99 and come from public copies."
	pandemic      = "2020 and 2021 carry COVID-19 mortality."
	middleYear    = "Each table covers three years and is listed under the middle one."
	publicCopy    = "The figures come from a public copy, not the publisher's site, " +
		"and were checked against published life expectancies."
)

var builtins = []builtin{
	{"us-2001-original", "original United States 2001",
		"Arias E. United States Life Tables, 2001. National Vital Statistics Reports 52(14), NCHS, 2004 (US federal, public domain).",
		[]string{"This is the table as first published. NCHS later revised it; the revision is year 2001 of the table us.", publicCopy},
		[]string{"us-2001-original"}},
	{"us", "United States",
		survivalPackage + " " + laterUS,
		[]string{interpolated, extended, laterUSCopies, pandemic},
		[]string{"us-1940-2014", "us-nchs"}},
	{"us-white", "United States white", survivalPackage, []string{interpolated, extended},
		[]string{"us-white-1940-2014"}},
	{"us-black", "United States black", survivalPackage, []string{interpolated, extended},
		[]string{"us-black-1940-2014"}},
	{"us-ssa", "US Social Security",
		"Social Security Administration, Period Life Tables 2022 and 2023, from the 2025 and 2026 Trustees Reports (US federal, public domain).",
		[]string{publicCopy}, []string{"us-ssa"}},
	{"uk-ons", "United Kingdom",
		"Office for National Statistics, National life tables: UK, 2017-2019 and 2022-2024, release of December 2025 (Open Government Licence).",
		[]string{middleYear, publicCopy}, []string{"uk-ons"}},
	{"ca-statcan", "Canada",
		"Statistics Canada, Table 13-10-0114-01, Canada, 2022-2024, January 2026 (Statistics Canada Open Licence).",
		[]string{"The publisher marks these figures preliminary.", middleYear, publicCopy}, []string{"ca-statcan"}},
	{"au-abs", "Australia",
		"Australian Bureau of Statistics, Life expectancy, 2022-2024, Table 9 (CC BY 4.0).",
		[]string{middleYear, publicCopy}, []string{"au-abs"}},
	{"de-destatis", "Germany",
		"Statistisches Bundesamt (Destatis), Sterbetafeln 2023/2025, tables 12613-b01 and -b02, July 2026 (Datenlizenz Deutschland - Namensnennung - 2.0).",
		[]string{middleYear, publicCopy}, []string{"de-destatis"}},
}

var loaders = func() map[string]func() *Table {
	byName := map[string]func() *Table{}
	for _, b := range builtins {
		byName[b.name] = sync.OnceValue(b.load)
	}
	return byName
}()

// Names lists the built-in tables.
func Names() []string {
	names := make([]string, len(builtins))
	for i, b := range builtins {
		names[i] = b.name
	}
	return names
}

// Builtin returns the built-in table of that name. It is parsed on first use.
func Builtin(name string) (*Table, bool) {
	load, ok := loaders[strings.ToLower(name)]
	if !ok {
		return nil, false
	}
	return load(), true
}

// load indexes files of year,age,male,female, whose ages run from 0 in each year.
func (b builtin) load() *Table {
	t := &Table{Name: b.name, Title: b.title, Source: b.source, Caveats: b.caveats}
	for _, file := range b.files {
		for year, text := range byYear(embedded(file)) {
			for _, sex := range []Sex{Male, Female} {
				t.add(year, sex, func() (*Schedule, error) { return parseRows(text, sex), nil })
			}
		}
	}
	return t
}

// byYear yields each year of a file with its rows, which stay as they are until they are needed.
func byYear(rows []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for len(rows) > 0 {
			year, _, _ := bytes.Cut(rows, []byte(","))
			size := 0
			for row := range bytes.Lines(rows) {
				if !bytes.HasPrefix(row, year) {
					break
				}
				size += len(row)
			}
			if !yield(int(embeddedNumber(string(year))), rows[:size]) {
				return
			}
			rows = rows[size:]
		}
	}
}

func parseRows(text []byte, sex Sex) *Schedule {
	var rates []float64
	for _, row := range splitRows(text) {
		if q := embeddedNumber(strings.Split(row, ",")[2+sex]); q < 1 {
			rates = append(rates, rateOf(q))
		}
	}
	return newSchedule(sex, 0, rates, 0, nil)
}

// embedded returns the rows of a built-in file below its header. Like
// embeddedNumber, it panics only if the program was built with damaged data.
func embedded(name string) []byte {
	text, err := data.ReadFile("data/" + name + ".csv")
	if err != nil {
		panic(err)
	}
	return belowHeader(text)
}

func belowHeader(text []byte) []byte {
	_, rows, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	return rows
}

func splitRows(text []byte) []string {
	rows := strings.Split(strings.TrimSpace(string(text)), "\n")
	for i, row := range rows {
		rows[i] = strings.TrimSuffix(row, "\r") // as a checkout on Windows may have it
	}
	return rows
}

func embeddedNumber(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		panic(fmt.Errorf("built-in table: %w", err))
	}
	return value
}
