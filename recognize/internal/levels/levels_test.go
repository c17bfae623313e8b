package levels

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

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
	trial := Trial{Series: steps(0, 18, 1, 14, 0, 18), Label: 2, Start: 20, End: 30}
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

func TestPairsAreReleasedBetweenGestures(t *testing.T) {
	a, b := Trial{Series: steps(0, 20, 1, 20, 0, 20), Label: 1, Start: 20, End: 40}, Trial{Series: steps(0, 20, 2, 20, 0, 20), Label: 2, Start: 20, End: 40}
	var d Drawer
	rng, counts := testkit.Rand(1), map[emg.Label]int{}
	for range 3000 {
		x, label := d.DrawPair(a, b, View{Frames: 32}, Variation{}, rng)
		level := func(frame int) float64 { return math.Round(x[2*frame] + x[2*frame+1]) }
		// The window's middle is between frames 15 and 16, and a margin is 2 frames.
		inside := level(12) == level(19) && level(12) == level(15)
		if counts[label]++; inside && x[2*12+1] != 0 && x[2*19+1] != 0 && level(15) != float64(label) {
			t.Fatalf("%v is labelled %v", x, label)
		}
	}
	// Of 32 frames and a pause of 2h, 12 or 2h-4 are rest.
	var rest float64
	for h := 4.0; h <= 12; h++ {
		rest += 3000 * max(12, 2*h-4) / (32 + 2*h) / 9
	}
	if math.Abs(float64(counts[emg.Rest])-rest) > 80 || math.Abs(float64(counts[1]-counts[2])) > 150 {
		t.Errorf("the labels are drawn %v times, want rest about %.0f", counts, rest)
	}
}

func TestBackgroundWeighsByLengthAndKeepsItsRest(t *testing.T) {
	others, background := Separate([]Trial{
		{Series: steps(3, 100), Label: emg.Unknown}, {Series: steps(1, 9), quiet: 1}, {Series: steps(4, 300, 1, 600), Label: emg.Unknown},
	})
	var d Drawer
	rng, counts := testkit.Rand(1), map[emg.Label]map[float64]float64{emg.Rest: {}, emg.Unknown: {}}
	for range 4000 {
		x, label := d.DrawBackground(background, View{Frames: 2}, Variation{}, rng)
		counts[label][x[3]] += 1.0 / 4000
	}
	// Three tries all find rest with a chance of 0.6 cubed.
	got := []float64{float64(len(others)), counts[emg.Rest][1], counts[emg.Unknown][3], counts[emg.Unknown][4], counts[emg.Rest][4]}
	testkit.AllNear(t, "shares", got, []float64{1, 0.216, 0.196, 0.588, 0}, 0, 0.025)
}

func TestAddedNoiseIsLikeNoiseInTheSignal(t *testing.T) {
	format, rng := emg.Format{Channels: 1, Rate: 200}, testkit.Rand(1)
	signal := testkit.Noise(rng, 40_000, 1, 200)
	measure := func() Trial {
		trial, err := Measure(emg.Trial{Signal: signal}, format)
		testkit.NoError(t, err)
		trial.Prepare(0.5)
		return trial
	}
	moments := func(t Trial) []float64 {
		values := make([]float64, len(t.Values))
		for i, v := range t.Values {
			values[i] = float64(v)
		}
		mean, deviation := stat.MeanStdDev(values, nil)
		return []float64{mean, deviation}
	}
	simulated := measure()
	simulated.addNoise(2/0.5, rng)
	for i := range signal.Data {
		signal.Data[i] += 2 * rng.NormFloat64()
	}
	testkit.AllNear(t, "mean and deviation", moments(simulated), moments(measure()), 0, 0.025)
}
