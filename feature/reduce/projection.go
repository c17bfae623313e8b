package reduce

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// projection subtracts a mean and multiplies by a matrix.
type projection struct {
	mean    []float64
	weights []float64 // a row for each component
	centred scratch.Pool[[]float64]
}

func (p *projection) transform(dst, src []float64) ([]float64, error) {
	d := len(p.mean)
	if err := emg.ValidateVector(src, d); err != nil {
		return nil, err
	}
	centred := p.centred.Get()
	defer p.centred.Put(centred)
	*centred = floats.SubTo(scratch.Resize(*centred, d), src, p.mean)
	dst = scratch.Resize(dst, len(p.weights)/d)
	for i := range dst {
		if dst[i] = floats.Dot(p.weights[i*d:][:d], *centred); !numeric.Finite(dst[i]) {
			return nil, fmt.Errorf("%w: component %d overflows; scale the features", emg.ErrNonFinite, i)
		}
	}
	return dst, nil
}

// rows returns a copy of the weights.
func (p *projection) rows() [][]float64 {
	return slices.Collect(slices.Chunk(slices.Clone(p.weights), len(p.mean)))
}

// orient settles the arbitrary sign of each row: its largest weight is positive.
func orient(weights []float64, columns int) {
	for row := range slices.Chunk(weights, columns) {
		if -slices.Min(row) > slices.Max(row) {
			floats.Scale(-1, row)
		}
	}
}

// errNotFitted reports a model that did not come from the named configuration.
func errNotFitted(config string) error {
	return fmt.Errorf("%w: the model is not fitted; make it with %s.Fit", emg.ErrConfig, config)
}

// errConstant reports vectors that are all the same.
func errConstant(n int) error {
	return fmt.Errorf("%w: there is one distinct vector among %d; fitting needs two or more", emg.ErrTooShort, n)
}
