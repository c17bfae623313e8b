package filter_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

// faulty returns 5.5 s of noise around an offset. Channel 0 is sound, 1 is flat
// in seconds 1 and 2, 2 is clipped in second 3, and 3 hums from second 4 on.
func faulty(rate, mains float64) emg.Signal {
	s := testkit.Noise(testkit.Rand(1), int(5.5*rate), 4, rate)
	for i := range s.Len() {
		x, at := s.Sample(i), float64(i)/rate
		switch int(at) {
		case 1, 2:
			x[1] = 0.1
		case 3:
			x[2] = max(-6, min(6, 5*x[2]))
		case 4, 5:
			x[3] += 2.5 * math.Sin(2*math.Pi*mains*at+1)
		}
		for c := range x {
			x[c] += 100
		}
	}
	return s
}

func TestQualityFindsEachFault(t *testing.T) {
	for _, c := range []struct {
		quality     filter.Quality
		rate, mains float64
	}{
		{filter.Quality{}, 1000, 50.1},
		{filter.Quality{}, 200, 60},
		{filter.Quality{Low: 94, High: 106, Mains: 400}, 2000, 400},
	} {
		in, second := faulty(c.rate, c.mains), int(c.rate)
		want := []string{
			fmt.Sprintf("channel 1: flat from %d", second),
			fmt.Sprintf("channel 1: flat on [%d,%d)", second, 3*second),
			fmt.Sprintf("channel 2: clipped from %d", 3*second),
			fmt.Sprintf("channel 2: clipped on [%d,%d)", 3*second, 4*second),
			fmt.Sprintf("channel 3: hum from %d", 4*second),
			fmt.Sprintf("channel 3: hum on [%d,%d)", 4*second, in.Len()),
		}
		var log faultLog
		stage := c.quality.Stage(log.add)
		for _, size := range []int{1, 77, in.Len()} {
			_, err := emg.Collect(stage, slices.Collect(in.Blocks(size))...)
			testkit.NoError(t, err)
			log.want(t, want...)
		}
		faults, err := c.quality.Faults(nil, in)
		if over := []string{want[1], want[3], want[5]}; err != nil || fmt.Sprint(faults) != fmt.Sprint(over) {
			t.Errorf("got %v, %v, want %v", faults, err, over)
		}
	}
	in := faulty(200, 50)
	stage := filter.Quality{}.Stage(func(filter.Fault) {})
	testkit.AllNear(t, "passed on", testkit.AnyBlockSizeJoined(t, stage, in), in.Data, 0, 0)
	testkit.NoAllocs(t, stage, slices.Collect(in.Blocks(20))...)
}

// A converter's coarse steps make many samples share the extreme value.
func TestCoarseNoiseIsSound(t *testing.T) {
	for _, steps := range []float64{0.4, 1, 2, 5, 8, 30} {
		in := testkit.Noise(testkit.Rand(2), 200*60, 8, 200)
		for i, x := range in.Data {
			in.Data[i] = math.Round(steps * x)
		}
		if faults, err := (filter.Quality{}).Faults(nil, in); err != nil || len(faults) > 0 {
			t.Errorf("a deviation of %v steps: got %v, %v", steps, faults, err)
		}
	}
}

func TestQualityOptionsAndErrors(t *testing.T) {
	in := testkit.Noise(testkit.Rand(1), 300, 1, 200)
	if faults, err := (filter.Quality{FlatRange: 10}).Faults(nil, in); err != nil || fmt.Sprint(faults) != "[channel 0: flat on [0,300)]" {
		t.Errorf("got %v, %v, want it all flat", faults, err)
	}
	for _, q := range []filter.Quality{{Low: 1}, {HumShare: 50}, {ClippedShare: math.NaN()}, {Mains: -1}, {Window: time.Millisecond}} {
		_, err := q.Faults(nil, in)
		testkit.IsError(t, err, emg.ErrConfig)
	}
	_, err := filter.Quality{}.Faults(nil, in.Slice(0, 49))
	testkit.IsError(t, err, emg.ErrTooShort, "49 samples", "Window")
	badSignals(func(src emg.Signal, cause error, phrase string) {
		_, err := filter.Quality{}.Faults(nil, src)
		testkit.IsError(t, err, cause, phrase)
	})
}
