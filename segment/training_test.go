package segment_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// balancedAccuracy is the mean of the shares of rest and of gesture windows that d
// judges rightly, in percent.
func balancedAccuracy(t *testing.T, d segment.Detector, trials []emg.Trial) float64 {
	t.Helper()
	var right, all [2]float64
	stage := d.Stage()
	for _, trial := range trials {
		windows, err := emg.Sliding{Size: 500, Stride: 250}.Split(trial.Signal)
		testkit.NoError(t, err)
		active, err := emg.Collect(stage, windows...)
		testkit.NoError(t, err)
		kind := min(trial.Label, 1)
		right[kind] += float64([...]int{len(windows) - len(active), len(active)}[kind])
		all[kind] += float64(len(windows))
	}
	return 50 * (right[0]/all[0] + right[1]/all[1])
}

// twitchy returns trials that no common threshold can part: channel 0 twitches at
// rest, to more than the gesture that channel 1 shows.
func twitchy(seed uint64) []emg.Trial {
	trials := make([]emg.Trial, 4)
	for n := range trials {
		s := testkit.Noise(testkit.Rand(seed+uint64(n)), 5000, 3, 1000)
		for i := range s.Len() {
			if i%1000 > 600 {
				s.Sample(i)[0] *= 10
			}
			s.Sample(i)[1] *= float64(1 + 2*(n%2))
		}
		trials[n] = emg.Trial{Signal: s, Label: emg.Label(n % 2)}
	}
	return trials
}

func TestTrainingTellsChannelsApart(t *testing.T) {
	steps := 0
	g := segment.Genetic{Window: time.Second / 2, Seed: 7, Progress: func(done, _ int) { steps = done }}
	v, err := g.Train(t.Context(), twitchy(10))
	testkit.NoError(t, err)
	k, err := segment.KNN{}.Train(t.Context(), twitchy(10))
	testkit.NoError(t, err)
	for _, d := range []segment.Detector{v, k} {
		if got := balancedAccuracy(t, d, twitchy(20)); got < 97 {
			t.Errorf("%T: %.1f%% on fresh trials", d, got)
		}
	}
	if again, err := g.Train(t.Context(), twitchy(10)); err != nil || !reflect.DeepEqual(again, v) || steps != 100 {
		t.Errorf("the same seed gave %+v and then %+v, %v, in %d steps", v, again, err, steps)
	}

	// Another sitting has other gains, which a new baseline takes out.
	later := twitchy(30)
	for _, trial := range later {
		for i := range trial.Data {
			trial.Data[i] *= math.Pow(10, float64(i%3))
		}
	}
	v, err = v.Fit(later[0].Signal)
	testkit.NoError(t, err)
	k, err = k.Fit(later[0].Signal)
	testkit.NoError(t, err)
	for _, d := range []segment.Detector{v, k} {
		if got := balancedAccuracy(t, d, later[1:]); got < 97 {
			t.Errorf("%T: %.1f%% in another sitting", d, got)
		}
	}
}

func TestGeneticKeepsMinChannels(t *testing.T) {
	trials := twitchy(10)
	for i := range trials[1].Len() { // now channel 2 shows the gesture too
		trials[1].Sample(i)[2] *= 3
	}
	v, err := segment.Genetic{Detector: segment.Variance{MinChannels: 2}, Window: time.Second / 2}.Train(t.Context(), trials[:2])
	testkit.NoError(t, err)
	if got := balancedAccuracy(t, v, trials[:3]); got < 97 || v.MinChannels != 2 {
		t.Errorf("%.1f%% with %+v", got, v)
	}
}

// Rest is a ninth of the examples, and as much again is labelled as a gesture.
func TestKNNWeighsRestAndActivityTheSame(t *testing.T) {
	quiet := func(seed uint64) emg.Signal { return testkit.Noise(testkit.Rand(seed), 10_250, 3, 1000) }
	trials := []emg.Trial{{Signal: quiet(1)}, {Signal: quiet(2), Label: 1}}
	for i := range uint64(7) {
		loud := quiet(3 + i)
		for j := range loud.Data {
			loud.Data[j] *= 5
		}
		trials = append(trials, emg.Trial{Signal: loud, Label: 1})
	}
	k, err := segment.KNN{}.Train(t.Context(), trials)
	testkit.NoError(t, err)
	fresh, majority := []emg.Trial{{Signal: quiet(20)}, trials[2]}, k
	majority.RestShare = 0.5
	if got, plain := balancedAccuracy(t, k, fresh), balancedAccuracy(t, majority, fresh); k.RestShare != 1.0/9 || got < 95 || plain > 90 {
		t.Errorf("%.1f%% with a RestShare of %v, and %.1f%% by majority", got, k.RestShare, plain)
	}
	k.RestShare = 2
	_, err = k.Spans(nil, quiet(1))
	testkit.IsError(t, err, emg.ErrConfig, "RestShare is 2")
}

func TestTrainingErrors(t *testing.T) {
	check := func(ctx context.Context, trials []emg.Trial, cause error, phrases ...string) {
		t.Helper()
		_, err := segment.Genetic{}.Train(ctx, trials)
		testkit.IsError(t, err, cause, phrases...)
		_, err = segment.KNN{}.Train(ctx, trials)
		testkit.IsError(t, err, cause, phrases...)
	}
	trials := twitchy(1)
	check(t.Context(), nil, emg.ErrEmpty, "no trials")
	check(t.Context(), trials[:1], emg.ErrEmpty, "0 of activity")
	check(t.Context(), trials[1:2], emg.ErrEmpty, "0 examples of rest")
	check(t.Context(), append(trials[:2:2], emg.Trial{Signal: tone(1)}), emg.ErrChannels, "trial 2")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	check(cancelled, trials, context.Canceled)
	_, err := segment.Genetic{Population: 1}.Train(t.Context(), trials)
	testkit.IsError(t, err, emg.ErrConfig, "population of 1")
}

func TestAccuracyOn3DC(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on real recordings")
	}
	people, err := threedc.ReadDir(testkit.Shared(t, "data/3dc"), threedc.Options{})
	testkit.NoError(t, err)
	var means [2]float64
	for _, p := range people {
		for _, trial := range slices.Concat(p.Training, p.Testing) {
			_, err := filter.Causal{Spec: filter.Standard{Mains: 60}, Settled: true}.Apply(trial.Signal, trial.Signal)
			testkit.NoError(t, err)
		}
		v, err := segment.Genetic{Window: time.Second / 2}.Train(t.Context(), p.Training)
		testkit.NoError(t, err)
		k, err := segment.KNN{}.Train(t.Context(), p.Training)
		testkit.NoError(t, err)
		for i, d := range []segment.Detector{v, k} {
			accuracy := balancedAccuracy(t, d, p.Testing)
			means[i] += accuracy / float64(len(people))
			t.Logf("%s, %T: %.1f%%", p.Name, d, accuracy)
		}
	}
	if t.Logf("means: %.1f%%", means); min(means[0], means[1]) < 95 {
		t.Error("a mean is under 95%")
	}
}
