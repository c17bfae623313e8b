package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// ErrDiverged reports a loss or a gradient that is no longer finite. It wraps
// emg.ErrNonFinite.
var ErrDiverged = fmt.Errorf("%w: training diverged", emg.ErrNonFinite)

// Train fits a network to a set, as [Config.TrainSource] does to its [Examples].
func (c Config) Train(ctx context.Context, set classify.Set) (*nn.Network, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	if c.Outputs == nil && c.Targets == nil {
		c.Outputs = set.DistinctLabels()
	}
	return c.TrainSource(ctx, Examples(set))
}

// TrainSource fits a network to the items of a source.
//
// With [ErrDiverged] it also returns a network: that of the best epoch if there
// is Patience, or else the last whose loss was finite. With any other error the
// network is nil.
func (c Config) TrainSource(ctx context.Context, source Source) (*nn.Network, error) {
	t, err := newTrainer(c, source)
	if err != nil {
		return nil, err
	}
	if c.Resume != nil {
		t.state, err = t.resume()
	} else {
		t.state, err = t.start(ctx)
	}
	if err != nil {
		return nil, err
	}
	switch err = t.run(ctx); {
	case err == nil || errors.Is(err, ErrDiverged):
		result := t.weights
		if t.Patience > 0 && len(t.best) > 0 {
			result = t.best
		}
		network, invalid := nn.New(t.Architecture, t.Outputs, t.export(result))
		return network, errors.Join(err, invalid)
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		if saveErr := t.save(); saveErr != nil {
			err = errors.Join(err, saveErr)
		}
	}
	return nil, err
}

type trainer struct {
	Config
	source      Source
	plan        *layer.Plan
	steps       int // in an epoch
	fingerprint uint64
	loader      loader
	pool        *pool
	optimizer   *optimizer
	gradient    []float32

	state
}

func newTrainer(c Config, source Source) (*trainer, error) {
	if err := cmp.Or(c.Validate(), source.validate()); err != nil {
		return nil, err
	}
	plan, err := layer.Compile(c.Architecture)
	if err != nil {
		return nil, err
	}
	learns, err := learning(plan, c.Freeze)
	if err != nil {
		return nil, err
	}
	if c.Outputs == nil {
		for i := range plan.Classes() {
			c.Outputs = append(c.Outputs, emg.Label(i))
		}
	}
	if c.Targets != nil && len(c.Targets[0]) != plan.Classes() {
		return nil, fmt.Errorf("%w: %d targets for a network of %d outputs", emg.ErrLength, len(c.Targets[0]), plan.Classes())
	}
	classWeights := slices.Repeat([]float64{1}, len(c.Outputs))
	for label, w := range c.ClassWeights {
		i := slices.Index(c.Outputs, label)
		if i < 0 {
			return nil, fmt.Errorf("%w: ClassWeights has class %v, which is not among the outputs %v", emg.ErrLabel, label, c.Outputs)
		}
		classWeights[i] = w
	}
	t := &trainer{
		Config: c.withDefaults(), source: source, plan: plan,
		loader: loader{inputs: plan.Input().Len(), outputs: c.Outputs, targets: len(c.Targets)},
		pool:   newPool(plan, learns, loss{weights: classWeights, targets: c.Targets, huber: c.Huber}), optimizer: newOptimizer(plan, learns),
		gradient: scratch.Aligned[float32](nil, plan.Len),
	}
	t.steps = (source.Len-1)/t.BatchSize + 1
	t.fingerprint, err = t.settings()
	return t, err
}

func (t *trainer) export(vector []float32) nn.Weights {
	w := nn.Weights{}
	for _, a := range t.plan.Arrays() {
		w[a.Name] = nn.Array{Shape: a.Dims, Values: a.Export(vector)}
	}
	return w
}

func (t *trainer) run(ctx context.Context) error {
	t.plan.Load(t.weights, true)
	total := int(min(int64(t.Epochs)*int64(t.steps), math.MaxInt))
	for t.Closed < int64(t.Epochs) {
		if t.Patience > 0 && t.Stale >= int64(t.Patience) {
			t.Progress.Report(total, total)
			break
		}
		order := forOrder.rand(t.Seed, t.Closed).Perm(t.source.Len)
		for i := int(t.Steps - t.Closed*int64(t.steps)); i < t.steps; i++ {
			if err := t.step(ctx, order[share(len(order), i, t.steps):share(len(order), i+1, t.steps)]); err != nil {
				return err
			}
			t.Progress.Report(int(min(t.Steps, int64(total))), total)
			if t.SaveEvery > 0 && t.Steps%int64(t.SaveEvery) == 0 && i < t.steps-1 {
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

// step learns from some items. It leaves the state as it was if it is cancelled.
func (t *trainer) step(ctx context.Context, items []int) error {
	b, err := t.loader.draw(ctx, t.source, items, forTraining.seed(t.Seed, t.Closed))
	if err != nil {
		return err
	}
	result, err := t.pool.learn(ctx, t.gradient, b, forDropout.seed(t.Seed, t.Steps))
	if err != nil {
		return err
	}
	if !numeric.Finite(result.Loss) {
		return t.backOff()
	}
	norm := t.optimizer.norm(t.gradient)
	if !numeric.Finite(norm) {
		return t.diverged("gradient")
	}
	t.Tally.add(result)
	t.optimizer.step(&t.Config, &t.state, t.gradient, norm, t.learningRate(t.Steps, t.Closed))
	t.plan.Load(t.weights, true)
	return nil
}

// backOff undoes the step after which the loss is not finite.
func (t *trainer) backOff() error {
	t.weights = t.previous
	return t.diverged("loss")
}

func (t *trainer) diverged(what string) error {
	return fmt.Errorf("%w: the %s is not finite after %d steps; lower LearningRate, set ClipNorm or scale the input",
		ErrDiverged, what, t.Steps)
}

func (t *trainer) evaluate(ctx context.Context, s Source) (Score, error) {
	var total tally
	err := t.loader.each(ctx, s, t.BatchSize, forValidation.seed(t.Seed, 0), func(b batch) error {
		result, err := t.pool.evaluate(ctx, b)
		total.add(result)
		return err
	})
	if err == nil && !numeric.Finite(total.Loss) {
		err = t.backOff()
	}
	return total.score(), err
}

func (t *trainer) closeEpoch(ctx context.Context) (err error) {
	e := Epoch{Number: int(t.Closed) + 1, LearningRate: t.learningRate(t.Steps-1, t.Closed), Training: t.Tally.score()}
	if t.validates() {
		if e.Validation, err = t.evaluate(ctx, t.Validation); err != nil {
			return fmt.Errorf("validation: %w", err)
		}
	}
	if t.Patience > 0 {
		if t.Stale++; len(t.best) == 0 || e.Validation.Loss < t.BestLoss {
			t.best, t.BestLoss, t.Stale = append(t.best[:0], t.weights...), e.Validation.Loss, 0
		}
	}
	t.Closed++
	t.Tally = tally{}
	if t.Report != nil {
		t.Report(e)
	}
	return t.save()
}

func (t *trainer) save() error {
	if t.Save == nil {
		return nil
	}
	if err := t.Save(&Checkpoint{t.fingerprint, t.clone()}); err != nil {
		return fmt.Errorf("train: saving a checkpoint: %w", err)
	}
	return nil
}
