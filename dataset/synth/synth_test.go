package synth_test

import (
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func trials(t *testing.T, p *synth.Person, n int, length time.Duration) []emg.Trial {
	t.Helper()
	got, err := p.Trials(n, length)
	testkit.NoError(t, err)
	return got
}

func rms(s emg.Signal, start, end int64) float64 {
	x := s.Slice(int(start), int(end)).Data
	return floats.Norm(x, 2) / math.Sqrt(float64(len(x)))
}

func TestAnyFormat(t *testing.T) {
	for _, p := range []synth.Person{
		{Rate: 200, Channels: 8, Gestures: 5},
		{Rate: 2, Channels: 1, Gestures: 1},
		{Rate: 100, Channels: 10, Gestures: 52},
		{Rate: 1925.926, Channels: 3, Gestures: 2},
	} {
		got := trials(t, &p, 2, 2*time.Second)
		if len(got) != 2*(p.Gestures+1) || len(p.Classes()) != p.Gestures+1 {
			t.Fatalf("%+v: got %d trials of %d classes", p, len(got), len(p.Classes()))
		}
		for i, trial := range got {
			testkit.NoError(t, trial.Validate())
			testkit.NoError(t, emg.Format{Channels: p.Channels, Rate: p.Rate}.Match(trial.Format()))
			inside := trial.Active.Start > 0 && trial.Active.End < int64(trial.Len()) && !trial.Active.Empty()
			if trial.Label != emg.Label(i/2) || trial.Len() != int(math.Round(2*p.Rate)) || inside != trial.Label.IsGesture() {
				t.Fatalf("%+v: trial %d has label %v, %d samples and the span %v", p, i, trial.Label, trial.Len(), trial.Active)
			}
		}
	}
}

func TestSeeding(t *testing.T) {
	a, twin, other := synth.Person{Seed: 1}, synth.Person{Seed: 1}, synth.Person{Seed: 2}
	first := trials(t, &a, 1, time.Second)
	if !reflect.DeepEqual(first, trials(t, &twin, 1, time.Second)) {
		t.Error("equal people give different trials")
	}
	for name, p := range map[string]*synth.Person{"a second call": &a, "another seed": &other} {
		for i, trial := range trials(t, p, 1, time.Second) {
			if slices.Equal(trial.Data, first[i].Data) {
				t.Errorf("%s repeats trial %d", name, i)
			}
		}
	}
}

// The bounds are around the levels of Myo recordings divided by 128.
func TestLevelsChangeAtTheTrueSpans(t *testing.T) {
	for _, p := range []synth.Person{{}, {Seed: 1}, {Seed: 2, Rate: 2000, Channels: 6}} {
		s, truth, err := p.Stream(1, 2, emg.Rest, 5, 4, 3, 3)
		testkit.NoError(t, err)
		edge := int64(emg.Samples(150*time.Millisecond, s.Rate))
		var labels []emg.Label
		var last int64
		for _, d := range truth {
			labels = append(labels, d.Label)
			from, to := d.Span.Start, d.Span.End
			rest, active := rms(s, last, from), rms(s, from, to)
			if rest < 0.008 || rest > 0.03 || active < 0.08 || active > 0.45 {
				t.Errorf("%+v, %v: RMS %.3f at rest and %.3f in the gesture", p, d.Span, rest, active)
			}
			outside := max(rms(s, from-edge, from), rms(s, to, to+edge))
			inside := min(rms(s, from, from+edge), rms(s, to-edge, to))
			if outside > 1.4*rest || inside < 2*rest {
				t.Errorf("%+v, %v: RMS %.3f just outside and %.3f just inside", p, d.Span, outside, inside)
			}
			if pause := emg.Duration(from-last, s.Rate).Seconds(); pause < 2.5 || (pause >= 5) != (d.Label == 5) {
				t.Errorf("%+v, %v: a pause of %v s", p, d.Span, pause)
			}
			last = to
		}
		if !slices.Equal(labels, []emg.Label{1, 2, 5, 4, 3, 3}) {
			t.Errorf("got gestures %v", labels)
		}
	}
}

func TestSpectrum(t *testing.T) {
	for mains, want := range map[float64]int{0: 50, 60: 60} {
		p := synth.Person{Rate: 2000, Channels: 1, Gestures: 1, Mains: mains}
		const seconds = 10
		x := trials(t, &p, 1, seconds*time.Second)[0].Data
		var power []float64
		for _, c := range fourier.NewFFT(len(x)).Coefficients(nil, x) {
			power = append(power, math.Pow(cmplx.Abs(c), 2))
		}
		if peak := floats.MaxIdx(power); peak != want*seconds {
			t.Errorf("the strongest line is at %v Hz, want %v", float64(peak)/seconds, want)
		}
		if share := floats.Sum(power[20*seconds:450*seconds]) / floats.Sum(power); share < 0.95 {
			t.Errorf("only %.2f of the power is between 20 and 450 Hz", share)
		}
	}
}

// pattern returns the channels' mean absolute values, scaled to length 1.
func pattern(trial emg.Trial) []float64 {
	x := make([]float64, trial.Channels)
	for k, v := range trial.Data {
		x[k%trial.Channels] += math.Abs(v)
	}
	floats.Scale(1/floats.Norm(x, 2), x)
	return x
}

// accuracy scores the nearest neighbour.
func accuracy(train, test []emg.Trial) float64 {
	var patterns [][]float64
	for _, trial := range train {
		patterns = append(patterns, pattern(trial))
	}
	right := 0
	distances := make([]float64, len(train))
	for _, trial := range test {
		x := pattern(trial)
		for i := range patterns {
			distances[i] = floats.Distance(x, patterns[i], 2)
		}
		if train[floats.MinIdx(distances)].Label == trial.Label {
			right++
		}
	}
	return float64(right) / float64(len(test))
}

func TestClassesOverlapAndPeopleDiffer(t *testing.T) {
	const people = 6
	var own, borrowed float64
	for seed := range uint64(people) {
		p, other := synth.Person{Seed: seed}, synth.Person{Seed: seed + people}
		test := trials(t, &p, 10, 2*time.Second)
		own += accuracy(trials(t, &p, 5, 2*time.Second), test) / people
		borrowed += accuracy(trials(t, &other, 5, 2*time.Second), test) / people
	}
	if own < 0.8 || own > 0.98 || borrowed > own-0.05 || borrowed < 0.4 {
		t.Errorf("accuracy %.2f from a person's own trials and %.2f from another's", own, borrowed)
	}
}

func TestBadSettings(t *testing.T) {
	for _, c := range []struct {
		person synth.Person
		cause  error
		phrase string
	}{
		{synth.Person{Rate: -1}, emg.ErrRate, "-1"},
		{synth.Person{Rate: math.NaN()}, emg.ErrRate, "NaN"},
		{synth.Person{Channels: -1}, emg.ErrChannels, "-1"},
		{synth.Person{Gestures: -1}, emg.ErrConfig, "Gestures"},
		{synth.Person{Mains: math.NaN()}, emg.ErrConfig, "Mains"},
		{synth.Person{Rate: 1e12}, emg.ErrConfig, "several calls"},
	} {
		_, err := c.person.Trials(1, time.Second)
		testkit.IsError(t, err, c.cause, c.phrase)
		_, _, err = c.person.Stream(1)
		testkit.IsError(t, err, c.cause, c.phrase)
	}

	var p synth.Person
	_, err := p.Trials(0, time.Second)
	testkit.IsError(t, err, emg.ErrConfig, "0 trials")
	_, err = p.Trials(5, 400) // samples by mistake
	testkit.IsError(t, err, emg.ErrTooShort, "400ns")
	for _, label := range []emg.Label{emg.Unknown, 6} {
		_, _, err = p.Stream(label)
		testkit.IsError(t, err, emg.ErrLabel, "1 to 5")
	}
}
