package pdf

import (
	"bytes"
	"encoding/binary"
)

// withoutHints copies the built-in font without the programs that fit its outlines to a screen's pixels.
// They are half of its compressed size, and PDF viewers mostly pass them over. Every table and glyph
// keeps its place, and zeros fill the gaps.
func withoutHints(original []byte) []byte {
	font := fontTable(bytes.Clone(original))
	places, glyphs := tableOf(font, "loca"), tableOf(font, "glyf")
	place := func(glyph int) int { return 2 * places.word(2*glyph) }
	if tableOf(font, "head").word(50) == 1 {
		place = func(glyph int) int { return places.long(4 * glyph) }
	}
	for i := range tableOf(font, "maxp").word(4) {
		switch glyph := glyphs[place(i):place(i+1)]; {
		case len(glyph) == 0:
		case int16(glyph.word(0)) < 0:
			unhintComposite(glyph)
		default:
			unhintSimple(glyph)
		}
	}
	for i := range font.word(4) {
		record := font[12+16*i:]
		if name := string(record[:4]); name == "cvt " || name == "fpgm" || name == "prep" {
			binary.BigEndian.PutUint32(record[12:], 0) // its length; fpdf leaves out an empty table
		}
	}
	return font
}

// glyphHeader is the length of a glyph's count of contours and its bounds.
const glyphHeader = 10

// unhintSimple moves a glyph's points up over its program, which follows the ends of its contours.
func unhintSimple(glyph fontTable) {
	rest := glyph[glyphHeader+2*glyph.word(0):]
	points := rest[2+rest.word(0):]
	clear(rest[:2])
	moved := copy(rest[2:], points)
	clear(rest[2+moved:])
}

// unhintComposite drops the program that may follow the parts of a glyph.
func unhintComposite(glyph fontTable) {
	const hasMore, hasProgram = 0x20, 0x100
	rest := glyph[glyphHeader:]
	for flags := hasMore; flags&hasMore != 0; {
		flags = rest.word(0)
		binary.BigEndian.PutUint16(rest, uint16(flags&^hasProgram))
		rest = rest[partLength(flags):]
	}
	clear(rest)
}

// partLength returns that of a composite glyph's part, whose flags may add wide offsets and one of three scales.
func partLength(flags int) int {
	bit := func(place int) int { return flags >> place & 1 }
	return 6 + 2*bit(0) + 2*bit(3) + 4*bit(6) + 8*bit(7)
}
