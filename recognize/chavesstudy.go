package recognize

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// ChavesStudy compares set-ups of [Chaves] on one person's trials. It gives what
// Train and Classify would, but keeps the templates, distances and networks that
// it has computed, so another seed or vote costs little. It is safe to share.
type ChavesStudy struct {
	format   emg.Format
	trials   []emg.Trial
	training []int // indices of trials
	unseen   []int // the others: validation or test trials

	examples memo[chavesBasis, chavesExamples]
	networks memo[chavesNetworkKey, *classify.ShallowModel]
	vectors  memo[chavesVectorsKey, []emg.Vector]
}

// chavesBasis is all that the templates of a study depend on.
type chavesBasis struct {
	threshold float64
	fold      int // of the cross-validation, or allTraining
}

const allTraining = -1

type chavesExamples struct {
	features chavesFeatures
	set      classify.Set
}

type chavesNetworkKey struct {
	chavesBasis
	hidden int
	seed   uint64
}

type chavesVectorsKey struct {
	chavesBasis
	windows emg.Sliding
	trial   int
}

// NewChavesStudy returns a study that trains on some trials and tests on others.
// It shares their samples, which must not change while it is in use.
func NewChavesStudy(training, test []emg.Trial) (*ChavesStudy, error) {
	s, err := newChavesStudy(training)
	if err != nil {
		return nil, err
	}
	if err := s.add("test", test); err != nil {
		return nil, err
	}
	return s, nil
}

func newChavesStudy(training []emg.Trial) (*ChavesStudy, error) {
	s := &ChavesStudy{trials: slices.Clone(training)}
	if len(training) > 0 {
		s.format = training[0].Format()
	}
	for i := range training {
		s.training = append(s.training, i)
	}
	return s, validateTrials("training", training, s.format, chavesShortest)
}

// add appends the trials that training does not learn from.
func (s *ChavesStudy) add(role string, trials []emg.Trial) error {
	if err := validateTrials(role, trials, s.format, chavesShortest); err != nil {
		return err
	}
	taught := s.labels(s.training)
	for i, trial := range trials {
		if !slices.Contains(taught, trial.Label) {
			return fmt.Errorf("%w: class %v of %s trial %d has no training trials", emg.ErrEmpty, trial.Label, role, i)
		}
		s.unseen = append(s.unseen, len(s.trials))
		s.trials = append(s.trials, trial)
	}
	return nil
}

// Evaluate trains a set-up and classifies the test trials with it. It leaves out
// the first holdout test trials of each class, and those are what TuneHoldout
// validates on: the set-up must have no Validation of its own.
func (s *ChavesStudy) Evaluate(ctx context.Context, c Chaves, holdout int) (*ChavesModel, *eval.Confusion, error) {
	if err := c.Validate(); err != nil {
		return nil, nil, err
	}
	switch {
	case s == nil || len(s.unseen) == 0:
		return nil, nil, fmt.Errorf("%w: the study has no trials; make it with NewChavesStudy", emg.ErrConfig)
	case len(c.Validation) > 0:
		return nil, nil, fmt.Errorf("%w: a study validates on the test trials that it holds out; leave Validation nil", emg.ErrConfig)
	}
	test, validation := s.unseen, []int(nil)
	if holdout != 0 || c.Tuning == TuneHoldout {
		fold, err := eval.Holdout(s.labels(s.unseen), holdout)
		if err != nil {
			return nil, nil, fmt.Errorf("the test trials: %w", err)
		}
		test, validation = eval.Pick(s.unseen, fold.Train), eval.Pick(s.unseen, fold.Test)
	}
	model, err := s.train(ctx, c, validation)
	if err != nil {
		return nil, nil, err
	}
	confusion, err := s.score(ctx, model, allTraining, test)
	if err != nil {
		return nil, nil, err
	}
	return model, confusion, nil
}

func (s *ChavesStudy) labels(trials []int) []emg.Label { return labelsOf(eval.Pick(s.trials, trials)) }

// fit returns model, a copy, with what it learns from the given trials: those of
// the key's fold.
func (s *ChavesStudy) fit(ctx context.Context, model ChavesModel, key chavesNetworkKey, trials []int) (*ChavesModel, error) {
	examples, err := s.examples.get(key.chavesBasis, func() (e chavesExamples, err error) {
		e.features, e.set, err = trainChavesFeatures(ctx, eval.Pick(s.trials, trials), key.threshold)
		return e, err
	})
	if err != nil {
		return nil, err
	}
	model.features = examples.features
	model.network, err = s.networks.get(key, func() (*classify.ShallowModel, error) {
		return classify.Shallow{Hidden: key.hidden, Seed: key.seed}.Train(ctx, examples.set)
	})
	if err != nil {
		return nil, err
	}
	return &model, nil
}

// score classifies trials with a model that fit returned for a fold.
func (s *ChavesStudy) score(ctx context.Context, model *ChavesModel, fold int, trials []int) (*eval.Confusion, error) {
	predicted := make([]emg.Label, len(trials))
	err := parallel.For(ctx, len(trials), parallel.Workers(len(trials)), nil, func(_, i int) error {
		key := chavesVectorsKey{chavesBasis{model.Threshold(), fold}, model.windows, trials[i]}
		vectors, err := s.vectors.get(key, func() ([]emg.Vector, error) {
			return model.features.ofTrial(s.trials[key.trial].Signal, key.windows)
		})
		if err != nil {
			return err
		}
		decision, err := model.classify(vectors)
		predicted[i] = decision.Label
		return err
	})
	if err != nil {
		return nil, err
	}
	return eval.Compare(s.labels(trials), predicted)
}
