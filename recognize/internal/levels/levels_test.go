package levels

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestAmplitudesAndLevels(t *testing.T) {
	// Square waves of 3 and of 0, on offsets, and one that overflows a square.
	s := Series{Channels: 3}.Append(emg.Signal{Data: []float64{103, 7, 1e300, 97, 7, -1e300}, Channels: 3})
	if want := []float32{3, 0, math.MaxFloat32}; !slices.Equal(s.Values, want) {
		t.Fatalf("amplitudes %v, want %v", s.Values, want)
	}
	s.Compress(4)
	got := []float64{float64(s.Values[0]), float64(s.Values[1]), float64(s.Values[2])}
	testkit.AllNear(t, "levels", got, []float64{math.Log(5.0 / 4), 0, math.Log(math.MaxFloat32 / 4)}, 1e-6, 0)
}

func TestInput(t *testing.T) {
	s := Series{[]float32{1, 2, 3, 5, 7, 9, 0, 0, 6, 2, 2, 2}, 3}
	for name, c := range map[string]struct {
		view View
		want []float64
	}{
		"plain":     {View{Middle: 1}, []float64{-3.5, -2.5, -1.5, 4.5, 0.5, 2.5, 4.5, 4.5}},
		"start":     {View{Middle: 0}, []float64{0, 0, 0, 0, -1, 0, 1, 2}},
		"end":       {View{Middle: 4}, []float64{0, 0, 0, 2, 0, 0, 0, 0}},
		"outside":   {View{Middle: 9}, make([]float64, 8)},
		"turn":      {View{Middle: 0, Turn: -1}, []float64{0, 0, 0, 0, 1, -1, 0, 2}},
		"half turn": {View{Middle: 0, Turn: 0.5}, []float64{0, 0, 0, 0, -0.5, 0.5, 0, 2}},
		"gains":     {View{Middle: 0, Gains: []float64{3, 0, 0}}, []float64{0, 0, 0, 0, 1, -1, 0, 3}},
		"contrast":  {View{Middle: 0, Contrast: math.Ln2}, []float64{0, 0, 0, 0, -2, 0, 2, 2}},
		"pace":      {View{Middle: 2, Pace: math.Log(3)}, []float64{-1, 0, 1, 2, 0, 0, 0, 2}},
	} {
		c.view.Frames = 2
		testkit.AllNear(t, name, c.view.Input(slices.Repeat([]float64{9}, 8), s), c.want, 0, 1e-12)
	}
}

func TestFloorIgnoresDeadChannels(t *testing.T) {
	values := make([]float32, 50)
	for i := range 20 {
		values[i] = float32(20 - i)
	}
	if got := Floor([]Trial{{Series: Series{values, 1}}, {Series: Series{make([]float32, 9), 1}}}); got != 1.5 {
		t.Errorf("the floor is %v, want half of 3", got)
	}
}

// steps returns one channel that has each level for some frames.
func steps(levelsAndFrames ...int) Series {
	s := Series{Channels: 1}
	for pair := range slices.Chunk(levelsAndFrames, 2) {
		s.Values = append(s.Values, slices.Repeat([]float32{float32(pair[0])}, pair[1])...)
	}
	return s
}

func TestBurst(t *testing.T) {
	for name, c := range map[string]struct {
		series     Series
		start, end int
	}{
		"one":           {steps(0, 10, 3, 5, 0, 10), 10, 15},
		"two taps":      {steps(0, 10, 3, 4, 0, 5, 3, 4, 0, 10), 10, 23},
		"the stronger":  {steps(0, 5, 2, 5, 0, 12, 3, 5, 0, 5), 22, 27},
		"to the end":    {steps(0, 10, 3, 5), 10, 15},
		"held all over": {steps(3, 20), 0, 20},
	} {
		if start, end := c.series.burst(); start != c.start || end != c.end {
			t.Errorf("%s: frames %d to %d, want %d to %d", name, start, end, c.start, c.end)
		}
	}
}

func TestDrawLabelsTheMiddle(t *testing.T) {
	// The gesture and its margins have the level 1, and the rest 0.
	trial := Trial{steps(0, 18, 1, 14, 0, 18), 2, 20, 30}
	var d Drawer
	rng, gestures := testkit.Rand(1), 0
	for range 2000 {
		x, label := d.Draw(trial, View{Frames: 8}, Variation{}, rng)
		// Frames 3 and 4 lie on either side of the middle.
		if sum := x[6] + x[7] + x[8] + x[9]; label == 2 && sum < 0.5 || label != 2 && (label != emg.Rest || sum > 1.5) {
			t.Fatalf("%v is labelled %v", x, label)
		}
		if label == 2 {
			gestures++
		}
	}
	if want := 2000 * (0.8 + 0.2*14/50); math.Abs(float64(gestures)-want) > 60 {
		t.Errorf("%d draws are of the gesture, want about %v", gestures, want)
	}
}
