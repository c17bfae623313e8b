package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/lbfgs"
	"github.com/semg-go/semg/internal/parallel"
)

// SVM configures a linear support vector machine, with a plane between each class
// and all the others. It standardises the features itself. For each class,
// training minimises
//
//	(|w|² + b²)/2 + C × sum of max(0, 1 - y(w·x + b))²
//
// where y is 1 for the examples of that class and -1 for the rest. That is
// scikit-learn's LinearSVC after a StandardScaler.
type SVM struct {
	C             float64 // cost of an example inside the margin; 0 means 1
	MaxIterations int     // bound on a plane that has not converged; 0 means 2000

	// Progress counts classes.
	Progress emg.Progress
}

// Validate reports a field that is out of range.
func (s SVM) Validate() error {
	switch {
	case !(s.C >= 0) || math.IsInf(s.C, 0):
		return fmt.Errorf("%w: cost C of %v; it must be finite and not negative", emg.ErrConfig, s.C)
	case s.MaxIterations < 0:
		return fmt.Errorf("%w: %d iterations; the bound must not be negative", emg.ErrConfig, s.MaxIterations)
	}
	return nil
}

// Train fits a model to a set of at least two classes.
func (s SVM) Train(ctx context.Context, set Set) (*SVMModel, error) {
	if err := cmp.Or(s.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	standard, err := newStandardSet(set, "an SVM")
	if err != nil {
		return nil, err
	}
	d, classes := len(standard.kept), len(standard.labels)
	planes := newDense(make([]float64, classes*(d+1)), classes)
	err = parallel.For(ctx, classes, parallel.Workers(classes), s.Progress, func(_, c int) error {
		loss := hingeLoss{standard, c, cmp.Or(s.C, 1)}
		plane, err := lbfgs.Minimize(ctx, loss.evaluate, make([]float64, d+1), lbfgs.Options{MaxIterations: cmp.Or(s.MaxIterations, 2000)})
		if err != nil {
			return err
		}
		copy(planes.weights[c*d:], plane[:d])
		planes.biases[c] = plane[d]
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &SVMModel{base: logitModel{standardizer: standard.standardizer, labels: standard.labels}, planes: planes}, nil
}

// hingeLoss is the objective that [SVM] minimises for one class.
type hingeLoss struct {
	set   standardSet
	class int
	cost  float64
}

// evaluate takes the weights and then the bias. It divides the objective by the
// cost of all the examples, so that one test of convergence suits any set.
func (h hingeLoss) evaluate(grad, plane []float64) float64 {
	d, n := len(plane)-1, float64(h.set.total)
	loss := floats.Dot(plane, plane) / (2 * h.cost)
	floats.ScaleTo(grad, 1/h.cost, plane)
	for c, examples := range h.set.classes {
		y := -1.0
		if c == h.class {
			y = 1
		}
		for x := range slices.Chunk(examples, d) {
			if short := 1 - y*(floats.Dot(plane[:d], x)+plane[d]); short > 0 {
				loss += short * short
				floats.AddScaled(grad[:d], -2*y*short, x)
				grad[d] -= 2 * y * short
			}
		}
	}
	floats.Scale(1/n, grad)
	return loss / n
}

// SVMModel is a trained [SVM]. Its scores are the softmax of w·x + b over the
// classes. They rank the classes, but are not probabilities.
type SVMModel struct {
	base   logitModel
	planes dense
}

// Labels implements [Classifier].
func (m *SVMModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.base.labels)
}

// Scores implements [Classifier].
func (m *SVMModel) Scores(dst, x []float64) ([]float64, error) {
	if m.Labels() == nil {
		return nil, errUntrained("SVM")
	}
	return m.base.scores(dst, x, m.planes.apply)
}
