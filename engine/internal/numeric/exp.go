package numeric

import "math"

const (
	tableBits = 11
	tableSize = 1 << tableBits // n
)

// powersOfTwo has 2^(j/n), for j below n.
var powersOfTwo = func() (table [tableSize]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / tableSize)
	}
	return table
}()

// Exps fills a list with eˣ for x = slope·(value − origin), to within 3 units in the last place.
// Sums of exponentials are most of the engine's work, and this loop is about twice as fast as calls
// of math.Exp. The list may be that of the values. With k the whole number nearest x·n/ln 2,
//
//	eˣ = 2^(k/n)·eʳ,   r = x − k·ln 2/n
//
// where r is so small that four terms of its series are enough.
func Exps(list, values []float64, slope, origin float64) {
	const (
		widest   = 700             // past this the result may overflow or be subnormal
		rounder  = 3 << 51         // a sum with it has k in its lowest bits
		stepHigh = 0x1.62e42fep-12 // ln 2/n, cut short so that k times it is exact
		stepLow  = math.Ln2/tableSize - stepHigh
	)
	list = list[:len(values)]
	for i, value := range values {
		x := slope * (value - origin)
		if !(math.Abs(x) < widest) {
			list[i] = math.Exp(x)
			continue
		}
		rounded := x*(tableSize/math.Ln2) + rounder
		k, bits := rounded-rounder, math.Float64bits(rounded)
		r := x - k*stepHigh - k*stepLow
		exponent := bits >> tableBits << 52 // ⌊k/n⌋, where a float64 keeps its power of two
		power := math.Float64frombits(math.Float64bits(powersOfTwo[bits%tableSize]) + exponent)
		list[i] = power + power*(r+r*r*(1./2+r*(1./6)))
	}
}
