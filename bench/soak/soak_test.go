package main

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestPipelineLasts(t *testing.T) {
	if testing.Short() {
		t.Skip("trains a network")
	}
	r, err := newRig(t.Context())
	testkit.NoError(t, err)
	got, err := soak{length: 5 * time.Minute, streams: 2, block: 20}.run(t.Context(), r.signal, r.pipeline)
	testkit.NoError(t, err)
	got.busy = time.Second // no test asserts a time
	testkit.NoError(t, got.check())
	rounds := 2 * float64(5*time.Minute) / float64(r.signal.Duration())
	// Each round has ten gestures, and one fault for each channel's NaNs and for the plug.
	if !testkit.Near(float64(got.gestures), 10*rounds, 0.2, 0) || !testkit.Near(float64(got.faults), (channels+1)*rounds, 0.2, 0) || got.blocks.total != 30_000 {
		t.Errorf("%d blocks in %.1f rounds:\n%v", got.blocks.total, rounds, got)
	}
	for _, f := range decaying(r) {
		d, err := f.measure(r.signal.Slice(0, stretch), 0)
		if err != nil || d.denormals > 0 != f.control {
			t.Errorf("%s: %d denormals, %v", f.name, d.denormals, err)
		}
	}
}

func TestLeakAndSilenceFail(t *testing.T) {
	leaky := func(*tally) emg.Stage[emg.Signal, emg.Decision] {
		var kept []emg.Signal
		return emg.Then(
			emg.Keep(func(block emg.Signal) bool { kept = append(kept, block.Clone()); return len(kept) == 1 }),
			emg.Map(func(emg.Signal) (emg.Decision, error) { return emg.Decision{}, nil }))
	}
	got, err := soak{length: time.Minute, streams: 1, block: 100}.run(t.Context(), testkit.Noise(testkit.Rand(1), rate, channels, rate), leaky)
	testkit.NoError(t, err)
	got.busy = 2 * time.Minute
	err = got.check()
	for _, phrase := range []string{"heap grew", "no command", "slower than real time"} {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want %q", err, phrase)
		}
	}
}

func TestHistogramQuantiles(t *testing.T) {
	var h histogram
	for i := range 10_000 {
		h.add(time.Duration(i+1) * time.Microsecond)
	}
	h.add(0)
	h.add(math.MaxInt64)
	testkit.AllNear(t, "quantiles", []float64{h.quantile(0.5), h.quantile(0.999)}, []float64{5e-3, 9.99e-3}, 0.01, 0)
}
