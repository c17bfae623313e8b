package layer

import "github.com/semg-go/semg/internal/f32"

// Axis is how a filter moves along one dimension.
type Axis struct {
	In, Out      int // positions
	Size, Stride int
	Before       int // positions of padding ahead of the first
}

// padded returns the positions that the input and the filter's travel cover.
func (a Axis) padded() int { return max(a.Before+a.In, (a.Out-1)*a.Stride+a.Size) }

// inside returns the outputs [from, to) for which a tap of the filter falls on
// the input and not on padding, and the input under the first of them.
func (a Axis) inside(tap int) (from, to, in int) {
	from = ceilDiv(max(0, a.Before-tap), a.Stride)
	to = min(a.Out, ceilDiv(max(0, a.In+a.Before-tap), a.Stride))
	return from, to, from*a.Stride + tap - a.Before
}

// Window is how a filter moves over an image of some channels.
type Window struct {
	Y, X     Axis
	Channels int
}

func (w Window) taps() int { return w.Y.Size * w.X.Size }

// frame is an image set in a larger one of zeros.
type frame struct {
	image         Shape
	top, left     int
	height, width int
}

// row returns the values in a row of the frame.
func (f frame) row() int { return f.width * f.image.Channels }

// around returns the framed image, in buffer i of w unless the frame adds nothing.
func (f frame) around(image []float32, w *workspace, i int) []float32 {
	if f.height == f.image.Height && f.width == f.image.Width {
		return image
	}
	framed, n := w.take(i, f.height*f.row()), f.image.Width*f.image.Channels
	clear(framed)
	f32.CopyRows(framed[f.top*f.row()+f.left*f.image.Channels:], f.row(), image, n, f.image.Height, n)
	return framed
}
