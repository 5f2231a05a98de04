package aligned

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// parted returns text with a bar between its cells.
func parted(text string) string {
	var rows []string
	for _, cells := range Rows(slices.All(strings.Split(text, "\n"))) {
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, "\n")
}

func TestTables(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"as many words as figures": {`
Age group   Deaths   Population
40-49           14      121 400
50-59           63      115 750`, `
Age group|Deaths|Population
40-49|14|121 400
50-59|63|115 750`},
		"thousands beside a gap": {`
Age     Person-years   Rate ratio
40-49        121 400
50-59        315 250         2.10`, `
Age|Person-years|Rate ratio
40-49|121 400|
50-59|315 250|2.10`},
		"a heading's space over that of the thousands": {`
Years  At risk  Survival
1      12 500   0.92
2      11 300   0.85`, `
Years|At risk|Survival
1|12 500|0.92
2|11 300|0.85`},
		"a column with nothing in it": {`
Years   SE   Overall survival
    1                    0.92
   10                    0.85`, `
Years|SE|Overall survival
1||0.92
10||0.85`},
		"R's frame": {`
   sex days     qx
1    M  144 0.0052
10   F  654 0.0061`, `
|sex|days|qx
1|M|144|0.0052
10|F|654|0.0061`},
		"R's frame with three digits after its rows' names": {`
  age sex   qx
1 100   M 0.35
2 101   F 0.31`, `
|age|sex|qx
1|100|M|0.35
2|101|F|0.31`},
		"a tibble": {`
# A tibble: 2 × 3
# Groups:   sex [2]
  sex    population deaths
  <chr>       <dbl>  <int>
1 Female      20000      9
2 Male        21000     14`, `
|sex|population|deaths
1|Female|20000|9
2|Male|21000|14`},
		"Stata's ltable": {`
                 Beg.
   Interval     total    Survival     [95% conf. int.]
------------------------------------------------------
    0    12       300      0.8990     0.8587    0.9283
   12    24       264      0.8157     0.7664    0.8556`, `
Interval||Beg. total|Survival|[95% conf. int.]|
0|12|300|0.8990|0.8587|0.9283
12|24|264|0.8157|0.7664|0.8556`},
		"Stata's ltable by group": {`
   Interval     total    Survival     [95% conf. int.]
sex=1
    0    12       300      0.8990     0.8587    0.9283
   12    24       264      0.8157     0.7664    0.8556`, `
Interval||total|Survival|[95% conf. int.]|
sex=1
0|12|300|0.8990|0.8587|0.9283
12|24|264|0.8157|0.7664|0.8556`},
		"pages": {"\nAge    qx\n 60  0.01\n\n   412\n\f\n   413\n 61  0.02\nPage 2 of 3\n 62  0.03\n 63\n 64  0.05\n2019\n\f",
			"\nAge|qx\n60|0.01\n61|0.02\n62|0.03\n63\n64|0.05\n2019"},
		"R's summary": {`
 time n.risk survival lower 95% CI upper 95% CI
    5    228    0.996        0.987        1.000
   11    227    0.982        0.966           NA`, `
time|n.risk|survival|lower 95% CI|upper 95% CI
5|228|0.996|0.987|1.000
11|227|0.982|0.966|NA`},
		"Stata's wrapped headings": {`
            At    Survivor
  Time    risk    function     [95% conf. int.]
-----------------------------------------------
     1    2000      0.9200     0.9072    0.9311
     2    1800      0.8500     0.8335    0.8650`, `
Time|At risk|Survivor function|[95% conf. int.]|
1|2000|0.9200|0.9072|0.9311
2|1800|0.8500|0.8335|0.8650`},
		"sexes over several columns": {`
       Male           Female
Age     qx     ex       qx     ex
 69   0.02   12.1     0.01   14.2
100   0.31    2.1     0.28    2.4`, `
Age|Male qx|Male ex|Female qx|Female ex
69|0.02|12.1|0.01|14.2
100|0.31|2.1|0.28|2.4`},
		"sexes between dashes, and a unit with a figure": {`
     --- Males ---  -- Females --
Age       per 1000       per 1000
 69           20.1           10.2
100          310.5          280.0`, `
Age|Males per 1000|Females per 1000
69|20.1|10.2
100|310.5|280.0`},
		"one heading wraps": {`
                  Relative
Years   At risk   survival
1       1750      92.1
10      420       85.3`, `
Years|At risk|Relative survival
1|1750|92.1
10|420|85.3`},
		"a word that may be a title or a heading's is both": {`
                  Relative
Years   At risk   Survival
1       1750      92.1
10      420       85.3`, `
Relative
Years|At risk|Relative Survival
1|1750|92.1
10|420|85.3`},
		"a title is no part of the first heading": {`
Table 2. Females
Years   At risk   Survival
1       1750      92.1
10      420       85.3`, `
Table 2. Females
Years|At risk|Survival
1|1750|92.1
10|420|85.3`},
		"a unit under its heading": {`
Age group   Person-time   Deaths
            (months)
0-14        1456800       45
15-44       303600        310`, `
Age group|Person-time (months)|Deaths
0-14|1456800|45
15-44|303600|310`},
		"a section's label under the headings": {`
Age group   Mid-year population
Older men
60-64       1456800
85+         303600`, `
Age group|Mid-year population
Older men
60-64|1456800
85+|303600`},
		"a row with single spaces is no note": {`
Name    Sex      Age   Days   Status
Ames    male     61    1074   dead
Baker   female   7     96     alive
Cole male 58 2028 dead
Source: the registry`, `
Name|Sex|Age|Days|Status
Ames|male|61|1074|dead
Baker|female|7|96|alive
Cole|male|58|2028|dead
Source: the registry`},
		"decimals in threes": {`
Age   Males       Females
41    0.002 220   0.001 37
100   0.302 420   0.281 51`, `
Age|Males|Females
41|0.002 220|0.001 37
100|0.302 420|0.281 51`},
		"figures as headings": {`
Issue age       1       2
       30   0.001   0.002
       31           0.003`, `
Issue age|1|2
30|0.001|0.002
31||0.003`},
		"a section goes on with the columns above": {`
Age        lx      qx
 50    92 822   0.005
  9    99 342   0.001
Women
 50    95 822
  9             0.001`, `
Age|lx|qx
50|92 822|0.005
9|99 342|0.001
Women
50|95 822|
9||0.001`},
		"single spaces, with one way to join":   {"Age lx qx\n1 99 333 0.0004\n2 989 0.0003", "Age|lx|qx\n1|99 333|0.0004\n2|989|0.0003"},
		"single spaces, with two ways to join":  {"Age group Deaths People\n40-49 14 121 400", "Age group|Deaths|People\n40-49|14|121|400"},
		"single spaces, with one way to place":  {"x qx lx ex\n0 0.006 1000 76.1\n1 994 75.6", "x|qx|lx|ex\n0|0.006|1000|76.1\n1||994|75.6"},
		"single spaces, with two ways to place": {"x qx mx\n0 0.006 0.007\n1 0.001", "x|qx|mx\n0|0.006|0.007\n1|0.001"},
		"even gaps do not line up":              {"Age  Employee  Disabled\n70  0.0211  0.0112\n71  0.0123", "Age|Employee|Disabled\n70|0.0211|0.0112\n71|0.0123"},
		"no-break thousands":                    {"Age dx lx\n50 480 92\u00a0822", "Age|dx|lx\n50|480|92\u00a0822"},
	} {
		if diff := cmp.Diff(strings.TrimSpace(c.want), parted(c.text)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestAVeryLongLineIsItsWords(t *testing.T) {
	line := strings.Repeat("100 ", 200_000)
	want := strings.TrimSuffix(strings.Repeat("100|", 200_000), "|")
	if parted(line+"\n"+line) != want+"\n"+want {
		t.Error("the words were joined or lost")
	}
}

func TestSuits(t *testing.T) {
	for text, want := range map[string]bool{
		"Time (years)\tSurvival\tExpected\n1\t\t0.92\t\t0.98\n2\t\t0.85\t\t0.96":    true,
		"Year  95% CI        S\n1     (0.90, 0.94)  0.92\n10    (0.5, 0.6)    0.55": true,
		"Time (years)\tNotes\tSurvival\n1\t\t0.92\n2\t\t0.85":                       false,
		"Time\tSE\tSurvival\n0\t\t1\n1\t0.01\t0.92":                                 false,
		"Age\tMale\t\tFemale\n1\t2\t3\t4\t5\n2\t3\t4\t5\t6":                         false,
		"Age,   qx\n 9,   0.1\n10,   0.2":                                           false,
		"Age  ;  qx\n 9   ;  0,1\n10   ;  0,2":                                      false,
	} {
		if got := Suits(strings.Split(text, "\n")); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

// randomTable returns headings and rows whose cells hold spaces, with gaps in some.
func randomTable(random *rand.Rand, length int) [][]string {
	kinds := []struct {
		heading string
		cell    func() string
	}{
		{"Survival", func() string { return fmt.Sprintf("%.3f", random.Float64()) }},
		{"No. at risk", func() string { return strconv.Itoa(random.IntN(2000)) }},
		{"Mid-year population", func() string { return fmt.Sprintf("%d %03d", 1+random.IntN(300), random.IntN(1000)) }},
		{"Tx", func() string { return fmt.Sprintf("7 %03d %03d", random.IntN(1000), random.IntN(1000)) }},
		{"95% CI", func() string { return fmt.Sprintf("(%.2f, 0.99)", random.Float64()) }},
		{"Date of death", func() string { return fmt.Sprintf("%02d Mar 2005", 1+random.IntN(28)) }},
	}
	random.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	kinds = kinds[:2+random.IntN(3)]
	table := [][]string{{"Exact age"}}
	for _, kind := range kinds {
		table[0] = append(table[0], kind.heading)
	}
	for age := range length {
		row := []string{strconv.Itoa(age)}
		for _, kind := range kinds {
			row = append(row, kind.cell())
		}
		if age > 0 && random.IntN(4) == 0 {
			row[1+random.IntN(len(kinds))] = ""
		}
		table = append(table, row)
	}
	return table
}

// printed lines a table up. Each column is set to the left, the centre or the right.
func printed(random *rand.Rand, table [][]string) string {
	lines := make([]string, len(table))
	for column := range table[0] {
		width := 0
		for _, row := range table {
			width = max(width, len(row[column]))
		}
		halvesBefore, gap := random.IntN(3), 2+random.IntN(3)
		for i, row := range table {
			spare := width - len(row[column])
			before := spare * halvesBefore / 2
			lines[i] += strings.Repeat(" ", before) + row[column] + strings.Repeat(" ", spare-before+gap)
		}
	}
	return strings.Join(lines, "\n")
}

func TestAPrintedTableIsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 1))
	for i := range 2000 {
		length := 2 + random.IntN(12)
		if i%500 == 0 {
			length = 2*mostRows + 1
		}
		table := randomTable(random, length)
		var want []string
		for _, row := range table {
			want = append(want, strings.Join(row, "|"))
		}
		text := printed(random, table)
		if diff := cmp.Diff(strings.Join(want, "\n"), parted(text)); diff != "" {
			t.Fatalf("%.2000s\n(-want +got):\n%.2000s", text, diff)
		}
	}
}

func FuzzRows(f *testing.F) {
	f.Add("Age group\t\"a b\" (x\n 1  2 000 ....  3\n\n4 5 (6, 7)\n----\n 8\u00a0100  9")
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(strings.ToValidUTF8(text, "?"), "\n")
		Suits(lines)
		last := -1
		for number := range Rows(slices.All(lines)) {
			if number <= last {
				t.Fatalf("line %d came after line %d", number, last)
			}
			last = number
		}
	})
}
