package counts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/lifetables/grid"
)

// read takes | for the end of a line.
func read(text string, options Options) (File, error) {
	return Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), options)
}

func sizeAndDeaths(row Row) (size, died float64) {
	size = *cmp.Or(row.Population, row.PersonYears, new(0.0))
	if row.Rate != nil {
		return size, *row.Rate * size
	}
	return size, *cmp.Or(row.Deaths, new(0.0))
}

// summary writes each stratum as its label, size and deaths.
func summary(f File) string {
	var parts []string
	for _, row := range f.Rows {
		size, died := sizeAndDeaths(row)
		parts = append(parts, fmt.Sprintf("%s %.5g %.4g", row.Key, size, died))
	}
	return strings.Join(parts, "; ")
}

func codes(f File) (list []string) {
	for _, w := range f.Warnings {
		list = append(list, w.Code)
	}
	return list
}

func TestWaysToWriteOnePopulation(t *testing.T) {
	for _, text := range []string{
		"age,Population (millions),Deaths|0-64,0.01,30|65+,0.002,100",
		"age,Person-years ×1000,Deaths (thousands)|0-64,10,0.03|65+,2,0.1",
		"age,Person-days,Deaths|0-64,3650000,30|65+,730000,100",
		"age,Person-months,Deaths|0-64,120000,30|65+,24000,100",
		"Population in thousands|age,population,deaths|0-64,10,30|65+,2,100",
		"age,Population,Deaths|,(thousands),|0-64,10,30|65+,2,100",
		",Population (thousands),|age,Mid-year,Deaths|0-64,10,30|65+,2,100",
		"Rates per 100,000|age,population,rate|0-64,10000,300|65+,2000,5000",
		"age,population,Deaths|,,per 1000|0-64,10000,3|65+,2000,50",
		"age,population,Deaths per 1000 person-months|0-64,10000,0.25|65+,2000,4.1667",
		"age,population,Annual probability of dying|0-64,10000,0.0029955|65+,2000,0.04877",
		"age,population,Expected deaths,Observed deaths|0-64,10000,20.5,30|65+,2000,90.1,100",
		"age,pyrs,Obs,Exp,SMR|0-64,10000,30,20.5,1.46|65+,2000,100,90.1,1.11",
		"age,population,Cancer deaths,All-cause deaths|0-64,10000,9,30|65+,2000,20,100",
		"age,population,Excess deaths,Deaths,Cumulative deaths|0-64,10000,9,30,30|65+,2000,20,100,130",
		"age,Population (%),Population,Deaths,% of total deaths|0-64,83,10000,30,23|65+,17,2000,100,77",
		"age,Reference population,Patients,Deaths|0-64,80000,10000,30|65+,20000,2000,100",
		"age,population,Age-adjusted rate per 1000,Crude rate per 1000|0-64,10000,1,3|65+,2000,2,50",
		"age,population,Female population,deaths|0-64,10000,5000,30|65+,2000,1200,100",
		"age,Deaths,,Population|,Expected,Observed,|0-64,20,30,10000|65+,90,100,2000",
		"Age from,Age to,population,deaths|0,64,10000,30|65,,2000,100",
		"Âge;Population;Décès|0-64;10 000;30|65+;2 000;100",
		"age,measure,unit,value,deaths|0-64,Population,Thousands,10,30|65+,Population,Thousands,2,100",
		"age,National population,National deaths|0-64,10000,30|65+,2000,100",
		"age,Reference population,Reference rate per 1000|0-64,10000,3|65+,2000,50",
		"Alter;Personenmonate;Todesfälle|0-64;120000;30|65+;24000;100",
		"Edad;Personas-día;Muertes|0-64;3650000;30|65+;730000;100",
		"Age,N,Follow-up (years),Deaths|0-64,2500,10000,30|65+,400,2000,100",
		"Age,N,Months of follow-up,Deaths|0-64,2500,120000,30|65+,400,24000,100",
		"Edad;Pacientes;Años de seguimiento;Muertes|0-64;2500;10000;30|65+;400;2000;100",
		"Âge;Effectif;PA;Décès|0-64;2500;10000;30|65+;400;2000;100",
		"Age,No. of patients,Mean follow-up (years),Deaths|0-64,2500,4,30|65+,400,5,100",
		"Âge;Effectif;Suivi moyen (mois);Décès|0-64;2500;48;30|65+;400;60;100",
		"Age,N,Person-years per patient,Deaths|0-64,2500,4,30|65+,400,5,100",
		"Age,N,Person-years,Median follow-up (years),Deaths|0-64,2500,10000,3,30|65+,400,2000,4,100",
		"Age,Population,Mean length of stay (days),Deaths|0-64,10000,4,30|65+,2000,5,100",
		"Age,Survivors,Deaths,Total|0-64,9970,30,10000|65+,1900,100,2000",
		"Age,Alive at end of year,Deaths|0-64,9970,30|65+,1900,100",
		"Age,Alive at start,Deaths|0-64,10000,30|65+,2000,100",
		"Age,Lives,Deaths|0-64,10000,30|65+,2000,100",
		`Age,Person-years,"Deaths, n (%)"|0-64,10000,30 (23.1)|65+,2000,100 (76.9)`,
		`Age,N (%),Deaths|0-64,"10,000 (83)",30 (23%)|65+,"2,000 (17)",100 (77%)`,
		"Age,Population,,Deaths,|,n,%,n,%|0-64,10000,83,30,23|65+,2000,17,100,77",
		"Leeftijd;Bevolking;Sterfte|0-64;10000;30|65+;2000;100",
		"Age;Person-years;Deaths|0-64;10,000;30|65+;2,000;100",
		"Age,Population (M),Deaths|0-64,0.01,30|65+,0.002,100",
		"All figures in thousands except deaths|age,population,deaths|0-64,10,30|65+,2,100",
		"age,population,deaths|0-64,10,30|65+,2,100|Populations are in thousands",
		"age,population,Probability of dying|0-64,10000,0.0029955|65+,2000,0.04877|Probabilities are annual.",
		"Deaths in Leeds 2017-2021|age,person-years,deaths|0-64,10000,30|65+,2000,100",
		"Average annual deaths, 2017-2021|age,population,deaths|0-64,10000,30|65+,2000,100",
		"Deaths in Leeds, 2019/20|age,population,deaths|0-64,10000,30|65+,2000,100|Source: Deaths 1990-2005, ONS",
		"age,Population at 30 June,Deaths|0-64,10000,30|65+,2000,100",
		"age,pop_k,deaths|0-64,10,30|65+,2,100",
		"age,Person-years (00s),deaths|0-64,100,30|65+,20,100",
		"age,pyears,event|0-64,10000,30|65+,2000,100",
		"Age,Crude rate per 1000,Count,Pop|0-64,3,30,10000|65+,50,100,2000",
		"age,population,Death|0-64,10000,30|65+,2000,100",
		"age;Population (thousands);Deaths|0-64;10,000;30|65+;2,000;100",
		"age,population,rate|0-64,10000,300|65+,2000,5000|Rates are per 100,000",
		"age,population,Rate (basis points)|0-64,10000,30|65+,2000,500",
		"age,Population (to the nearest thousand),Deaths|0-64,10000,30|65+,2000,100",
		"age,population,deaths|0-,10000,30|65-,2000,100",
		"age,population,deaths|age0_64,10000,30|65+ ....,2000,100",
		"Edad,Población,Defunciones|0-64,10000,30|65+,2000,100",
		`"age" "pop" "deaths"|"1" "0-64" 10000 30|"2" "65+" 2000 100`,
		`"","age","pop","deaths"|"1","0-64",10000,30|"2","65+",2000,100`,
		"age,cause,population,deaths|0-64,All causes,10000,30|65+,All causes,2000,100",
		"age,population,deaths|0-64,10000,30|age,population,deaths|65+,2000,100|Total,12000,130|" +
			"1 Counted at mid-year|Source: ONS, 2019",
	} {
		f, err := read(text, Options{})
		got := summary(f)
		if err != nil || got != "0-64 10000 30; 65+ 2000 100" || len(f.Warnings) > 0 || f.Event != "" {
			t.Errorf("%s: got %q with %v %s, and %v", text, got, f.Warnings, f.Event, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, words := range map[string]string{
		"age,population,Cumulative deaths|0-64,100,3|65+,20,13":                "cumulative",
		"age,N,Median follow-up (years),deaths|0-64,100,4,3":                   "mean follow-up",
		"age,N,Follow-up (years),deaths|0-64,100,4.2,3":                        "column 3",
		"age,N,Follow-up,deaths|0-64,100,420,3":                                "stated unit",
		"age,Mean follow-up (years),deaths|0-64,4,3":                           "their number",
		"age,Population (M),deaths|0-64,52,30":                                 "millions",
		"Alter;Personenjahre;Todesfälle|0-64;210,375;1|65+;160,000;30":         "210375",
		"age,population,Monthly deaths|0-64,100,3|65+,20,13":                   "months: 1",
		"age\tPopulation (thousands)\tdeaths|0-64\t1.234\t3":                   "1234",
		"agegrp,pop,deaths|1,900,1|2,900,2|3,900,4|4,900,6":                    "codes",
		"Age (months),population,deaths|0-5,100,3|6-11,20,1":                   "in years",
		"age,population,Deaths 2018,Deaths 2019|0-64,100,3,4":                  "columns",
		"age,Standard population,Deaths (%)|0-64,100,3":                        "standard population",
		"age,population,deaths|0-64,21.000,43|65+,7.500,120":                   "21000",
		"age,General population,Sampled,deaths|0-64,100,10,3":                  "columns",
		"age,population,deaths|0-64,100,3%|65+,20,1%":                          "row 2",
		"age,population,deaths|0-64,90000,430|65+,20000,1.204":                 "1204",
		"age,arm,population,deaths|0-64,A,100,3|0-64,B,100,4":                  "where: {arm",
		"year,age,population,deaths|2018,0-64,100,3|2019,0-64,100,4":           "where: {year",
		"age,sex,population,deaths|0,All,100,3|1-Apr,All,400,1|5-9,All,500,1":  "row 3",
		"age,population,deaths|0-44,n/a,n/a|45+,100,3":                         "row 2",
		"age,population,deaths|young,100a,3b|45+,100,3":                        "row 2",
		"age,population,deaths|0-44,100,3|45 or so,100a,3b":                    "row 3",
		"age,population,deaths|0-44,100,3|45-64 100 3":                         "row 3",
		"age,population,deaths|0-44,100,3|,100,3":                              "row 3",
		"age,population,deaths|0-44,100,3|45+,100,<5":                          "row 3",
		"age,population,deaths|0-44,100,3|,,,45+,100,3":                        "row 3",
		"age,population,deaths|1,1000,1|2,1000,2|3,1000,6|4,1000,20|5,1000,90": "codes",
	} {
		if f, err := read(text, Options{}); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %q and %v, want an error with %q", text, summary(f), err, words)
		}
	}
	_, err := read("year,age,population,deaths|2019,0-44,90,1|2019,45-64,100,3|,65+,20,4",
		Options{Where: map[string]string{"year": "2019"}})
	if err == nil || !strings.Contains(err.Error(), "row 4") {
		t.Errorf("a row that alone lacks its year gave %v", err)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"age,population,deaths|0-44,100,3|65+,20,4|Total,200,12":                     "total-differs",
		"category,population,deaths|Partial gastrectomy,90,3|Total gastrectomy,20,9": "total-differs",
		"age,population,deaths|0,100,3|15,100,1|45,100,4|65,20,4":                    "single-ages",
		"Deaths in Leeds 2017-2021|age,population,deaths|0-64,100,3":                 "period-in-heading",
		"Deaths over five years|age,population,deaths|0-64,100,3":                    "period-in-heading",
		"age,population,Deaths in January 2020|0-64,100,3":                           "period-in-heading",
		"Period,age,population,deaths|2017-2021,0-64,100,3":                          "period-in-heading",
		"age,population,deaths|0-64,100,3|Deaths are for 2017 to 2021":               "period-in-heading",
		"age,N,Years,deaths|0-64,100,5,3":                                            "time-not-used",
		"age,N,Henkilövuodet,deaths|0-64,100,480,3|65+,50,160,9":                     "time-not-used",
		"age,Alive,Dead|0-64,97,3":                                                   "survivors-counted",
		"age,Survived,Died|0-64,197,3":                                               "survivors-counted",
		"age,population,Mortality|0-64,100,3":                                        "deaths-not-found",
		"age,population,Deaths 2015-2019|0-64,100,3|65+,20,4":                        "period-in-heading",
		"Deaths and population (thousands)|age,population,deaths|0-64,100,3":         "scale-in-title",
		"Age at diagnosis,person_years,deaths|0-64,100,3|65+,20,4":                   "age-at-entry",
		"age,population,deaths|0-64,100,3|65+,20,4|Figures are in thousands":         "scale-in-title",
		"category,population,deaths|Britain,300,9|England,200,5|Wales,100,4":         "category-is-total",
		"age,population,deaths,Rate per 1000|0-64,100,30,0.3|65+,20,10,0.5":          "rates-differ",
		"age,General population,deaths|0-64,100,3":                                   "column-not-observed",
		"age,population,National deaths|0-64,100,3":                                  "column-not-observed",
		"age,population,5-year rate|0-64,100,3":                                      "period-in-heading",
		"age,population,mx|0-64,100,0.003|65+,20,0.05":                               "rates-too-low",
		"age,sex,population,deaths|0-64,m,100,3|0-64,unknown,0,1":                    "strata-unknown",
	} {
		if f, err := read(text, Options{Per: 1000}); err != nil || !slices.Equal(codes(f), []string{want}) {
			t.Errorf("%s: got %v and %v, want %s", text, f.Warnings, err, want)
		}
	}
}

func TestOneCause(t *testing.T) {
	for text, want := range map[string]string{
		"age,population,Deaths from stroke|0-64,100,3":                 "stroke",
		"Lung cancer mortality, 2019|age,population,deaths|0-64,100,3": "lung cancer",
		"age,population,Deaths (C00-C97)|0-64,100,3":                   "C00-C97",
		"age,population,In-hospital deaths|0-64,100,3":                 "death (in hospital)",
		"age,cause,population,deaths|0-64,Diabetes,100,3":              "diabetes",
	} {
		if f, err := read(text, Options{}); err != nil || f.Event != want {
			t.Errorf("%s: got %q and %v", text, f.Event, err)
		}
	}
}

func TestBandsByTheirFirstAge(t *testing.T) {
	for ages, want := range map[string]string{
		"0 1 5 10 15":   "0 1-4 5-9 10-14 15+",
		"60 40 50":      "60+ 40-49 50-59",
		"0 20 40 60+":   "0-19 20-39 40-59 60+",
		"40 50":         "40 50",
		"40 41 42":      "40 41 42",
		"40 50 60-69":   "40 50 60-69",
		"0 1 2 3 4 85+": "0 1 2 3 4 85+",
	} {
		f, err := read("age,population,deaths|"+strings.ReplaceAll(ages+" ", " ", ",1000,1|"), Options{})
		got := strings.NewReplacer(" 1000 1", "", ";", "").Replace(summary(f))
		if err != nil || got != want {
			t.Errorf("%s: got %q and %v, want %q", ages, got, err, want)
		}
	}
}

func TestCodesAreNotAges(t *testing.T) {
	for column, areCodes := range map[string]bool{
		"agegroup": true, "Age band": true, "age": false, "Age (years)": false,
	} {
		text := column + ",population,deaths"
		for code := 1; code <= 18; code++ {
			text += fmt.Sprintf("|%d,10000,2", code)
		}
		if _, err := read(text, Options{}); (err != nil) != areCodes {
			t.Errorf("%s: got %v", column, err)
		}
	}
}

func TestAStandardsOwnColumns(t *testing.T) {
	f, err := read("age,Study population,Standard population,Reference rate (%)|0-64,5,800,1|65+,5,200,5",
		Options{IsStandard: true})
	if got := summary(f); err != nil || got != "0-64 800 8; 65+ 200 10" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestEveryRowIsAccountedFor(t *testing.T) {
	const text = "Town,Age,Men,,Women,,Notes|,,People (thousands),Deaths,People (thousands),Deaths|" +
		"A,0-84,5,20,5,10|A,85+,n/a,9,n/a,8|A,Not stated,0,1,0,0|A,Total,5,30,5,18|B,0-84,1,1,1,1"
	f, err := read(text, Options{Where: map[string]string{"Town": "A"}, Ages: &grid.Age{To: 84}})
	want := `was read as 2 strata: column 1 ("Town") is "A" in the rows that were kept; column 2 ("Age") is age; ` +
		`column 3 ("Men People (thousands)") is the number of people, in thousands, male; ` +
		`column 4 ("Men Deaths") is deaths, male; ` +
		`column 5 ("Women People (thousands)") is the number of people, in thousands, female; ` +
		`column 6 ("Women Deaths") is deaths, female. Not used: column 7 ("Notes"). ` +
		`Left out as totals: row 6. Left out as of unknown age or sex: row 5. Left out as of other ages: row 4.`
	if err != nil || f.Account != want || !f.IsCut || !slices.Equal(codes(f), []string{"strata-unknown"}) {
		t.Errorf("got %v and %v, read as: %s", err, f.Warnings, f.Account)
	}
}

func TestRatesAreNotNamedAsDeaths(t *testing.T) {
	for _, text := range []string{
		"age,population,Deaths per 1000|0-64,100,3.2",
		"age,population,val,measure,metric|0-64,100,3.2,Deaths,Rate",
	} {
		f, err := read(text, Options{Columns: map[string]string{"deaths": "3"}})
		if err == nil || !strings.Contains(err.Error(), "not a count") {
			t.Errorf("%s: got %q and %v", text, summary(f), err)
		}
	}
}
