package segment_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// steps returns a square wave on two channels at 200 Hz, from pairs of an amplitude
// and its seconds.
func steps(pairs ...float64) emg.Signal {
	s := emg.Signal{Channels: 2, Rate: 200}
	for pair := range slices.Chunk(pairs, 2) {
		for i := range int(math.Round(200 * pair[1])) {
			x := pair[0] * float64(1-i%2*2)
			s.Data = append(s.Data, x, -x)
		}
	}
	return s
}

// The rest rises fourfold for good, and a later burst still stands out.
func ExampleProminence() {
	bursts, err := emg.Collect(segment.Prominence{Rest: []float64{1, 1}}.Stage(), steps(1, 2, 4, 20, 30, 1, 4, 2))
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range bursts {
		fmt.Printf("%v from %.0f s\n", b.Kind, float64(b.Active.Start)/b.Rate)
	}
	// Output:
	// overlong from 2 s
	// offset from 22 s
}

func TestProminenceFindsWhatStandsOut(t *testing.T) {
	detector := segment.Prominence{Rest: []float64{1, 1}, Peak: 10, Margin: 100 * time.Millisecond}
	for name, c := range map[string]struct {
		in   emg.Signal
		want string // kind and tenths of a second
	}{
		"rest":                    {steps(1, 3), ""},
		"too weak":                {steps(1, 2, 3, 1, 1, 1), ""},
		"one":                     {steps(1, 2, 10, 1, 1, 1), "offset 20-30 "},
		"a short pause":           {steps(1, 2, 10, 0.5, 1, 0.2, 10, 0.5, 1, 1), "offset 20-32 "},
		"a long pause":            {steps(1, 2, 10, 0.5, 1, 0.4, 10, 0.5, 1, 1), "offset 20-25 offset 29-34 "},
		"within lighter activity": {steps(1, 2, 5, 1, 50, 1, 5, 0.5), "offset 30-40 "},
		"from the first sample":   {steps(10, 1, 1, 1), "offset 0-10 "},
		"to the last":             {steps(1, 2, 10, 1), "unfinished 20-30 "},
		"held":                    {steps(1, 2, 10, 7, 1, 1), "overlong 20-70 continued 70-90 "},
		"a tenth of the gain":     {steps(0.1, 2, 1.5, 1, 0.1, 1), "offset 20-30 "},
	} {
		got := ""
		for _, b := range testkit.AnyBlockSize(t, detector.Stage(), c.in) {
			kind := b.Kind.String()
			if b.Continued {
				kind = "continued"
			}
			got += fmt.Sprintf("%s %d-%d ", kind, (b.Active.Start+10)/20, (b.Active.End+10)/20)
			if want := (emg.Window{Signal: c.in}).Cut(b.Span()); b.Start != max(0, b.Active.Start-20) || !slices.Equal(b.Data, want.Data) ||
				b.Kind == segment.Offset && b.Span().End-b.Active.End != 55 {
				t.Errorf("%s: the burst %v has the window %v", name, b.Active, b.Span())
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	testkit.NoAllocs(t, detector.Stage(), slices.Collect(steps(1, 2, 10, 7, 1, 1).Blocks(7))...)
}

func TestProminenceMeasuresABurst(t *testing.T) {
	last := func(p segment.Prominence, in emg.Signal) segment.Burst {
		bursts := storetest.Must(emg.Collect(p.Stage(), in))
		return bursts[len(bursts)-1]
	}
	calibrated := storetest.Must(segment.Prominence{}.Calibrate([]emg.Trial{{Signal: steps(2, 1, 20, 1, 2, 1), Label: 1}}))
	testkit.AllNear(t, "calibration", append(calibrated.Rest, calibrated.Peak), []float64{4 * 30.0 / 29, 4 * 30.0 / 29, 10}, 1e-9, 0)

	b := last(calibrated, steps(2, 3, 4, 0.5, 2, 1, 40, 1, 2, 1))
	testkit.AllNear(t, "at rest", []float64{b.Peak, b.Base, b.Before, b.Gain, b.Noise}, []float64{20, 1, 2, 1, 0}, 0.03, 0)
	b = last(calibrated, steps(10, 12, 60, 1, 10, 1))
	testkit.AllNear(t, "noise", []float64{b.Noise}, []float64{96}, 0.15, 0)
	b = last(segment.Prominence{}, steps(1e-6, 3, 8e-6, 1, 1e-6, 1))
	testkit.AllNear(t, "uncalibrated", []float64{b.Peak, b.Base}, []float64{8, 1}, 1e-6, 0)

	storetest.Check(t, "prominence", calibrated, func(p segment.Prominence) (numbers []float64, _ error) {
		bursts, err := emg.Collect(p.Stage(), steps(2, 1, 40, 1, 2, 1))
		for _, b := range bursts {
			numbers = append(numbers, float64(b.Active.Start), float64(b.Active.End), b.Peak)
		}
		return numbers, err
	})
}

func TestProminenceErrors(t *testing.T) {
	for phrase, p := range map[string]segment.Prominence{
		"Rest": {Rest: []float64{1, 0}}, "Peak": {Peak: math.NaN()}, "negative": {Margin: -1}, "minute": {MaxLength: time.Hour}, "MaxLength": {MaxLength: 1},
	} {
		_, err := emg.Collect(p.Stage(), steps(1, 1))
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
	_, err := emg.Collect(segment.Prominence{Rest: []float64{1}}.Stage(), steps(1, 1))
	testkit.IsError(t, err, emg.ErrChannels)
}
