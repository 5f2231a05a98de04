package pdf

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/exact-edr/edr/report/internal/doc"
)

const (
	chartGap   = 22.0
	plotHeight = 128.0
	chartSize  = 7.5 // of text
	keyWidth   = 24.0
	keyLeading = 10.0
)

// A frame is a chart measured for its place on the page.
type frame struct {
	doc.Chart
	width, plot float64
	title       []string
	keys        []key
}

// A key is one entry of a legend.
type key struct {
	series doc.Series
	x      float64
	line   int
}

func (w *writer) frame(chart doc.Chart, width float64) frame {
	f := frame{Chart: chart, width: width, plot: plotHeight, title: w.wrap(chart.Title, 8.5, width)}
	if len(f.title) > 3 {
		f.title = append(f.title[:2], w.clip(f.title[2]+" …", 8.5, width))
	}
	x, line := 0.0, 0
	for _, s := range chart.Series {
		if s.Name == "" {
			continue
		}
		s.Name = w.clip(s.Name, chartSize, width-keyWidth)
		length := keyWidth + w.width(s.Name, chartSize)
		if x > 0 && x+length > width {
			x, line = 0, line+1
		}
		f.keys, x = append(f.keys, key{s, x, line}), x+length+10
	}
	if len(chart.Categories) > 0 {
		if f.plot = 30 + 13*float64(len(chart.Categories)); len(f.keys) > 1 {
			f.plot += 11 * float64(len(chart.Categories))
		}
	}
	return f
}

func (f frame) keyHeight() float64 {
	if len(f.keys) == 0 {
		return 0
	}
	return 3 + keyLeading*float64(f.keys[len(f.keys)-1].line+1)
}

func (w *writer) charts(block doc.Charts) {
	perRow, width := 2, (w.textWidth()-chartGap)/2
	if block.Wide {
		perRow, width = 1, w.textWidth()
	}
	for row := range slices.Chunk(block.Charts, perRow) {
		var frames []frame
		title, body := 0.0, 0.0
		for _, chart := range row {
			f := w.frame(chart, width)
			frames, title, body = append(frames, f), max(title, 11*float64(len(f.title))+6), max(body, f.plot+f.keyHeight())
		}
		w.need(title + body + 3)
		for i, f := range frames {
			x := margin + float64(i)*(width+chartGap)
			for n, line := range f.title {
				w.text(x, w.y+11*float64(n+1), line, paragraphStyles[doc.Label])
			}
			w.plot(f, x, w.y+3+title)
		}
		w.y += title + body + 9
	}
}

func (w *writer) plot(f frame, x, top float64) {
	c := newCanvas(w)
	area := func(x, top, width, height float64) draw.Canvas {
		foot := w.size.Ht - top - height
		return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{
			Min: vg.Point{X: vg.Length(x), Y: vg.Length(foot)}, Max: vg.Point{X: vg.Length(x + width), Y: vg.Length(foot + height)},
		}}
	}
	p := plot.New()
	p.BackgroundColor, p.X.Label.Text = nil, f.XLabel
	xs, ys := slices.Clone(f.X), slices.Clone(f.Y)
	for _, s := range f.Series {
		for _, point := range s.Points {
			if xs, ys = append(xs, point.X-point.Width/2, point.X+point.Width/2), append(ys, point.Y); point.Limits != nil && f.Categories != nil {
				xs = append(xs, point.Limits[:]...)
			} else if point.Limits != nil {
				ys = append(ys, point.Limits[:]...)
			}
		}
	}
	setScale(&p.X, xs, 7, false)
	if setScale(&p.Y, ys, 5, f.LogY); f.Categories != nil {
		var ticks plot.ConstantTicks
		for i, name := range f.Categories {
			ticks = append(ticks, plot.Tick{Value: -float64(i), Label: w.clip(name, chartSize, 0.45*f.width)})
		}
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.4-float64(len(ticks)), 0.6, ticks
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		for _, s := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
			s.Handler, s.Font, s.Color = c, font.Font{Size: chartSize}, faint
		}
		axis.Padding, axis.Tick.Length, axis.Label.Padding = 3, 2.5, 3
		axis.LineStyle = draw.LineStyle{Color: faint, Width: 0.5}
		axis.Tick.LineStyle = axis.LineStyle
	}
	p.Add(marks{f.Chart})
	p.Draw(area(x, top, f.width, f.plot))
	for _, k := range f.keys {
		y := top + f.plot + 3 + keyLeading*float64(k.line)
		sample(area(x+k.x, y, keyWidth-4, keyLeading), k.series)
		w.text(x+k.x+keyWidth, y+chartSize, k.series.Name, style{size: chartSize, color: ink})
	}
}

// setScale fits an axis round values with ticks at round numbers. It works on
// rounded values, so that the last digit of a result cannot move the axis.
func setScale(axis *plot.Axis, values []float64, most float64, isLog bool) {
	if len(values) == 0 {
		values = []float64{0}
	}
	low, high := doc.Round(slices.Min(values), 7), doc.Round(slices.Max(values), 7)
	if high-low <= 1e-5*max(math.Abs(high), 1e-3) {
		low, high = low-max(1, 0.1*math.Abs(low)), high+max(1, 0.1*math.Abs(high))
	}
	exponent := int(math.Floor(math.Log10((high-low)/most) + 1e-6))
	step := math.Pow10(exponent)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step = multiple * math.Pow10(exponent); (high-low)/step <= most+1e-6 {
			break
		}
	}
	if isLog {
		step = max(step, 1)
	}
	first, last := math.Floor(low/step+1e-4), math.Ceil(high/step-1e-4)
	var ticks plot.ConstantTicks
	for n := first; n <= last; n++ {
		label := n * step
		if isLog {
			label = math.Pow10(int(math.Round(label)))
		}
		ticks = append(ticks, plot.Tick{Value: n * step, Label: strconv.FormatFloat(doc.Round(label, 9), 'g', 9, 64)})
	}
	// The slack keeps a mark at the very edge from being clipped on one processor and not another.
	axis.Min, axis.Max, axis.Tick.Marker = (first-1e-3)*step, (last+1e-3)*step, ticks
}
