package counts

import (
	"slices"
	"testing"
)

func TestPeopleAreCountedOnceForAllCauses(t *testing.T) {
	const causes = "age,Category,population,deaths|0-64,Cancer,10000,20|0-64,Stroke,10000,10|" +
		"65+,Cancer,2000,40|65+,Stroke,2000,60"
	for _, c := range []struct {
		text, want string
		warnings   []string
	}{
		{causes, "0-64 10000 30; 65+ 2000 100", []string{"other-event"}},
		{causes + "|0-64,All causes,10000,45|65+,All causes,2000,130", "0-64 10000 45; 65+ 2000 130", nil},
	} {
		f, err := read(c.text, Options{})
		if err != nil || summary(f) != c.want || !slices.Equal(codes(f), c.warnings) {
			t.Errorf("%s: got %q, %v and %v", c.text, summary(f), f.Warnings, err)
		}
	}
}

func TestArmsOfOneSizeAreAddedUp(t *testing.T) {
	f, err := read("Category,population,deaths|Diabetes,500,20|No diabetes,500,10", Options{})
	if err != nil || len(f.Rows) != 2 || len(f.Warnings) > 0 {
		t.Errorf("got %q, %v and %v", summary(f), f.Warnings, err)
	}
}

func TestAQueryOfSomeDeaths(t *testing.T) {
	for parameters, want := range map[string]string{
		"ICD-10 Codes: C00-C97 (Malignant neoplasms)": "C00-C97",
		"Place of Death: Hospice facility":            "Place of Death: Hospice facility",
		"ICD-10 Codes: All":                           "",
		"States: Ohio (39)":                           "",
	} {
		if f, err := read(wonder(parameters), Options{}); err != nil || f.Event != want {
			t.Errorf("%s: got %q and %v, want %q", parameters, f.Event, err, want)
		}
	}
}
