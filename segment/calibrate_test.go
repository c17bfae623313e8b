package segment_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// squareWave has 1 s of amplitude 1, 1 s of another, and 1 s of 1 again, on a
// channel beside one that is dead.
func squareWave(label emg.Label, amplitude float64) emg.Trial {
	s := emg.Signal{Channels: 2, Rate: 200}
	for i := range 600 {
		s.Data = append(s.Data, []float64{1, amplitude, 1}[i/200]*float64(1-i%2*2), 0)
	}
	return emg.Trial{Signal: s, Label: label}
}

func TestCalibrateFollowsTheWeakestGesture(t *testing.T) {
	preset := segment.DoubleThreshold{Window: 150 * time.Millisecond}
	trials := []emg.Trial{squareWave(1, 30), squareWave(2, 9), squareWave(2, 11), squareWave(2, 50), squareWave(emg.Rest, 1), squareWave(emg.Unknown, 3)}
	d, err := preset.Calibrate(trials)
	testkit.NoError(t, err)

	// The variance of 30 samples is 30/29 at rest, and each channel is blended with
	// a tenth of the mean of the two.
	peak := 11 / math.Sqrt(0.95*2)
	testkit.AllNear(t, "rest", d.Baseline.Rest, []float64{0.95 * 30 / 29, 0.05 * 30 / 29}, 1e-12, 0)
	testkit.AllNear(t, "thresholds", []float64{d.On, d.Off}, []float64{1 + 0.42*(peak-1), 1 + 0.19*(peak-1)}, 1e-12, 0)

	marked := squareWave(3, 50)
	marked.Active = emg.Span{End: 100}
	if d, err = preset.Calibrate(append(trials, marked)); err != nil || d.On != 1.5 {
		t.Errorf("with a gesture that is marked at rest, On is %v, %v; want the least, 1.5", d.On, err)
	}
}

func TestCalibrateErrors(t *testing.T) {
	good, flat, slow := squareWave(1, 9), squareWave(1, 9), squareWave(1, 9)
	clear(flat.Data)
	slow.Rate = 100
	failure := func(d segment.DoubleThreshold, trials ...emg.Trial) error {
		_, err := d.Calibrate(slices.Clone(trials))
		return err
	}
	var plain segment.DoubleThreshold
	testkit.IsError(t, failure(plain), emg.ErrEmpty, "no trial of a gesture")
	testkit.IsError(t, failure(plain, squareWave(emg.Rest, 1)), emg.ErrEmpty, "no trial of a gesture")
	testkit.IsError(t, failure(plain, flat), emg.ErrEmpty, "flat")
	testkit.IsError(t, failure(plain, good, slow), emg.ErrRate, "trial 1")
	testkit.IsError(t, failure(segment.DoubleThreshold{TeagerKaiser: true}, good), emg.ErrConfig, "TeagerKaiser")
	testkit.IsError(t, failure(segment.DoubleThreshold{Window: -1}, good), emg.ErrConfig, "Window")
}
