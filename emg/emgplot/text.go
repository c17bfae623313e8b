package emgplot

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// printable draws text with a replacement for each character that XML cannot hold:
// names come from files, and may have any bytes.
type printable struct{ text.Handler }

func handler() text.Handler { return printable{plot.DefaultTextHandler} }

func (p printable) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	p.Handler.Draw(c, strings.Map(func(r rune) rune { // which also replaces bytes that are not UTF-8
		if r != '\n' && unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, txt), style, at)
}
