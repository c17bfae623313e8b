package f32

import "github.com/semg-go/semg/internal/scratch"

// A large product goes block by block. Within a block, a panel of B is packed
// and stays in the nearest caches while the rows of A pass by.
const (
	panelWidth = 64
	panelDepth = 256
	blockRows  = 512
	blockCols  = 2 * panelWidth

	// With no more rows or columns than these, packing does not pay.
	fewRows, fewCols = 4, 8
)

// Panel is the workspace of [Product.Block]. The zero value is ready.
type Panel struct{ packed []float32 }

// Blocks returns the number of blocks in p.
func (p *Product) Blocks() int { return ceilDiv(p.Rows, blockRows) * ceilDiv(p.Cols, blockCols) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Block computes one block of a product of any size, with one run, in which
// B.Line or B.Step is 1. Different blocks can be computed at the same time.
func (p *Product) Block(index int, w *Panel) {
	across, down := ceilDiv(p.Cols, blockCols), ceilDiv(p.Rows, blockRows)
	height := ceilDiv(p.Rows, down)
	i, j := index/across*height, index%across*blockCols
	block := p.block(i, j, min(height, p.Rows-i), min(blockCols, p.Cols-j))
	switch {
	case p.A.Step == 1 && p.B.Step == 1 && (p.Rows <= fewRows || p.Cols <= fewCols):
		block.Inner()
	case p.B.Line == 1 && (p.Rows <= fewCols || p.Depth <= fewCols):
		block.Outer()
	default:
		block.byPanels(w)
	}
}

// block returns the product that gives rows by cols elements of C from (i, j) on.
func (p *Product) block(i, j, rows, cols int) Product {
	return Product{rows, cols, p.Runs, p.Depth, p.A.from(i, 0), p.B.from(j, 0), p.C.from(i, j), p.Start.from(i, j)}
}

func (p *Product) byPanels(w *Panel) {
	w.packed = scratch.Aligned(w.packed, panelWidth*panelDepth)
	depth := ceilDiv(p.Depth, ceilDiv(p.Depth, panelDepth))
	for k := 0; k < p.Depth; k += depth {
		for j := 0; j < p.Cols; j += panelWidth {
			q := p.block(0, j, p.Rows, min(panelWidth, p.Cols-j))
			q.Depth, q.A = min(depth, p.Depth-k), q.A.from(0, k)
			if k > 0 {
				q.Start = q.C
			}
			if b := q.B.from(0, k); b.Line == 1 {
				CopyRows(w.packed, panelWidth, b.Data, b.Step, q.Depth, q.Cols)
			} else {
				Transpose(w.packed, panelWidth, b.Data, b.Line, q.Cols, q.Depth)
			}
			q.B = View{Data: w.packed, Line: 1, Step: panelWidth}
			q.Outer()
		}
	}
}
