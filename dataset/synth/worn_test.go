package synth_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func deviations(s emg.Signal) []float64 {
	out := make([]float64, s.Channels)
	for c := range out {
		x, _ := s.Channel(nil, c)
		out[c] = stat.StdDev(x, nil)
	}
	return out
}

// heldPattern returns the mean level of each channel in the first posture.
func heldPattern(t *testing.T, p synth.Person) []float64 {
	t.Helper()
	trials, err := p.Postures(6, 3*time.Second)
	testkit.NoError(t, err)
	sum := make([]float64, 8)
	for _, trial := range trials[6:12] {
		floats.AddScaled(sum, 1.0/6, deviations(trial.Slice(400, 900)))
	}
	return sum
}

func TestPosturesLagTheirCue(t *testing.T) {
	trials, err := new(synth.Person).Postures(1, 3*time.Second)
	testkit.NoError(t, err)
	rest := floats.Sum(deviations(trials[0].Signal))
	for _, trial := range trials[1:] {
		level := func(from, to int) float64 { return floats.Sum(deviations(trial.Slice(from, to))) / rest }
		if trial.Active != (emg.Span{Start: 300, End: 900}) || level(300, 340) > 1.3 || level(420, 900) < 3 || level(900, 940) < 3 || level(1020, 1200) > 1.3 {
			t.Errorf("%v: span %v, levels %v", trial.Label, trial.Active, []float64{level(300, 340), level(420, 900), level(900, 940), level(1020, 1200)})
		}
	}
}

func TestTheBandIsPutOnAgain(t *testing.T) {
	first := heldPattern(t, synth.Person{})
	turned, flipped := slices.Concat(first[5:], first[:5]), slices.Clone(first)
	slices.Reverse(flipped)
	for _, c := range []struct {
		person synth.Person
		want   []float64
	}{{synth.Person{Turn: 3}, turned}, {synth.Person{UpsideDown: true}, flipped}, {synth.Person{Day: 1}, first}} {
		got := heldPattern(t, c.person)
		if r := stat.Correlation(got, c.want, nil); r < 0.75 || floats.EqualApprox(got, first, 0.01) {
			t.Errorf("%+v: %v, want about %v", c.person, got, c.want)
		}
	}
	if half := floats.Sum(heldPattern(t, synth.Person{Effort: 0.5})) / floats.Sum(first); !testkit.Near(half, 0.5, 0.15, 0) {
		t.Errorf("half the effort gives %v of the level", half)
	}
}

func TestFaultsAreAsStated(t *testing.T) {
	in := testkit.Noise(testkit.Rand(1), 12000, 3, 200)
	out, err := synth.Faults{Gain: 2, Noise: 3, Hum: 6, Clipped: []int{1}, Dead: []int{2}, Span: emg.Span{Start: 1000, End: 11000}}.Apply(emg.Signal{}, in)
	testkit.NoError(t, err)
	got := deviations(out.Slice(1000, 11000))
	if !testkit.Near(got[0], math.Sqrt(4+9+36), 0.02, 0) || got[1] < 3 || got[2] != 0 {
		t.Errorf("deviations %v", got)
	}
	if !slices.Equal(out.Data[:3000], in.Data[:3000]) || !slices.Equal(out.Data[33000:], in.Data[33000:]) {
		t.Error("samples outside the span changed")
	}
	_, err = synth.Faults{Dead: []int{3}}.Apply(emg.Signal{}, in)
	testkit.IsError(t, err, emg.ErrChannels, "channel 3")
	_, err = synth.Faults{Noise: -1}.Apply(emg.Signal{}, in)
	testkit.IsError(t, err, emg.ErrConfig)
}

func TestHugeCountsAreRefusedAtOnce(t *testing.T) {
	for _, p := range []*synth.Person{nil, {Gestures: 1 << 30}, {Channels: 1 << 30}, {Turn: math.Inf(1)}, {Effort: -1}} {
		_, _, err := p.Stream(1)
		testkit.IsError(t, err, emg.ErrConfig)
		_, err = p.Postures(1, time.Second)
		testkit.IsError(t, err, emg.ErrConfig)
		if p.Classes() != nil {
			t.Errorf("%+v has classes", p)
		}
	}
	_, err := (&synth.Person{Channels: 1}).Trials(1<<22, 20*time.Millisecond)
	testkit.IsError(t, err, emg.ErrConfig, "trials")
}
