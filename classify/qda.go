package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// QDA configures quadratic discriminant analysis, which takes each class to be
// normal with its own sample covariance. It needs many more examples than [LDA].
// A Shrinkage of 1 makes it Gaussian naive Bayes.
//
// The features need no scaling, and may be constant or depend on one another.
type QDA struct {
	Shrinkage Shrinkage
	// EqualPriors takes every class to be as likely as any other. Otherwise a
	// class is as likely as it is common in the set.
	EqualPriors bool
}

// Validate reports a field that is out of range.
func (q QDA) Validate() error { return q.Shrinkage.validate() }

// Train fits a model to a set of at least two classes. Each class needs more
// examples than there are features, or with shrinkage three.
func (q QDA) Train(ctx context.Context, set Set) (*QDAModel, error) {
	if err := cmp.Or(q.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	s, err := newStandardSet(set, "QDA")
	if err != nil {
		return nil, err
	}
	d, classes := len(s.kept), len(s.labels)
	needed, remedy := d+1, "set Shrinkage or use LDA"
	if q.Shrinkage != 0 {
		needed, remedy = min(needed, 3), "use LDA"
	}
	m := &QDAModel{
		base:    logitModel{standardizer: s.standardizer, labels: s.labels},
		white:   newDense(make([]float64, classes*d*(d+1)), classes*d),
		offsets: make([]float64, classes),
	}
	err = parallel.For(ctx, classes, parallel.Workers(classes), nil, func(_, c int) error {
		n := s.count(c)
		if n < needed {
			return fmt.Errorf("%w: class %v has %d examples, and its covariance of %d features needs %d; %s",
				emg.ErrTooShort, s.labels[c], n, d, needed, remedy)
		}
		mean := centre(s.classes[c], d)
		cov, err := covariance(ctx, s.classes[c], d, q.Shrinkage)
		if err != nil {
			return err
		}
		cov.ScaleSym(float64(n)/float64(n-1), cov)
		white, logDet, err := whitening(ctx, cov)
		if err != nil {
			return err
		}
		for i := range d {
			copy(m.white.weights[(c*d+i)*d:], white.RawRowView(i))
			m.white.biases[c*d+i] = -floats.Dot(white.RawRowView(i), mean)
		}
		m.offsets[c] = math.Log(s.prior(c, q.EqualPriors)) + logDet
		return nil
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// QDAModel is a trained [QDA]. Its scores are posterior probabilities.
type QDAModel struct {
	base    logitModel
	white   dense     // class after class, the map that makes it standard normal
	offsets []float64 // each class's logit at its mean
}

// Labels implements [Classifier].
func (m *QDAModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.base.labels)
}

// Scores implements [Classifier].
func (m *QDAModel) Scores(dst, x []float64) ([]float64, error) {
	if m.Labels() == nil {
		return nil, errUntrained("QDA")
	}
	return m.base.scores(dst, x, m.logits)
}

func (m *QDAModel) logits(dst, z []float64) {
	d := len(z)
	for c, logit := range m.offsets {
		for i := c * d; i < (c+1)*d; i++ {
			v := m.white.biases[i] + floats.Dot(m.white.weights[i*d:][:d], z)
			logit -= v * v / 2
		}
		dst[c] = logit
	}
}
