package pdf

import (
	"slices"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

func TestDroppingHintsKeepsEveryOutline(t *testing.T) {
	outlines := func(data []byte) (all []sfnt.Segments) {
		font, err := sfnt.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		for i := range font.NumGlyphs() {
			outline, err := font.LoadGlyph(nil, sfnt.GlyphIndex(i), fixed.I(2048), nil)
			if err != nil {
				t.Fatalf("glyph %d: %v", i, err)
			}
			all = append(all, outline)
		}
		return all
	}
	original := liberationsansregular.TTF
	if !slices.EqualFunc(outlines(original), outlines(withoutHints(original)), slices.Equal) {
		t.Error("an outline has changed")
	}
}

func TestTheUsualFontIsSmall(t *testing.T) {
	font, err := latinFont()
	if size := len(font.compressed); err != nil || size > 10_000 { // it would be 18,000 with hints
		t.Errorf("got %d bytes and %v", size, err)
	}
}
