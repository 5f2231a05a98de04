package pdf

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A canvas lets gonum/plot draw on the page, with y running up from its foot.
// It also serves as the plot's text handler, so that charts use the page's fonts.
type canvas struct {
	w *writer
	brush
	saved []brush
	line  [1]string
}

// A brush's transform takes a point, as a complex number z, to turn·(stretched z) + shift.
type brush struct {
	color       color.RGBA
	width       float64
	dashes      []float64
	turn, shift complex128
	stretch     [2]float64
}

func newCanvas(w *writer) *canvas {
	return &canvas{w: w, brush: brush{color: ink, width: 1, turn: 1, stretch: [2]float64{1, 1}}}
}

func (c *canvas) place(p vg.Point) complex128 {
	return c.turn*complex(c.stretch[0]*float64(p.X), c.stretch[1]*float64(p.Y)) + c.shift
}

func (c *canvas) at(p vg.Point) (x, y float64) {
	z := c.place(p)
	return real(z), imag(z)
}

func (c *canvas) SetLineWidth(width vg.Length) { c.width = float64(width) }

func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashes = nil
	for _, length := range pattern {
		c.dashes = append(c.dashes, float64(length))
	}
}

func (c *canvas) SetColor(value color.Color) { c.color = rgba(value) }

func rgba(value color.Color) color.RGBA {
	switch value := value.(type) {
	case nil:
		return ink
	case color.RGBA:
		return value
	}
	converted, _ := color.RGBAModel.Convert(value).(color.RGBA)
	return converted
}

func (c *canvas) Rotate(radians float64) { c.turn *= cmplx.Rect(1, radians) }
func (c *canvas) Translate(p vg.Point)   { c.shift = c.place(p) }
func (c *canvas) Scale(x, y float64)     { c.stretch = [2]float64{c.stretch[0] * x, c.stretch[1] * y} }
func (c *canvas) Push()                  { c.saved = append(c.saved, c.brush) }
func (c *canvas) Pop()                   { c.brush, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

func (c *canvas) Stroke(path vg.Path) {
	if c.width > 0 && len(path) > 0 {
		c.w.page.setStroke(c.color, c.width, c.dashes)
		c.trace(path)
		c.w.page.strokePath()
	}
}

func (c *canvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.w.page.setFill(c.color)
		c.trace(path)
		c.w.page.fillPath()
	}
}

func (c *canvas) trace(path vg.Path) {
	page := &c.w.page
	for _, part := range path {
		x, y := c.at(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			page.moveTo(x, y)
		case vg.LineComp:
			page.lineTo(x, y)
		case vg.ArcComp:
			c.arc(part)
		case vg.CurveComp:
			x1, y1 := c.at(part.Control[0])
			x2, y2 := c.at(part.Control[len(part.Control)-1])
			page.curveTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			page.closePath()
		}
	}
}

// arc draws four Bézier curves, each with handles of (4/3)·tan(angle/4) radii.
func (c *canvas) arc(part vg.PathComp) {
	on := func(z complex128) (x, y float64) {
		return c.at(part.Pos.Add(vg.Point{X: vg.Length(real(z)), Y: vg.Length(imag(z))}))
	}
	step := part.Angle / 4
	handle := 4 * math.Tan(step/4) / 3
	from, turn := cmplx.Rect(float64(part.Radius), part.Start), cmplx.Rect(1, step)
	for range 4 {
		to := from * turn
		x1, y1 := on(from * complex(1, handle))
		x2, y2 := on(to * complex(1, -handle))
		x, y := on(to)
		c.w.page.curveTo(x1, y1, x2, y2, x, y)
		from = to
	}
}

// FillString draws upright text, which is all that the charts have.
func (c *canvas) FillString(f font.Face, p vg.Point, line string) {
	x, y := c.at(p)
	c.w.text(x, c.w.size.Ht-y, c.w.drawable(line), style{size: float64(f.Font.Size), color: c.color})
}

// DrawImage does nothing: charts are vectors only.
func (c *canvas) DrawImage(vg.Rectangle, image.Image) {}

func (c *canvas) Cache() *font.Cache { return font.DefaultCache }

// Lines is asked hundreds of times a chart, and its answer is never kept.
func (c *canvas) Lines(line string) []string {
	c.line[0] = line
	return c.line[:]
}

func (c *canvas) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.8 * f.Size, Descent: 0.2 * f.Size, Height: f.Size}
}

func (c *canvas) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(c.w.width(c.w.drawable(line), float64(f.Size))), 0.8 * f.Size, 0.2 * f.Size
}

func (c *canvas) Draw(_ vg.Canvas, line string, s text.Style, p vg.Point) {
	width, height, depth := c.Box(line, s.Font)
	c.SetColor(s.Color)
	shift := vg.Point{X: vg.Length(s.XAlign) * width, Y: vg.Length(s.YAlign) * (height + 1.5*depth)}
	c.FillString(font.Face{Font: s.Font}, p.Add(shift), line)
}
