package device_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func unchangedBlocks() emg.Stage[emg.Signal, emg.Signal] { return emg.Tap(func(emg.Signal) {}) }

func TestReplayDoesNotDrift(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// No block lasts a whole number of nanoseconds, and each takes the loop 1 ms.
		recording := testkit.Noise(testkit.Rand(1), 30001, 1, 1259.26)
		start, played := time.Now(), 0
		for block, err := range device.Replay(t.Context(), recording, 7, unchangedBlocks()) {
			if err != nil || block.Data[0] != recording.Data[played] {
				t.Fatalf("at sample %d: got %v, %v", played, block, err)
			}
			played += block.Len()
			if late := time.Since(start).Seconds() - float64(played)/recording.Rate; math.Abs(late) > 2e-9 {
				t.Fatalf("sample %d is %v s late", played, late)
			}
			time.Sleep(time.Millisecond)
		}
		if played != recording.Len() {
			t.Errorf("%d samples were played", played)
		}
	})
}

func TestReplayCatchesUpAndStops(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		enough := errors.New("enough")
		ctx, cancel := context.WithTimeoutCause(t.Context(), 5500*time.Millisecond, enough)
		defer cancel()
		start := time.Now()
		var got []string
		for _, err := range device.Replay(ctx, emg.Signal{Data: make([]float64, 99), Channels: 1, Rate: 2}, 2, unchangedBlocks()) {
			if got = append(got, fmt.Sprint(time.Since(start), err)); len(got) == 1 {
				time.Sleep(2500 * time.Millisecond)
			}
		}
		if want := "[1s <nil> 3.5s <nil> 3.5s <nil> 4s <nil> 5s <nil> 5.5s enough]"; fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	})
}

func TestReplayErrors(t *testing.T) {
	for _, c := range []struct {
		recording emg.Signal
		n         int
		cause     error
	}{
		{emg.Signal{Data: []float64{1}, Channels: 1, Rate: 1}, 0, emg.ErrConfig},
		{emg.Signal{Data: []float64{1}, Channels: 1}, 1, emg.ErrRate},
		{emg.Signal{Data: []float64{1}, Channels: 2, Rate: 1}, 1, emg.ErrRagged},
	} {
		var errs []error
		for _, err := range device.Replay(t.Context(), c.recording, c.n, unchangedBlocks()) {
			errs = append(errs, err)
		}
		testkit.IsError(t, errors.Join(errs...), c.cause)
	}
}
