package deep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// BaronaRecipe trains a recognize.Barona recogniser. A network with an nn.LSTM
// among its layers learns from sequences of windows, and any other from single
// windows, labelled as by epn.Labeler.
type BaronaRecipe struct {
	Preset recognize.Barona
	// Network gives the architecture for the sizes of the data.
	Network func(spectrogram nn.Shape, classes int) nn.Architecture
	// Training has the other settings. Its Architecture is not used.
	Training train.Config
	// EpochSize is the most windows, or sequences, in an epoch; 0 means all. A pool
	// that has more is cut into so many runs of neighbours, which are near copies,
	// and each epoch draws one from each run.
	EpochSize    int
	Augmentation Augmentation
	// Validation, if not nil, is scored after each epoch, without augmentation, and
	// takes the place of Training.Validation. Fill it with other people.
	Validation *epn.Pool
}

// BaronaCNN returns a recipe for the inception network of Barona López and others
// (2024). It departs from theirs, which had 306 people, to learn from a few
// dozen in minutes: its batches and epochs are smaller, and it augments them.
func BaronaCNN() BaronaRecipe {
	return BaronaRecipe{
		Network: recognize.BaronaCNN,
		Training: train.Config{
			Epochs: 12, BatchSize: 32, LearningRate: 0.001, DropEvery: 1, DropFactor: 0.75,
			ClipNorm: 1, L2: 1e-4, Init: train.GlorotUniform,
		},
		EpochSize:    20_000,
		Augmentation: Augmentation{Gain: 0.35, ChannelGain: 0.2, Rotation: 0.55},
	}
}

// BaronaCNNLSTM is [BaronaCNN] for their network with an LSTM. It learns far
// sooner from the blocks of a trained CNN than from random ones: see
// [BaronaRecipe.From].
func BaronaCNNLSTM() BaronaRecipe {
	r := BaronaCNN()
	r.Network, r.EpochSize = recognize.BaronaCNNLSTM, 1000
	r.Training.Epochs, r.Training.BatchSize = 6, 8
	r.Training.LearningRate, r.Training.DropFactor = 0.0002, 0.6
	return r
}

// From returns the recipe that starts with the weights of another network, all
// but those of its last layer, which the presets name "dense".
func (r BaronaRecipe) From(weights nn.Weights) BaronaRecipe {
	r.Training.Start = maps.Clone(weights)
	maps.DeleteFunc(r.Training.Start, func(name string, _ nn.Array) bool { return strings.HasPrefix(name, "dense.") })
	return r
}

// Train learns from trials of rest and of each gesture. A gesture's trial needs
// its Active span. The model keeps no reference to the trials.
func (r BaronaRecipe) Train(ctx context.Context, trials []emg.Trial) (*recognize.BaronaModel, error) {
	if len(trials) == 0 {
		return nil, fmt.Errorf("%w: no training trials", emg.ErrEmpty)
	}
	windows, err := r.Preset.Sliding(trials[0].Rate)
	if err != nil {
		return nil, err
	}
	pool := epn.Labeler{Size: windows.Size, Stride: windows.Stride}.Pool()
	if err := pool.Add(trials); err != nil {
		return nil, err
	}
	return r.TrainPool(ctx, pool)
}

// TrainPool learns from a pool, to which people can be added one at a time. Its
// windows must be those of Preset.Sliding, as are those of a zero pool at 200 Hz.
// With train.ErrDiverged it also returns the last good model.
func (r BaronaRecipe) TrainPool(ctx context.Context, pool *epn.Pool) (*recognize.BaronaModel, error) {
	config, source, format, err := r.prepare(pool)
	if err != nil {
		return nil, err
	}
	network, err := config.TrainSource(ctx, source.source())
	if network == nil {
		return nil, err
	}
	model, invalid := r.Preset.Model(format, network)
	return model, errors.Join(err, invalid)
}

func (r BaronaRecipe) prepare(pool *epn.Pool) (c train.Config, d *drawer, format emg.Format, err error) {
	if err := r.Validate(); err != nil {
		return c, nil, format, err
	}
	format, classes, err := survey(pool, r.Preset)
	if err != nil {
		return c, nil, format, err
	}
	shape, err := r.Preset.Shape(format)
	if err != nil {
		return c, nil, format, err
	}
	if c = r.Training; c.Outputs == nil {
		c.Outputs = classes
	}
	// A checkpoint knows its data only by the size of an epoch, which EpochSize hides.
	// Through the seed it still refuses a pool of another size.
	c.Seed += uint64(pool.Windows()) << 32
	c.Architecture = r.Network(shape, len(c.Outputs))
	recurrent := slices.ContainsFunc(c.Architecture.Layers, func(l nn.Layer) bool { _, ok := l.(nn.LSTM); return ok })
	if r.Validation != nil {
		if _, _, err := survey(r.Validation, r.Preset); err != nil {
			return c, nil, format, fmt.Errorf("%w, in Validation", err)
		}
		c.Validation = (&drawer{pool: r.Validation, preset: r.Preset, format: format, sequences: recurrent}).source()
	}
	return c, &drawer{pool: pool, preset: r.Preset, format: format, sequences: recurrent, limit: r.EpochSize, augmentation: r.Augmentation}, format, nil
}
