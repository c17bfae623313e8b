package classify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// LDA configures linear discriminant analysis, which takes the classes to be
// normal with one covariance: the mean of their own, weighted by their priors.
//
// The features need no scaling, and may be constant or depend on one another.
// With fewer than some ten examples for each feature, set Shrinkage. Where there
// are more features than examples, the time grows only in proportion to the features.
type LDA struct {
	Shrinkage Shrinkage
	// EqualPriors takes every class to be as likely as any other. Otherwise a
	// class is as likely as it is common in the set.
	EqualPriors bool
}

// Validate reports a field that is out of range.
func (l LDA) Validate() error { return l.Shrinkage.validate() }

// Train fits a model to a set of at least two classes.
func (l LDA) Train(ctx context.Context, set Set) (*LDAModel, error) {
	if err := cmp.Or(l.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	s, err := newStandardSet(set, "LDA")
	if err != nil {
		return nil, err
	}
	d, classes := len(s.kept), len(s.labels)
	means := mat.NewDense(classes, d, nil)
	for c, examples := range s.classes {
		means.SetRow(c, centre(examples, d))
	}
	m := &LDAModel{
		base:   logitModel{standardizer: s.standardizer, labels: s.labels},
		planes: newDense(make([]float64, classes*(d+1)), classes),
	}
	solve, weights := l.solve, mat.NewDense(classes, d, m.planes.weights)
	if d > s.total {
		solve = l.solveWide
	}
	if err := solve(ctx, weights, s, means); err != nil {
		return nil, err
	}
	for c := range classes {
		m.planes.biases[c] = math.Log(s.prior(c, l.EqualPriors)) - mat.Dot(weights.RowView(c), means.RowView(c))/2
	}
	return m, nil
}

// solve sets weights to the means times the inverse of the pooled covariance. The
// examples of each class are centred.
func (l LDA) solve(ctx context.Context, weights *mat.Dense, s standardSet, means *mat.Dense) error {
	covariances := make([]*mat.SymDense, len(s.classes))
	err := parallel.For(ctx, len(s.classes), parallel.Workers(len(s.classes)), nil, func(_, c int) (err error) {
		if covariances[c], err = covariance(ctx, s.classes[c], len(s.kept), l.Shrinkage); err == nil {
			covariances[c].ScaleSym(s.prior(c, l.EqualPriors), covariances[c])
		}
		return err
	})
	if err != nil {
		return err
	}
	pooled := covariances[0]
	for _, cov := range covariances[1:] {
		pooled.AddSym(pooled, cov)
	}
	return solvePooled(ctx, weights, pooled, means)
}

func solvePooled(ctx context.Context, weights *mat.Dense, pooled *mat.SymDense, means *mat.Dense) error {
	white, _, err := whitening(ctx, pooled)
	if err != nil {
		return err
	}
	var whiteMeans mat.Dense
	whiteMeans.Mul(means, white.T())
	weights.Mul(&whiteMeans, white)
	return nil
}

// LDAModel is a trained [LDA]. Its scores are posterior probabilities.
type LDAModel struct {
	base   logitModel
	planes dense
}

// Labels implements [Classifier].
func (m *LDAModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.base.labels)
}

// Scores implements [Classifier].
func (m *LDAModel) Scores(dst, x []float64) ([]float64, error) {
	if m.Labels() == nil {
		return nil, errUntrained("LDA")
	}
	return m.base.scores(dst, x, m.planes.apply)
}
