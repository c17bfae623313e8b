package classify

import "context"

// Trainer is a way to train a classifier of any kind, held as a value. It must
// not change the set, and may be called by several goroutines at once.
type Trainer func(ctx context.Context, set Set) (Classifier, error)

// TrainerOf returns the Train method of a configuration as a Trainer:
//
//	classify.TrainerOf(classify.LDA{}.Train)
func TrainerOf[M Classifier](train func(context.Context, Set) (M, error)) Trainer {
	if train == nil {
		return nil
	}
	return func(ctx context.Context, set Set) (Classifier, error) {
		model, err := train(ctx, set)
		if err != nil {
			return nil, err
		}
		return model, nil
	}
}
