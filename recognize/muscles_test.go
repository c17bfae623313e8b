package recognize_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// threeMuscles returns 10 s on an offset, with hum. The first muscle gives a tone of
// an RMS of size, of 120 Hz from 2 to 4 s and of 110 Hz from 6 to 8 s. The second
// rests, and the third is unplugged.
func threeMuscles(size float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(1), 10_000, 3, 1000)
	for i := range s.Len() {
		at, sample := float64(i)/1000, s.Sample(i)
		hz := map[int]float64{1: 120, 3: 110}[i/2000]
		sample[0] += 2000 + math.Sqrt2*size*math.Sin(2*math.Pi*hz*at) + 2*math.Sin(2*math.Pi*50*at)
		sample[2] = 0.1
	}
	return s
}

func TestMusclesMeasuresARawRecording(t *testing.T) {
	raw := threeMuscles(20)
	r := storetest.Must(recognize.Muscles{}.Measure(raw))
	if !slices.Equal(raw.Data, threeMuscles(20).Data) || r.Clean.Len() != raw.Len() || r.Envelope.Len() != raw.Len() {
		t.Fatal("the recording has changed, or the signals are of another length")
	}
	m := r.Muscles[0]
	if len(m.Bursts) != 2 {
		t.Fatalf("got the bursts %v", m.Bursts)
	}
	testkit.AllNear(t, "bursts", []float64{float64(m.Bursts[0].Start), float64(m.Bursts[0].End), float64(m.Bursts[1].Start), float64(m.Bursts[1].End)},
		[]float64{2000, 4000, 6000, 8000}, 0, 20)
	const rectified, noise = 2 * math.Sqrt2 / math.Pi * 20, 0.9 // the mean size of the tone, and the RMS of the noise in the band
	area := 4*rectified + 6*0.8*noise
	testkit.AllNear(t, "measures",
		[]float64{m.Active.Seconds(), m.RMS, m.IEMG, m.MeanEnvelope, r.Envelope.Sample(3000)[0], m.SNR, m.MedianFrequency, m.Fatigue.Slope},
		[]float64{4, 20 * math.Sqrt(0.4), area, area / 10, rectified, 20 * math.Log10(20/noise), 115, -40.0 / 17}, 0.025, 0)

	if resting := r.Muscles[1]; len(resting.Bursts) > 0 || !math.IsNaN(resting.SNR) || !testkit.Near(resting.RMS, noise, 0.05, 0) {
		t.Errorf("the resting muscle has %+v", resting)
	}
	if flat := r.Muscles[2]; len(flat.Bursts) > 0 || flat.PeakEnvelope != 0 || !math.IsNaN(flat.MedianFrequency) {
		t.Errorf("the unplugged muscle has %+v", flat)
	}
	if short := storetest.Must(recognize.Muscles{}.Measure(raw.Slice(2000, 2500))).Muscles[0]; short.MedianFrequency != 120 || !math.IsNaN(short.Fatigue.Slope) {
		t.Errorf("half a second has %+v", short)
	}
}

func TestMusclesNormalisesByMVC(t *testing.T) {
	two := func(s emg.Signal) emg.Signal { return storetest.Must(filter.Channels{0, 1}.Apply(emg.Signal{}, s)) }
	study := recognize.Muscles{MVC: []emg.Signal{two(threeMuscles(80))}, Envelope: filter.OfflineRMS{}, Heartbeat: &filter.Heartbeat{HighPass: 30}}
	for size, want := range map[float64]float64{80: 1, 20: 0.25} {
		if got := storetest.Must(study.Measure(two(threeMuscles(size)))).Muscles[0].PeakEnvelope; !testkit.Near(got, want, 0.02, 0) {
			t.Errorf("a contraction of %v peaks at %v of the maximum, want %v", size, got, want)
		}
	}
	raw := threeMuscles(20)
	for _, c := range []struct {
		study  recognize.Muscles
		in     emg.Signal
		cause  error
		phrase string
	}{
		{study, raw, emg.ErrChannels, "want 2"},
		{recognize.Muscles{MVC: []emg.Signal{raw}}, raw, emg.ErrEmpty, "channel 2 is flat"},
		{recognize.Muscles{MVC: []emg.Signal{{}}}, raw, emg.ErrEmpty, "contraction 0"},
		{recognize.Muscles{}, raw.Slice(0, 100), emg.ErrTooShort, "100 samples"},
		{recognize.Muscles{Heartbeat: &filter.Heartbeat{HighPass: 600}}, raw, emg.ErrConfig, "600"},
		{recognize.Muscles{Fatigue: feature.Fatigue{Window: time.Minute}}, raw, emg.ErrTooShort, "shorten Window"},
	} {
		_, err := c.study.Measure(c.in)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}
