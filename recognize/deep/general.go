package deep

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/internal/levels"
)

// GeneralRecipe trains a recognize.General recogniser on the trials of many people.
// It trains a few small networks apart and joins them into one that averages them.
type GeneralRecipe struct {
	Preset recognize.General
	// Augmentation is joined by changes of pace and of contrast, unless it is zero.
	Augmentation Augmentation
	Networks     int // 0 means 3
	// Epochs is for each network; 0 means 20. An epoch draws 8 windows for each
	// trial, but at least 1,500 and at most 100,000, which bounds the time.
	Epochs int
	Seed   uint64

	Progress emg.Progress      // counts the steps of all the networks
	Report   func(train.Epoch) // is called after each epoch of each network; may be nil
}

// General returns the recipe for an armband. If the channels are not a ring, set
// Augmentation.Rotation to 0.
func General() GeneralRecipe {
	return GeneralRecipe{Augmentation: Augmentation{Gain: 0.3, ChannelGain: 0.15, Rotation: 0.4}}
}

// Train learns from trials that each hold one gesture, with rest around it, or rest
// alone. A gesture without an Active span is taken to be its trial's strongest
// burst. The model keeps no reference to the trials.
func (r GeneralRecipe) Train(ctx context.Context, trials []emg.Trial) (*recognize.GeneralModel, error) {
	return r.TrainSeq(ctx, func(yield func(emg.Trial, error) bool) {
		for _, trial := range trials {
			if !yield(trial, nil) {
				return
			}
		}
	})
}

// TrainSeq is Train for more trials than fit in memory. It goes through them once,
// keeps 80 bytes for each second of a channel, and stops at their first error.
func (r GeneralRecipe) TrainSeq(ctx context.Context, trials iter.Seq2[emg.Trial, error]) (*recognize.GeneralModel, error) {
	if r.Networks < 0 || r.Epochs < 0 {
		return nil, fmt.Errorf("%w: %d networks of %d epochs; neither may be negative", emg.ErrConfig, r.Networks, r.Epochs)
	}
	if err := cmp.Or(r.Preset.Validate(), r.Augmentation.validate()); err != nil {
		return nil, err
	}
	r.Networks, r.Epochs = cmp.Or(r.Networks, 3), cmp.Or(r.Epochs, 20)
	c := corpus{preset: r.Preset, labels: []emg.Label{emg.Rest}}
	for trial, err := range trials {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if err := c.add(trial); err != nil {
			return nil, fmt.Errorf("training trial %d: %w", len(c.trials), err)
		}
	}
	if err := c.prepare(); err != nil {
		return nil, err
	}
	var members []*nn.Network
	for i := range r.Networks {
		member, err := r.config(&c, i).TrainSource(ctx, c.source(r.Augmentation))
		if err != nil {
			return nil, err
		}
		members = append(members, member)
	}
	network, err := nn.Average(members...)
	if err != nil {
		return nil, err
	}
	return r.Preset.Model(c.format, c.floor, network)
}

// config returns the training of one of the networks.
func (r GeneralRecipe) config(c *corpus, member int) train.Config {
	const lastRate = 0.04 // as a share of the first
	return train.Config{
		Architecture: generalNetwork(c.shape, len(c.labels), member), Outputs: c.labels,
		Epochs: r.Epochs, Seed: rand.NewPCG(r.Seed, uint64(member)).Uint64(),
		LearningRate: 0.004, DropEvery: 1, DropFactor: math.Pow(lastRate, 1/float64(r.Epochs)), L2: 5e-4,
		Progress: func(done, total int) { r.Progress.Report(member*total+done, r.Networks*total) },
		Report:   r.Report,
	}
}

// A corpus is the training trials, as levels.
type corpus struct {
	preset recognize.General
	format emg.Format
	shape  nn.Shape
	floor  float64
	labels []emg.Label // in order
	trials []levels.Trial
}

func (c *corpus) add(trial emg.Trial) (err error) {
	if len(c.trials) == 0 {
		c.format = trial.Format()
		if c.shape, err = c.preset.Shape(c.format); err != nil {
			return err
		}
	}
	measured, err := levels.Measure(trial, c.format)
	if err != nil {
		return err
	}
	if names := len(c.preset.Classes); names > 0 && int(trial.Label) >= names {
		return fmt.Errorf("%w: Classes has %d names, and none for label %v; its first names rest", emg.ErrLabel, names, trial.Label)
	}
	if at, known := slices.BinarySearch(c.labels, trial.Label); !known {
		c.labels = slices.Insert(c.labels, at, trial.Label)
	}
	c.trials = append(c.trials, measured)
	return nil
}

func (c *corpus) prepare() error {
	if len(c.labels) < 2 {
		return fmt.Errorf("%w: none of the %d training trials is of a gesture; label gestures from 1 up", emg.ErrEmpty, len(c.trials))
	}
	if c.floor = levels.Floor(c.trials); c.floor == 0 {
		return fmt.Errorf("%w: every channel of every training trial is constant", emg.ErrEmpty)
	}
	for i := range c.trials {
		c.trials[i].Prepare(c.floor)
	}
	return nil
}

func (c *corpus) source(a Augmentation) train.Source {
	var variation levels.Variation
	if a != (Augmentation{}) {
		variation = levels.Variation{Gain: a.Gain, ChannelGain: a.ChannelGain, Turn: a.Rotation, Pace: 0.2, Contrast: 0.2}
	}
	var drawers scratch.Pool[levels.Drawer]
	return train.Source{
		Len: min(max(8*len(c.trials), 1500), 100_000),
		Draw: func(_ int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
			d := drawers.Get()
			defer drawers.Put(d)
			return emit(d.Draw(c.trials[rng.IntN(len(c.trials))], levels.View{Frames: c.shape.Width}, variation, rng))
		},
	}
}
