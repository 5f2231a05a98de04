package doc

import (
	"math"
	"slices"
)

// Charts stand two to a row, or one across the page if Wide.
type Charts struct {
	Charts []Chart
	Wide   bool
}

// A Chart plots series on two axes. With Categories the vertical axis lists
// them from the top, wrapped, and a point's Y is an index among them.
type Chart struct {
	Title, XLabel string
	Series        []Series
	Categories    []string
	// X and Y are values that each axis must reach, besides those of the data.
	X, Y []float64
	// LogX and LogY put an axis on a log scale, as suits ratios. Values of 0 or less then lie on its edge.
	LogX, LogY bool
	// BrokenY lets the vertical axis skip from 0 to the data, with a mark where it does.
	BrokenY bool
	// Guides are values of X at which a dashed line runs through all the Categories.
	Guides []float64
}

// A Series is drawn in one manner. Look picks its dashes, marker and colour.
type Series struct {
	Name   string
	Manner Manner
	Look   int
	Hollow bool // its markers are rings
	Points []Point
}

// A Manner is how a series is drawn.
type Manner int

// The manners.
const (
	Line Manner = iota
	Markers
	MarkedLine
	Bars
	TaggedLine // has a few markers, staggered by its Look, so that it shows where another lies over it
)

// A Point may have limits, which are drawn as a bar, and a width, drawn as a
// level line (or as the width of a bar).
type Point struct {
	X, Y   float64
	Limits *[2]float64
	Width  float64
}

// HasLine reports whether the points are joined.
func (s Series) HasLine() bool { return s.Manner != Markers && s.Manner != Bars }

// HasMarkers reports whether any point has a marker.
func (s Series) HasMarkers() bool { return s.Manner != Line && s.Manner != Bars }

// IsMarked reports whether the point of that index has a marker.
func (s Series) IsMarked(point int) bool {
	const tags, staggers = 3, 5
	if s.Manner != TaggedLine {
		return s.HasMarkers()
	}
	stride := max(1, len(s.Points)/tags)
	return point%stride == (1+2*(s.Look%staggers))*stride/(2*staggers)
}

// IsStaggered reports whether marks stand at several heights within a category, so that a rule should part the rows.
func (c Chart) IsStaggered() bool {
	isOffCentre := func(p Point) bool { return p.Y != math.Round(p.Y) }
	return c.Categories != nil && slices.ContainsFunc(c.Series, func(s Series) bool {
		return slices.ContainsFunc(s.Points, isOffCentre)
	})
}

// Rows returns the chart of the categories from first up to end, with the points that lie in them.
func (c Chart) Rows(first, end int) Chart {
	c.Categories = c.Categories[first:end]
	c.Series = slices.Clone(c.Series)
	for i, s := range c.Series {
		c.Series[i].Points = nil
		for _, point := range s.Points {
			if row := int(math.Round(point.Y)); row >= first && row < end {
				point.Y -= float64(first)
				c.Series[i].Points = append(c.Series[i].Points, point)
			}
		}
	}
	return c
}

// Axes returns the scales that hold all of a chart.
func (c Chart) Axes() (x, y Axis) {
	xs, ys := reach{isLog: c.LogX}, reach{isLog: c.LogY}
	xs.add(c.X...)
	xs.add(c.Guides...)
	ys.add(c.Y...)
	for _, s := range c.Series {
		for _, point := range s.Points {
			left := point.X - point.Width/2
			if point.X >= 0 {
				left = max(left, 0) // half a bar is not worth a negative axis
			}
			xs.add(left, point.X+point.Width/2)
			ys.add(point.Y)
			switch {
			case point.Limits == nil:
			case c.Categories != nil:
				xs.add(point.Limits[:]...)
			default:
				ys.add(point.Limits[:]...)
			}
		}
	}
	x, y = fitAxis(xs, 8), fitAxis(ys, 5)
	for i := range y.Ticks {
		y.Ticks[i].IsOrigin = y.Ticks[i].IsOrigin && !c.LogY // rates have no special value at 1
	}
	if c.BrokenY && y.low > 0 {
		y.open()
	}
	return x, y
}
