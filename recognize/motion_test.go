package recognize_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/regress"
)

var smallNetwork = regress.TrainerOf(regress.Network{Hidden: []int{24}, Epochs: 30, LearningRate: 0.02}.Train)

// slowMuscles returns two channels, each a muscle whose force swings, with an offset. The
// first target is the force of the first muscle half a second earlier; the second is constant.
func slowMuscles(seed uint64, seconds int, targetRate float64) recognize.MotionRecording {
	force := func(c int, t float64) float64 { return 1 + math.Sin(t*(2+float64(c)*0.7)+float64(seed)) }
	r := recognize.MotionRecording{Signal: testkit.Noise(testkit.Rand(seed), 200*seconds, 2, 200), Targets: emg.Signal{Channels: 2, Rate: targetRate}}
	for i := range r.Signal.Data {
		r.Signal.Data[i] = 500 + r.Signal.Data[i]*math.Exp(2*force(i%2, float64(i/2)/200))
	}
	for i := range int(targetRate) * seconds {
		r.Targets.Data = append(r.Targets.Data, force(0, float64(i)/targetRate-0.5), 7)
	}
	return r
}

func motionR2(t *testing.T, m recognize.Motion, targetRate float64) float64 {
	t.Helper()
	model := storetest.Must(m.Train(t.Context(), []recognize.MotionRecording{slowMuscles(1, 20, targetRate), slowMuscles(2, 20, targetRate)}))
	truth, predicted, err := model.Replay(t.Context(), slowMuscles(3, 20, 200))
	testkit.NoError(t, err)
	s := storetest.Must(regress.Compare(truth[20:], predicted[20:]))
	if len(truth) != 397 || s.Outputs[1].RMSE > 1e-9 {
		t.Errorf("got %d outputs, and an error of %v in the constant one", len(truth), s.Outputs[1].RMSE)
	}
	return s.R2
}

func TestMotionRemembersAndTakesTargetsAtAnyRate(t *testing.T) {
	m := recognize.Motion{Memory: 1500 * time.Millisecond, Regressor: smallNetwork}
	for _, rate := range []float64{7, 200, 1111} {
		if r2 := motionR2(t, m, rate); r2 < 0.93 {
			t.Errorf("targets at %v Hz give an R² of %v", rate, r2)
		}
	}
	if m.Memory = -1; motionR2(t, m, 200) > 0.6 {
		t.Error("it predicts a delayed target without a memory")
	}
}

func TestMotionExamplesHaveTheTargetsAtEachWindowsEnd(t *testing.T) {
	// The target is the time, at 8 Hz. Its sample at 0.5 s is missing.
	r := recognize.MotionRecording{
		Signal:  testkit.Noise(testkit.Rand(1), 100, 1, 100),
		Targets: emg.Signal{Data: []float64{0, 0.125, 0.25, 0.375, math.NaN(), 0.625, 0.75, 0.875}, Channels: 1, Rate: 8},
	}
	set, origins, err := recognize.Motion{Stride: 100 * time.Millisecond, Memory: 2 * time.Second}.Examples(t.Context(), []recognize.MotionRecording{r, r})
	testkit.NoError(t, err)
	want := []float64{0.19, 0.29, 0.69, 0.79, 0.875, 0.875}
	testkit.AllNear(t, "targets", slices.Concat(set.Targets...), slices.Concat(want, want), 1e-9, 0)
	if !slices.Equal(origins[5:7], []int{0, 1}) || len(set.Vectors[0]) != 3 { // time constants of 20, 8 and 3.2 strides
		t.Errorf("got the origins %v, and %d features", origins, len(set.Vectors[0]))
	}
}

func TestMotionStreamsAndSaves(t *testing.T) {
	r := slowMuscles(1, 2, 50)
	m := recognize.Motion{
		Outputs: []string{"wrist", "grip"}, Filters: []recognize.Filter{filter.Resampler{Rate: 100}},
		Regressor: regress.TrainerOf(regress.Ridge{}.Train), Post: []recognize.Smoother{postproc.Clamp{High: []float64{2, 6}}},
	}
	model := storetest.Must(m.Train(t.Context(), []recognize.MotionRecording{r}))
	vectors := testkit.AnyBlockSize(t, model.Stage(), r.Signal)
	if v := vectors[1]; v.Span != (emg.Span{Start: 10, End: 50}) || v.Values[1] != 6 || model.Stride() != 50*time.Millisecond || !slices.Equal(model.Outputs(), m.Outputs) {
		t.Errorf("got %v, a stride of %v and the names %q", v, model.Stride(), model.Outputs())
	}
	testkit.NoAllocs(t, model.Stage(), slices.Collect(r.Signal.Blocks(10))...)
	_, err := emg.Collect(model.Stage(), emg.Signal{Data: r.Signal.Data, Channels: 2, Rate: 100})
	testkit.IsError(t, err, emg.ErrRate)
	storetest.Check(t, "motion", model, func(m *recognize.MotionModel) ([]float64, error) {
		_, predicted, err := m.Replay(t.Context(), slowMuscles(2, 1, 50))
		return slices.Concat(predicted...), err
	})
	testkit.ZeroMethods[recognize.MotionModel](t)
}

func TestMotionIsCausal(t *testing.T) {
	r := slowMuscles(1, 3, 50)
	model := storetest.Must(recognize.Motion{Regressor: smallNetwork}.Train(t.Context(), []recognize.MotionRecording{r}))
	var early []emg.Vector
	testkit.NoError(t, model.Stage().Process(r.Signal.Slice(0, 100), func(v emg.Vector) error {
		early = append(early, v.Clone())
		return nil
	}))
	if whole := storetest.Must(emg.Collect(model.Stage(), r.Signal)); len(early) != 7 || !reflect.DeepEqual(early, whole[:7]) {
		t.Errorf("half a second gives %v, but the whole begins with %v", early, whole[:7])
	}
	testkit.NoAllocs(t, model.Stage(), slices.Collect(r.Signal.Blocks(10))...)
}

func TestMotionErrors(t *testing.T) {
	type recording = recognize.MotionRecording
	noModel := func(context.Context, regress.Set) (regress.Regressor, error) { return nil, nil }
	for _, c := range []struct {
		motion recognize.Motion
		spoil  func(*recording)
		cause  error
		phrase string
	}{
		{spoil: func(r *recording) { r.Targets = emg.Signal{} }, cause: emg.ErrEmpty, phrase: "no targets"},
		{spoil: func(r *recording) { r.Targets = r.Targets.Slice(0, 90) }, cause: emg.ErrLength, phrase: "lasts 2s and its targets 1.8s"},
		{spoil: func(r *recording) { r.Targets.Rate = 0 }, cause: emg.ErrRate, phrase: "targets"},
		{spoil: func(r *recording) { r.Targets.Data[5] = math.Inf(1) }, cause: emg.ErrNonFinite, phrase: "target 1 is +Inf at sample 2"},
		{spoil: func(r *recording) {
			for i := range r.Targets.Len() {
				r.Targets.Sample(i)[1] = math.NaN()
			}
		}, cause: emg.ErrEmpty, phrase: "target 1 is missing throughout"},
		{spoil: func(r *recording) { r.Signal.Data[5] = math.NaN() }, cause: emg.ErrNonFinite, phrase: "sample 2"},
		{spoil: func(r *recording) { r.Signal = emg.Signal{} }, cause: emg.ErrEmpty, phrase: "no samples"},
		{spoil: func(r *recording) { clear(r.Signal.Data) }, cause: emg.ErrEmpty, phrase: "flat"},
		{motion: recognize.Motion{Window: time.Minute}, cause: emg.ErrTooShort, phrase: "window"},
		{motion: recognize.Motion{Stride: -1}, cause: emg.ErrConfig, phrase: "negative"},
		{motion: recognize.Motion{Outputs: []string{"one"}}, cause: emg.ErrLength, phrase: "1 names for 2"},
		{motion: recognize.Motion{Features: feature.Set{nil}}, cause: emg.ErrConfig, phrase: "nil"},
		{motion: recognize.Motion{Regressor: noModel}, cause: emg.ErrConfig, phrase: "nil"},
		{motion: recognize.Motion{Post: []recognize.Smoother{postproc.DeadBand{Width: []float64{1, 1, 1}}}}, cause: emg.ErrLength, phrase: "Post"},
	} {
		r := slowMuscles(1, 2, 50)
		if c.spoil != nil {
			c.spoil(&r)
		}
		_, err := c.motion.Train(t.Context(), []recording{r})
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := recognize.Motion{}.Train(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	other := slowMuscles(1, 2, 50)
	other.Targets.Channels, other.Targets.Rate = 1, 100
	_, err = recognize.Motion{}.Train(t.Context(), []recording{slowMuscles(1, 2, 50), other})
	testkit.IsError(t, err, emg.ErrChannels, "recording 1")
}

// fourMuscles returns a signal of four channels, each of which hears one muscle well and
// the next a little.
func fourMuscles(seed uint64, forces [4]float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(seed), 600, 4, 200)
	for i := range s.Data {
		s.Data[i] = 500 + s.Data[i]*math.Sqrt(1+400*forces[i%4]*forces[i%4]+25*forces[(i+1)%4]*forces[(i+1)%4])
	}
	return s
}

func directionTrials() []emg.Trial {
	trials := []emg.Trial{{Signal: fourMuscles(0, [4]float64{})}}
	for c := range 4 {
		var forces [4]float64
		forces[c] = 1
		trials = append(trials, emg.Trial{Signal: fourMuscles(uint64(c+1), forces), Label: emg.Label(c + 1)})
	}
	return trials
}

func TestMotionDirectionsAreProportionalAndSimultaneous(t *testing.T) {
	directions := map[emg.Label][]float64{1: {1, 0}, 2: {0, 2}, 3: {-1, 0}, 4: {0, -2}}
	model := storetest.Must(recognize.Motion{}.TrainDirections(t.Context(), directionTrials(), directions))
	// The dead band takes a tenth off.
	for forces, want := range map[[4]float64][]float64{
		{}: {0, 0}, {1, 0, 0, 0}: {0.9, 0}, {0, 0, 0.5, 0}: {-0.4, 0}, {0.8, 0, 0, 0.6}: {0.7, -1}, {0, 1.3, 0, 0}: {0, 2},
	} {
		vectors := storetest.Must(emg.Collect(model.Stage(), fourMuscles(9, forces)))
		mean := make([]float64, 2)
		for _, v := range vectors {
			mean[0], mean[1] = mean[0]+v.Values[0]/float64(len(vectors)), mean[1]+v.Values[1]/float64(len(vectors))
		}
		testkit.AllNear(t, "mean outputs", mean, want, 0.15, 0.02)
	}
	each := storetest.Must(recognize.Motion{}.TrainDirections(t.Context(), directionTrials(), nil))
	testkit.AllNear(t, "an output each", storetest.Must(emg.Collect(each.Stage(), fourMuscles(9, [4]float64{0, 0, 1, 0})))[9].Values, []float64{0, 0, 0.9, 0}, 0, 0.2)
}

func TestMotionDirectionErrors(t *testing.T) {
	trials := directionTrials()
	short, weak := slices.Clone(trials), slices.Clone(trials)
	short[2].Active, weak[3].Signal = emg.Span{End: 39}, trials[0].Signal
	for _, c := range []struct {
		trials     []emg.Trial
		directions map[emg.Label][]float64
		cause      error
		phrase     string
	}{
		{nil, nil, emg.ErrEmpty, "rest"},
		{trials[1:], nil, emg.ErrEmpty, "rest"},
		{short, nil, emg.ErrTooShort, "class 2"},
		{weak, nil, emg.ErrLabel, "class 3 is no stronger than rest"},
		{trials[:3], map[emg.Label][]float64{1: {1}}, emg.ErrLabel, "class 2 has no direction"},
		{trials[:2], map[emg.Label][]float64{1: {1}, 2: {-1}}, emg.ErrLabel, "class 2 has a direction"},
		{trials[:3], map[emg.Label][]float64{1: {1}, 2: {0, 1}}, emg.ErrLength, "class 2"},
	} {
		_, err := recognize.Motion{}.TrainDirections(t.Context(), c.trials, c.directions)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := recognize.Motion{Memory: time.Second}.TrainDirections(t.Context(), trials, nil)
	testkit.IsError(t, err, emg.ErrConfig, "Memory")
}
