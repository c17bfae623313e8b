// Package descent trains the weights of a network by minibatch descent. It is the
// trainer of packages classify/nn/train and regress, which give it a [Graph] for the
// gradients, and whose configurations document the settings.
package descent

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// ErrDiverged reports a loss or a gradient that is no longer finite.
var ErrDiverged = fmt.Errorf("%w: training diverged", emg.ErrNonFinite)

// A Trainer is one run of training. Give it a State, or call Initialize and then
// MeasureInput, before Run.
type Trainer struct {
	Settings
	State
	Plan       *layer.Plan
	Pool       *Pool
	Gradient   []float32
	EpochSteps int

	source    Source
	loader    loader
	optimizer *optimizer
}

// New returns the trainer of the marked nodes of a plan. The label of an example is one
// of outputs, or the index of one of the loss's Targets.
func New(s Settings, plan *layer.Plan, learns []bool, source Source, outputs []emg.Label, loss Loss, graph GraphMaker) *Trainer {
	return &Trainer{
		Settings: s, Plan: plan, Pool: newPool(plan, learns, loss, graph),
		Gradient: scratch.Aligned[float32](nil, plan.Len), EpochSteps: (source.Len-1)/s.BatchSize + 1,
		source: source, loader: loader{inputs: plan.Input().Len(), outputs: outputs, targets: len(loss.Targets)},
		optimizer: newOptimizer(plan, learns),
	}
}

// Run returns the trained weights. With [ErrDiverged] it returns those of the best epoch
// if there is Patience, or else the last whose loss was finite.
func (t *Trainer) Run(ctx context.Context) ([]float32, error) {
	err := t.run(ctx)
	switch {
	case err == nil || errors.Is(err, ErrDiverged):
		if t.Patience > 0 && len(t.Best) > 0 {
			return t.Best, err
		}
		return t.Weights, err
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		if saveErr := t.save(); saveErr != nil {
			err = errors.Join(err, saveErr)
		}
	}
	return nil, err
}

// Batches draws all of a source in order, in batches of at most size items.
func (t *Trainer) Batches(ctx context.Context, s Source, size int, use func(Batch) error) error {
	return t.loader.each(ctx, s, size, forValidation.seed(t.Seed, 0), use)
}

func (t *Trainer) run(ctx context.Context) error {
	t.Plan.Load(t.Weights, true)
	total := int(min(int64(t.Epochs)*int64(t.EpochSteps), math.MaxInt))
	for t.Closed < int64(t.Epochs) {
		if t.Patience > 0 && t.Stale >= int64(t.Patience) {
			t.Progress.Report(total, total)
			break
		}
		order := forOrder.rand(t.Seed, t.Closed).Perm(t.source.Len)
		for i := int(t.Steps - t.Closed*int64(t.EpochSteps)); i < t.EpochSteps; i++ {
			if err := t.Step(ctx, order[share(len(order), i, t.EpochSteps):share(len(order), i+1, t.EpochSteps)]); err != nil {
				return err
			}
			t.Progress.Report(int(min(t.Steps, int64(total))), total)
			if t.SaveEvery > 0 && t.Steps%int64(t.SaveEvery) == 0 && i < t.EpochSteps-1 {
				if err := t.save(); err != nil {
					return err
				}
			}
		}
		if err := t.closeEpoch(ctx); err != nil {
			return err
		}
	}
	// No step follows the last to show whether it went too far.
	_, err := t.evaluate(ctx, Source{1, t.source.Draw})
	return err
}

// Step learns from some items. It leaves the state as it was if it is cancelled.
func (t *Trainer) Step(ctx context.Context, items []int) error {
	b, err := t.loader.draw(ctx, t.source, items, forTraining.seed(t.Seed, t.Closed))
	if err != nil {
		return err
	}
	result, err := t.Pool.Learn(ctx, t.Gradient, b, forDropout.seed(t.Seed, t.Steps))
	if err != nil {
		return err
	}
	if !numeric.Finite(result.Loss) {
		return t.backOff()
	}
	norm := t.optimizer.norm(t.Gradient)
	if !numeric.Finite(norm) {
		return t.diverged("gradient")
	}
	t.Tally.add(result)
	t.optimizer.step(&t.Settings, &t.State, t.Gradient, norm, t.learningRate(t.Steps, t.Closed))
	t.Plan.Load(t.Weights, true)
	return nil
}

// backOff undoes the step after which the loss is not finite.
func (t *Trainer) backOff() error {
	t.Weights = t.Previous
	return t.diverged("loss")
}

func (t *Trainer) diverged(what string) error {
	return fmt.Errorf("%w: the %s is not finite after %d steps; lower LearningRate, set ClipNorm or scale the input",
		ErrDiverged, what, t.Steps)
}

func (t *Trainer) evaluate(ctx context.Context, s Source) (Score, error) {
	var total Tally
	err := t.Batches(ctx, s, t.BatchSize, func(b Batch) error {
		result, err := t.Pool.evaluate(ctx, b)
		total.add(result)
		return err
	})
	if err == nil && !numeric.Finite(total.Loss) {
		err = t.backOff()
	}
	return total.score(), err
}

func (t *Trainer) closeEpoch(ctx context.Context) (err error) {
	e := Epoch{Number: int(t.Closed) + 1, LearningRate: t.learningRate(t.Steps-1, t.Closed), Training: t.Tally.score()}
	if t.Validation.Len > 0 {
		if e.Validation, err = t.evaluate(ctx, t.Validation); err != nil {
			return fmt.Errorf("validation: %w", err)
		}
	}
	if t.Patience > 0 {
		if t.Stale++; len(t.Best) == 0 || e.Validation.Loss < t.BestLoss {
			t.Best, t.BestLoss, t.Stale = append(t.Best[:0], t.Weights...), e.Validation.Loss, 0
		}
	}
	t.Closed++
	t.Tally = Tally{}
	if t.Report != nil {
		t.Report(e)
	}
	return t.save()
}

func (t *Trainer) save() error {
	if t.Save == nil {
		return nil
	}
	if err := t.Save(t.Clone()); err != nil {
		return fmt.Errorf("train: saving a checkpoint: %w", err)
	}
	return nil
}
