package regress

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/linalg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Ridge configures linear least squares with a penalty on the weights. It standardises
// the features itself. For each output, training minimises
//
//	sum of (w·x + b − target)² + L2 × |w|²
//
// which is scikit-learn's Ridge after a StandardScaler.
type Ridge struct {
	L2 float64 // scikit-learn's alpha; 0 means 1
}

// Validate reports a field that is out of range.
func (r Ridge) Validate() error { return validateAmount("L2", r.L2) }

// Train fits a model to a set, which may have fewer examples than features.
func (r Ridge) Train(ctx context.Context, set Set) (*RidgeModel, error) {
	m, _, err := r.fit(ctx, set)
	return m, err
}

// fit also returns the inverse of the penalised products of the features.
func (r Ridge) fit(ctx context.Context, set Set) (*RidgeModel, linalg.Inverse, error) {
	var inverse linalg.Inverse
	if err := cmp.Or(r.Validate(), set.Validate()); err != nil {
		return nil, inverse, err
	}
	scaler, err := feature.FitScaler(set.Vectors)
	if err != nil {
		return nil, inverse, err
	}
	d := len(set.Vectors[0])
	means, _ := numeric.ColumnMoments(set.Targets)
	standard, products := make([]float64, set.Len()*d), make([]float64, len(means)*d)
	for i, x := range set.Vectors {
		z, err := scaler.Transform(standard[i*d:][:d], x)
		if err != nil {
			return nil, inverse, err
		}
		for k, y := range set.Targets[i] {
			floats.AddScaled(products[k*d:][:d], y-means[k], z)
		}
	}
	if inverse, err = linalg.NewInverse(ctx, standard, d, cmp.Or(r.L2, 1)); err != nil {
		return nil, inverse, err
	}
	m := &RidgeModel{scaler: scaler}
	for k, mean := range means {
		m.planes = append(m.planes, append(inverse.Within(products[k*d:][:d]), mean))
	}
	return m, inverse, nil
}

// RidgeModel is a trained [Ridge].
type RidgeModel struct {
	scaler *feature.Scaler
	planes [][]float64 // for each output, the weights and then the bias
	inputs scratch.Pool[[]float64]
}

// Outputs implements [Regressor].
func (m *RidgeModel) Outputs() int {
	if m == nil {
		return 0
	}
	return len(m.planes)
}

// Predict implements [Regressor].
func (m *RidgeModel) Predict(dst, x []float64) ([]float64, error) {
	if m.Outputs() == 0 {
		return nil, errUntrained("Ridge")
	}
	z := m.inputs.Get()
	defer m.inputs.Put(z)
	if err := m.standardize(z, x); err != nil {
		return nil, err
	}
	dst = scratch.Resize(dst, len(m.planes))
	for k, plane := range m.planes {
		dst[k] = floats.Dot(plane, *z)
	}
	return finiteOutputs(dst)
}

// standardize sets z to the standardised x, followed by a 1 for the bias.
func (m *RidgeModel) standardize(z *[]float64, x []float64) error {
	standard, err := m.scaler.Transform(*z, x)
	if err == nil {
		standard = append(standard, 1)
		*z = standard
	}
	return err
}

// Weights returns, for each output, the weights of the features in their own units,
// and the bias: scikit-learn's coef_ and intercept_.
func (m *RidgeModel) Weights() (weights [][]float64, biases []float64) {
	for k := range m.Outputs() {
		d := len(m.planes[k]) - 1
		w := slices.Clone(m.planes[k][:d])
		floats.Div(w, m.scaler.Scale())
		weights, biases = append(weights, w), append(biases, m.planes[k][d]-floats.Dot(w, m.scaler.Mean()))
	}
	return weights, biases
}

func (m *RidgeModel) validate() error {
	if err := emg.ValidateVectors(m.planes); err != nil {
		return err
	}
	return emg.ValidateVector(m.planes[0], len(m.scaler.Mean())+1)
}
