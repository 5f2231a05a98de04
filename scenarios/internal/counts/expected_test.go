package counts

import (
	"strings"
	"testing"
)

func TestExpectedDeathsThatMayBeSomethingElse(t *testing.T) {
	named := Options{Columns: map[string]string{"expected": "4"}}
	for _, c := range []struct {
		text, words string
		options     Options
	}{
		{"Age,Exp,Deaths|40-49,20000,30|50-59,15000,70", "`columns: {person_years: Exp}`", Options{}},
		{"Age,Exp,Deaths|40-49,25.5,30|50-59,55,70", "", Options{}},
		{"Age,Exposure,Deaths,Expected qx|40-49,20000,30,0.00125", "may hold rates", named},
		{"Age,Exposure,Deaths,VBT|40-49,20000,30,0.00125", "may hold rates", named},
		{"Age,Exposure,Deaths,Expected per 1000|40-49,20000,30,1.25", "may hold rates", named},
		{"Age,Exposure,Deaths,Expected Death QX2015VBT by Policy|40-49,20000,30,25", "", named},
		{"Age,Exposure,Deaths,Expected|10-19,900,9,0.3|20-29,800,12,0.5", "", Options{}},
	} {
		f, err := read(c.text, c.options)
		isRight := len(f.Warnings) == 0
		if c.words != "" {
			isRight = len(f.Warnings) == 1 && strings.Contains(f.Warnings[0].Message, c.words)
		}
		if err != nil || !isRight {
			t.Errorf("%s: got %v and %v, want %q", c.text, f.Warnings, err, c.words)
		}
	}
}
