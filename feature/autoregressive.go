package feature

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/scratch"
)

const defaultOrder = 4

// AR is the coefficients a of the autoregressive model
//
//	x[i] = a1 x[i-1] + ... + ap x[i-p] + noise
//
// of each channel less its mean. They solve the Yule-Walker equations with the
// biased autocorrelation, so the model is stable.
type AR struct {
	Order int // p; 0 means 4
}

func (f AR) order() int                        { return cmp.Or(f.Order, defaultOrder) }
func (f AR) shape(channels int) (shape, error) { return modelShape("AR.Order", f.order(), channels) }
func (f AR) names(channels int) []string       { return channelNames(channels, numbered("AR", f.order())...) }

func (f AR) extract(dst []float64, a *Analysis) error {
	return a.eachVector(dst, func(s *series) []float64 { return s.autoregress(f.order()) })
}

// CC is the first p cepstral coefficients of the [AR] model of order p.
type CC struct {
	Order int // p; 0 means 4
}

func (f CC) order() int                        { return cmp.Or(f.Order, defaultOrder) }
func (f CC) shape(channels int) (shape, error) { return modelShape("CC.Order", f.order(), channels) }
func (f CC) names(channels int) []string       { return channelNames(channels, numbered("CC", f.order())...) }

func (f CC) extract(dst []float64, a *Analysis) error {
	return a.eachVector(dst, func(s *series) []float64 {
		model := s.autoregress(f.order())
		cepstrum := a.borrow(len(model))
		for n := range cepstrum {
			sum := 0.0
			for k, c := range cepstrum[:n] {
				sum += float64(k+1) * c * model[n-k-1]
			}
			cepstrum[n] = model[n] + sum/float64(n+1)
		}
		return cepstrum
	})
}

func modelShape(field string, order, channels int) (shape, error) {
	if err := validateCount(field, order, maxValues); err != nil {
		return shape{}, err
	}
	return shape{columns: order * channels, samples: order + 1}, nil
}

func (s *series) autoregress(order int) []float64 {
	if s.claim(jobModel) || len(s.model) != order {
		z, _ := s.standardized()
		lags := s.analysis.borrow(order + 1)
		for k := range lags {
			lags[k] = floats.Dot(z[k:], z[:len(z)-k])
		}
		s.model = scratch.Resize(s.model, order)
		levinson(s.model, lags)
	}
	return s.model
}

// levinson solves the Yule-Walker equations by raising the order one at a time.
// Once nothing is left to predict, the remaining coefficients are 0.
func levinson(model, lags []float64) {
	clear(model)
	residual := lags[0]
	for m := 0; m < len(model) && residual > epsilon*lags[0]; m++ {
		reflection := lags[m+1]
		for k, v := range model[:m] {
			reflection -= v * lags[m-k]
		}
		reflection /= residual
		for i, j := 0, m-1; i <= j; i, j = i+1, j-1 {
			model[i], model[j] = model[i]-reflection*model[j], model[j]-reflection*model[i]
		}
		model[m] = reflection
		residual *= 1 - reflection*reflection
	}
}
