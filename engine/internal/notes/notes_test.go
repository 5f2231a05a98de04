package notes

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/exact-edr/edr/lifetables"
)

func TestAWarningNamesItsGroupsUnlessItHoldsForAll(t *testing.T) {
	var book, draft Notebook
	for _, group := range []string{"a", "b", "c"} {
		book.About(group)("all", "for all")
	}
	book.About("a").Prefixed("model 100%: ")("some", "for %d", 2)
	draft.About("c").Prefixed("model 100%: ")("some", "for %d", 2)
	book.Adopt(&draft)
	want := []lifetables.Warning{{Code: "all", Message: "for all"}, {Code: "some", Message: "a, c: model 100%: for 2"}}
	if diff := cmp.Diff(want, book.Warnings(3)); diff != "" {
		t.Error(diff)
	}
}

func TestAFurtherCalculationRepeatsNoWarningOfItsGroup(t *testing.T) {
	var book Notebook
	book.About("a")("old", "past %d", 99)
	book.Further("a", "later: ")("old", "past %d", 99)
	book.Further("b", "later: ")("old", "past %d", 99)
	want := []lifetables.Warning{{Code: "old", Message: "a: past 99"}, {Code: "old", Message: "b: later: past 99"}}
	if diff := cmp.Diff(want, book.Warnings(2)); diff != "" {
		t.Error(diff)
	}
}

func TestFiguresAsAPaperWritesThem(t *testing.T) {
	for want, got := range map[string]string{
		"4537":        Number(4537),
		"1000":        Number(1000),
		"9999":        Number(9998.9999),
		"0.0001":      Number(0.0001),
		"0.00009":     Number(0.00009),
		"12,345.7":    Number(12345.678),
		"1,234,568":   Number(1234567.8),
		"72.7%":       Percent(0.727),
		"1 year":      Years(1),
		"4.2 years":   Years(4.2),
		"38 months":   Years(38.0 / 12),
		"30 days":     Years(30 / 365.25),
		"3.142 years": Years(3.14159),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
