package emgplot

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas mends two faults of gonum's: it darkens translucent colours, and it
// garbles any text that is not ASCII, such as µV.
type pdfCanvas struct{ vg.CanvasWriterTo }

func (c pdfCanvas) SetColor(colour color.Color) {
	if colour != nil {
		colour = unmultiplied(color.NRGBA64Model.Convert(colour).(color.NRGBA64))
	}
	c.CanvasWriterTo.SetColor(colour)
}

// unmultiplied gives its channels apart from its alpha, as PDF takes them.
type unmultiplied color.NRGBA64

func (c unmultiplied) RGBA() (r, g, b, a uint32) {
	return uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A)
}

// FillString draws text that is not ASCII as the outlines of its glyphs.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	for i, r := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // a missing one is drawn as a box
		if segments, err := face.Face.LoadGlyph(&buffer, glyph, em, nil); err == nil && len(segments) > 0 {
			c.Fill(outline(segments, at.Add(vg.Point{X: face.Width(text[:i])}), face.Font.Size/vg.Length(em)))
		}
	}
}

func outline(segments sfnt.Segments, origin vg.Point, scale vg.Length) (path vg.Path) {
	var last vg.Point
	for _, s := range segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(arg.X), Y: vg.Length(-arg.Y)}.Scale(scale))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
			last = p[0]
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
			last = p[0]
		case sfnt.SegmentOpQuadTo: // PDF has only cubic curves
			path.CubeTo(last.Add(p[0].Scale(2)).Scale(1.0/3), p[1].Add(p[0].Scale(2)).Scale(1.0/3), p[1])
			last = p[1]
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
			last = p[2]
		}
	}
	path.Close()
	return path
}
