package segment

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// A stream that is months old is stood in for by moving its place on.
func TestPlacesBeyond32Bits(t *testing.T) {
	const skip = 1000 << 32 // whole windows
	in := testkit.Noise(testkit.Rand(1), 3000, 2, 1000)
	for i := 2 * 1500; i < 2*2000; i++ {
		in.Data[i] *= 100
	}
	for _, d := range []Detector{DoubleThreshold{}, Variance{}} {
		s := Gestures{Detector: d}.Stage(nil).(*gestureStage)
		testkit.NoError(t, s.Process(in.Slice(0, 1000), nil))
		s.events.(*watcher).seen += skip
		s.history.Start += skip
		got, err := emg.Collect(s, in.Slice(1000, 3000))
		testkit.NoError(t, err)
		if len(got) != 1 || got[0].Start != skip+1500 || !slices.Equal(got[0].Data[:1000], in.Slice(1500, 2000).Data) {
			t.Errorf("%T: got %d windows, want one from %d", d, len(got), int64(skip+1500))
		}
	}
}
