package segment_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func TestByChannelFindsEachMuscle(t *testing.T) {
	for seed := range uint64(10) {
		rate := []float64{200, 1000, 2000}[seed%3]
		s := testkit.Noise(testkit.Rand(seed), int(6*rate), 8, rate)
		want := map[int][2]float64{3: {2, 3}, 5: {0, 1}, 6: {4.5, 6}} // seconds
		for i := range s.Len() {
			s.Sample(i)[7] = 9
			for c, burst := range want {
				if at := float64(i) / rate; at >= burst[0] && at < burst[1] {
					s.Sample(i)[c] *= 5
				}
			}
		}
		bursts, err := segment.ByChannel(nil, s)
		testkit.NoError(t, err)
		for c, got := range bursts {
			burst, active := want[c]
			near := func(at int64, seconds float64) bool { return math.Abs(float64(at)/rate-seconds) <= 0.06 }
			if active && (len(got) != 1 || !near(got[0].Start, burst[0]) || !near(got[0].End, burst[1])) || !active && len(got) > 0 {
				t.Errorf("at %v Hz channel %d has the bursts %v, want %v s", rate, c, got, burst)
			}
		}
	}
	steps := emg.Signal{Data: []float64{0, 5, 5, 0, 0, 0}, Channels: 2, Rate: 10}
	if got, err := segment.ByChannel(segment.Level{Threshold: 1}, steps); err != nil || got[0][0] != (emg.Span{Start: 1, End: 2}) || got[1][0] != (emg.Span{End: 1}) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err := segment.ByChannel(nil, testkit.Noise(testkit.Rand(1), 5, 2, 1000))
	testkit.IsError(t, err, emg.ErrTooShort, "channel 0")
}
