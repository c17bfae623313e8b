package layer

import "github.com/semg-go/semg/internal/f32"

// Dense is a fully connected layer. Its arrays are the weights, one row for
// each output, and the bias if it has one.
type Dense struct {
	In, Out      int
	weight, bias []float32
}

func (d *Dense) load(arrays Views, _ bool) { d.weight, d.bias = arrays[0], arrays[1] }

// Reads implements [Op].
func (*Dense) Reads() Reads { return Reads{Input: true} }

// Forward implements [Op].
func (d *Dense) Forward(c *Call) { d.forward(c, c.Y) }

// Backward implements [Op].
func (d *Dense) Backward(c *Call) { d.backward(c, c.DY) }

func (d *Dense) forward(c *Call, y []float32) {
	c.multiply(f32.Product{
		Rows: c.Rows, Cols: d.Out, Depth: d.In,
		A: byRows(c.x(), d.In), B: byRows(d.weight, d.In), C: f32.Matrix{Data: y, Row: d.Out}, Start: f32.Matrix{Data: d.bias},
	})
}

func (d *Dense) backward(c *Call, dy []float32) {
	if c.Grads[0] != nil {
		c.weightGradient(c.Grads[0], dy, c.x())
	}
	if c.Grads[1] != nil {
		f32.SumRows(c.Grads[1], nil, f32.Matrix{Data: dy, Row: d.Out}, c.Rows)
	}
	if c.DX != nil {
		c.multiply(f32.Product{
			Rows: c.Rows, Cols: d.In, Depth: d.Out,
			A: byRows(dy, d.Out), B: byColumns(d.weight, d.In), C: f32.Matrix{Data: c.DX, Row: d.In},
		})
	}
}

// weightGradient sets dst to the transpose of dy times x.
func (c *Call) weightGradient(dst, dy, x []float32) {
	out, in := len(dy)/c.Rows, len(x)/c.Rows
	c.multiply(f32.Product{
		Rows: out, Cols: in, Depth: c.Rows, A: byColumns(dy, out), B: byColumns(x, in), C: f32.Matrix{Data: dst, Row: in},
	})
}

// byRows and byColumns make the rows or the columns of a matrix of some width
// the lines of a factor.
func byRows(m []float32, width int) f32.View    { return f32.View{Data: m, Line: width, Step: 1} }
func byColumns(m []float32, width int) f32.View { return f32.View{Data: m, Line: 1, Step: width} }
