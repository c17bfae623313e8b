package deep

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// GeneralRecipe trains a recognize.General recogniser on the trials of many people.
// It trains a few small networks apart and joins them into one that averages them.
type GeneralRecipe struct {
	Preset recognize.General
	// Augmentation is joined, unless it is zero, by changes of pace and contrast, noise,
	// a repaired channel, and trials that follow each other.
	Augmentation Augmentation
	Networks     int // 0 means 3
	// Epochs is for each network; 0 means 20. An epoch draws 8 windows for each
	// trial, but at least 1,500 and at most 100,000, which bounds the time.
	Epochs int
	Seed   uint64

	Progress emg.Progress      // counts the steps of all the networks
	Report   func(train.Epoch) // is called after each epoch of each network; may be nil
}

// General returns the recipe for an armband, with a latch of 4 and 3 decisions. If the
// channels are not a ring, set Augmentation.Rotation to 0.
func General() GeneralRecipe {
	return GeneralRecipe{
		Preset:       recognize.General{Latch: postproc.Latch{On: 4, Off: 3}},
		Augmentation: Augmentation{Gain: 0.3, ChannelGain: 0.15, Rotation: 0.4},
	}
}

// QuickGeneral is [General] with a window of 1.2 s and a latch of 3 and 3. It answers
// 0.3 s sooner, about 0.8 s after a gesture begins, and so within 400 ms of the end of
// even a short one. It gives more wrong and repeated commands.
func QuickGeneral() GeneralRecipe {
	r := General()
	r.Preset.Window, r.Preset.Latch.On = 1200*time.Millisecond, 3
	return r
}

// Train learns from trials that each hold one gesture, with rest around it, or rest
// alone. A gesture without an Active span is taken to be its trial's strongest
// burst. Trials of emg.Unknown, of any length, are background: activity that must give
// no gesture. Keep each person's trials together. The model keeps no reference to them.
//
// It is an error if a channel is flat in every trial, or if rest is stronger than the
// gestures.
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
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if trials == nil {
		return nil, fmt.Errorf("%w: the sequence of trials is nil", emg.ErrEmpty)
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
	source := c.source(r.Augmentation)
	for i := range r.Networks {
		member, err := r.config(&c, i).TrainSource(ctx, source)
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
