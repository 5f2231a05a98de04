package pdf

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/exact-edr/edr/report/internal/doc"
)

// Series differ in dashes and markers as well as colour, so that they read in greyscale.
var (
	colors = []color.RGBA{accent, {0x77, 0x77, 0x77, 0xff}, {0xc0, 0x4a, 0x00, 0xff}, {0x00, 0x7a, 0x5e, 0xff}, {0x8a, 0x3f, 0x9e, 0xff}}
	dashes = [][]vg.Length{
		nil, {5, 2.5}, {1.2, 1.6}, {6, 1.8, 1.2, 1.8}, {2.6, 2.6}, {10, 2}, {5, 1.5, 1, 1.5, 1, 1.5},
		{1, 4}, {8, 5}, {3, 1}, {3, 1.5, 3, 5}, {1, 1.2, 1, 5},
	}
	shapes = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
	}
	barColors = []color.RGBA{accent, {0xe3, 0xa8, 0x70, 0xff}}
)

func lineStyle(look int) draw.LineStyle {
	return draw.LineStyle{Color: colors[look%len(colors)], Width: 1.1, Dashes: dashes[look%len(dashes)]}
}

func glyphStyle(look int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colors[look%len(colors)], Radius: 2.2, Shape: shapes[look%len(shapes)]}
}

// marks draws a chart's grid and series inside a plot's axes.
type marks struct{ doc.Chart }

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point {
		if m.Categories != nil {
			y = -y
		}
		return vg.Point{X: toX(x), Y: toY(y)}
	}
	m.grid(c, p, toX, toY)
	for _, s := range m.Series {
		if s.Manner == doc.Bars {
			c.FillPolygon(barColors[s.Look%2], skyline(s.Points, at))
			continue
		}
		thin := draw.LineStyle{Color: lineStyle(s.Look).Color, Width: 0.7}
		line := make([]vg.Point, len(s.Points))
		for i, point := range s.Points {
			line[i] = at(point.X, point.Y)
			if point.Width > 0 {
				c.StrokeLines(thin, []vg.Point{at(point.X-point.Width/2, point.Y), at(point.X+point.Width/2, point.Y)})
			}
			if l := point.Limits; l != nil && m.Categories != nil {
				c.StrokeLines(thin, []vg.Point{at(l[0], point.Y), at(l[1], point.Y)})
			} else if l != nil {
				c.StrokeLines(thin, []vg.Point{at(point.X, l[0]), at(point.X, l[1])})
			}
		}
		if s.Manner == doc.Line || s.Manner == doc.MarkedLine {
			c.StrokeLines(lineStyle(s.Look), line)
		}
		if s.Manner == doc.Markers || s.Manner == doc.MarkedLine {
			for _, point := range line {
				c.DrawGlyphNoClip(glyphStyle(s.Look), point)
			}
		}
	}
}

// skyline outlines bars as one shape, so that neighbours show no seam.
func skyline(bars []doc.Point, at func(x, y float64) vg.Point) (outline []vg.Point) {
	for i, bar := range bars {
		left, right := bar.X-bar.Width/2, bar.X+bar.Width/2
		if i == 0 || bar.X-bars[i-1].X > 1.001*bar.Width {
			outline = append(outline, at(left, 0))
		}
		outline = append(outline, at(left, bar.Y), at(right, bar.Y))
		if i == len(bars)-1 || bars[i+1].X-bar.X > 1.001*bar.Width {
			outline = append(outline, at(right, 0))
		}
	}
	return outline
}

// grid rules the value axis, more darkly at zero.
func (m marks) grid(c draw.Canvas, p *plot.Plot, toX, toY func(float64) vg.Length) {
	axis := p.Y
	if m.Categories != nil {
		axis = p.X
	}
	for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
		style := draw.LineStyle{Color: rule, Width: 0.3}
		if tick.Label == "0" {
			style.Color = faint
		}
		if m.Categories != nil {
			c.StrokeLine2(style, toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
		} else {
			c.StrokeLine2(style, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
		}
	}
}

// sample draws a series' entry in a legend.
func sample(c draw.Canvas, s doc.Series) {
	centre := c.Center()
	if s.Manner == doc.Bars {
		c.StrokeLine2(draw.LineStyle{Color: barColors[s.Look%2], Width: 6}, c.Max.X-10, centre.Y, c.Max.X, centre.Y)
	}
	if s.Manner == doc.Line || s.Manner == doc.MarkedLine {
		c.StrokeLine2(lineStyle(s.Look), c.Min.X, centre.Y, c.Max.X, centre.Y)
	}
	if s.Manner == doc.Markers || s.Manner == doc.MarkedLine {
		c.DrawGlyphNoClip(glyphStyle(s.Look), centre)
	}
}
