package pdf

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/exact-edr/edr/report/internal/doc"
)

const (
	chartGap     = 22.0
	plotHeight   = 128.0
	axisHeight   = 28.0 // of the ticks and label below a plot
	chartSize    = 7.5  // of text
	titleLeading = 11.0
	labelLeading = 8.5
	keyWidth     = 24.0
	keyLeading   = 10.0
	// tallestRows is as much of a chart of categories as is drawn in one part.
	tallestRows = 330.0
)

// A frame is a chart measured for its place on the page.
type frame struct {
	doc.Chart
	x, y        doc.Axis
	width, plot float64
	title       []string
	keys        []key
	rows        []row // one for each category
	labelWidth  float64
}

// A key is one entry of a legend.
type key struct {
	series doc.Series
	name   []string
	x      float64
	line   int
}

// A row is a category's wrapped label, and the height that it and its marks need.
type row struct {
	label  []string
	height float64
}

func (w *writer) frame(chart doc.Chart, width float64) frame {
	f := frame{Chart: chart, width: width, plot: plotHeight, title: w.wrapWithin(chart.Title, 8.5, width, 3)}
	f.x, f.y = chart.Axes()
	f.keys = w.legend(chart.Series, width)
	least := 13.0
	if chart.IsStaggered() {
		least = 24
	}
	for _, name := range chart.Categories {
		label := w.wrapWithin(name, chartSize, 0.45*width, 5)
		f.rows = append(f.rows, row{label, max(least, labelLeading*float64(len(label))+4.5)})
		for _, line := range label {
			f.labelWidth = max(f.labelWidth, w.width(line, chartSize)+6)
		}
	}
	if f.rows != nil {
		f.plot = axisHeight + rowsHeight(f.rows)
	}
	return f
}

func rowsHeight(rows []row) float64 {
	height := 0.0
	for _, r := range rows {
		height += r.height
	}
	return height
}

// legend sets the names of series in lines.
func (w *writer) legend(series []doc.Series, width float64) (keys []key) {
	x, line := 0.0, 0
	for _, s := range series {
		if s.Name == "" {
			continue
		}
		name := w.wrapWithin(s.Name, chartSize, width-keyWidth, 3)
		length := keyWidth + w.width(name[0], chartSize)
		if len(name) > 1 {
			length = width
		}
		if x > 0 && x+length > width {
			x = 0
			line++
		}
		keys = append(keys, key{s, name, x, line})
		x += length + 10
		line += len(name) - 1
	}
	return keys
}

func (f frame) keyHeight() float64 {
	if len(f.keys) == 0 {
		return 0
	}
	last := f.keys[len(f.keys)-1]
	return 3 + keyLeading*float64(last.line+len(last.name))
}

// parts cuts a tall chart of categories into even parts on one axis.
func (f frame) parts() []frame {
	total := rowsHeight(f.rows)
	if total <= tallestRows {
		return []frame{f}
	}
	even := total / math.Ceil(total/tallestRows)
	var parts []frame
	first, reached := 0, 0.0
	for i, r := range f.rows {
		reached += r.height
		if reached < even*float64(len(parts)+1)-1e-6 {
			continue
		}
		part := f
		part.Chart = f.Rows(first, i+1)
		part.rows = f.rows[first : i+1]
		if first > 0 {
			part.title = []string{"Continued, on the same scale"}
		}
		part.plot = axisHeight + rowsHeight(part.rows)
		parts = append(parts, part)
		first = i + 1
	}
	return parts
}

func (w *writer) charts(block doc.Charts) (pieces []piece) {
	perRow, width := 2, (w.textWidth()-chartGap)/2
	if block.Wide {
		perRow, width = 1, w.textWidth()
	}
	var frames []frame
	for _, chart := range block.Charts {
		frames = append(frames, w.frame(chart, width).parts()...)
	}
	for abreast := range slices.Chunk(frames, perRow) {
		title, body := 0.0, 0.0
		if len(abreast) == 2 {
			abreast[0].plot = max(abreast[0].plot, abreast[1].plot)
			abreast[1].plot = abreast[0].plot
		}
		for _, f := range abreast {
			title = max(title, titleLeading*float64(len(f.title))+9)
			body = max(body, f.plot+f.keyHeight())
		}
		pieces = append(pieces, piece{height: title + body, gap: 8, draw: func(top float64) {
			for i, f := range abreast {
				x := margin + float64(i)*(width+chartGap)
				for n, line := range f.title {
					w.text(x, top+titleLeading*float64(n+1), line, paragraphStyles[doc.Label])
				}
				w.plot(f, x, top+title)
			}
		}})
	}
	return pieces
}

// plot draws a frame's axes, marks and legend.
func (w *writer) plot(f frame, x, top float64) {
	c := newCanvas(w)
	area := func(x, top, width, height float64) draw.Canvas {
		foot := w.size.Ht - top - height
		return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{
			Min: vg.Point{X: vg.Length(x), Y: vg.Length(foot)},
			Max: vg.Point{X: vg.Length(x + width), Y: vg.Length(foot + height)},
		}}
	}
	p := plot.New()
	p.BackgroundColor = nil
	p.Legend.TextStyle.Handler = c // or it loads a font of its own, to measure no entries
	p.X.Label.Text = f.XLabel
	setAxis(&p.X, f.x, c)
	setAxis(&p.Y, f.y, c)
	if f.rows != nil {
		p.HideY()
	}
	p.Add(marks{frame: f, w: w, labelEnd: x + f.labelWidth})
	p.Draw(area(x+f.labelWidth, top, f.width-f.labelWidth, f.plot))
	for _, k := range f.keys {
		y := top + f.plot + 3 + keyLeading*float64(k.line)
		sample(area(x+k.x, y, keyWidth-4, keyLeading), k.series)
		for n, line := range k.name {
			w.text(x+k.x+keyWidth, y+chartSize+keyLeading*float64(n), line, style{size: chartSize, color: ink})
		}
	}
}

// setAxis runs an axis from 0 to 1, where the scale places its ticks.
func setAxis(axis *plot.Axis, scale doc.Axis, c *canvas) {
	ticks := make(plot.ConstantTicks, len(scale.Ticks))
	for i, tick := range scale.Ticks {
		ticks[i] = plot.Tick{Value: tick.At, Label: tick.Label}
	}
	axis.Min, axis.Max = 0, 1
	axis.Tick.Marker = ticks
	for _, s := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
		s.Handler, s.Font, s.Color = c, font.Font{Size: chartSize}, faint
	}
	axis.Padding, axis.Tick.Length, axis.Label.Padding = axisPadding, 2.5, 3
	axis.LineStyle = draw.LineStyle{Color: faint, Width: 0.5}
	axis.Tick.LineStyle = axis.LineStyle
}

// axisPadding is between an axis and the data.
const axisPadding = 3
