package curve

import (
	"strings"
	"testing"
)

func TestSurvivalOfThoseWhoHaveLivedSoLong(t *testing.T) {
	for text, want := range map[string]string{
		"Years since diagnosis,5-year survival|1,0.90|2,0.89|3,0.88|5,0.86": "curve-conditional",
		"Years since diagnosis,5-year mortality (%)|1,10|2,11|3,12|5,14":    "curve-conditional",
		"Years survived,5-year survival|1,0.95|2,0.93|3,0.90|5,0.86":        "curve-conditional",
		"Years since diagnosis,5-year survival|1,0.9|2,0.8|3,0.7|5,0.5":     "",
		"Years since diagnosis,5-year survival|0,1|1,0.90|3,0.88|5,0.86":    "",
		"Years survived,Survival|1,0.90|2,0.89|3,0.88|5,0.86":               "",
	} {
		if f, err := typed(text); err != nil || strings.Join(codes(f), " ") != want {
			t.Errorf("%s: got %v and %v, want %q", text, f.Warnings, err, want)
		}
	}
}
