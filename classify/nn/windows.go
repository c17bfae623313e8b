package nn

import (
	"cmp"

	"github.com/semg-go/semg/internal/layer"
)

// Same is the Pad that adds what is needed for the output to have the length of the
// input divided by the stride, rounded up. An odd zero goes at the end.
const Same = -1

// Conv1D is a convolution along the width of an input whose height is 1, as
// torch.nn.Conv1d. Its arrays are weight (Maps, channels, Size) and bias (Maps).
type Conv1D struct {
	Name   string
	Maps   int // channels of the output
	Size   int
	Stride int // 0 means 1
	Pad    int // zeros at each end, or Same
	NoBias bool
}

func (l Conv1D) build(b *builder, in int) int {
	b.named(l.Name)
	out, channels := b.conv(in, l.Maps, b.line(in, l.Size, l.Stride, l.Pad))
	b.weightAndBias(l.NoBias, channels, l.Maps, channels, l.Size)
	return out
}

// Conv2D is a convolution over height and width, as torch.nn.Conv2d. Each pair
// has the height first. Its arrays are weight (Maps, channels, Size[0], Size[1])
// and bias (Maps).
type Conv2D struct {
	Name   string
	Maps   int // channels of the output
	Size   [2]int
	Stride [2]int // 0 means 1
	Pad    [2]int // zeros at each end, or Same
	NoBias bool
}

func (l Conv2D) build(b *builder, in int) int {
	b.named(l.Name)
	out, channels := b.conv(in, l.Maps, filter{l.Size, l.Stride, l.Pad})
	b.weightAndBias(l.NoBias, channels, l.Maps, channels, l.Size[0], l.Size[1])
	return out
}

// MaxPool1D is [MaxPool2D] along the width of an input whose height is 1.
type MaxPool1D struct{ Size, Stride, Pad int }

func (l MaxPool1D) build(b *builder, in int) int {
	return b.pool(in, b.line(in, l.Size, l.Stride, l.Pad), maxPool)
}

// MaxPool2D takes the greatest value of each channel under a window. Each pair
// has the height first.
type MaxPool2D struct {
	Size   [2]int
	Stride [2]int // 0 means Size
	Pad    [2]int // at each end, up to half of Size, or Same; padding is never the greatest
}

func (l MaxPool2D) build(b *builder, in int) int {
	return b.pool(in, filter{l.Size, l.Stride, l.Pad}, maxPool)
}

// AvgPool1D is [AvgPool2D] along the width of an input whose height is 1.
type AvgPool1D struct{ Size, Stride, Pad int }

func (l AvgPool1D) build(b *builder, in int) int {
	return b.pool(in, b.line(in, l.Size, l.Stride, l.Pad), avgPool)
}

// AvgPool2D takes the mean of each channel under a window. Each pair has the
// height first.
type AvgPool2D struct {
	Size   [2]int
	Stride [2]int // 0 means Size
	Pad    [2]int // at each end, up to half of Size, or Same; padding counts as zeros
}

func (l AvgPool2D) build(b *builder, in int) int {
	return b.pool(in, filter{l.Size, l.Stride, l.Pad}, avgPool)
}

// GlobalAvgPool takes the mean of each channel over the whole height and width.
type GlobalAvgPool struct{}

func (GlobalAvgPool) build(b *builder, in int) int {
	return b.pool(in, filter{size: [2]int{b.shape(in).Height, b.shape(in).Width}}, avgPool)
}

func maxPool(w layer.Window) layer.Op { return &layer.MaxPool{Window: w} }
func avgPool(w layer.Window) layer.Op { return &layer.AvgPool{Window: w} }

// filter is the geometry that convolutions and pools share.
type filter struct{ size, stride, pad [2]int }

// line returns the filter of a one-dimensional layer.
func (b *builder) line(in, size, stride, pad int) filter {
	b.require(b.shape(in).Height == 1, "its input has a height of %d; use the 2D layer", b.shape(in).Height)
	return filter{[2]int{1, size}, [2]int{1, stride}, [2]int{0, pad}}
}

func (b *builder) conv(in, maps int, f filter) (out, channels int) {
	w := b.window(in, f, [2]int{1, 1})
	if !b.fits("a padded output", maxValues, w.Y.Out+w.Y.Size, w.X.Out+w.X.Size, maps) {
		return 0, 0
	}
	return b.add(layer.NewConv(w, maps), layer.Shape{Height: w.Y.Out, Width: w.X.Out, Channels: maps}, in), w.Channels
}

func (b *builder) pool(in int, f filter, op func(layer.Window) layer.Op) int {
	w := b.window(in, f, f.size)
	b.require(f.pad[0] <= f.size[0]/2 && f.pad[1] <= f.size[1]/2, "padding %v is over half the size %v", f.pad, f.size)
	return b.add(op(w), layer.Shape{Height: w.Y.Out, Width: w.X.Out, Channels: w.Channels}, in)
}

func (b *builder) window(in int, f filter, usualStride [2]int) layer.Window {
	s := b.shape(in)
	var axes [2]layer.Axis
	var padded [2]int
	for i, n := range [2]int{s.Height, s.Width} {
		a, pad := layer.Axis{In: n, Size: f.size[i], Stride: cmp.Or(f.stride[i], usualStride[i])}, f.pad[i]
		if !b.require(min(a.Size, a.Stride) > 0 && pad >= Same && max(a.Size, a.Stride, pad) <= maxValues,
			"size %d, stride %d and padding %d are out of range", a.Size, f.stride[i], pad) {
			return layer.Window{}
		}
		total := 2 * pad
		if pad == Same {
			total = max(0, (n-1)/a.Stride*a.Stride+a.Size-n)
		}
		b.require(n+total >= a.Size, "size %d is more than the %d positions of its input", a.Size, n+total)
		a.Before, a.Out = total/2, (n+total-a.Size)/a.Stride+1
		axes[i], padded[i] = a, n+total
	}
	b.fits("a padded input", maxValues, padded[0], padded[1], s.Channels)
	return layer.Window{Y: axes[0], X: axes[1], Channels: s.Channels}
}
