package filter_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

// burstingMuscle returns 30 s of EMG of an RMS of 1, four times as strong in every third second.
func burstingMuscle(seed uint64, rate float64) emg.Signal {
	shape := filter.Series{filter.HighPass{Order: 2, Cutoff: 30}, filter.LowPass{Order: 2, Cutoff: min(150, 0.45*rate)}}
	s := storetest.Must(filter.Causal{Spec: shape}.Apply(emg.Signal{}, testkit.Noise(testkit.Rand(seed), int(30*rate), 1, rate)))
	for i := range s.Data {
		if int(float64(i)/rate)%3 == 1 {
			s.Data[i] *= 4
		}
	}
	floats.Scale(math.Sqrt(float64(s.Len()))/floats.Norm(s.Data, 2), s.Data)
	return s
}

// withHeartbeat adds beats of five Gaussian waves, which vary by a tenth in size and
// in interval, at an RMS of size. It also returns their times.
func withHeartbeat(muscle emg.Signal, seed uint64, perMinute, size float64) (emg.Signal, []float64) {
	rng, heart := testkit.Rand(seed), make([]float64, muscle.Len())
	var times []float64
	for at := 0.2; at < 29.9; at += 60 / perMinute * (0.9 + 0.2*rng.Float64()) {
		times = append(times, at)
		gain, pace := 1+0.1*math.Sin(1.5*at), math.Sqrt(60/perMinute)
		for _, wave := range [][3]float64{{-0.18 * pace, 0.025, 0.12}, {-0.025, 0.008, -0.15}, {0, 0.01, 1}, {0.028, 0.009, -0.3}, {0.28 * pace, 0.05, 0.3}} {
			for i := max(0, int((at-0.3)*muscle.Rate)); i < min(len(heart), int((at+0.6)*muscle.Rate)); i++ {
				z := (float64(i)/muscle.Rate - at - wave[0]) / wave[1]
				heart[i] += gain * wave[2] * math.Exp(-z*z/2)
			}
		}
	}
	mixture := muscle.Clone()
	floats.AddScaled(mixture.Data, size*math.Sqrt(float64(len(heart)))/floats.Norm(heart, 2), heart)
	return mixture, times
}

// The docs give what this logs.
func TestHeartbeatRemovalOnAKnownMixture(t *testing.T) {
	for seed, c := range []struct{ rate, perMinute, size, template, highPass float64 }{
		{1000, 70, 1, 0.13, 0.2}, {1000, 70, 3, 0.13, 0.25}, {1000, 130, -1, 0.2, 0.2}, {1000, 45, 0.5, 0.13, 0.2}, {250, 70, 2, 0.13, 0.25},
	} {
		muscle := burstingMuscle(uint64(seed), c.rate)
		mixture, times := withHeartbeat(muscle, uint64(seed), c.perMinute, c.size)
		beats := storetest.Must(filter.Heartbeat{}.Beats(mixture))
		if !slices.EqualFunc(beats, times, func(b int64, at float64) bool { return math.Abs(float64(b)/c.rate-at) < 0.01 }) {
			t.Errorf("%+v: found %d beats of %d, or at other times", c, len(beats), len(times))
		}
		var errs [2]float64
		for i, h := range []filter.Heartbeat{{}, {HighPass: 30}} {
			left := storetest.Must(h.Apply(emg.Signal{}, mixture)).Data
			floats.Sub(left, muscle.Data)
			errs[i] = stat.PopStdDev(left, nil) // a template leaves the offset
		}
		t.Logf("%v Hz, %v a minute, %v times the EMG: errors of %.2f by template and %.2f by high-pass", c.rate, c.perMinute, c.size, errs[0], errs[1])
		if errs[0] > c.template || errs[1] > c.highPass {
			t.Errorf("%+v: the errors are %v", c, errs)
		}
	}
}

func TestHeartbeatsOfOneChannelServeTheOthers(t *testing.T) {
	muscle := burstingMuscle(1, 500)
	faint, _ := withHeartbeat(muscle, 7, 70, -0.4)
	strong, _ := withHeartbeat(burstingMuscle(2, 500), 7, 70, 3)
	floats.AddConst(2000, faint.Data)
	all := storetest.Must(emg.FromChannels([][]float64{faint.Data, make([]float64, faint.Len()), strong.Data}, 500))
	out := storetest.Must(filter.Heartbeat{}.Apply(all, all))
	got := storetest.Must(out.Channel(nil, 0))
	floats.AddConst(-2000, got)
	if e := floats.Distance(got, muscle.Data, 2) / floats.Norm(muscle.Data, 2); e > 0.2 || floats.Norm(storetest.Must(out.Channel(nil, 1)), 1) != 0 {
		t.Errorf("the error is %v of the EMG, from 0.4, or the flat channel has changed", e)
	}
}

func TestEMGWithoutAHeartbeatIsLeftAlone(t *testing.T) {
	for seed := range uint64(12) {
		muscle := burstingMuscle(seed, 500).Slice(0, 100+1200*int(seed))
		if out := storetest.Must(filter.Heartbeat{}.Apply(emg.Signal{}, muscle)); !slices.Equal(out.Data, muscle.Data) {
			t.Errorf("%v of EMG alone is changed", muscle.Duration())
		}
	}
	_, err := filter.Heartbeat{}.Apply(emg.Signal{}, testkit.Noise(testkit.Rand(1), 500, 1, 50))
	testkit.IsError(t, err, emg.ErrRate, "100 Hz")
	_, err = filter.Heartbeat{HighPass: -1}.Apply(emg.Signal{}, burstingMuscle(1, 500))
	testkit.IsError(t, err, emg.ErrConfig)
	testkit.IsError(t, filter.Heartbeat{HighPass: -1}.Validate(), emg.ErrConfig)
}
