package layer

import (
	"slices"

	"github.com/semg-go/semg/internal/f32"
)

// An Array is a part of the vector of weights.
type Array struct {
	Layer, Name string // the name begins with that of the layer
	Dims        []int  // as PyTorch has them
	Role        Role
	Offset, Len int
	// Channels, if not 0, says that each row of the array runs over that many
	// input channels and their positions: channels first in PyTorch, last here.
	Channels int
}

// In returns the part of a vector of weights, or of gradients, that is a's.
func (a Array) In(vector []float32) []float32 { return vector[a.Offset:][:a.Len:a.Len] }

// Import puts values that are in PyTorch's order into a vector.
func (a Array) Import(vector, values []float32) {
	if a.Channels == 0 {
		copy(a.In(vector), values)
		return
	}
	transposeEach(a.In(vector), values, a.Channels, a.positions())
}

// Export returns a copy of the array in PyTorch's order.
func (a Array) Export(vector []float32) []float32 {
	values := slices.Clone(a.In(vector))
	if a.Channels > 0 {
		transposeEach(values, a.In(vector), a.positions(), a.Channels)
	}
	return values
}

func (a Array) positions() int { return a.Len / a.Dims[0] / a.Channels }

// transposeEach transposes the matrices that lie one after another in src.
func transposeEach(dst, src []float32, rows, cols int) {
	for at := 0; at < len(src); at += rows * cols {
		f32.Transpose(dst[at:], rows, src[at:], cols, rows, cols)
	}
}

// Role says how an array starts and changes in training.
type Role int

// The roles. Those up to Gain are learned by gradient.
const (
	Weight     Role = iota
	GateWeight      // of an LSTM
	Bias
	GateBias
	Gain
	RunningMean // in place of a gradient, these two get their change
	RunningVariance
	InputMean // these two are measured before training
	InputDeviation
)

// Learned reports whether arrays of this role follow a gradient.
func (r Role) Learned() bool { return r <= Gain }
