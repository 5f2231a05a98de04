package curve

import (
	"slices"
	"strings"
	"testing"
)

// Each file has survival of 50% at five years.
func TestNumberedYearsWithGaps(t *testing.T) {
	for text, warnings := range map[string]string{
		"Year,Survival at start of year|1,1|2,0.9|3,0.8|6,0.5|11,0.2":         "",
		"Year,Survival at start of year|1,1|6,0.5|11,0.2":                     "",
		"Year,Survival at start of year|0,1|1,0.9|5,0.5|10,0.2":               "",
		"Month,Survival at start of month|1,1|13,0.9|61,0.5":                  "",
		"Year,Survival at end of year|0,0.9|1,0.8|4,0.5|9,0.2":                "",
		"Year,Survival at end of year|1,0.9|2,0.8|5,0.5|10,0.2":               "",
		"Year,Survival (BOY)|1,1|2,0.9|6,0.5":                                 "",
		"Year,Survival (beg. of yr)|1,1|2,0.9|6,0.5":                          "",
		"Year,Year-end survival|0,0.9|1,0.8|4,0.5":                            "",
		"Year,BoY survival|1,1|2,0.9|6,0.5":                                   "",
		"Year,EOY survival|0,0.9|1,0.8|4,0.5":                                 "",
		"Year,Survival at the start of each year|1,1|2,0.9|6,0.5":             "",
		"Survival at the start of each year|Year,Survival|1,1|2,0.9|6,0.5":    "curve-numbering",
		"Survival at the end of each year|Year,Survival|1,0.9|2,0.8|5,0.5":    "",
		"Survival at the end of each year|Year,Survival|0,0.99|1.2,0.8|5,0.5": "",
		"Number at risk at the start of each year|Year,Survival|1,1|5,0.5":    "curve-starts-late",
		"Year,Survival at start of year|2,0.9|3,0.8|5,0.5":                    "curve-numbering",
	} {
		f, err := read(text, Options{})
		if err != nil || !passes(f, 5, 0.5) || strings.Join(codes(f), " ") != warnings {
			t.Errorf("%s: got %v, %v and %v", text, f.Points, f.Warnings, err)
		}
	}
}

func TestYearsThatMayBeNumberedFromZero(t *testing.T) {
	for rows, isDoubted := range map[string]bool{
		"0,0.918|1,0.843|2,0.786":  true,
		"0,0.98|1,0.96|2,0.93":     true,
		"0,1|1,0.96|2,0.93":        false,
		"0,0.998|1,0.9|2,0.8":      false,
		"0,1|0,0.98|1,0.96|2,0.93": false,
	} {
		f, err := typed("Years,Survival|" + rows)
		if err != nil || slices.Contains(codes(f), "curve-numbering") != isDoubted {
			t.Errorf("%s: got %v and %v", rows, f.Warnings, err)
		}
	}
}
