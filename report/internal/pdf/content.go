package pdf

import (
	"image/color"
	"slices"
	"sync"
)

// A content gathers the operators that draw a page (ISO 32000-1, sections 8 and 9). fpdf has a
// method for each, but formats numbers so slowly that they took a third of a report's time.
// Its y runs up from the foot of the page.
type content struct {
	data []byte
	told pen

	textSize  float64
	textStart []byte
}

// A pageRoom holds the operators of a usual page. One serves document after document.
type pageRoom [24 << 10]byte

var pageRooms = sync.Pool{New: func() any { return new(pageRoom) }}

// A pen is what the page has been told, so that nothing is said twice.
type pen struct {
	stroke, fill color.RGBA
	width        float64
	dashes       []float64
	mode         textMode
	hasMode      bool
}

type textMode float64

const (
	filled           textMode = 0
	filledAndStroked textMode = 2
)

// numbers writes operands to two decimals, which for lengths is a hundredth of a point.
func (c *content) numbers(values ...float64) {
	const largest = 999.99 // wider than any page
	data := c.data
	for _, value := range values {
		if value < 0 {
			data, value = append(data, '-'), -value
		}
		if !(value < largest) {
			value = largest
		}
		count := uint32(value*100 + 0.5)
		whole, decimals := threeDigits[count/100], threeDigits[count%100]
		switch {
		case count >= 100_00:
			data = append(data, whole[0], whole[1], whole[2])
		case count >= 10_00:
			data = append(data, whole[1], whole[2])
		default:
			data = append(data, whole[2])
		}
		if count%100 == 0 {
			data = append(data, ' ')
		} else {
			data = append(data, '.', decimals[1], decimals[2], ' ')
		}
	}
	c.data = data
}

var threeDigits = func() (table [1000][3]byte) {
	for n := range table {
		table[n] = [3]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return table
}()

// do writes an operator after its operands.
func (c *content) do(operator string, operands ...float64) {
	c.numbers(operands...)
	c.data = append(c.data, operator...)
	c.data = append(c.data, '\n')
}

func (c *content) setColor(operator string, value color.RGBA) {
	c.do(operator, float64(value.R)/255, float64(value.G)/255, float64(value.B)/255)
}

func (c *content) setFill(value color.RGBA) {
	if c.told.fill != value {
		c.setColor("rg", value)
	}
	c.told.fill = value
}

func (c *content) setStroke(value color.RGBA, width float64, dashes []float64) {
	if c.told.stroke != value {
		c.setColor("RG", value)
	}
	if c.told.width != width {
		c.do("w", width)
	}
	if c.told.width == 0 || !slices.Equal(c.told.dashes, dashes) {
		c.data = append(c.data, '[')
		c.numbers(dashes...)
		c.do("] 0 d")
	}
	c.told.stroke, c.told.width, c.told.dashes = value, width, dashes
}

func (c *content) setMode(mode textMode) {
	if !c.told.hasMode || c.told.mode != mode {
		c.do("Tr", float64(mode))
	}
	c.told.mode, c.told.hasMode = mode, true
}

func (c *content) moveTo(x, y float64) { c.do("m", x, y) }
func (c *content) lineTo(x, y float64) { c.do("l", x, y) }
func (c *content) closePath()          { c.do("h") }
func (c *content) strokePath()         { c.do("S") }
func (c *content) fillPath()           { c.do("f") }

func (c *content) curveTo(x1, y1, x2, y2, x, y float64) { c.do("c", x1, y1, x2, y2, x, y) }

func (c *content) rectangle(x, y, width, height float64) { c.do("re", x, y, width, height) }

// show draws text in an 8-bit font that was chosen at size 1.
func (c *content) show(x, y, size float64, encoded string) {
	c.beginText(size)
	c.numbers(x, y)
	c.data = append(c.data, "Tm ("...)
	plain := 0
	for i := range len(encoded) {
		if b := encoded[i]; b == '(' || b == ')' || b == '\\' {
			c.data = append(append(c.data, encoded[plain:i]...), '\\')
			plain = i
		}
	}
	c.data = append(c.data, encoded[plain:]...)
	c.do(") Tj ET")
}

// beginText writes the start of a text's matrix, which is mostly that of the text before.
func (c *content) beginText(size float64) {
	if c.textSize == size && c.textStart != nil {
		c.data = append(c.data, c.textStart...)
		return
	}
	from := len(c.data)
	c.data = append(c.data, "BT "...)
	c.numbers(size, 0, 0, size)
	c.textSize, c.textStart = size, append(c.textStart[:0], c.data[from:]...)
}
