package recognize

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize/internal/levels"
)

const (
	adaptDraws = 1200 // windows that the last layer is refitted on
	// adaptDoubt is the least probability that a window counts with when a turn is
	// sought, so that one gesture made in an odd way cannot outweigh the others.
	adaptDoubt = 0.01
)

var adaptVariation = levels.Variation{Gain: 0.2, ChannelGain: 0.1, Turn: 0.15, Pace: 0.2, Contrast: 0.1}

// Adapt returns the model for one wearer, given a trial or more of each gesture,
// with rest around it. A gesture without an Active span is taken to be its trial's
// strongest burst. Trials of rest may be added.
//
// It finds how far the armband is turned, to half an electrode, and refits the
// network's last layer, which must be an nn.Dense. It needs no Gorgonia, and keeps
// no reference to the trials. When there are more trials, give them all to the
// model that was not adapted.
func (m *GeneralModel) Adapt(ctx context.Context, trials []emg.Trial) (*GeneralModel, error) {
	if !m.trained() {
		return nil, errUntrainedGeneral
	}
	prepared, err := m.prepare(trials)
	if err != nil {
		return nil, err
	}
	refit, err := newRefit(m.network)
	if err != nil {
		return nil, err
	}
	adapted := *m
	if adapted.turn, err = m.bestTurn(ctx, prepared); err != nil {
		return nil, err
	}
	var drawer levels.Drawer
	rng := rand.New(rand.NewPCG(0, 0))
	for i := range max(adaptDraws, len(prepared)) {
		if err := refit.add(drawer.Draw(prepared[i%len(prepared)], adapted.view(), adaptVariation, rng)); err != nil {
			return nil, err
		}
	}
	if adapted.network, err = refit.solve(ctx); err != nil {
		return nil, err
	}
	return &adapted, nil
}

// prepare checks a wearer's trials, and returns their levels.
func (m *GeneralModel) prepare(trials []emg.Trial) ([]levels.Trial, error) {
	prepared, known := make([]levels.Trial, len(trials)), m.network.Labels()
	for i, trial := range trials {
		var err error
		if prepared[i], err = levels.Measure(trial, m.format); err != nil {
			return nil, fmt.Errorf("trial %d: %w", i, err)
		}
		if !slices.Contains(known, trial.Label) {
			return nil, fmt.Errorf("trial %d: %w: the model was not trained on %s; Personal learns new gestures", i, emg.ErrLabel, m.preset.Classes.Name(trial.Label))
		}
		prepared[i].Prepare(m.floor)
	}
	given := labelsOf(trials)
	for _, label := range known[1:] {
		if !slices.Contains(given, label) {
			return nil, fmt.Errorf("%w: class %s has no trial; record one of each gesture", emg.ErrEmpty, m.preset.Classes.Name(label))
		}
	}
	return prepared, nil
}

// bestTurn returns the turn under which the gestures are likeliest.
func (m *GeneralModel) bestTurn(ctx context.Context, trials []levels.Trial) (float64, error) {
	best, most, n := 0.0, math.Inf(-1), m.format.Channels
	for halves := 1 - n; halves <= n; halves++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		turn := float64(halves) / 2
		fit, err := m.likelihood(trials, turn)
		if err != nil {
			return 0, err
		}
		// A turn must earn its place: most wearers put the band on as they were told.
		if fit -= adaptTurnCost * min(math.Abs(turn), 1); fit > most {
			best, most = turn, fit
		}
	}
	return best, nil
}

const adaptTurnCost = 1.0

// likelihood returns the logarithm of the probability of the gestures' labels. That
// of each is a mean over windows at its quarters.
func (m *GeneralModel) likelihood(trials []levels.Trial, turn float64) (sum float64, err error) {
	var input, scores []float64
	view := levels.View{Frames: m.preset.frames(), Turn: turn}
	for _, t := range trials {
		if t.Label == emg.Rest {
			continue
		}
		mean := 0.0
		for _, part := range []float64{0.25, 0.5, 0.75} {
			view.Middle = t.Start + part*(t.End-t.Start)
			input = view.Input(input, t.Series)
			if scores, err = m.network.Scores(scores, input); err != nil {
				return 0, err
			}
			mean += scores[slices.Index(m.network.Labels(), t.Label)] / 3
		}
		sum += math.Log(mean + adaptDoubt)
	}
	return sum, nil
}
