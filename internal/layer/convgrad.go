package layer

import (
	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/scratch"
)

// A phase is the inputs that the same taps of a strided filter reach. Their
// gradient is a plain convolution of the output's gradient with those taps,
// reversed. With strides of 1 there is one phase.
type phase struct {
	y, x    phaseAxis
	taps    []float32 // channel, row, column, map
	filters f32.Packed
}

type phaseAxis struct {
	first, inputs int // the first input, and how many there are
	lastTap, taps int
	start         int // in the framed gradient, of the first input's patch
}

// margin returns the zeros that the framed gradient needs ahead of it.
func (a Axis) margin() int { return ceilDiv(a.Size, a.Stride) - 1 }

func (a Axis) gradientLen() int { return a.margin() + max(a.Out, (a.Before+a.In-1)/a.Stride+1) }

// phases returns those that have both inputs and taps.
func (a Axis) phases() (phases []phaseAxis) {
	for first := range min(a.Stride, a.In) {
		out, tap := (first+a.Before)/a.Stride, (first+a.Before)%a.Stride
		if tap < a.Size {
			taps := ceilDiv(a.Size-tap, a.Stride)
			phases = append(phases, phaseAxis{
				first: first, inputs: ceilDiv(a.In-first, a.Stride),
				lastTap: tap + (taps-1)*a.Stride, taps: taps, start: a.margin() + out - (taps - 1),
			})
		}
	}
	return phases
}

func (v *Conv) loadPhases(filters []float32) {
	if v.phases == nil {
		v.gradient = frame{Shape{v.Y.Out, v.X.Out, v.maps}, v.Y.margin(), v.X.margin(), v.Y.gradientLen(), v.X.gradientLen()}
		for _, y := range v.Y.phases() {
			for _, x := range v.X.phases() {
				v.phases = append(v.phases, phase{y: y, x: x})
			}
		}
	}
	for i := range v.phases {
		p := &v.phases[i]
		terms := p.y.taps * p.x.taps * v.maps
		p.taps = scratch.Aligned(p.taps, v.Channels*terms)
		for t := range p.y.taps * p.x.taps {
			tap := (p.y.lastTap-t/p.x.taps*v.Y.Stride)*v.X.Size + p.x.lastTap - t%p.x.taps*v.X.Stride
			f32.Transpose(p.taps[t*v.maps:], terms, filters[tap*v.Channels:], v.taps()*v.Channels, v.maps, v.Channels)
		}
		p.filters.Pack(p.taps, v.Channels)
	}
}

// The examples of a batch are divided into groups, by its size alone. Each sums
// its gradients apart, and the groups are added in order.
const groupRows, maxGroups = 8, 16

func groups(rows int) int { return min(ceilDiv(rows, groupRows), maxGroups) }

// sums returns where a group puts the gradient of array a.
func (c *Call) sums(a, group int) []float32 {
	n := len(c.Grads[a])
	if group == 0 || n == 0 {
		return c.Grads[a]
	}
	return c.kept[a][(group-1)*n:][:n]
}

// Backward implements [Op].
func (v *Conv) Backward(c *Call) {
	n := groups(c.Rows)
	for a, grad := range c.Grads {
		c.keep(a, (n-1)*len(grad))
	}
	each(c, v, n, len(c.DY), 2*v.taps()*v.Channels, (*Conv).backward)
	for group := 1; group < n; group++ {
		for a, grad := range c.Grads {
			f32.Add(grad, grad, c.sums(a, group))
		}
	}
}

func (v *Conv) backward(c *Call, w *workspace, group int) {
	filters, bias := c.sums(0, group), c.sums(1, group)
	clear(filters)
	clear(bias)
	for i, n := group*c.Rows/groups(c.Rows), (group+1)*c.Rows/groups(c.Rows); i < n; i++ {
		dy := c.row(c.DY, i)
		if filters != nil {
			v.addFilterGradient(filters, dy, v.input.around(c.row(c.x(), i), w, 0))
		}
		if bias != nil {
			f32.SumRows(bias, bias, f32.Matrix{Data: dy, Row: v.maps}, v.Y.Out*v.X.Out)
		}
		if c.DX != nil {
			v.inputGradient(c.row(c.DX, i), v.gradient.around(dy, w, 0))
		}
	}
}

func (v *Conv) addFilterGradient(sums, dy, x []float32) {
	p := f32.Product{
		Rows: v.maps, Cols: v.X.Size * v.Channels, Runs: v.Y.Out, Depth: v.X.Out,
		A: f32.View{Data: dy, Line: 1, Run: v.X.Out * v.maps, Step: v.maps},
		B: f32.View{Line: 1, Run: v.Y.Stride * v.input.row(), Step: v.X.Stride * v.Channels},
	}
	for row := range v.Y.Size {
		p.B.Data, p.C = x[row*v.input.row():], f32.Matrix{Data: sums[row*p.Cols:], Row: v.Y.Size * p.Cols}
		p.Start = p.C
		p.Outer()
	}
}

func (v *Conv) inputGradient(dx, dy []float32) {
	if v.Y.Stride > v.Y.Size || v.X.Stride > v.X.Size {
		clear(dx) // the filter steps over some inputs
	}
	for i := range v.phases {
		ph := &v.phases[i]
		p := f32.Product{
			Rows: ph.x.inputs, Runs: ph.y.taps, Depth: ph.x.taps * v.maps,
			A: f32.View{Line: v.maps, Run: v.gradient.row(), Step: 1}, C: f32.Matrix{Row: v.X.Stride * v.Channels},
		}
		for row := range ph.y.inputs {
			p.A.Data = dy[(ph.y.start+row)*v.gradient.row()+ph.x.start*v.maps:]
			p.C.Data = dx[((ph.y.first+row*v.Y.Stride)*v.X.In+ph.x.first)*v.Channels:]
			ph.filters.Multiply(&p)
		}
	}
}
