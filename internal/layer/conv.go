package layer

import "github.com/semg-go/semg/internal/f32"

// Conv is a convolution. Its arrays are the filters, as map, row, column and
// channel, and the bias if it has one.
//
// With channels last, a row of a patch is a run of adjacent values. So each row
// of the output, and each gradient, is a product of views of the images.
type Conv struct {
	Window
	maps    int
	input   frame
	filters f32.Packed
	bias    []float32

	gradient frame // of the output, for the phases
	phases   []phase
}

// NewConv returns a convolution that gives some maps.
func NewConv(w Window, maps int) *Conv {
	if w.taps() == 1 && w.Y.Stride*w.X.Stride == 1 && w.Y.In == w.Y.Out && w.X.In == w.X.Out {
		// Without neighbours, an image is as good as one long row.
		w.X.In *= w.Y.In
		w.X.Out, w.Y.In, w.Y.Out = w.X.In, 1, 1
	}
	return &Conv{
		Window: w, maps: maps,
		input: frame{Shape{w.Y.In, w.X.In, w.Channels}, w.Y.Before, w.X.Before, w.Y.padded(), w.X.padded()},
	}
}

func (v *Conv) load(arrays Views, backward bool) {
	v.filters.Pack(arrays[0], v.maps)
	v.bias = arrays[1]
	if backward {
		v.loadPhases(arrays[0])
	}
}

// Reads implements [Op].
func (*Conv) Reads() Reads { return Reads{Input: true} }

// Forward implements [Op].
func (v *Conv) Forward(c *Call) {
	each(c, v, c.Rows, len(c.Y), v.taps()*v.Channels, (*Conv).forward)
}

func (v *Conv) forward(c *Call, w *workspace, i int) {
	x, y := v.input.around(c.row(c.x(), i), w, 0), c.row(c.Y, i)
	p := f32.Product{
		Rows: v.X.Out, Runs: v.Y.Size, Depth: v.X.Size * v.Channels,
		A: f32.View{Line: v.X.Stride * v.Channels, Run: v.input.row(), Step: 1},
		C: f32.Matrix{Row: v.maps}, Start: f32.Matrix{Data: v.bias},
	}
	for row := range v.Y.Out {
		p.A.Data, p.C.Data = x[row*v.Y.Stride*v.input.row():], y[row*v.X.Out*v.maps:]
		v.filters.Multiply(&p)
	}
}
