package f32

import "github.com/semg-go/semg/internal/scratch"

const (
	lineValues = 16 // in a cache line, and in the widest vector
	// Up to this many columns beyond the last whole vector are computed by Inner.
	// As one more vector of Outer, the last 2 of 18 would cost as much as the 16.
	strayCols = 4
)

// Packed is a right factor that is packed once for many products, as the
// filters of a convolution are. The zero value is ready for Pack.
type Packed struct {
	columns     []float32
	panels      []float32
	cols, terms int
}

// Pack takes cols columns that lie one after another, and keeps the slice.
func (b *Packed) Pack(columns []float32, cols int) {
	b.columns, b.cols, b.terms = columns, cols, len(columns)/cols
	b.panels = scratch.Aligned(b.panels, ceilDiv(cols, lineValues)*lineValues*b.terms)
	for j := 0; j < cols; {
		n, stride := b.panel(j)
		Transpose(b.panels[j*b.terms:], stride, columns[j*b.terms:], b.terms, n, b.terms)
		j += n
	}
}

// panel returns the columns and the row stride of the panel that begins at j.
func (b *Packed) panel(j int) (cols, stride int) {
	left := b.cols - j
	if left < lineValues {
		return left, lineValues
	}
	cols = min(panelWidth, left/lineValues*lineValues)
	return cols, cols
}

// Multiply computes p with b as its right factor, whatever p.B and p.Cols say.
// The terms of A must be adjacent.
func (b *Packed) Multiply(p *Product) {
	q := *p
	for j := 0; j < b.cols; j += q.Cols {
		var stride int
		q.Cols, stride = b.panel(j)
		q.C, q.Start = p.C.from(0, j), p.Start.from(0, j)
		if q.Cols <= strayCols && p.Depth >= lineValues {
			q.B = View{Data: b.columns[j*b.terms:], Line: b.terms, Run: p.Depth, Step: 1}
			q.Inner()
		} else {
			q.B = View{Data: b.panels[j*b.terms:], Line: 1, Run: p.Depth * stride, Step: stride}
			q.Outer()
		}
	}
}
