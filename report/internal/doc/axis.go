package doc

import (
	"math"
	"slices"
	"strconv"
)

// An Axis places values along a length of 1.
type Axis struct {
	Ticks []Tick
	Break float64 // where the axis skips from 0 to its data, or 0 if it does not

	low, high float64
	isLog     bool
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At       float64
	Label    string
	IsOrigin bool // it is 0, or 1 on a log scale
}

// At returns the place of a value, from 0 to 1.
func (a Axis) At(value float64) float64 {
	share := (value - a.low) / (a.high - a.low)
	if a.isLog {
		share = math.Log(max(value, a.low)/a.low) / math.Log(a.high/a.low)
	}
	start := 2 * a.Break
	return start + (1-start)*min(max(share, 0), 1)
}

// open makes room at the start of the axis for 0 and a break.
func (a *Axis) open() {
	a.Break = 0.06
	for i := range a.Ticks {
		a.Ticks[i].At = 2*a.Break + (1-2*a.Break)*a.Ticks[i].At
	}
	a.Ticks = slices.Insert(a.Ticks, 0, Tick{Label: "0", IsOrigin: true})
}

// A reach is the least and greatest of the values that an axis can show.
type reach struct {
	low, high float64
	hasValues bool
	isLog     bool
}

func (r *reach) add(values ...float64) {
	for _, value := range values {
		switch {
		case !(math.Abs(value) < 1e100) || r.isLog && value < 1e-9:
		case !r.hasValues:
			r.low, r.high, r.hasValues = value, value, true
		case value < r.low:
			r.low = value
		case value > r.high:
			r.high = value
		}
	}
}

// fitAxis returns an axis round a reach, with at most about the given number of steps. It works
// on rounded values, so that the last digit of a result cannot move the axis.
func fitAxis(r reach, steps float64) Axis {
	origin, ticksFor := 0.0, evenTicks
	if r.isLog {
		origin, ticksFor = 1, logTicks
	}
	if !r.hasValues {
		r.add(origin)
	}
	ticks := ticksFor(Round(r.low, 7), Round(r.high, 7), steps)
	a := Axis{Ticks: make([]Tick, 0, len(ticks)), low: ticks[0], high: ticks[len(ticks)-1], isLog: r.isLog}
	for _, value := range ticks {
		value = Round(value, 9)
		a.Ticks = append(a.Ticks, Tick{a.At(value), strconv.FormatFloat(value, 'g', 9, 64), value == origin})
	}
	return a
}

// evenTicks steps by 1, 2 or 5 times a power of ten.
func evenTicks(low, high, steps float64) []float64 {
	if high-low <= 1e-5*max(math.Abs(high), 1e-3) {
		low -= max(1, 0.1*math.Abs(low))
		high += max(1, 0.1*math.Abs(high))
	}
	unit := math.Pow10(int(math.Floor(math.Log10((high-low)/steps) + 1e-6)))
	step := 10 * unit
	for _, multiple := range []float64{5, 2, 1} {
		if (high-low)/(multiple*unit) <= steps+1e-6 {
			step = multiple * unit
		}
	}
	var ticks []float64
	for n := math.Floor(low/step + 1e-4); n <= math.Ceil(high/step-1e-4); n++ {
		ticks = append(ticks, n*step)
	}
	return ticks
}

// logTicks takes the finest of the usual ladders that has few enough rungs.
func logTicks(low, high, steps float64) []float64 {
	if high < 1.001*low {
		low, high = low/2, high*2
	}
	for _, multiples := range [][]float64{{1, 1.5, 2, 3, 5, 7}, {1, 2, 5}} {
		if ticks := ladder(low, high, multiples, 1); float64(len(ticks)) <= steps+1 {
			return ticks
		}
	}
	return ladder(low, high, []float64{1}, int(math.Log10(high/low)/steps)+1)
}

// ladder returns the multiples of every stride-th power of ten that just enclose low and high.
func ladder(low, high float64, multiples []float64, stride int) []float64 {
	const slack = 1 + 1e-6
	var ticks []float64
	for power := stride * (int(math.Floor(math.Log10(low)/float64(stride))) - 1); ; power += stride {
		for _, multiple := range multiples {
			value := multiple * math.Pow10(power)
			if value <= low*slack {
				ticks = ticks[:0]
			}
			ticks = append(ticks, value)
			if value*slack >= high {
				return ticks
			}
		}
	}
}
