package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("feature.correlation", nil, func(s savedCorrelation) (Correlation, error) { return sound(Correlation(s)) })
}

// Correlation is that of each channel with another of the ring, or with its own
// past: the sum of products of the two, each less its mean, over the root of the
// product of their sums of squares. It lies in [-1, 1], and is 0 for a flat channel.
// Neither an offset nor a gain changes it.
//
// With both fields 0 it is 1.
type Correlation struct {
	Apart int // channel c is paired with channel c+Apart, round the ring
	Lag   int // samples by which that channel is earlier
}

type savedCorrelation struct {
	Apart int `store:"apart"`
	Lag   int `store:"lag"`
}

// Validate reports a field that is out of range.
func (f Correlation) Validate() error { return Set{f}.Validate() }

func (f Correlation) shape(channels int) (shape, error) {
	const longest = 1 << 24
	if f.Apart < 0 || f.Lag < 0 || f.Lag > longest {
		return shape{}, fmt.Errorf("%w: Correlation has Apart %d and Lag %d; neither may be negative, nor Lag over %d", emg.ErrConfig, f.Apart, f.Lag, longest)
	}
	return shape{columns: channels, samples: f.Lag + 2}, nil
}

func (f Correlation) names(channels int) []string {
	return channelNames(channels, fmt.Sprintf("CORR%d_%d", f.Apart, f.Lag))
}

func (f Correlation) extract(dst []float64, a *Analysis) error {
	n, x, squares := len(dst), a.center(), a.sumsOfSquares()
	for c := range dst {
		other, sum := (c+f.Apart%n)%n, 0.0
		for i, j := f.Lag*n+c, other; i < len(x); i, j = i+n, j+n {
			sum += x[i] * x[j]
		}
		dst[c] = ratio(sum, math.Sqrt(squares[c]*squares[other]))
	}
	return nil
}

// sumsOfSquares returns that of each channel less its mean.
func (a *Analysis) sumsOfSquares() []float64 {
	if len(a.squares) == 0 {
		squares, centered := scratch.Resize(a.squares, a.signal.Channels), a.center()
		clear(squares)
		for at := 0; at < len(centered); at += len(squares) {
			for c, v := range centered[at : at+len(squares)] {
				squares[c] += v * v
			}
		}
		a.squares = squares
	}
	return a.squares
}
