package lifetables

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

func layoutFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "layouts", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkAt70 holds a table against the figures that every look-alike has.
func checkAt70(t *testing.T, table *Table, year int, isRate bool, sexes ...Sex) {
	t.Helper()
	for _, sex := range sexes {
		want := []float64{0.02, 0.01}[sex]
		if !isRate {
			want = rateOf(want)
		}
		s, err := table.Schedule(year, sex)
		if err != nil {
			t.Fatal(err)
		}
		if got := s.Ultimate().Rate(70, 0); s.Sex != sex || !near(got, want) {
			t.Errorf("%s: got %s rate %v at 70, want %v", sex, s.Sex, got, want)
		}
	}
}

func TestLayouts(t *testing.T) {
	both := []Sex{Male, Female}
	for _, c := range []struct {
		file, region string
		year         int
		isRate       bool
		sexes        []Sex
	}{
		{"ssa.csv", "", 2017, false, both[:1]}, {"hmd-table.txt", "", 2017, false, both[1:]}, {"hmd-rates.txt", "Utopia", 2017, true, both},
		{"un-wpp.csv", "utopia", 2017, false, both}, {"un-wpp.csv", "UTO", 2017, false, both}, {"who.csv", "", 2017, false, both},
		{"cdc-wonder.txt", "Green", 2017, true, both}, {"destatis.csv", "", 2017, false, both}, {"popmort.csv", "", 2017, true, both},
		{"eurostat.tsv", "UT", 2017, false, both}, {"eurostat-sdmx.csv", "UT", 2017, false, both},
		{"statcan-long.csv", "Utopia", 2017, false, both}, {"statcan-wide.csv", "Utopia", 2017, true, both[:1]},
		{"soa.csv", "", 0, false, both[1:]}, {"soa.xml", "", 0, false, both[:1]},
		{"stacked.csv", "", 2017, false, both}, {"ages-across.csv", "", 0, false, both}, {"counts.csv", "", 0, true, both},
	} {
		data := layoutFile(t, c.file)
		saved := map[string][]byte{"as it is": data, "CRLF": bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")), "empty rows": bytes.ReplaceAll(data, []byte("\n"), []byte("\n\n"))}
		if c.file != "soa.xml" {
			saved["upper case"], saved["lower case"] = bytes.ToUpper(data), bytes.ToLower(data)
		}
		for how, data := range saved {
			t.Run(c.file+" "+how, func(t *testing.T) {
				table, err := Read(bytes.NewReader(data), c.file, Options{Region: c.region})
				if err != nil {
					t.Fatal(err)
				}
				checkAt70(t, table, c.year, c.isRate, c.sexes...)
			})
		}
	}
}

func only(text string, options Options) (*Schedule, error) {
	table, err := Read(strings.NewReader(text), "t.csv", options)
	if err != nil {
		return nil, err
	}
	return table.Schedule(table.Years()[0], Male)
}

func measure(name string) Measure {
	m, _ := ParseMeasure(name)
	return m
}

func TestOwnFiles(t *testing.T) {
	q := rateOf(0.02)
	for _, c := range []struct {
		text    string
		options Options
		want    float64
	}{
		{"qx,age\n0.022,71\n0.02,70\n", Options{}, q},
		{",age,qx\n0,70,0.02\n1,71,0.022\n", Options{}, q},
		{"Age,qx per 1000\n70,20\n71,22\n", Options{}, q},
		{"Age,qx (%)\n70,2\n71,2.2\n", Options{}, q},
		{"Age,qx\n70,2%\n71,2.2%\n", Options{}, q},
		{"Age,Death rate per 100 000\n70,2000\n71,2200\n", Options{}, 0.02},
		{"Survivors per 100000 born\nAge,qx\n70,0.02\n71,0.022\n", Options{}, q},
		{"Deaths per 1000 alive at the start of the year\nAge,Men,Women\n70,20,10\n71,22,11\n", Options{}, q},
		{"Age,Number of deaths,Expected deaths,Number at risk\n70,20,9,1000\n71,22,9,1000\n", Options{}, 0.02},
		{"Age,FemaleQx,MaleQx\n70,0.01,0.02\n71,0.011,0.022\n", Options{}, q},
		{"x,qxf,qxm\n70,0.01,0.02\n71,0.011,0.022\n", Options{}, q},
		{"x,qy,qx\n70,0.01,0.02\n71,0.011,0.022\n", Options{}, q},
		{"Age,1000qₓ\n70,20\n71,22\nLife expectancy at 70,14.1\n", Options{}, q},
		{"Age,qx * 1000\n70,20\n71,22\n", Options{}, q},
		{"age_to,age_from,mx\n64,60,0.02\n69,65,0.02\n74,70,0.02\n79,75,0.02\n", Options{}, 0.02},
		{"Period life table, 2022, used in 2025\nAge,Male,,Female,\n,lx,qx,lx,qx\n70,900,0.02,950,0.01\n71,882,0.022,940,0.011\n", Options{}, q},
		{"age,px\n70,0.98\n71,0.978\n", Options{}, q},
		{"age,mx,qx\n70,0.5,0.02\n71,0.5,0.022\n", Options{}, q},
		{"age,mx,qx\n70,0.5,0.02\n71,0.5,0.022\n", Options{Measure: measure("mx")}, 0.5},
		{"age,male,female\n70,20,10\n71,22,11\n", Options{Per: 1000, Measure: measure("mx")}, 0.02},
		{"70,0.02\n71,0.022\n", Options{Measure: measure("qx")}, q},
		{"age,qx_f,qx_m\n70,0.01,0.02\n71,0.011,0.022\n", Options{}, q},
		{"yrs,A,B\n70,0.01,0.02\n71,0.011,0.022\n", Options{Columns: map[string]string{"age": "yrs", "male": "B", "female": "2"}}, q},
		{"age,smoker,plan,qx\n70,1,a,0.04\n70,0,a,0.02\n70,0,b,0.03\n", Options{Where: map[string]string{"Smoker": "0", "plan": "A"}}, q},
		{"Age,Utopia,Erewhon\n70,0.02,0.03\n71,0.022,0.033\n", Options{Region: "Utopia", Measure: measure("qx")}, q},
	} {
		if s, err := only(c.text, c.options); err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := s.Rate(70, 0); !near(got, c.want) || strings.HasPrefix(c.text, "age_to") && s.ultimate.first != 60 {
			t.Errorf("%q: got %v, want %v", c.text, got, c.want)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, words := range map[string][]string{
		"age,qx\n70,0.02\n71,\n72,0.03\n":                                      {"row 3", "71", "not zero"},
		"age,qx\n70,\n71,0.02\n72,0.03\n":                                      {"row 2", "70", "not zero"},
		"age,deaths,population\n70,Suppressed,9\n71,2,90\n":                    {"row 2", "Suppressed"},
		"age,qx\n70,0.02\n72,0.03\n73,0.03\n":                                  {"71", "missing"},
		"age,qx\n70,0.02\n71,0.02\n70,0.03\n":                                  {"rows 2 and 4"},
		"age,qx\n60-69,0.2\n65-74,0.3\n":                                       {"overlaps"},
		"age,qx\n0,0.004\n04-Jan,0.001\n5-9,0.001\n":                           {"row 3", "date"},
		"age,qx\n7O,0.02\n71,0.02\n72,0.02\n":                                  {"row 2", "7O"},
		"age,qx\n70,0.02\n71,0.02\n72 and so,0.02\n73,0.03\n":                  {"row 4"},
		"age,male,female\n70,20,10\n71,22,11\n":                                {"per", "measure"},
		"age,rate\n70,2000\n71,2200\n":                                         {"per"},
		"age,sex,value\n70,male,0.02\n71,male,0.022\n":                         {"measure"},
		"age,probability\n70,0.02\n71,0.022\n":                                 {"measure"},
		"age,sex,qx\n70,1,0.02\n70,2,0.01\n":                                   {"sex", "popmort"},
		"age,male,female\n70,0,02,0,01\n71,0,022,0,011\n":                      {"row 2", "comma"},
		"age,qx\n70,0.02\n71,-0.02\n":                                          {"negative"},
		"age,qx\n70,0.02\n71,1\n72,0.03\n":                                     {"row 3", "close"},
		"age,lx\n70,900\n71,950\n72,800\n":                                     {"rise"},
		"age,qx,qx\n70,0.02,0.01\n":                                            {"columns"},
		",,Males,,Females\nage,qx,lx,qx,ex\n70,0.02,900,0.01,15\n":             {"which sex"},
		"country,year,age,qx\nUtopia,2017,70,0.02\nErewhon,2018,70,0.03\n":     {"region", "Utopia", "Erewhon"},
		"state,race,age,qx\nA,x,70,0.02\nB,x,70,0.03\nA,y,70,0.04\n":           {"where", "state", "race"},
		"age,female\n70,0.02\n":                                                {"no male"},
		"just some words\n":                                                    {"no rows"},
		"<html><body>Not found</body></html>":                                  {"XTbML"},
		"Table Name:,Scale\nContent Type:,Projection Scale\nTable # ,1\n1,2\n": {"not mortality"},
	} {
		_, err := only(text, Options{})
		if err == nil || slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(err.Error(), word) }) {
			t.Errorf("%q: got %v, want an error with %q", text, err, words)
		}
	}
	if _, err := only(string(layoutFile(t, "un-wpp.csv")), Options{Region: "Atlantis"}); err == nil || !strings.Contains(err.Error(), "Erewhon, Utopia") {
		t.Errorf("an unknown region: got %v, want the regions listed", err)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"age,qx\n97,0.3\n98,.\n99,0.4\n":            "table-ends-early",
		"age,mx\n97,0.3\n98,0\n":                    "table-ends-early",
		"age,qx\n70,0.98\n71,0.97\n":                "table-implausible",
		"age,qx per 1000\n70,0.02\n71,0.022\n":      "table-implausible",
		"age,mortality rate\n70,0.02\n71,0.022\n":   "table-measure",
		"age,qx\n60,0.05\n65,0.08\n70,0.12\n75,1\n": "table-bands",
		"age,qx\n70,0.02\n71,0.022\n72+,1\n":        "",
	} {
		s, err := only(text, Options{})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		got := ""
		for _, w := range s.Warnings {
			got += w.Code
		}
		if got != want {
			t.Errorf("%q: got warnings %q, want %q", text, got, want)
		}
	}
}

func TestSelectRates(t *testing.T) {
	s, err := only(string(layoutFile(t, "soa.xml")), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for at, q := range map[[2]int]float64{{68, 0}: 0.003, {68, 1}: 0.005, {68, 2}: 0.02, {69, 1}: 0.006, {69, 2}: 0.022, {70, 0}: 0.02, {69, 9}: 0.022} {
		if got := s.Rate(at[0], at[1]); !near(got, rateOf(q)) {
			t.Errorf("entry %d, year %d: got %v, want %v", at[0], at[1], got, rateOf(q))
		}
	}
}

func TestAbridgedKeepsEachBandsFigure(t *testing.T) {
	bands := []struct {
		from, to int
		figure   float64
	}{{0, 0, 0.006}, {1, 4, 0.001}, {5, 14, 0}, {15, 44, 0.004}, {45, 64, 0.02}, {65, 74, 0.05}, {75, 84, 0.2}}
	for _, column := range []string{"nqx", "nmx"} {
		text := "age," + column + ",ex\n"
		for _, b := range bands {
			text += fmt.Sprintf("%d-%d,%v,50\n", b.from, b.to, b.figure)
		}
		s, err := only(text+map[string]string{"nqx": "85+,1,4\n", "nmx": "85+,0.25,9\n"}[column], Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range bands {
			alive, lived := 1.0, 0.0
			for age := b.from; age <= b.to; age++ {
				lived, alive = lived+alive*YearsLived(s.Rate(age, 0), 1), alive*math.Exp(-s.Rate(age, 0))
			}
			if got := map[string]float64{"nqx": 1 - alive, "nmx": (1 - alive) / lived}[column]; !near(got, b.figure) {
				t.Errorf("%s %d-%d: got %v, want %v", column, b.from, b.to, got, b.figure)
			}
		}
		if s.Rate(85, 0) != 0.25 || s.Rate(99, 0) != 0.25 || s.Rate(66, 0) <= s.Rate(65, 0) {
			t.Errorf("%s: rates at 65, 66, 85, 99 are %v, %v, %v, %v", column, s.Rate(65, 0), s.Rate(66, 0), s.Rate(85, 0), s.Rate(99, 0))
		}
	}
}

func FuzzRead(f *testing.F) {
	files, _ := filepath.Glob("testdata/layouts/*")
	for _, file := range files {
		data := layoutFile(f, filepath.Base(file))
		f.Add(data[:min(len(data), 1500)], "")
		f.Add(data[:min(len(data), 1500)], "Utopia")
	}
	f.Add([]byte("age,nqx,mx\n0,0.01,0.01\n1-4,0.002,0.0005\n5-9,0.001,0.0002\n10+,1,0.02\n"), "")
	f.Add([]byte("x,l[x],l[x]+1,lx+2\n60,990,985,980\n61,975,970,960\n62,950,940,930\n63,920,910,890\n"), "")
	f.Add([]byte("Issue age,1,2,Ult\n60,0.001,0.002,0.01\n65,0.002,0.003,0.02\n70,0.003,0.004,0.03\n"), "")
	f.Add([]byte("Cohort,Age,1qx\n1900,70,0.02\n1900,71+,0.03\n1901,70,0.02\n\nCycle,Cost\n1,2\n"), "")
	f.Fuzz(func(t *testing.T, data []byte, region string) {
		table, err := Read(bytes.NewReader(data), "t", Options{Region: region})
		if err != nil {
			return
		}
		for _, year := range table.Years() {
			for _, sex := range table.Sexes(year) {
				s, err := table.Schedule(year, sex)
				for age := 0; err == nil && age < 130; age++ {
					if rate := s.Rate(age, 0); !(rate >= 0 && rate < 1e6) || !(s.LifeExpectancy(age, 0) > 0) {
						t.Fatalf("age %d: rate %v, life expectancy %v", age, rate, s.LifeExpectancy(age, 0))
					}
				}
			}
		}
	})
}
