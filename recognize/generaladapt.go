package recognize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize/internal/levels"
)

const (
	adaptDraws = 1200 // windows that the last layer is refitted on
	// adaptPenalty keeps what the other people taught. It is shared among the trials
	// of a gesture.
	adaptPenalty = 0.3
	// adaptBackground scales the penalty when there is background, which differs more
	// from what the network knows.
	adaptBackground = 0.03
	// adaptDoubt is the probability of a trial's label under which it may be a slip.
	adaptDoubt = 0.01
	// adaptTurnCost is the log-likelihood that a turn of an electrode or more must
	// gain, for most wearers put the band on as they were told.
	adaptTurnCost = 3
)

var adaptVariation = levels.Variation{Gain: 0.2, ChannelGain: 0.1, Turn: 0.15, Pace: 0.2, Contrast: 0.1}

// Adapt returns the model for one wearer, given a trial or more of each gesture,
// with rest around it. A gesture without an Active span is taken to be its trial's
// strongest burst. Trials of rest may be added, and background: trials of emg.Unknown,
// of any length, of what the wearer does that must give no gesture.
//
// It finds how far the armband is turned, to half an electrode, and refits the
// network's last layer, which must be an nn.Dense. It needs no Gorgonia, and keeps
// no reference to the trials. When there are more trials, give them all to the
// model that was not adapted.
//
// A trial whose label has a probability under 1% is passed over as a slip of the
// wearer's, unless another trial of that gesture has too.
func (m *GeneralModel) Adapt(ctx context.Context, trials []emg.Trial) (*GeneralModel, error) {
	if !m.trained() {
		return nil, errUntrainedGeneral
	}
	prepared, err := m.prepare(trials)
	if err != nil {
		return nil, err
	}
	adapted := *m
	adapted.warnings = nil
	for _, fault := range trainingFaults(trials, m.preset.Classes) {
		adapted.warnings = append(adapted.warnings, fault.Error())
	}
	prepared, background := levels.Separate(prepared)
	if adapted.turn, err = m.bestTurn(ctx, prepared); err != nil {
		return nil, err
	}
	if prepared, err = adapted.withoutSlips(prepared); err != nil {
		return nil, err
	}
	if len(prepared) == 0 {
		return nil, fmt.Errorf("%w: the model finds none of the gestures in their trials; check the labels and the units, or record two of each", emg.ErrLabel)
	}
	var (
		drawer levels.Drawer
		set    classify.Set
	)
	rng := rand.New(rand.NewPCG(0, 0))
	for i := range max(adaptDraws, len(prepared)) {
		set.Add(drawer.Draw(prepared[i%len(prepared)], adapted.view(), adaptVariation, rng))
	}
	gestures := slices.DeleteFunc(labelsOf(trials), func(l emg.Label) bool { return !l.IsGesture() })
	refit := nn.Refit{ZeroSum: true, Penalty: adaptPenalty * float64(len(m.gestures())) / float64(len(gestures))}
	if background != nil {
		for range set.Len() {
			set.Add(drawer.DrawBackground(background, adapted.view(), adaptVariation, rng))
		}
		refit.Penalty *= adaptBackground
		if adapted.network, err = withUnknown(m.network); err != nil {
			return nil, err
		}
	}
	if adapted.network, err = refit.Train(ctx, adapted.network, set); err != nil {
		return nil, err
	}
	return &adapted, nil
}

// gestures returns the network's labels without rest and emg.Unknown.
func (m *GeneralModel) gestures() []emg.Label {
	return m.Labels()[slices.Index(m.Labels(), emg.Rest)+1:]
}

// withUnknown returns the network with an output for emg.Unknown. If it had none, that
// starts as a copy of the output for rest.
func withUnknown(network *nn.Network) (*nn.Network, error) {
	a, outputs, w := network.Architecture(), network.Outputs(), network.Weights()
	last := len(a.Layers) - 1
	dense, ok := a.Layers[last].(nn.Dense)
	if !ok || slices.Contains(outputs, emg.Unknown) {
		return network, nil // nn.Refit reports the former
	}
	for _, suffix := range []string{".weight", ".bias"} {
		name := cmp.Or(dense.Name, strconv.Itoa(last)) + suffix
		if array, ok := w[name]; ok {
			width := len(array.Values) / dense.Units
			array.Values = append(array.Values, array.Values[slices.Index(outputs, emg.Rest)*width:][:width]...)
			array.Shape[0]++
			w[name] = array
		}
	}
	dense.Units++
	a.Layers[last] = dense
	return nn.New(a, append(outputs, emg.Unknown), w)
}

// prepare checks a wearer's trials, and returns their levels.
func (m *GeneralModel) prepare(trials []emg.Trial) ([]levels.Trial, error) {
	prepared := make([]levels.Trial, len(trials))
	for i, trial := range trials {
		var err error
		if prepared[i], err = levels.Measure(trial, m.format); err != nil {
			return nil, fmt.Errorf("trial %d: %w", i, err)
		}
		if trial.Label.IsGesture() && !slices.Contains(m.gestures(), trial.Label) {
			return nil, fmt.Errorf("trial %d: %w: the model was not trained on %s; Personal learns new gestures", i, emg.ErrLabel, m.preset.Classes.Name(trial.Label))
		}
		prepared[i].Prepare(m.floor)
	}
	given := labelsOf(trials)
	for _, label := range m.gestures() {
		if !slices.Contains(given, label) {
			return nil, fmt.Errorf("%w: class %s has no trial; record one of each gesture", emg.ErrEmpty, m.preset.Classes.Name(label))
		}
	}
	return prepared, nil
}

// bestTurn returns the turn under which the labels are likeliest. No slip can
// outweigh the other trials.
func (m *GeneralModel) bestTurn(ctx context.Context, trials []levels.Trial) (float64, error) {
	best, most, n := 0.0, math.Inf(-1), m.format.Channels
	for halves := 1 - n; halves <= n; halves++ {
		turn := float64(halves) / 2
		p, err := m.probabilities(trials, turn)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		fit := -adaptTurnCost * min(math.Abs(turn), 1)
		for i := range p {
			fit += math.Log(p[i] + adaptDoubt)
		}
		if fit > most {
			best, most = turn, fit
		}
	}
	return best, nil
}

// withoutSlips leaves out each trial that is the only doubtful one of its gesture.
func (m *GeneralModel) withoutSlips(trials []levels.Trial) (kept []levels.Trial, _ error) {
	p, err := m.probabilities(trials, m.turn)
	if err != nil {
		return nil, err
	}
	doubted := make(map[emg.Label]int)
	for i, t := range trials {
		if p[i] < adaptDoubt {
			doubted[t.Label]++
		}
	}
	for i, t := range trials {
		if p[i] >= adaptDoubt || doubted[t.Label] > 1 {
			kept = append(kept, t)
		}
	}
	return kept, nil
}

// probabilities returns the probability of each trial's label, as a mean over windows at
// the quarters of its gesture. A trial of rest is taken on trust.
func (m *GeneralModel) probabilities(trials []levels.Trial, turn float64) (p []float64, err error) {
	var input, scores []float64
	view := levels.View{Frames: m.preset.frames(), Turn: turn}
	p = make([]float64, len(trials))
	for i, t := range trials {
		if t.Label == emg.Rest {
			p[i] = 1
			continue
		}
		for _, fraction := range []float64{0.25, 0.5, 0.75} {
			view.Middle = t.Start + fraction*(t.End-t.Start)
			input = view.Input(input, t.Series)
			if scores, err = m.network.Scores(scores, input); err != nil {
				return nil, err
			}
			p[i] += scores[slices.Index(m.network.Labels(), t.Label)] / 3
		}
	}
	return p, nil
}
