package pdf

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/exact-edr/edr/report/internal/doc"
)

// Series differ in dashes and markers as well as colour, so that they read in greyscale.
var (
	colors = []color.RGBA{
		accent, {0x77, 0x77, 0x77, 0xff}, {0xc0, 0x4a, 0x00, 0xff}, {0x00, 0x7a, 0x5e, 0xff}, {0x8a, 0x3f, 0x9e, 0xff},
		{0x1f, 0x8a, 0xd0, 0xff},
	}
	dashes = [][]vg.Length{
		nil, {5, 2.5}, {1.2, 1.6}, {6, 1.8, 1.2, 1.8}, {2.6, 2.6}, {10, 2}, {5, 1.5, 1, 1.5, 1, 1.5},
		{1, 4}, {8, 5}, {3, 1}, {3, 1.5, 3, 5}, {1, 1.2, 1, 5},
	}
	shapes = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.SquareGlyph{},
		draw.CrossGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{},
	}
	barColors = []color.RGBA{accent, {0xe3, 0xa8, 0x70, 0xff}}
)

func lineStyle(look int) draw.LineStyle {
	return draw.LineStyle{Color: colors[look%len(colors)], Width: 1.1, Dashes: dashes[look%len(dashes)]}
}

func glyphStyle(s doc.Series) draw.GlyphStyle {
	glyph := draw.GlyphStyle{Color: colors[s.Look%len(colors)], Radius: 2.2, Shape: shapes[s.Look%len(shapes)]}
	if s.Hollow {
		glyph.Shape = draw.RingGlyph{}
	}
	return glyph
}

// marks draws a chart's grid and series inside a plot's axes.
type marks struct {
	frame
	w        *writer
	labelEnd float64 // where the labels of categories end
}

func (m marks) Plot(c draw.Canvas, _ *plot.Plot) {
	up := m.y.At
	if m.rows != nil {
		up = m.labelRows(c)
	}
	at := func(x, y float64) vg.Point { return vg.Point{X: c.X(m.x.At(x)), Y: c.Y(up(y))} }
	m.grid(c)
	for _, s := range m.Series {
		if s.Manner == doc.Bars {
			c.SetColor(barColors[s.Look%2])
			c.Fill(skyline(s.Points, at))
		} else {
			m.series(c, s, at)
		}
	}
}

// labelRows names the categories, and returns the height from 0 to 1 of a place among them.
func (m marks) labelRows(c draw.Canvas) func(y float64) float64 {
	total := rowsHeight(m.rows)
	middles := make([]float64, len(m.rows))
	above, isStaggered := 0.0, m.IsStaggered()
	for i, r := range m.rows {
		middles[i] = 1 - (above+r.height/2)/total
		if y := c.Y(1 - above/total); isStaggered && i > 0 {
			c.StrokeLine2(draw.LineStyle{Color: rule, Width: 0.3}, c.Min.X, y, c.Max.X, y)
		}
		above += r.height
		first := m.w.size.Ht - float64(c.Y(middles[i])) + 0.35*chartSize - labelLeading*float64(len(r.label)-1)/2
		for n, line := range r.label {
			x := m.labelEnd - 3 - m.w.width(line, chartSize)
			m.w.text(x, first+labelLeading*float64(n), line, style{size: chartSize, color: ink})
		}
	}
	return func(y float64) float64 {
		i := int(math.Round(y))
		return middles[i] - (y-float64(i))*m.rows[i].height/total
	}
}

func (m marks) series(c draw.Canvas, s doc.Series, at func(x, y float64) vg.Point) {
	thin := draw.LineStyle{Color: lineStyle(s.Look).Color, Width: 0.7}
	line := make([]vg.Point, len(s.Points))
	for i, point := range s.Points {
		line[i] = at(point.X, point.Y)
		if point.Width > 0 {
			c.StrokeLines(thin, []vg.Point{at(point.X-point.Width/2, point.Y), at(point.X+point.Width/2, point.Y)})
		}
		switch l := point.Limits; {
		case l == nil:
		case m.rows != nil:
			c.StrokeLines(thin, []vg.Point{at(l[0], point.Y), at(l[1], point.Y)})
		default:
			c.StrokeLines(thin, capped(at(point.X, l[0]), at(point.X, l[1])))
		}
	}
	if s.HasLine() {
		c.StrokeLines(lineStyle(s.Look), line)
	}
	for i, point := range line {
		if s.IsMarked(i) {
			c.DrawGlyphNoClip(glyphStyle(s), point)
		}
	}
}

// capped outlines an upright bar with ends wider than a marker, so that even narrow limits show.
func capped(low, high vg.Point) []vg.Point {
	arm := vg.Point{X: 3.4}
	return []vg.Point{low.Sub(arm), low.Add(arm), low, high, high.Sub(arm), high.Add(arm)}
}

// skyline outlines bars as one shape, so that neighbours show no seam.
func skyline(bars []doc.Point, at func(x, y float64) vg.Point) vg.Path {
	outline := make(vg.Path, 0, 2*len(bars)+3)
	for i, bar := range bars {
		left, right := bar.X-bar.Width/2, bar.X+bar.Width/2
		if i == 0 {
			outline.Move(at(left, 0))
		} else if bar.X-bars[i-1].X > 1.001*bar.Width {
			outline.Line(at(left, 0))
		}
		outline.Line(at(left, bar.Y))
		outline.Line(at(right, bar.Y))
		if i == len(bars)-1 || bars[i+1].X-bar.X > 1.001*bar.Width {
			outline.Line(at(right, 0))
		}
	}
	if len(bars) > 0 {
		outline.Close()
	}
	return outline
}

// grid rules the value axis, more darkly at its origin, and draws the guides and any break.
func (m marks) grid(c draw.Canvas) {
	ticks := m.y.Ticks
	if m.rows != nil {
		ticks = m.x.Ticks
	}
	for _, tick := range ticks {
		style := draw.LineStyle{Color: rule, Width: 0.3}
		if tick.IsOrigin {
			style.Color = faint
		}
		if m.rows != nil {
			c.StrokeLine2(style, c.X(tick.At), c.Min.Y, c.X(tick.At), c.Max.Y)
		} else {
			c.StrokeLine2(style, c.Min.X, c.Y(tick.At), c.Max.X, c.Y(tick.At))
		}
	}
	for _, guide := range m.Guides {
		x := c.X(m.x.At(guide))
		c.StrokeLine2(lineStyle(1), x, c.Min.Y, x, c.Max.Y)
	}
	if m.y.Break > 0 {
		x, y := c.Min.X-axisPadding, c.Y(m.y.Break)
		c.StrokeLine2(draw.LineStyle{Color: color.White, Width: 2.4}, x-3, y-1.5, x+3, y+1.5)
		for _, side := range []vg.Length{-1.4, 1.4} {
			c.StrokeLine2(draw.LineStyle{Color: ink, Width: 0.6}, x-3.5, y+side-1.75, x+3.5, y+side+1.75)
		}
	}
}

// sample draws a series' entry in a legend.
func sample(c draw.Canvas, s doc.Series) {
	centre := c.Center()
	if s.Manner == doc.Bars {
		c.StrokeLine2(draw.LineStyle{Color: barColors[s.Look%2], Width: 6}, c.Max.X-10, centre.Y, c.Max.X, centre.Y)
	}
	if s.HasLine() {
		c.StrokeLine2(lineStyle(s.Look), c.Min.X, centre.Y, c.Max.X, centre.Y)
	}
	if s.HasMarkers() {
		c.DrawGlyphNoClip(glyphStyle(s), centre)
	}
}
