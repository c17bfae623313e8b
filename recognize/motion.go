package recognize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/regress"
)

// Motion configures continuous control: for each window it predicts a vector, such as
// the angles of some joints or a velocity, from that window and those before it.
//
// [Motion.Train] learns from recordings with measured targets, and
// [Motion.TrainDirections] from plain trials of each direction.
type Motion struct {
	// Outputs names the outputs. It may be nil.
	Outputs []string
	// Filters condition the signal, in training as in use.
	Filters []Filter

	// Window is what each feature vector is drawn from; 0 means 200 ms.
	Window time.Duration
	// Stride is the time from one output to the next; 0 means 50 ms.
	Stride time.Duration
	// Features describes a window of raw sEMG; nil means a feature.LogEnvelope whose
	// floor is twice the quiet level of the training signal.
	Features feature.Set
	// Memory is the longest time constant of the feature.History that the regressor
	// sees. The others fall from it by factors of 2.5, to no less than two strides.
	// 0 means 10 s for Train and none for TrainDirections, and a negative value none.
	//
	// A long memory also learns which movements follow which. Where they will come in
	// another order than in training, set it to about 1.5 s.
	Memory time.Duration

	// Regressor learns from the result; nil means a regress.Network.
	Regressor regress.Trainer
	// Post conditions the outputs, as postproc.Smoothing, DeadBand and Clamp do. Nil
	// means nothing for Train, and those three for TrainDirections.
	Post []Smoother
}

// Validate reports a field or a part that is out of range, whatever the recordings.
func (m Motion) Validate() error {
	if len(m.Features) > 0 {
		if err := m.Features.Validate(); err != nil {
			return err
		}
	}
	return cmp.Or(m.hudgins().Validate(), validateParts("filter", m.Filters...), validateParts("post-processor", m.Post...))
}

// Train learns to predict the targets at the end of each window. It plays the
// recordings one after another, so give them in the order that they were made. The model
// keeps no reference to them.
func (m Motion) Train(ctx context.Context, recordings []MotionRecording) (*MotionModel, error) {
	model, set, _, err := m.examples(ctx, recordings)
	if err != nil {
		return nil, err
	}
	return m.fit(ctx, model, set)
}

// Examples returns what Train gives its regressor, to cross-validate. Example i is from
// recording origins[i].
func (m Motion) Examples(ctx context.Context, recordings []MotionRecording) (set regress.Set, origins []int, err error) {
	_, set, origins, err = m.examples(ctx, recordings)
	return set, origins, err
}

func (m Motion) examples(ctx context.Context, recordings []MotionRecording) (_ *MotionModel, set regress.Set, origins []int, _ error) {
	if len(recordings) == 0 {
		return nil, set, nil, fmt.Errorf("%w: no recordings", emg.ErrEmpty)
	}
	trials, outputs := make([]emg.Trial, len(recordings)), recordings[0].Targets.Channels
	for i, r := range recordings {
		if err := r.validate(outputs); err != nil {
			return nil, set, nil, fmt.Errorf("recording %d: %w", i, err)
		}
		trials[i].Signal = r.Signal
	}
	m.Memory = cmp.Or(m.Memory, 10*time.Second)
	model, windows, err := m.frontEnd(ctx, trials, outputs)
	if err != nil {
		return nil, set, nil, err
	}
	all := slices.Concat(windows...)
	vectors, err := model.extract(ctx, len(all), func(i int) emg.Signal { return all[i].Signal })
	if err == nil {
		vectors, err = model.history.Apply(vectors)
	}
	if err != nil {
		return nil, set, nil, err
	}
	for i, r := range recordings {
		for _, w := range windows[i] {
			if targets, ok := r.targetsAt(float64(w.Span().End-1) / w.Rate); ok {
				set.Vectors, set.Targets, origins = append(set.Vectors, vectors[0]), append(set.Targets, targets), append(origins, i)
			}
			vectors = vectors[1:]
		}
	}
	if set.Len() == 0 {
		return nil, set, nil, errNoTargets(recordings)
	}
	return model, set, origins, nil
}

func (m Motion) hudgins() Hudgins {
	return Hudgins{Window: m.Window, Stride: cmp.Or(m.Stride, 50*time.Millisecond)}
}

// frontEnd returns a model that lacks only its regressor, and the windows of each trial's
// filtered Active part.
func (m Motion) frontEnd(ctx context.Context, trials []emg.Trial, outputs int) (*MotionModel, [][]emg.Window, error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if len(m.Outputs) != 0 && len(m.Outputs) != outputs {
		return nil, nil, fmt.Errorf("%w: %d names for %d outputs", emg.ErrLength, len(m.Outputs), outputs)
	}
	model := &MotionModel{
		input:    ChainModel{format: trials[0].Format(), parts: chainParts{filters: slices.Clone(m.Filters)}},
		outputs:  slices.Clone(m.Outputs),
		features: slices.Clone(m.Features), post: slices.Clone(m.Post),
	}
	for i := len(model.outputs); i < outputs; i++ {
		model.outputs = append(model.outputs, fmt.Sprint("output ", i+1))
	}
	filtered, err := model.input.filterTrials(ctx, trials)
	if err != nil {
		return nil, nil, err
	}
	model.rate = filtered[0].Rate
	if model.windows, err = m.hudgins().Sliding(model.rate); err != nil {
		return nil, nil, err
	}
	windows := make([][]emg.Window, len(trials))
	for i, t := range filtered {
		if active := t.ActivePart(); active.Len() >= model.windows.Size {
			if windows[i], err = model.windows.Split(active.Signal); err != nil {
				return nil, nil, err
			}
		}
	}
	all := slices.Concat(windows...)
	if len(all) == 0 {
		return nil, nil, fmt.Errorf("%w: no recording is as long as a window of %d samples", emg.ErrTooShort, model.windows.Size)
	}
	if len(model.features) == 0 {
		quiet, err := quietLevel(all)
		if err != nil {
			return nil, nil, err
		}
		model.features = feature.Set{feature.LogEnvelope{Floor: 2 * quiet}}
	}
	model.history = historyOf(m.Memory.Seconds() * model.rate / float64(model.windows.Stride))
	return model, windows, nil
}

// historyOf returns the averages for a memory of some strides.
func historyOf(memory float64) feature.History {
	constants := []float64{max(memory, 0)}
	for memory /= 2.5; memory >= 2; memory /= 2.5 {
		constants = append(constants, memory)
	}
	slices.Reverse(constants)
	return feature.History{TimeConstants: constants}
}

// quietLevel returns the deviation that a tenth of the channels' windows stay under,
// leaving out those that are flat.
func quietLevel(windows []emg.Window) (float64, error) {
	var levels []float64
	for _, w := range windows {
		_, deviations := channelMoments(w.Signal)
		levels = append(levels, deviations...)
	}
	if levels = slices.DeleteFunc(levels, func(v float64) bool { return v == 0 }); len(levels) == 0 {
		return 0, fmt.Errorf("%w: every channel is flat; check the sensor", emg.ErrEmpty)
	}
	slices.Sort(levels)
	return levels[len(levels)/10], nil
}

// channelMoments returns the mean and the deviation of each channel.
func channelMoments(s emg.Signal) (mean, deviation []float64) {
	return numeric.ColumnMoments(slices.Collect(slices.Chunk(s.Data, s.Channels)))
}

// extract returns the features of n windows.
func (m *MotionModel) extract(ctx context.Context, n int, window func(i int) emg.Signal) ([][]float64, error) {
	vectors := make([][]float64, n)
	return vectors, parallel.For(ctx, n, parallel.Workers(n), nil, func(_, i int) (err error) {
		vectors[i], err = m.features.Extract(nil, window(i))
		return err
	})
}

// fit completes a model.
func (m Motion) fit(ctx context.Context, model *MotionModel, set regress.Set) (_ *MotionModel, err error) {
	if m.Regressor == nil {
		m.Regressor = regress.TrainerOf(regress.Network{Noise: 0.3}.Train)
	}
	if model.regressor, err = m.Regressor(ctx, set); err != nil {
		return nil, err
	}
	if err := model.validate(); err != nil {
		return nil, err
	}
	// Parts that do not suit the number of outputs fail here, and not on the stream.
	_, err = emg.Collect(thenEach(regress.Stage(model.regressor), model.post), emg.Vector{Values: set.Vectors[0]})
	if err != nil {
		return nil, fmt.Errorf("the regressor and Post do not give %d outputs: %w", len(model.outputs), err)
	}
	return model, nil
}
