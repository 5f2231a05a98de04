package lifetables

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// madeUpQ is the probability of dying in every table below: 0.02 at age 70.
func madeUpQ(age int) float64 { return 0.02 * math.Exp(0.09*float64(age-70)) }

// madeUpL is the share alive at an age, of those alive at 60.
func madeUpL(age int) float64 {
	alive := 1.0
	for a := 60; a < age; a++ {
		alive *= 1 - madeUpQ(a)
	}
	return alive
}

// rowsOf repeats a row for ages 60 to 75, with each name in braces replaced by its figure.
func rowsOf(row string) string {
	var rows strings.Builder
	for age := 60; age <= 75; age++ {
		q, l := madeUpQ(age), madeUpL(age)
		var pairs []string
		for name, value := range map[string]float64{
			"x": float64(age), "x+2": float64(age + 2), "x+16": float64(age + 16), "q+2": madeUpQ(age + 2),
			"n": float64(age - 59), "2q+2": 2 * madeUpQ(age+2), "2000q": 2000 * q,
			"q": q, "1000q": 1000 * q, "2q": 2 * q, "p": 1 - q, "half": 1 - math.Sqrt(1-q),
			"monthly": 1 - math.Pow(1-q, 1.0/12), "deaths": 50000 * rateOf(q), "x+1": float64(age + 1),
			"l": l, "dead": 1 - l, "H": -math.Log(l), "l+2": madeUpL(age + 2), "q+16": madeUpQ(age + 16),
			"l[x]": madeUpL(age+2) / 0.998 / 0.999, "l[x]+1": madeUpL(age+2) / 0.998,
		} {
			pairs = append(pairs, "{"+name+"}", fmt.Sprintf("%.13g", value))
		}
		rows.WriteString(strings.NewReplacer(pairs...).Replace(row) + "\n")
	}
	return rows.String()
}

func TestEveryPartOfAHeadingCounts(t *testing.T) {
	for header, row := range map[string]string{
		"Age,Cumulative probability of death":                     "{x},{dead}",
		"Age,Probability of dying by age x":                       "{x},{dead}",
		"Age,Cumulative hazard":                                   "{x},{H}",
		"Age,Probability of surviving to age x":                   "{x},{l}",
		"Age,Probability of surviving to age x+1":                 "{x},{p}",
		"Age,Monthly probability of death":                        "{x},{monthly}",
		"Age,Deaths,Population (thousands)":                       "{x},{deaths},50",
		"Age,Population,Deaths\n,thousands,":                      "{x},50,{deaths}",
		"Age,Deaths,Person-months":                                "{x},{deaths},600000",
		"Age,Deaths over 5 years,Population":                      "{x},{deaths},10000",
		"Age,Standard population,Population,Deaths,% of deaths":   "{x},7,50000,{deaths},3%",
		"Age,Cancer deaths,All-cause deaths,Population":           "{x},3,{deaths},50000",
		"Age,Deaths (thousands),Initial exposed to risk":          "{x},{q},1000",
		"Age,Deaths,General population":                           "{x},{deaths},50000",
		"Age,Deaths,Reference population":                         "{x},{deaths},50000",
		"Age,Six-month probability of death":                      "{x},{half}",
		"Age,Semi-annual probability of death":                    "{x},{half}",
		"Age,1 - qx":                                              "{x},{p}",
		"Age,1-px":                                                "{x},{q}",
		"Age,qx (0/00)":                                           "{x},{1000q}",
		"Age,Dx,Ex":                                               "{x},{deaths},50000",
		"x,lx,ly":                                                 "{x},{l},{l+2}",
		"Age next birthday,qx":                                    "{x+1},{q}",
		"Age   Probability of dying":                              "{x}   {q}",
		"Age,p_death":                                             "{x},{q}",
		"Age,General population qx":                               "{x},{q}",
		"Age,qx,Improvement":                                      "{x},{q},0.01",
		"Age,Persons,Males,Females":                               "{x},{2q},{q},{2q}",
		"Mortality table (qx × 1000)\nAge,Male,Female":            "{x},{1000q},1",
		"Monthly report of death probabilities\nAge,Male":         "{x},{q}",
		"Monthly probability of death\nAge,Male":                  "{x},{monthly}",
		"Age last,qx (net)":                                       "{x},{q}",
		"Rates with improvement\nAge,Male,Female":                 "{x},{q},{2q}",
		"Età;Decessi;Probabilità di morte (per mille)":            "{x} anni;50;{1000q}",
		"Leeftijd;Geslacht;Perioden;Sterftekans":                  "{x} jaar;Mannen;2019;{q}",
		"Funciones;Sexo;Edad;Total":                               "Riesgo de muerte;Hombres;{x} años;{q}",
		"Age,qx,,Age (cont.),qx":                                  "{x},{q},,{x+16},{q+16}",
		"Start age,60,,Age,qx":                                    ",,,{x},{q}",
		"Male share (%),55\nStart age,60\nCycles,40\n\nAge,qx":    "{x},{q}",
		"Utilities\nAge,male\n18-64,0.9\n65+,0.7\n\nDeaths\nx,qx": "{x},{q}",
	} {
		s, err := only(header+"\n"+rowsOf(row), Options{})
		if err != nil {
			t.Errorf("%q: %v", header, err)
		} else if got := s.Rate(70, 0); !near(got, rateOf(0.02)) {
			t.Errorf("%q: got %v, want %v", header, got, rateOf(0.02))
		}
	}
}

func TestOtherFiguresAreRefused(t *testing.T) {
	for _, c := range []struct{ header, row, word string }{
		{"Age,Survival probability", "{x},{l}", "measure"},
		{"Age,Five-year risk of death", "{x},{2q}", "5 years"},
		{"5-year probability of dying\nAge,male", "{x},{2q}", "5 years"},
		{"Age,Observed qx,Expected qx", "{x},{2q},{q}", "several"},
		{"Scale MP-2016, Males\n,2015,2016", "{x},0.01,0.01", "improvement"},
		{"Annual rates of reduction\nAge,Male", "{x},0.01", "improvement"},
		{"Excess death rates\nAge,Male", "{x},{q}", "title"},
		{"Standard errors of qx\nAge,Male", "{x},{q}", "title"},
		{"Utopia, Deaths (period 1x1)\nAge,Male,Female", "{x},{deaths},9", "deaths"},
		{"Age (months),qx", "{x},{q}", "months"},
		{"Age (midpoint),qx", "{x},{q}", "middles"},
		{"Age,Deaths,Standard population", "{x},{deaths},50000", "population"},
		{"Rates of change in mortality\nAge,Male", "{x},0.01", "improvement"},
		{"Remarriage rates\nAge,Male", "{x},0.01", "title"},
		{"Age,Survivors at end of year", "{x},{l}", "end of each age"},
		{"Survivors at end of year\nAge,Male,Female", "{x},{l},{l}", "end of each age"},
		{",Survivors at end of year,\nAge,Male,Female", "{x},{l},{l}", "end of each age"},
		{"Age,Survivors at the end of the age interval", "{x},{l}", "end of each age"},
		{"Age,0,1,2", "{x},{q},{q},{q}", "Issue age"},
		{"Issue age,1,2,3", "{x},{q},{q},{q}", "ultimate"},
	} {
		_, err := only(c.header+"\n"+rowsOf(c.row), Options{})
		if err == nil || !strings.Contains(err.Error(), c.word) {
			t.Errorf("%q: got %v, want an error with %q", c.header, err, c.word)
		}
	}
}

func TestAsidesCastDoubt(t *testing.T) {
	for _, c := range []struct{ header, footer, code string }{
		{"Cycle length: 6 months\nAge,qx", "", "table-note"},
		{"Cycle length (months),1\nDiscount rate,0.035\n\nAge,p_death", "", "table-note"},
		{"Age,qx", "Probabilities are monthly.", "table-note"},
		{"Age,qx", "Values are percentages.", "table-note"},
		{"Age,Male", "Figures are central death rates.", "table-note"},
		{"Age,mu_x", "", "table-measure"},
		{"Age,Force of mortality", "", "table-measure"},
		{"Force of mortality\nAge,Male", "", "table-measure"},
		{",Force of mortality\nAge,Male", "", "table-measure"},
		{"Force of mortality\nAge,qx", "", ""},
		{"Cycle length: 1 year\nAge,qx", "", ""},
		{"Cycle length: 6 months\nAge,Annual probability of death", "", ""},
		{"Age,qx", "Updated monthly.", ""},
		{"Age,qx", "Figures are central death rates.", ""},
		{"Age,Male", "Probabilities are derived from central death rates.", ""},
	} {
		s, err := only(c.header+"\n"+rowsOf("{x},{q}")+c.footer, Options{})
		if err != nil {
			t.Errorf("%v: %v", c, err)
			continue
		}
		if warningCodes(s) != c.code {
			t.Errorf("%v: got %v", c, s.Warnings)
		}
	}
}

func TestEveryRowIsAccountedFor(t *testing.T) {
	text := "Age,qx,note\n" + rowsOf("{x},{q}")
	for _, last := range []string{",0.04", "seventy-six,0.04,x", "76 och så,0.04\n77,0.05"} {
		if _, err := only(text+last, Options{}); err == nil || !strings.Contains(err.Error(), "row 18") {
			t.Errorf("%q: got %v, want row 18 named", last, err)
		}
	}
	table, err := Read(strings.NewReader(text+"\nCycle,Cost\n76,0.5\n77,0.6\n"), "t", Options{})
	want := []string{
		"Read as probabilities of dying (qx), per person.",
		"Column 1 (“Age”) is age; 2 (“qx”) is qx.",
		"Rows passed over as totals, notes or another table: 20-21.",
	}
	if err != nil || !slices.Equal(table.Caveats, want) {
		t.Fatalf("got %q, %v", table.Caveats, err)
	}
}

func TestTheLastBlockSideBySideMayEndEarly(t *testing.T) {
	s, err := only("Age qx Age qx\n"+rowsOf("{x} {q} {x+16} {q+16}")+"59 0.005\n", Options{})
	if err != nil || !near(s.Rate(59, 0), rateOf(0.005)) || !near(s.Rate(80, 0), rateOf(madeUpQ(80))) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestUnknownLanguageNeedsOnlyColumns(t *testing.T) {
	text := "Ålder;Dödsrisk\n" + rowsOf("{x} år;{q}") + "76 och äldre;0.2\n"
	s, err := only(text, Options{Columns: map[string]string{"age": "1", "qx": "2"}})
	if err != nil || !near(s.Rate(70, 0), rateOf(0.02)) || s.Rate(90, 0) != rateOf(0.2) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestAnnualFiguresInBands(t *testing.T) {
	s, err := only("age,Annual probability of death\n60-64,0.01\n65-69,0.02\n70-74,0.03\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	hazard := 0.0
	for age := 65; age < 70; age++ {
		hazard += s.Rate(age, 0)
	}
	if !near(hazard, 5*rateOf(0.02)) {
		t.Errorf("the hazard over 65-69 is %v, want %v", hazard, 5*rateOf(0.02))
	}
}

func TestBandsThatLookAnnual(t *testing.T) {
	for rows, want := range map[string]int{
		"60-64,0.012\n65-69,0.018\n70-74,0.028\n": 1, "60-64,0.06\n65-69,0.09\n70-74,0.13\n": 0,
	} {
		s, err := only("age,qx\n"+rows, Options{})
		if err != nil || len(s.Warnings) != want || want > 0 && s.Warnings[0].Code != "table-bands" {
			t.Errorf("%q: got %v, %v", rows, s, err)
		}
	}
}

func TestEarlyOpenBandTakesItsLifeExpectancy(t *testing.T) {
	s, err := only("idade,qx,E(x)\n78,0.047,10.5\n79,0.051,10\n80 ou mais,1,8\n", Options{})
	if err != nil || s.Rate(80, 0) != 1.0/8 {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestTablesOnOneAgeColumnHaveTheirOwnFirstAge(t *testing.T) {
	const text = "Age,Employee,Annuitant\n68,0.01,\n69,0.011,\n70,0.012,0.02\n71,,0.022\n"
	s, err := only(text, Options{Region: "Annuitant", Measure: measure("qx")})
	if err != nil {
		t.Fatal(err)
	}
	if first, last := s.Ages(); first != 70 || last != 71 || s.Rate(70, 0) != rateOf(0.02) {
		t.Errorf("ages %d to %d, with %v at 70", first, last, s.Rate(70, 0))
	}
}

func TestRegionInAHeadingWithItsSex(t *testing.T) {
	text := "Age,Male Smoker,Male Nonsmoker\n" + rowsOf("{x},{2q},{q}")
	s, err := only(text, Options{Region: "nonsmoker", Measure: measure("qx")})
	if err != nil || !near(s.Rate(70, 0), rateOf(0.02)) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestSelectTablesAsPrinted(t *testing.T) {
	for header, row := range map[string]string{
		"x,q[x],q[x]+1,qx+2":                          "{x},0.001,0.002,{q+2}",
		"[x],1000q[x],1000q[x]+1,1000qx+2,x+2":        "{x},1,2,{q+2}e3,{x+2}",
		"[x],q[x],q[x]+1,x+2,qx+2":                    "{x},0.001,0.002,{x+2},{q+2}",
		"Age x,q[x],q[x-1]+1,qx":                      "{x},0.001,0.002,{q}",
		"x,l[x],l[x]+1,lx+2":                          "{x},{l[x]},{l[x]+1},{l+2}",
		"Issue age,1,2,Ultimate,Attained age":         "{x},0.001,0.002,{q+2},{x+2}",
		"Attained age,Duration 0,Duration 1,Dur. 2+ ": "{x},0.001,0.002,{q}",
	} {
		s, err := only(header+"\n"+rowsOf(row), Options{})
		if err != nil {
			t.Errorf("%q: %v", header, err)
			continue
		}
		for year, q := range []float64{0.001, 0.002, 0.02} {
			if got := s.Rate(68, year); math.Abs(got/rateOf(q)-1) > 1e-8 {
				t.Errorf("%q: year %d from age 68 has %v, want %v", header, year, got, rateOf(q))
			}
		}
	}
}

func TestTablesByYearOfBirth(t *testing.T) {
	long := rowsOf("1899,{x},{2q}") + rowsOf("1900,{x},{q}") + rowsOf("1901,{x},{2q}")
	wide := rowsOf("{x},{2q},{q},{2q}")
	for _, text := range []string{
		"Year of birth,Age,qx\n" + long, "Cohort,Age,qx\n" + long, "Life tables (cohort 1x1)\nYear,Age,qx\n" + long,
		"qx by year of birth\nAge,1899,1900,1901\n" + wide, "qx\nAge / Geburtsjahr,1899,1900,1901\n" + wide,
	} {
		table, err := Read(strings.NewReader(text), "t", Options{})
		if err != nil {
			t.Fatal(err)
		}
		for year, q := range map[int]float64{1969: 0.04, 1970: 0.02, 1975: 0.04} {
			if s, err := table.Schedule(year, Male); err != nil || !near(s.Rate(70, 0), rateOf(q)) {
				t.Errorf("%.40q in %d: got %v, %v; want q = %v at 70", text, year, s, err, q)
			}
		}
	}
	period := "Life table of a hypothetical birth cohort\nYear,Age,qx\n" + long
	table, err := Read(strings.NewReader(period), "t", Options{})
	if err != nil || table.Span() != "1899-1901" {
		t.Errorf("a period table: got %v, %v", table, err)
	}
}

func TestLastBirthdayIsForProbabilities(t *testing.T) {
	for header, want := range map[string]bool{
		"Age last birthday,qx": true, "Our table, ALB\nAge,qx": true, "Age,qx": false, "Age last birthday,mx": false,
	} {
		if s, err := only(header+"\n"+rowsOf("{x},{q}"), Options{}); err != nil || s.LastBirthday != want {
			t.Errorf("%q: got %v, %v", header, s, err)
		}
	}
}

// xtbml writes a file of tables, each a description and then its axes and values.
func xtbml(name string, tables ...string) string {
	text := "<XTbML><ContentClassification><TableName>" + name + "</TableName></ContentClassification>"
	for i := 0; i < len(tables); i += 2 {
		text += "<Table><MetaData><TableDescription>" + tables[i] + "</TableDescription>" +
			"<AxisDef><AxisName>Age</AxisName></AxisDef>" + tables[i+1] + "</Values></Table>"
	}
	return text + "</XTbML>"
}

func TestXTbMLVariants(t *testing.T) {
	byAge := func(figure string) string {
		return "</MetaData><Values><Axis>" + rowsOf(`<Y t="{x}">`+figure+`</Y>`) + "</Axis>"
	}
	s, err := only(xtbml("Table B (80% Female Blend), ALB", "", byAge("{q}")), Options{})
	if err != nil || s.Sex != Both || !s.LastBirthday {
		t.Errorf("a blend: got %v, %v", s, err)
	}

	several := xtbml("Pensions", "Employee-Male", byAge("{2q}"), "Annuitant-Male", byAge("{q}"))
	if _, err := only(several, Options{}); err == nil || !strings.Contains(err.Error(), "Annuitant-Male") {
		t.Errorf("got %v, want the tables listed", err)
	}
	s, err = only(several, Options{Region: "annuitant"})
	if err != nil || s.Sex != Male || !near(s.Rate(70, 0), rateOf(0.02)) {
		t.Errorf("one of several: got %v, %v", s, err)
	}

	for _, first := range []int{60, 62} { // each group's first age, and its middle one
		steps := "<AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData><Values>"
		for i := range 3 {
			steps += fmt.Sprintf(`<Axis t="%d"><Axis><Y t="1">0.00%d</Y></Axis></Axis>`, first+5*i, i+1)
		}
		s, err = only(xtbml("Basic", "", steps, "", byAge("{q}")), Options{})
		if err != nil {
			t.Fatal(err)
		}
		for age, q := range map[int]float64{60: 0.001, 64: 0.001, 65: 0.002, 74: 0.003, 75: madeUpQ(75)} {
			if !near(s.Rate(age, 0), rateOf(q)) {
				t.Errorf("steps from %d: entry at %d has %v, want %v", first, age, s.Rate(age, 0), rateOf(q))
			}
		}
	}
}
