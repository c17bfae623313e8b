// Package networks has the deep networks' work that the guard and the peers time.
package networks

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/recognize"
)

// A Workload is a network and one batch of noise for it.
type Workload struct {
	Architecture nn.Architecture
	Batch        classify.Set
}

// CNN returns the inception network at its published size.
func CNN(batch int) Workload {
	const classes = 6
	return newWorkload(recognize.BaronaCNN(nn.Shape{Height: 13, Width: 24, Channels: 8}, classes), classes, batch)
}

// Features returns the 512-256-256 network for 96 features.
func Features(batch int) Workload {
	const classes = 13
	return newWorkload(recognize.SriIesaranusornNetwork(96, classes), classes, batch)
}

func newWorkload(a nn.Architecture, classes, batch int) Workload {
	w, noise := Workload{Architecture: a}, baseline.Noise(1, batch, max(a.Input.Height, 1)*max(a.Input.Width, 1)*a.Input.Channels, 1)
	for i := range batch {
		w.Batch.Add(noise.Sample(i), emg.Label(i%classes))
	}
	return w
}

// config has a rate so low that the batch is never learned by heart, after which
// the gradients would be denormal numbers.
func (w Workload) config(steps int) train.Config {
	return train.Config{Architecture: w.Architecture, Epochs: steps, BatchSize: w.Batch.Len(), Init: train.GlorotUniform, LearningRate: 1e-7}
}

// Network returns the network after one step of training.
func (w Workload) Network() (*nn.Network, error) {
	return w.config(1).TrainSource(context.Background(), train.Examples(w.Batch))
}

// Predict returns the work of scoring the first example.
func (w Workload) Predict(network *nn.Network) func() error {
	scores := make([]float64, len(network.Labels()))
	return func() error {
		_, err := network.Scores(scores, w.Batch.Vectors[0])
		return err
	}
}

// Step returns the work of one whole step of Adam. Training waits between the
// calls, and for good after the last.
func (w Workload) Step() (func() error, error) {
	var err error
	next, _ := iter.Pull(func(yield func(int) bool) {
		c := w.config(1 << 30)
		c.Progress = func(done, _ int) { yield(done) }
		_, err = c.TrainSource(context.Background(), train.Examples(w.Batch))
	})
	step := func() error {
		if _, ok := next(); !ok {
			return cmp.Or(err, errors.New("training has ended"))
		}
		return nil
	}
	return step, step() // the first builds the graph
}

// Product is C = A·B for row-major matrices, of which B is Depth by Cols.
type Product struct {
	Rows, Cols, Depth int
	A, B, C           []float32
}

// NewProduct returns a product of noise.
func NewProduct(rows, cols, depth int) Product {
	noise := func(seed uint64, n int) []float32 {
		x := make([]float32, n)
		for i, v := range baseline.Noise(seed, n, 1, 1).Data {
			x[i] = float32(v)
		}
		return x
	}
	return Product{rows, cols, depth, noise(1, rows*depth), noise(2, depth*cols), make([]float32, rows*cols)}
}

// Multiply returns the work of computing C as a dense layer does, packing included.
func (p Product) Multiply() func() error {
	var panel f32.Panel
	product := f32.Product{
		Rows: p.Rows, Cols: p.Cols, Runs: 1, Depth: p.Depth,
		A: f32.View{Data: p.A, Line: p.Depth, Step: 1}, B: f32.View{Data: p.B, Line: 1, Step: p.Cols}, C: f32.Matrix{Data: p.C, Row: p.Cols},
	}
	return func() error {
		for i := range product.Blocks() {
			product.Block(i, &panel)
		}
		return nil
	}
}
