package deep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
)

// MendesRecipe trains a recognize.Mendes recogniser for one wearer.
type MendesRecipe struct {
	Preset recognize.Mendes
	// KNN chooses the detector segment.KNN. Otherwise it is segment.Variance,
	// trained by segment.Genetic with the seed of Training.
	KNN bool
	// Network gives the architecture for the sizes of the data.
	Network func(window nn.Shape, classes int) nn.Architecture
	// Training has the other settings. Its Architecture is not used, and its
	// Validation takes normalized windows.
	Training train.Config
	// EpochSize is the windows in an epoch; 0 means 4096. Each is cut afresh, at
	// a random place, and all stretches of the trials are equally likely.
	EpochSize    int
	Augmentation Augmentation
}

// Mendes returns a recipe for the system of Mendes, Simão and Neto (2019). The
// network and its training are our design.
func Mendes() MendesRecipe {
	return MendesRecipe{
		Network:      recognize.MendesCNN,
		Training:     train.Config{Epochs: 10, BatchSize: 64, LearningRate: 0.01, DropEvery: 1, DropFactor: 0.75, L2: 1e-4},
		Augmentation: Augmentation{Gain: 0.3, ChannelGain: 0.15},
	}
}

// Train learns from raw trials of rest and of each gesture. Movements that must
// give no command are labelled emg.Unknown, or one of Preset.NonGestures. A trial
// with an Active span is at rest outside it. The model keeps no reference to the
// trials. With train.ErrDiverged it also returns the last good model.
func (r MendesRecipe) Train(ctx context.Context, trials []emg.Trial) (*recognize.MendesModel, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf("%w: no training trials", emg.ErrEmpty)
	}
	format := trials[0].Format()
	shape, err := r.Preset.Shape(format)
	if err != nil {
		return nil, err
	}
	trials, normalizer, err := r.clean(ctx, trials)
	if err != nil {
		return nil, err
	}
	windows, err := newCropper(trials, shape.Width, r.Preset.Classes)
	if err != nil {
		return nil, err
	}
	detector, err := r.trainDetector(ctx, trials, emg.Duration(int64(shape.Width), format.Rate))
	if err != nil {
		return nil, err
	}
	if r.Training.Outputs == nil {
		r.Training.Outputs = windows.classes
	}
	r.Training.Architecture = r.Network(shape, len(r.Training.Outputs))
	network, err := r.Training.TrainSource(ctx, windows.source(cmp.Or(r.EpochSize, 4096), r.Augmentation))
	if network == nil {
		return nil, err
	}
	model, invalid := r.Preset.Model(format, normalizer, detector, network)
	return model, errors.Join(err, invalid)
}

// clean returns copies of the trials, filtered and normalized by those of rest.
func (r MendesRecipe) clean(ctx context.Context, raw []emg.Trial) (trials []emg.Trial, n filter.Normalizer, err error) {
	trials = slices.Clone(raw)
	rest := emg.Signal{Channels: raw[0].Channels, Rate: raw[0].Rate}
	for i, trial := range raw {
		if err = cmp.Or(trial.Validate(), rest.Format().Match(trial.Format())); err == nil {
			trials[i].Signal, err = r.Preset.Filter().Apply(emg.Signal{}, trial.Signal)
		}
		if err != nil {
			return nil, n, fmt.Errorf("training trial %d: %w", i, err)
		}
		if trial.Label == emg.Rest {
			rest.Data = append(rest.Data, trials[i].Data...)
		}
	}
	if rest.Len() == 0 {
		return nil, n, fmt.Errorf("%w: no training trials of rest, by which the signal is normalized", emg.ErrEmpty)
	}
	n, err = filter.FitRest(rest)
	for i := 0; i < len(trials) && err == nil; i++ {
		trials[i].Signal, err = n.Apply(trials[i].Signal, trials[i].Signal)
	}
	return trials, n, cmp.Or(err, ctx.Err())
}

func (r MendesRecipe) trainDetector(ctx context.Context, trials []emg.Trial, window time.Duration) (segment.Detector, error) {
	if r.KNN {
		return segment.KNN{Window: window}.Train(ctx, trials)
	}
	return segment.Genetic{Window: window, Seed: r.Training.Seed}.Train(ctx, trials)
}
