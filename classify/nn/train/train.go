package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/layer"
)

// ErrDiverged reports a loss or a gradient that is no longer finite. It wraps
// emg.ErrNonFinite.
var ErrDiverged = descent.ErrDiverged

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
		err = t.resume()
	} else {
		err = t.start(ctx)
	}
	if err != nil {
		return nil, err
	}
	weights, err := t.Run(ctx)
	if weights == nil {
		return nil, err
	}
	network, invalid := nn.New(t.config.Architecture, t.config.Outputs, export(t.Plan, weights))
	return network, errors.Join(err, invalid)
}

type trainer struct {
	*descent.Trainer
	config      Config // with its defaults
	fingerprint uint64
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
	t := &trainer{config: c.withDefaults()}
	loss := descent.Loss{Weights: classWeights, Targets: c.Targets, Huber: c.Huber}
	t.Trainer = descent.New(t.settings(), plan, learns, descent.Source(source), c.Outputs, loss, newGraph)
	t.fingerprint, err = t.config.fingerprint(learns, source.Len, classWeights)
	return t, err
}

func (t *trainer) settings() descent.Settings {
	c := t.config
	s := descent.Settings{
		Epochs: c.Epochs, BatchSize: c.BatchSize, Seed: c.Seed,
		SGD: c.Optimizer == SGD, LearningRate: c.LearningRate, Momentum: c.Momentum, Decay: c.Decay,
		DropEvery: c.DropEvery, DropFactor: c.DropFactor, ClipNorm: c.ClipNorm, L2: c.L2,
		Glorot: c.Init == GlorotUniform || c.Init == GlorotNormal, Normal: c.Init == HeNormal || c.Init == GlorotNormal,
		Validation: descent.Source(c.Validation), Patience: c.Patience, SaveEvery: c.SaveEvery, Progress: c.Progress,
	}
	if c.Save != nil {
		s.Save = func(state descent.State) error { return c.Save(&Checkpoint{t.fingerprint, state}) }
	}
	if c.Report != nil {
		s.Report = func(e descent.Epoch) {
			c.Report(Epoch{e.Number, e.LearningRate, Score(e.Training), Score(e.Validation)})
		}
	}
	return s
}

func export(plan *layer.Plan, vector []float32) nn.Weights {
	w := nn.Weights{}
	for _, a := range plan.Arrays() {
		w[a.Name] = nn.Array{Shape: a.Dims, Values: a.Export(vector)}
	}
	return w
}
