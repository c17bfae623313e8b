package recognize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize/internal/levels"
)

// GeneralModel is a trained [General] recogniser. It is immutable and safe to
// share, and takes signals of the format and the units that it was trained on.
type GeneralModel struct {
	preset  General // with its defaults
	format  emg.Format
	floor   float64
	turn    float64 // of the wearer's armband, in electrodes
	network *nn.Network

	warnings []string
}

var errUntrainedGeneral = fmt.Errorf("%w: the model is not trained; make it with package deep", emg.ErrConfig)

// Format returns the channel count and the rate that the model takes.
func (m *GeneralModel) Format() emg.Format { return cmp.Or(m, new(GeneralModel)).format }

// Classes returns the names that the model was trained with.
func (m *GeneralModel) Classes() emg.Classes {
	return slices.Clone(cmp.Or(m, new(GeneralModel)).preset.Classes)
}

// Network returns the network, whose input is of [General.Shape].
func (m *GeneralModel) Network() *nn.Network { return cmp.Or(m, new(GeneralModel)).network }

// Warnings says what is amiss in the trials that [GeneralModel.Adapt] was given, such
// as a flat channel. They are not saved.
func (m *GeneralModel) Warnings() []string {
	return slices.Clone(cmp.Or(m, new(GeneralModel)).warnings)
}

// Stage returns the stage that emits a decision, rest included, for each 100 ms of
// a stream. A gesture is one unbroken run of them: it is [GeneralModel.Decisions]
// followed by the latch. Between gestures, emg.Unknown takes the place of rest once
// the network has said it Latch.On times in a row.
func (m *GeneralModel) Stage() emg.Stage[emg.Signal, emg.Decision] { return m.Watch(nil) }

// Watch is Stage, and tells report, which may be nil, of each dead, clipped or humming
// channel. Every stage of the model mends those, as filter.Repair and filter.Dehum do.
func (m *GeneralModel) Watch(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Decision] {
	if !m.trained() {
		return m.Decisions()
	}
	var unknown int // decisions in a row, up to On
	count := emg.Tap(func(d emg.Decision) {
		if d.Label != emg.Unknown || d.Span.Start == 0 {
			unknown = 0
		}
		if d.Label == emg.Unknown && unknown < m.preset.Latch.On {
			unknown++
		}
	})
	restore := emg.Map(func(d emg.Decision) (emg.Decision, error) {
		if d.Label == emg.Rest && unknown == m.preset.Latch.On {
			d.Label = emg.Unknown
		}
		return d, nil
	})
	return emg.Then5(m.scores(report), classify.DecideStage(m.Labels(), 0), count, m.preset.Latch.Stage(), restore)
}

// Decisions returns the stage that emits the network's own decision for each 100 ms
// of a stream. That is its span, and the middle of the window that it is drawn
// from: it comes half a window after the middle of its span, or on Flush.
func (m *GeneralModel) Decisions() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(m.ScoreStage(), classify.DecideStage(m.Labels(), 0))
}

// Labels implements [Scorer].
func (m *GeneralModel) Labels() []emg.Label { return m.Network().Labels() }

// ScoreStage implements [Scorer]. It emits the probabilities behind Decisions.
func (m *GeneralModel) ScoreStage() emg.Stage[emg.Signal, emg.Vector] { return m.scores(nil) }

func (m *GeneralModel) scores(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Vector] {
	if !m.trained() {
		return emg.Fail[emg.Signal, emg.Vector](errUntrainedGeneral)
	}
	size := emg.Samples(levels.Frame, m.format.Rate)
	inputs := &generalInputs{floor: m.floor, view: m.view(), size: int64(size), recent: levels.Series{Channels: m.format.Channels}}
	return emg.Then5(m.format.Stage(), levels.Clean(report), emg.Sliding{Size: size}.Stage(), inputs, m.network.ScoreStage())
}

func (m *GeneralModel) view() levels.View {
	return levels.View{Frames: m.preset.frames(), Turn: m.turn}
}

func (m *GeneralModel) trained() bool { return m != nil && m.network != nil }

// generalInputs turns frames into the network's inputs. Its indices count frames.
type generalInputs struct {
	floor float64
	view  levels.View
	size  int64 // samples in a frame

	recent levels.Series // a window at most
	end    int64         // of recent
	input  []float64
}

func (g *generalInputs) Process(frame emg.Window, emit func(emg.Vector) error) error {
	if g.recent.Len() == g.view.Frames {
		g.recent.Values = append(g.recent.Values[:0], g.recent.From(1).Values...)
	}
	g.recent, g.end = g.recent.Append(frame.Signal), frame.Start/g.size+1
	g.recent.From(g.recent.Len() - 1).Compress(g.floor)
	return g.around(g.end-int64(g.view.Frames/2), emit)
}

func (g *generalInputs) Flush(emit func(emg.Vector) error) (err error) {
	for middle := g.end - int64(g.view.Frames/2) + 1; middle < g.end && err == nil; middle++ {
		err = g.around(middle, emit)
	}
	g.recent.Values, g.end = g.recent.Values[:0], 0
	return err
}

// around emits the window with the given middle, if that is the middle of a stride.
func (g *generalInputs) around(middle int64, emit func(emg.Vector) error) error {
	start := middle - generalStride/2
	if start < 0 || start%generalStride != 0 {
		return nil
	}
	g.view.Middle = float64(middle - g.end + int64(g.recent.Len()))
	g.input = g.view.Input(g.input, g.recent)
	return emit(emg.Vector{Values: g.input, Span: emg.Span{Start: start * g.size, End: (start + generalStride) * g.size}})
}
