package scratch

import (
	"slices"
	"testing"
)

func TestAListHoldsNothingOfItsLastUse(t *testing.T) {
	for _, n := range []int{5, 3, 0, 5, 900, 4} {
		l := Borrow(n)
		if !slices.Equal(l.Values, make([]float64, n)) {
			t.Fatalf("a list of %d is %v", n, l.Values)
		}
		for i := range l.Values {
			l.Values[i] = 1
		}
		l.Return()
	}
}
