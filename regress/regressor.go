package regress

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// A Regressor predicts continuous outputs from feature vectors. But for an
// [OnlineRidge], it is immutable and safe to share between goroutines.
//
// Each kind has a configuration struct whose Train method has the form
//
//	Train(ctx context.Context, set Set) (*Model, error)
type Regressor interface {
	// Outputs returns the number of values in a prediction.
	Outputs() int
	// Predict puts the outputs for x in dst, which may be nil and must not overlap x.
	// They are finite. With room in dst, it allocates nothing once warm.
	Predict(dst, x []float64) ([]float64, error)
}

var errNoRegressor = fmt.Errorf("%w: the regressor is nil", emg.ErrConfig)

// Stage returns the stage that emits the outputs for each vector, with its span.
func Stage(r Regressor) emg.Stage[emg.Vector, emg.Vector] {
	if r == nil {
		return emg.Fail[emg.Vector, emg.Vector](errNoRegressor)
	}
	return emg.MapVectors(r.Predict)
}

// Trainer is a way to train a regressor of any kind, held as a value. It must not
// change the set, and may be called by several goroutines at once.
type Trainer func(ctx context.Context, set Set) (Regressor, error)

// TrainerOf returns the Train method of a configuration as a Trainer:
//
//	regress.TrainerOf(regress.Ridge{}.Train)
func TrainerOf[M Regressor](train func(context.Context, Set) (M, error)) Trainer {
	if train == nil {
		return nil
	}
	return func(ctx context.Context, set Set) (Regressor, error) {
		model, err := train(ctx, set)
		if err != nil {
			return nil, err
		}
		return model, nil
	}
}

// errUntrained reports a model that did not come from the named configuration.
func errUntrained(config string) error {
	return fmt.Errorf("%w: the model is not trained; make it with %s.Train", emg.ErrConfig, config)
}

var errOverflow = fmt.Errorf("%w: the vector is so far from the examples that the outputs overflow", emg.ErrNonFinite)

func finiteOutputs(y []float64) ([]float64, error) {
	if !numeric.AllFinite(y) {
		return nil, errOverflow
	}
	return y, nil
}

// validateAmount reports a setting that is negative or not finite.
func validateAmount(field string, v float64) error {
	if v < 0 || !numeric.Finite(v) {
		return fmt.Errorf("%w: %s is %v; it must be finite and not negative", emg.ErrConfig, field, v)
	}
	return nil
}
