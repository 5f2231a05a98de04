package lifetables

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// checkSexes wants q = 0.02 for a man of 70, and twice that for a woman.
func checkSexes(t *testing.T, text string) {
	t.Helper()
	table, err := Read(strings.NewReader(text), "t", Options{})
	if err != nil {
		t.Errorf("%.60q: %v", text, err)
		return
	}
	for sex, q := range map[Sex]float64{Male: 0.02, Female: 0.04} {
		s, err := table.Schedule(table.Years()[0], sex)
		if err != nil {
			t.Errorf("%.60q, %s: %v", text, sex, err)
		} else if got := s.Rate(70, 0); !near(got, rateOf(q)) {
			t.Errorf("%.60q, %s: got %v, want %v", text, sex, got, rateOf(q))
		}
	}
}

func TestSeveralColumnsOfAges(t *testing.T) {
	for header, row := range map[string]string{
		"X,age,male,female":                     "{n},{x},{q},{2q}",
		"X,male,female,age":                     "{n},{q},{2q},{x}",
		"Age index,Age,male,female":             "{n},{x},{q},{2q}",
		"Rated age,Age,male,female":             "{x+2},{x},{q},{2q}",
		"Age,Rated age,male,female":             "{x},{x+2},{q},{2q}",
		"x+1,x,male,female":                     "{x+1},{x},{q},{2q}",
		"x,Age group,male,female":               "{x},60-79,{q},{2q}",
		"x,qx,y,qy":                             "{x},{q},{x+2},{2q+2}",
		"x,Male,y,Female":                       "{x},{q},{x+2},{2q+2}",
		"x,y,Male,Female":                       "{x},{x+2},{q},{2q+2}",
		"x,y,qx,qy":                             "{x},{x+2},{q},{2q+2}",
		"Male age,Female age,Male qx,Female qx": "{x},{x+2},{q},{2q+2}",
		"Age,Female age,Male qx,Female qx":      "{x},{x+2},{q},{2q+2}",
		"Age,,qx,\nMale,Female,Male,Female":     "{x},{x+2},{q},{2q+2}",
		"Male age,qx,Female age,qx":             "{x},{q},{x+2},{2q+2}",
		"Male qx,Age,Female qx,Age":             "{q},{x},{2q+2},{x+2}",
		"Age,Male qx,Age,Female qx":             "{x},{q},{x+2},{2q+2}",
	} {
		checkSexes(t, header+"\n"+rowsOf(row))
	}
}

func TestOneColumnOfRatesServesEachSexAtItsOwnAges(t *testing.T) {
	for header, row := range map[string]string{
		"Male age,Female age,qx": "{x},{x+2},{q}",
		"Female age,Male age,qx": "{x+2},{x},{q}",
		"Age,Female age,qx":      "{x},{x+2},{q}",
		"qx,Male age,Female age": "{q},{x},{x+2}",
	} {
		table, err := Read(strings.NewReader(header+"\n"+rowsOf(row)), "t", Options{})
		if err != nil {
			t.Fatalf("%s: %v", header, err)
		}
		for sex, age := range map[Sex]int{Male: 70, Female: 72} {
			s, err := table.Schedule(table.Years()[0], sex)
			if err != nil || !near(s.Rate(age, 0), rateOf(0.02)) {
				t.Errorf("%s: %s has not q = 0.02 at %d: %v", header, sex, age, err)
			}
		}
	}
}

func TestCaptionsOfStackedTables(t *testing.T) {
	men, women := "Age  qx\n"+rowsOf("{x}   {q}"), "Age  qx\n"+rowsOf("{x}   {2q}")
	checkSexes(t, "Table 1. Males\n"+men+"\nTable 2. Females\n"+women)
	for _, captions := range [][2]string{{"Table 1: Males", "Table 2: Females"}, {"Men", "Women"}, {"2010", "2020"}} {
		_, err := only(men+captions[0]+"\n\n"+women+captions[1], Options{})
		if err == nil || !strings.Contains(err.Error(), "caption") {
			t.Errorf("%q under their tables: got %v", captions, err)
		}
	}
}

func TestDecimalsInThrees(t *testing.T) {
	for _, text := range []string{"Age   qx\n69    0.018 25\n70    0.020 50", "Age;qx\n69;0,018 25\n70;0,020\u202f50"} {
		if s, err := only(text, Options{}); err != nil || !near(s.Rate(70, 0), rateOf(0.0205)) {
			t.Errorf("%q: got %v, %v", text, s, err)
		}
	}
}

func TestHungarianFIsNotFemale(t *testing.T) {
	text := "Kor,F,N\n" + rowsOf("{x},{q},{2q}")
	if table, err := Read(strings.NewReader(text), "t", Options{Columns: map[string]string{"age": "Kor"}}); err == nil {
		t.Errorf("read as %q", table.Caveats)
	}
}

func TestSexesByLetter(t *testing.T) {
	for header, row := range map[string]string{
		"Edad,V,M":       "{x},{q},{2q}",
		"Edad,M,V":       "{x},{2q},{q}",
		"Edad,qx V,qx M": "{x},{q},{2q}",
		"Leeftijd,V,M":   "{x},{2q},{q}",
		"Age,M,V":        "{x},{q},{2q}",
		"Alder,M,K":      "{x},{q},{2q}",
	} {
		checkSexes(t, header+"\n"+rowsOf(row))
	}
}

func TestUnclearColumnsAreRefused(t *testing.T) {
	for header, row := range map[string]string{
		"Age,V,M":                  "{x},{q},{2q}",
		"Ikä,M,N":                  "{x},{q},{2q}",
		"Age,M,Ž":                  "{x},{q},{2q}",
		"Rated age,Joint age,male": "{x+2},{x},{q}",
	} {
		if _, err := only(header+"\n"+rowsOf(row), Options{}); err == nil || !strings.Contains(err.Error(), "`columns") {
			t.Errorf("%q: got %v, want `columns` asked for", header, err)
		}
	}
}

func TestLayoutsOfPrint(t *testing.T) {
	const both = "{x},{q},{l},9,{2q},{l},9"
	for header, row := range map[string]string{
		",,Male,,,Female,\nAge,qx,lx,ex,qx,lx,ex":             both,
		",,,Male,,,Female\nAge,qx,lx,ex,qx,lx,ex":             both,
		"      Male    Female\nAge qx lx ex qx lx ex":         strings.ReplaceAll(both, ",", " "),
		"Age,Male,Female\n1,2,3":                              "{x},{q},{2q}",
		"Age,Male,Female\n(1),(2),(3)":                        "{x},{q},{2q}",
		"Probability of dying per 1,000\nAge,Male,Female":     "{x},{1000q},{2000q}",
		"Age,Male qx per 1,000,Female qx per 1,000":           "{x},{1000q},{2000q}",
		",Male probability of,Female\nAge,surviving,qx":       "{x},{p},{2q}",
		"Age Male Female":                                     "{x} . . . . . . . . {q} {2q}",
		"Age   Male   Female":                                 "{x} . . . . . {q}......{2q}",
		"   age male female":                                  "{n} {x} {q} {2q}",
		"Age  lx  Male qx  Female qx":                         "{x}  73 000  {q}  {2q}",
		"Age,Male,Female\n0,1,2":                              "{x},{q},{2q}",
		"Age  Male  Female":                                   "{x}........ {q} {2q}",
		`"age" "male" "female"`:                               `"{n}" {x} {q} {2q}`,
		`"age"` + "\t" + `"male"` + "\t" + `"female"`:         "\"{n}\"\t{x}\t{q}\t{2q}",
		`"age","male","female"`:                               `"{x}",{q},{2q}`,
		"Probabilities of dying\nAge,Male,Female\n59,·01,·02": "{x},{q},{2q}",
	} {
		checkSexes(t, header+"\n"+rowsOf(row))
	}
	checkSexes(t, "Age,Male,Female\n"+strings.ReplaceAll(rowsOf("{x},{q},{2q}"), ".", "·"))
}

func TestMarkIsSettledByWhatIsHuman(t *testing.T) {
	for _, c := range []struct {
		text string
		per  float64
	}{
		{"Sterberate je 100.000\nAlter;Männer\n69;2.200\n70;2.400\n71;2.600\n", 0},
		{"Death rates per 100000\nAge,Male\n69,\"2,200\"\n70,\"2,400\"\n71,\"2,600\"\n", 0},
		{"Age,mx per 100000\n69,990\n70,\"2,400\"\n71,\"2,600\"\n", 0},
		{"Age,mx\n69,\"2,200\"\n70,\"2,400\"\n71,\"2,600\"\n", 100000},
		{"Age;mx per 1000\n69;22,000\n70;24,000\n71;26,000\n", 0},
		{"Age,mx per 1000\n69,22.000\n70,24.000\n71,26.000\n", 0},
	} {
		s, err := only(c.text, Options{Per: c.per})
		if err != nil || !near(s.Rate(70, 0), 0.024) {
			t.Errorf("%q: got %v, %v", c.text, s, err)
		}
	}
}

func TestStrayFigureWarns(t *testing.T) {
	for figure, want := range map[string]bool{"0.02": false, "0.2": true, "0.002": true, "0": true} {
		s, err := only(fmt.Sprintf("Age,qx\n68,0.017\n69,0.018\n70,%s\n71,0.022\n72,0.024\n", figure), Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := slices.ContainsFunc(s.Warnings, func(w Warning) bool { return strings.Contains(w.Message, "age 70, far") })
		if got != want {
			t.Errorf("%s: got %v", figure, s.Warnings)
		}
	}
}

func TestNamedColumnsKeepTheirOwnAges(t *testing.T) {
	text := "Wiek,Kobiety,Wiek,Mezczyzni\n" + rowsOf("{x},{2q},{x+2},{q+2}")
	s, err := only(text, Options{Columns: map[string]string{"age": "1", "female": "2", "male": "4"}})
	if err != nil || !near(s.Rate(70, 0), rateOf(0.02)) {
		t.Errorf("got %v, %v", s, err)
	}
	if _, err := only("Age,Female,,Male\n"+rowsOf("{x},{2q},{x+2},{q+2}"), Options{}); err == nil {
		t.Error("ages with no heading were passed over")
	}
}

func TestAGapInAlignedTextMovesNoFigure(t *testing.T) {
	const text = `Age  Employee  Annuitant  Disabled
68               0.0121    0.0300
69     0.0090    0.0132    0.0320
70               0.0145    0.0340
71               0.0160
`
	options := Options{Region: "Annuitant", Measure: measure("qx")}
	s, err := only(text, options)
	if err != nil {
		t.Fatal(err)
	}
	for age, q := range map[int]float64{68: 0.0121, 70: 0.0145, 71: 0.016} {
		if !near(s.Rate(age, 0), rateOf(q)) {
			t.Errorf("age %d has %v, want %v", age, s.Rate(age, 0), rateOf(q))
		}
	}
	squeezed := regexp.MustCompile(" +").ReplaceAllString(text, " ")
	if _, err := only(squeezed, options); err == nil || !strings.Contains(err.Error(), "row 2 has fewer figures") {
		t.Errorf("with single spaces: got %v", err)
	}
}

func TestASpaceBetweenHeadedColumnsMarksNoThousands(t *testing.T) {
	s, err := only("Age  Deaths Population\n70       12 500\n71       13 480\n", Options{})
	if err != nil || !near(s.Rate(70, 0), 0.024) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestDoubtfulLabelsWarn(t *testing.T) {
	const men, women = "0.02", "0.01"
	for text, code := range map[string]string{
		"x,M,V\n70," + women + "," + men + "\n71," + women + "," + men: "table-sexes",
		"x,M,V\n70," + men + "," + women + "\n71," + men + "," + women: "",
		",male,female\n1,0.001,0.001\n2,0.001,0.001":                   "table-ages",
		",male,female\n0,0.001,0.001\n1,0.001,0.001":                   "",
	} {
		s, err := only(text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := append(s.Warnings, Warning{})[0].Code; got != code {
			t.Errorf("%q: got %v, want %q", text, s.Warnings, code)
		}
	}
}
