package regress

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/linalg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// KernelRidge configures ridge regression with a Gaussian kernel: each output is its
// mean plus a weighted sum of
//
//	exp(−Gamma × |x − example|² / features)
//
// over the examples. It standardises the features itself. That is scikit-learn's
// KernelRidge with the rbf kernel, after a StandardScaler and on centred targets. Far
// from every example, it predicts the mean.
type KernelRidge struct {
	Gamma float64 // more makes the kernel narrower; 0 means 1
	L2    float64 // scikit-learn's alpha; 0 means 0.1
	// MaxExamples is the most examples to learn from, up to 16384; 0 means 3000. From
	// a larger set they are taken evenly along its order, since neighbouring windows
	// are near copies. Training takes memory in their square and time in their cube.
	MaxExamples int
}

const maxKernelExamples = 1 << 14

// Validate reports a field that is out of range.
func (k KernelRidge) Validate() error {
	if k.MaxExamples < 0 || k.MaxExamples > maxKernelExamples {
		return fmt.Errorf("%w: MaxExamples is %d; use 1 to %d", emg.ErrConfig, k.MaxExamples, maxKernelExamples)
	}
	return cmp.Or(validateAmount("Gamma", k.Gamma), validateAmount("L2", k.L2))
}

// Train fits a model to a set.
func (k KernelRidge) Train(ctx context.Context, set Set) (*KernelRidgeModel, error) {
	if err := cmp.Or(k.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	scaler, err := feature.FitScaler(set.Vectors)
	if err != nil {
		return nil, err
	}
	set = set.Subset(evenly(set.Len(), cmp.Or(k.MaxExamples, 3000)))
	m := &KernelRidgeModel{scaler: scaler, gamma: cmp.Or(k.Gamma, 1) / float64(len(set.Vectors[0]))}
	if m.centres, err = scaler.TransformAll(set.Vectors); err != nil {
		return nil, err
	}
	m.measureCentres()
	n := set.Len()
	if int64(n)*int64(n) > math.MaxInt/32 {
		return nil, fmt.Errorf("%w: the kernel of %d examples does not fit in this machine's memory; lower MaxExamples", emg.ErrConfig, n)
	}
	gram := make([]float64, n*n)
	err = parallel.For(ctx, n, parallel.Workers(n), nil, func(_, i int) error {
		m.kernel(gram[i*n:][:i], m.centres[i])
		gram[i*n+i] = 1 + cmp.Or(k.L2, 0.1)
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.means, _ = numeric.ColumnMoments(set.Targets)
	for output, mean := range m.means {
		m.weights = append(m.weights, make([]float64, n))
		for i, y := range set.Targets {
			m.weights[output][i] = y[output] - mean
		}
	}
	if err := linalg.SolvePositive(ctx, gram, m.weights); err != nil {
		return nil, err
	}
	return m, nil
}

// evenly returns at most some indices below n. It takes one from each of as many equal
// stretches, at an offset that follows the golden ratio and so no period of the set.
func evenly(n, most int) []int {
	indices := make([]int, min(n, most))
	start := func(i int) int { return int(int64(i) * int64(n) / int64(len(indices))) }
	for i := range indices {
		const golden = 0x9e3779b9
		indices[i] = start(i) + int(uint64(uint32(i)*golden)*uint64(start(i+1)-start(i))>>32)
	}
	return indices
}

// KernelRidgeModel is a trained [KernelRidge].
type KernelRidgeModel struct {
	scaler  *feature.Scaler
	gamma   float64     // over the number of features
	centres [][]float64 // the standardised examples
	squares []float64   // of the length of each
	weights [][]float64 // for each output, that of each centre
	means   []float64
	spaces  scratch.Pool[struct{ z, kernel []float64 }]
}

func (m *KernelRidgeModel) measureCentres() {
	for _, c := range m.centres {
		m.squares = append(m.squares, floats.Dot(c, c))
	}
}

// kernel fills dst with the kernel between z and the first centres.
func (m *KernelRidgeModel) kernel(dst, z []float64) {
	// The floor keeps denormal numbers, which are slow, out of the products.
	const least = -100
	square := floats.Dot(z, z)
	for i := range dst {
		dst[i] = math.Exp(max(least, min(0, m.gamma*(2*floats.Dot(z, m.centres[i])-square-m.squares[i]))))
	}
}

// Outputs implements [Regressor].
func (m *KernelRidgeModel) Outputs() int {
	if m == nil {
		return 0
	}
	return len(m.means)
}

// Predict implements [Regressor].
func (m *KernelRidgeModel) Predict(dst, x []float64) ([]float64, error) {
	if m.Outputs() == 0 {
		return nil, errUntrained("KernelRidge")
	}
	w := m.spaces.Get()
	defer m.spaces.Put(w)
	z, err := m.scaler.Transform(w.z, x)
	if err != nil {
		return nil, err
	}
	w.z, w.kernel, dst = z, scratch.Resize(w.kernel, len(m.centres)), scratch.Resize(dst, len(m.means))
	m.kernel(w.kernel, z)
	for k, mean := range m.means {
		dst[k] = mean + floats.Dot(m.weights[k], w.kernel)
	}
	return finiteOutputs(dst)
}
