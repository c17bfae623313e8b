package recognize_test

import (
	"bytes"
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

var chainHighPass = filter.Causal{Spec: filter.HighPass{Cutoff: 20}, Settled: true}

func fullChain() recognize.Chain {
	return recognize.Chain{
		Classes: storetest.Classes,
		Filters: []recognize.Filter{recognize.Monitored(filter.Gaps{}), chainHighPass},
		Window:  150 * time.Millisecond, Stride: 50 * time.Millisecond,
		Features:  feature.Set{feature.MAV, feature.WL},
		Smoothers: []recognize.Smoother{postproc.Smoothing{Size: 2}},
		Post:      []recognize.Postprocessor{postproc.Majority{Size: 3}, postproc.Rejection{MinConfidence: 0.7}},
	}
}

// withOffset returns a copy of s as a sensor gives it whose zero is 500.
func withOffset(s emg.Signal) emg.Signal {
	s = s.Clone()
	for i := range s.Data {
		s.Data[i] += 500
	}
	return s
}

func offsetTrials() []emg.Trial {
	trials := storetest.Trials()
	for i := range trials {
		trials[i].Signal = withOffset(trials[i].Signal)
	}
	return trials
}

func chainGestures(decisions []emg.Decision) (labels []emg.Label) {
	for _, d := range decisions {
		if d.Label.IsGesture() {
			labels = append(labels, d.Label)
		}
	}
	return slices.Compact(labels)
}

func TestChainIsItsPartsJoinedByHand(t *testing.T) {
	c, trials, stream := fullChain(), offsetTrials(), withOffset(storetest.Stream())
	model := storetest.Must(c.Train(t.Context(), trials))

	sliding := emg.Sliding{Size: 30, Stride: 10}
	for i := range trials {
		trials[i].Signal = storetest.Must(chainHighPass.Apply(emg.Signal{}, trials[i].Signal))
	}
	windows, _, err := sliding.SplitTrials(trials)
	testkit.NoError(t, err)
	var set classify.Set
	for _, w := range windows {
		set.Add(storetest.Must(c.Features.Extract(nil, w.Signal)), w.Label)
	}
	lda := storetest.Must(classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}}.Train(t.Context(), set))
	scores := emg.Then5(chainHighPass.Stage(), sliding.Stage(), c.Features.Stage(), classify.ScoreStage(lda), c.Smoothers[0].Stage())
	want := storetest.Must(emg.Collect(emg.Then4(scores, classify.DecideStage(lda.Labels(), 0), c.Post[0].Stage(), c.Post[1].Stage()), stream))

	loaded := storetest.Must(store.Load[recognize.Model](bytes.NewReader(storetest.Bytes(t, model))))
	for _, m := range []recognize.Model{model, loaded} {
		if got := testkit.AnyBlockSize(t, m.Stage(), stream); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if m.Format() != storetest.Format || !slices.Equal(m.Classes(), storetest.Classes) {
			t.Errorf("the model is for %v and %v", m.Format(), m.Classes())
		}
		_, err = emg.Collect(m.Stage(), emg.Signal{Data: stream.Data, Channels: 2, Rate: 1000})
		testkit.IsError(t, err, emg.ErrRate, "1000")
	}
	if got := chainGestures(want); !slices.Equal(got, []emg.Label{1, 2}) {
		t.Errorf("the gestures are %v", got)
	}
	if !reflect.DeepEqual(testkit.AnyBlockSize(t, model.ScoreStage(), stream), storetest.Must(emg.Collect(scores, stream))) {
		t.Error("ScoreStage gives other probabilities")
	}
	testkit.NoAllocs(t, model.Stage(), slices.Collect(stream.Blocks(10))...)

	zero, hudgins := storetest.Must(recognize.Chain{}.Train(t.Context(), trials)), storetest.Must(recognize.Hudgins{}.Train(t.Context(), trials))
	if !slices.Equal(storetest.Must(emg.Collect(zero.Stage(), stream)), storetest.Must(emg.Collect(hudgins.Stage(), stream))) {
		t.Error("the zero Chain does not decide as the zero Hudgins")
	}
}

func TestChainRepairsAndReportsGaps(t *testing.T) {
	trials, stream := storetest.Trials(), storetest.Stream()
	trials[1].Data[401], stream.Data[15] = math.NaN(), math.Inf(1)
	model := storetest.Must(fullChain().Train(t.Context(), trials))
	var faults []filter.Fault
	decisions := storetest.Must(emg.Collect(model.Watch(func(f filter.Fault) { faults = append(faults, f) }), stream))
	if len(faults) == 0 || faults[0].Channel != 1 || faults[0].Span.Start != 7 || !slices.Equal(chainGestures(decisions), []emg.Label{1, 2}) {
		t.Errorf("got the faults %v and the gestures %v", faults, chainGestures(decisions))
	}
}

// leastLikely is a Decider of the caller's own.
type leastLikely struct{}

func (leastLikely) Stage(labels []emg.Label) emg.Stage[emg.Vector, emg.Decision] {
	return emg.Map(func(v emg.Vector) (emg.Decision, error) {
		return emg.Decision{Label: labels[slices.Index(v.Values, slices.Min(v.Values))], Span: v.Span}, nil
	})
}

func TestChainAroundAModel(t *testing.T) {
	trials, stream := storetest.Trials(), storetest.Stream()
	hudgins := storetest.Must(recognize.Hudgins{Classes: storetest.Classes}.Train(t.Context(), trials))
	personal := storetest.Must(recognize.Personal{Classes: storetest.Classes}.Train(t.Context(), trials))

	// Another sensor: five times as fast, with a spare channel and the others swapped.
	fast := storetest.Must(filter.Channels{1, 1, 0}.Apply(emg.Signal{}, storetest.Must(filter.Resampler{Rate: 1000}.Apply(emg.Signal{}, stream))))
	c := recognize.Chain{Filters: []recognize.Filter{filter.Channels{2, 0}, filter.Resampler{Rate: 200}}}
	for _, inner := range []recognize.Model{hudgins, personal} {
		file := storetest.Bytes(t, storetest.Must(c.Around(inner, fast.Format())))
		model := storetest.Must(store.Load[recognize.Model](bytes.NewReader(file)))
		want := storetest.Must(emg.Collect(emg.Then3(c.Filters[0].Stage(), c.Filters[1].Stage(), inner.Stage()), fast))
		for i, d := range want {
			want[i].Span = emg.Span{Start: 5 * d.Span.Start, End: 5 * d.Span.End}
		}
		if got := testkit.AnyBlockSize(t, model.Stage(), fast); len(chainGestures(got)) < 2 || !slices.Equal(got, want) {
			t.Errorf("around a %T got %v, want %v", inner, got, want)
		}
		if model.Format() != fast.Format() || !slices.Equal(model.Classes(), storetest.Classes) {
			t.Errorf("the model is for %v and %v", model.Format(), model.Classes())
		}
	}

	contrary := storetest.Must(recognize.Chain{Decider: leastLikely{}}.Around(hudgins, emg.Format{}))
	usual := storetest.Must(emg.Collect(hudgins.Stage(), stream))
	for i, d := range storetest.Must(emg.Collect(contrary.Stage(), stream)) {
		if d.Label == usual[i].Label || d.Span != usual[i].Span {
			t.Fatalf("the decider gives %v where the model gives %v", d, usual[i])
		}
	}
	storetest.Refused(t, contrary, "leastLikely", "store.Register")

	for _, bad := range []struct {
		chain  recognize.Chain
		model  recognize.Model
		input  emg.Format
		cause  error
		phrase string
	}{
		{recognize.Chain{}, nil, emg.Format{}, emg.ErrConfig, "nil"},
		{recognize.Chain{}, (*recognize.ContinuousModel)(nil), emg.Format{}, emg.ErrConfig, "not trained"},
		{recognize.Chain{}, hudgins, emg.Format{Channels: 2, Rate: 1000}, emg.ErrRate, "Resampler"},
		{recognize.Chain{}, hudgins, emg.Format{Channels: 2}, emg.ErrRate, "0 Hz"},
		{c, hudgins, emg.Format{}, emg.ErrChannels, "no channel 2"},
		{recognize.Chain{Window: time.Second}, hudgins, emg.Format{}, emg.ErrConfig, "use Train"},
		{recognize.Chain{Decider: leastLikely{}}, personal, emg.Format{}, emg.ErrConfig, "no probabilities"},
	} {
		_, err := bad.chain.Around(bad.model, bad.input)
		testkit.IsError(t, err, bad.cause, bad.phrase)
	}
}

func TestChainTrainsAtAnotherRate(t *testing.T) {
	c := recognize.Chain{Filters: []recognize.Filter{filter.Resampler{Rate: 100}}, Features: feature.Set{feature.MAV}}
	decisions := storetest.Must(emg.Collect(storetest.Must(c.Train(t.Context(), storetest.Trials())).Stage(), storetest.Stream()))
	for _, d := range decisions {
		for active, label := range map[emg.Span]emg.Label{{End: 660}: emg.Rest, {Start: 680, End: 820}: 1, {Start: 1680, End: 1820}: 2} {
			if d.Span.Len() != 40 || active.Intersect(d.Span) == d.Span && d.Label != label {
				t.Fatalf("got %v within %v, want %v over 40 samples", d, active, label)
			}
		}
	}
}

func TestChainStrengthIsOfTheFilteredSignal(t *testing.T) {
	plain := storetest.Must(fullChain().Train(t.Context(), offsetTrials()))
	model := storetest.Must(plain.CalibrateStrength(t.Context(), offsetTrials()))
	stream := storetest.Stream()
	_, err := emg.Collect(plain.Commands(), stream)
	testkit.IsError(t, err, emg.ErrConfig, "CalibrateStrength")

	for i := range stream.Data {
		stream.Data[i] *= 0.7
	}
	var held []float64
	for _, c := range testkit.AnyBlockSize(t, model.Commands(), withOffset(stream)) {
		if c.Label == 1 && c.Span.Start >= 680 && c.Span.End <= 820 {
			held = append(held, c.Strength)
		}
	}
	if slices.Sort(held); len(held) < 5 || !testkit.Near(held[len(held)/2], 0.7, 0, 0.15) {
		t.Errorf("a gesture at 0.7 of its force has the strengths %v", held)
	}
	testkit.NoAllocs(t, model.Commands(), slices.Collect(stream.Blocks(10))...)
	storetest.Check(t, "chain", model, func(m *recognize.ChainModel) (numbers []float64, err error) {
		err = emg.Run(m.Commands(), stream.Slice(640, 800), func(c postproc.Command) error {
			numbers = append(numbers, float64(c.Label), c.Confidence, c.Strength, float64(c.Span.End))
			return nil
		})
		return numbers, err
	})
}

func TestChainErrors(t *testing.T) {
	for _, c := range []struct {
		chain  recognize.Chain
		phrase string
	}{
		{recognize.Chain{Filters: []recognize.Filter{nil}}, "filter 0 is nil"},
		{recognize.Chain{Filters: []recognize.Filter{chainHighPass, filter.Causal{}}}, "filter 1"},
		{recognize.Chain{Filters: []recognize.Filter{recognize.Monitored(nil)}}, "monitor 0 is nil"},
		{recognize.Chain{Stride: -1}, "negative"},
		{recognize.Chain{Features: feature.Set{nil}}, "nil"},
		{recognize.Chain{Steps: []classify.Fitter{nil}}, "nil"},
		{recognize.Chain{Smoothers: []recognize.Smoother{postproc.Smoothing{Size: -1}}}, "smoother 0"},
		{recognize.Chain{Post: []recognize.Postprocessor{postproc.Latch{On: -1}}}, "post-processor 0"},
	} {
		testkit.IsError(t, c.chain.Validate(), emg.ErrConfig, c.phrase)
		_, err := c.chain.Train(t.Context(), storetest.Trials())
		testkit.IsError(t, err, emg.ErrConfig, c.phrase)
	}
	_, err := recognize.Chain{Filters: []recognize.Filter{filter.Packets{}}}.Train(t.Context(), storetest.Trials())
	testkit.IsError(t, err, emg.ErrConfig, "keep the time")
	_, err = recognize.Chain{}.Train(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	for cause, spoil := range map[error]func(*emg.Trial){
		emg.ErrRate: func(t *emg.Trial) { t.Rate = 100 }, emg.ErrNonFinite: func(t *emg.Trial) { t.Data[0] = math.NaN() },
		emg.ErrLength: func(t *emg.Trial) { t.Active.End = 501 }, emg.ErrLabel: func(t *emg.Trial) { t.Label = 3 },
		emg.ErrEmpty: func(t *emg.Trial) { t.Data = nil },
	} {
		trials := storetest.Trials()
		spoil(&trials[4])
		_, err = recognize.Chain{Classes: storetest.Classes}.Train(t.Context(), trials)
		testkit.IsError(t, err, cause, "trial 4")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = recognize.Chain{}.Train(ctx, storetest.Trials())
	testkit.IsError(t, err, context.Canceled)
	storetest.Refused(t, new(recognize.ChainModel), "not trained")
}
