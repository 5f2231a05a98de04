package counts

import (
	"strings"
	"testing"
)

func TestAnInsurersHeadings(t *testing.T) {
	const row = "|50-59,1000,7"
	for text, want := range map[string]string{
		"Age,Exposure (amount),Deaths (amount)" + row:                    "counts-of-money",
		"Age,Exposure (£),Deaths (£)" + row:                              "counts-of-money",
		"Age,Exposure_amt,Deaths_amt" + row:                              "counts-of-money",
		"Age next birthday,Person-years,Deaths" + row:                    "age-next-birthday",
		"Age,Population,Amount of deaths" + row:                          "",
		"Male pensioners: amounts|Age,Exposure,Deaths" + row:             "counts-of-money",
		"Age,Exposure,Deaths" + row + "|Note: weighted by sum assured.":  "counts-of-money",
		"Age,Exposure,Deaths,Basis" + row + ",Amounts":                   "counts-of-money",
		"Death claims by amount ($000)|Age,Exposure,Deaths" + row:        "counts-of-money",
		"Amounts in pounds|Age,Exposure,Deaths" + row:                    "counts-of-money",
		"Policies over $250|Age,Exposure,Deaths" + row:                   "",
		"By face amount|Age,Exposure,Deaths" + row:                       "counts-of-money",
		"Age,Exposure (kEUR),Deaths (kEUR)" + row:                        "counts-of-money",
		"Pensions of large amounts|Age,Exposure,Deaths" + row:            "",
		"Age,Exposure,Deaths,Expected deaths (amount)" + row + ",8000":   "",
		"Age last birthday,Person-years,Deaths" + row:                    "",
		"Age,Exposure,Deaths,Exposure ($),Deaths ($)" + row + ",9000,80": "",
	} {
		f, err := read(text, Options{})
		if err != nil || strings.Join(codes(f), " ") != want || *f.Rows[0].Deaths != 7 {
			t.Errorf("%s: got %v and %v, want %q", text, f.Warnings, err, want)
		}
	}
}

func TestClaimsThatAreLargeEnoughToBeMoney(t *testing.T) {
	for text, want := range map[string]string{
		"Age,Exposure,Actual Claims,Expected Claims|50-59,9000000,70000,60000": "counts-of-money",
		"Age,Exposure (SA),Deaths (SA)|50-59,9000000,70000":                    "counts-of-money",
		"Age,Exposure (000),Death claims (000)|50-59,9000,70":                  "counts-of-money",
		"Age,Exposure,Actual Claims,Expected Claims|50-59,9000,70,60":          "",
		"Age,Exposure,Number of death claims|50-59,9000000,70000":              "",
		"Age,Population,Deaths|50-59,9000000,70000":                            "",
	} {
		f, err := read(text, Options{})
		if err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", text, f.Warnings, err, want)
		}
	}
}

func TestMoneyIsNotSetAgainstPeople(t *testing.T) {
	for _, header := range []string{"Age,Amount exposed,Number of deaths", "Age,Lives,Death benefits paid"} {
		_, err := read(header+"|50-59,100000,70", Options{})
		if err == nil || !strings.Contains(err.Error(), "headed as money") {
			t.Errorf("%s: got %v", header, err)
		}
	}
}

func TestActualOverExpectedIsNotTheExpected(t *testing.T) {
	for _, ratio := range []string{"A/E", "100A/E", "A to E", "Actual to expected", "A/E (%)"} {
		f, err := read("Age,Exposure,Actual,Expected,"+ratio+"|40-49,1000,3,4,0.75", Options{})
		if err != nil || f.Rows[0].Expected == nil || *f.Rows[0].Expected != 4 {
			t.Errorf("%s: got %s and %v", ratio, f.Account, err)
		}
	}
}

func TestAnInsurersExpectedDeathsByNumber(t *testing.T) {
	const amounts = ",2000000,3000,2800"
	for _, text := range []string{
		"Age,Exposure,Actual claims,Expected claims|40-49,10000,20,15",
		"Age,Exposure,Actual by number,Expected by number|40-49,10000,20,15",
		"Age,Exposure,Deaths,Expected number,Claim amount,Expected amount|40-49,10000,20,15,3000,2800",
		"Age,Exposure,Actual No.,Expected No.|40-49,10000,20,15",
		"Age,Exposure (lives),Actual (lives),Expected (lives),Exposure (amounts),Actual (amounts),Expected (amounts)" +
			"|40-49,10000,20,15" + amounts,
		"Age,Exposure,Actual claims (count),Expected claims (count),Actual claims (amount),Expected claims (amount)" +
			"|40-49,10000,20,15,3000,2800",
		",Lives,,,Amounts,,|Age,Exposure,Actual,Expected,Exposure,Actual,Expected|40-49,10000,20,15" + amounts,
		",By number,,,By amount,,|Age,Exposure,Actual,Expected,Exposure,Actual,Expected|40-49,10000,20,15" + amounts,
	} {
		f, err := read(text, Options{})
		if err != nil || len(f.Warnings) > 0 || f.Rows[0].Expected == nil {
			t.Errorf("%s: got %q, %v and %v", text, f.Account, f.Warnings, err)
			continue
		}
		if r := f.Rows[0]; *r.PersonYears != 10000 || *r.Deaths != 20 || *r.Expected != 15 {
			t.Errorf("%s: got %s", text, f.Account)
		}
	}
}

func TestExpectedMoneyIsNotSetAgainstDeaths(t *testing.T) {
	for _, text := range []string{
		"Age,Exposure,Deaths,Expected|40-49,10000,20,2800000",
		"Age,Exposure,Deaths,Actual claims,Expected claims|40-49,50000,60,5400,5000",
	} {
		f, err := read(text, Options{})
		if err != nil || f.Rows[0].Expected != nil || strings.Join(codes(f), " ") != "counts-of-money" {
			t.Errorf("%s: got %q, %v and %v", text, f.Account, f.Warnings, err)
		}
	}
}
