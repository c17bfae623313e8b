package layer

import "github.com/semg-go/semg/internal/f32"

// Sum adds two inputs or more of one shape.
type Sum struct{}

// Reads implements [Op].
func (Sum) Reads() Reads { return Reads{} }

// Forward implements [Op].
func (Sum) Forward(c *Call) {
	eachSpan(c, len(c.Y), func(c *Call, s span) {
		sum := c.x()
		for _, x := range c.Inputs[1:] {
			f32.Add(s.of(c.Y), s.of(sum), s.of(x))
			sum = c.Y
		}
	})
}

// Backward implements [Op].
func (Sum) Backward(c *Call) { copy(c.DX, c.DY) }

// Concat joins the channels of its inputs. Those of input i become the channels
// from Edges[i] up to Edges[i+1].
type Concat struct{ Edges []int }

// Reads implements [Op].
func (*Concat) Reads() Reads { return Reads{} }

func (j *Concat) channels() int { return j.Edges[len(j.Edges)-1] }

// Forward implements [Op].
func (j *Concat) Forward(c *Call) {
	each(c, j, c.Rows, len(c.Y), valueCost, func(j *Concat, c *Call, _ *workspace, row int) {
		for i, batch := range c.Inputs {
			x, n := c.row(batch, row), j.Edges[i+1]-j.Edges[i]
			f32.CopyRows(c.row(c.Y, row)[j.Edges[i]:], j.channels(), x, n, len(x)/n, n)
		}
	})
}

// Backward implements [Op].
func (j *Concat) Backward(c *Call) {
	n := j.Edges[c.Which+1] - j.Edges[c.Which]
	f32.CopyRows(c.DX, n, c.DY[j.Edges[c.Which]:], j.channels(), len(c.DX)/n, n)
}
