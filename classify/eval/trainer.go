package eval

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Trainer is a way to train a classifier of any kind, held as a value. It must
// not change the set, and may be called by several goroutines at once.
type Trainer func(ctx context.Context, set classify.Set) (classify.Classifier, error)

// TrainerOf returns the Train method of a configuration as a Trainer:
//
//	eval.TrainerOf(classify.LDA{}.Train)
func TrainerOf[M classify.Classifier](train func(context.Context, classify.Set) (M, error)) Trainer {
	if train == nil {
		return nil
	}
	return func(ctx context.Context, set classify.Set) (classify.Classifier, error) {
		model, err := train(ctx, set)
		if err != nil {
			return nil, err
		}
		return model, nil
	}
}

var errNoTrainer = fmt.Errorf("%w: the trainer is nil; make one with TrainerOf", emg.ErrConfig)

// call is t, guarded against nil on the way in and out.
func (t Trainer) call(ctx context.Context, set classify.Set) (classify.Classifier, error) {
	if t == nil {
		return nil, errNoTrainer
	}
	model, err := t(ctx, set)
	if err == nil && model == nil {
		err = fmt.Errorf("%w: the trainer returned no model", emg.ErrConfig)
	}
	return model, err
}

// test trains on one side of a fold and predicts the other.
func (t Trainer) test(ctx context.Context, set classify.Set, fold Fold) (*Confusion, error) {
	model, err := t.call(ctx, Subset(set, fold.Train))
	if err != nil {
		return nil, err
	}
	return Evaluate(ctx, model, Subset(set, fold.Test))
}
