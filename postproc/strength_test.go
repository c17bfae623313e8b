package postproc_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// effort returns 4 s of noise whose mean absolute value is force of the time, from 0 to 1.
func effort(seed uint64, force func(t float64) float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(seed), 800, 8, 200)
	for i := range s.Data {
		s.Data[i] *= force(float64(i/8)/800) * math.Sqrt(math.Pi/2)
	}
	return s
}

func TestStrengthRisesOverAWholeRamp(t *testing.T) {
	for name, force := range map[string]func(float64) float64{
		"up":          func(t float64) float64 { return 20 + 60*t },
		"down":        func(t float64) float64 { return 80 - 60*t },
		"up and down": func(t float64) float64 { return 80 - 120*math.Abs(t-0.5) },
		"trapezoid":   func(t float64) float64 { return min(80, 20+180*t, 200-180*t) },
		"steady":      func(float64) float64 { return 80 },
	} {
		trials := []emg.Trial{{Signal: effort(9, func(float64) float64 { return 2 })}}
		for seed := range uint64(3) {
			trials = append(trials, emg.Trial{Signal: effort(seed, force), Label: 1})
		}
		p, err := postproc.TrainProportional(trials)
		testkit.NoError(t, err)
		tolerance := 0.06
		if name == "steady" {
			tolerance = 0.01
		}
		if !testkit.Near(p.ByGesture[1], 80, tolerance, 0) || !testkit.Near(p.Rest, 2, 0.03, 0) {
			t.Errorf("%s: got %+v, want from 2 to 80", name, p)
		}
	}
}

func gestureOfEach(windows emg.Sliding) emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(windows.Stage(), emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: 1, Span: w.Span()}, nil
	}))
}

func TestStrengthOverAStream(t *testing.T) {
	p := postproc.Proportional{Rest: 0.1, Full: 2}
	in := testkit.Noise(testkit.Rand(1), 5000, 2, 100) // longer than the history
	stage := p.Over(emg.Then(gestureOfEach(emg.Sliding{Size: 20, Stride: 7}), postproc.ModeFilter{}.Stage()))
	commands := testkit.AnyBlockSize(t, stage, in)
	if len(commands) != 712 || commands[0].Strength != 0 {
		t.Fatalf("got %d commands, the first %+v", len(commands), commands[0])
	}
	for _, c := range commands[1:] {
		want := storetest.Must(p.Strength(1, emg.Window{Signal: in}.Cut(c.Span).Signal))
		if !testkit.Near(c.Strength, want, 1e-12, 0) {
			t.Fatalf("got %+v, want a strength of %v", c, want)
		}
	}
	testkit.NoAllocs(t, stage, in.Slice(0, 70))

	long := testkit.AnyBlockSize(t, p.Over(gestureOfEach(emg.Sliding{Size: 4000})), in)
	if want := storetest.Must(p.Strength(1, in.Slice(3000, 4000))); !testkit.Near(long[0].Strength, want, 1e-12, 0) {
		t.Errorf("a long span has the strength %v, want that of its last 10 s, %v", long[0].Strength, want)
	}
	late := emg.Then(gestureOfEach(emg.Sliding{Size: 20}), postproc.NonCausalModeFilter{}.Stage())
	_, err := emg.Collect(p.Over(late), in)
	testkit.IsError(t, err, emg.ErrEmpty, "no recent samples")
	_, err = emg.Collect(p.Over(nil), in)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	_, err = emg.Collect(postproc.Proportional{Rest: 3}.Over(late), in)
	testkit.IsError(t, err, emg.ErrConfig, "must rise")
}

func TestStrengthKeepsItsPlaceAfterErrors(t *testing.T) {
	decide := emg.Then(emg.Format{Channels: 2, Rate: 100}.Stage(), gestureOfEach(emg.Sliding{Size: 2, Stride: 1}))
	stage := postproc.Proportional{Full: 8}.Over(decide)
	var got []float64
	keep := func(c postproc.Command) error {
		got = append(got, c.Strength)
		return nil
	}
	full := errors.New("full")
	testkit.IsError(t, stage.Process(emg.Signal{Data: []float64{1}, Channels: 1, Rate: 100}, keep), emg.ErrChannels)
	testkit.NoError(t, stage.Process(swinging(1), keep))
	testkit.IsError(t, stage.Process(swinging(1e200), keep), emg.ErrNonFinite)
	testkit.NoError(t, stage.Process(swinging(3), keep))
	testkit.IsError(t, stage.Process(swinging(5), func(postproc.Command) error { return full }), full)
	testkit.NoError(t, stage.Process(swinging(7), keep))
	if want := []float64{0.25, 0.75}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
