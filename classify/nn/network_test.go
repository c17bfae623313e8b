package nn_test

import (
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/internal/golden"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func goldenCase(tb testing.TB, name string) golden.Case {
	tb.Helper()
	cases := golden.Read(tb, "testdata")
	return cases[slices.IndexFunc(cases, func(c golden.Case) bool { return c.Name == name })]
}

// identity returns the network whose logits are its two inputs, times gain.
func identity(tb testing.TB, gain float32, outputs ...emg.Label) *nn.Network {
	tb.Helper()
	a := nn.Architecture{Input: nn.Shape{Channels: 2}, Layers: nn.Layers{nn.Dense{Units: 2, NoBias: true}, nn.Dropout{Probability: 0.5}}}
	network, err := nn.New(a, outputs, nn.Weights{"0.weight": {Shape: []int{2, 2}, Values: []float32{gain, 0, 0, gain}}})
	testkit.NoError(tb, err)
	return network
}

func TestScoresMatchPyTorch(t *testing.T) {
	cases := golden.Read(t, "testdata")
	testkit.EachLevel(t, func(t *testing.T) {
		for _, c := range cases {
			testkit.AllNear(t, c.Name, c.Predict(t, c.Network(t, c.Weights)), slices.Concat(c.Scores...), 0, 2e-6)
		}
	})
}

func TestWarmNetworksDoNotAllocate(t *testing.T) {
	cases := golden.Read(t, "testdata")
	testkit.EachLevel(t, func(t *testing.T) {
		for _, c := range cases {
			network := c.Network(t, c.Weights)
			testkit.NoAllocs(t, network.Stage(0), golden.Vectors(c.Vectors)...)
			if c.Name != "lstm" {
				testkit.NoAllocs(t, classify.Stage(network, 0), golden.Vectors(c.Vectors)...)
			}
		}
	})
}

func TestANetworkCanBeShared(t *testing.T) {
	c := goldenCase(t, "branches")
	network := c.Network(t, c.Weights)
	var wg sync.WaitGroup
	for i, x := range c.Vectors {
		wg.Go(func() {
			for range 20 {
				if got, err := network.Scores(nil, x); err != nil || !testkit.Near(got[0], c.Scores[i][0], 0, 2e-6) {
					t.Errorf("vector %d: got %v, %v, want %v", i, got, err, c.Scores[i])
				}
			}
		})
	}
	wg.Wait()
}

func TestANetworkSharesNoMemoryWithItsCaller(t *testing.T) {
	c := goldenCase(t, "branches")
	network := c.Network(t, c.Weights)
	for _, w := range []nn.Weights{c.Weights, network.Weights()} {
		for _, a := range w {
			clear(a.Values)
			clear(a.Shape)
		}
	}
	for _, a := range []nn.Architecture{c.Architecture, network.Architecture()} {
		clear(a.Layers[0].(nn.Residual).Layers)
		clear(a.Layers[1].(nn.Branches)[0])
		clear(a.Layers)
	}
	rebuilt, err := nn.New(network.Architecture(), network.Outputs(), network.Weights())
	testkit.NoError(t, err)
	testkit.AllNear(t, "scores", c.Predict(t, rebuilt), slices.Concat(c.Scores...), 0, 2e-6)
}

func TestSoftmaxOfLargeLogits(t *testing.T) {
	got, err := identity(t, 1).Scores(nil, []float64{1000, 1001})
	testkit.NoError(t, err)
	testkit.AllNear(t, "scores", got, []float64{0.268941, 0.731059}, 0, 1e-6)
}

func TestOutputsMayBeInAnyOrder(t *testing.T) {
	network := identity(t, 1, 7, 2)
	if !slices.Equal(network.Labels(), []emg.Label{2, 7}) || !slices.Equal(network.Outputs(), []emg.Label{7, 2}) {
		t.Errorf("labels %v and outputs %v", network.Labels(), network.Outputs())
	}
	got, err := emg.Collect(network.Stage(0.7), golden.Vectors([][]float64{{1, 0}, {0, 1}, {0.5, 0}})...)
	testkit.NoError(t, err)
	for i, want := range []emg.Label{7, 2, emg.Rest} {
		if got[i].Label != want || got[i].Span.Start != int64(i) {
			t.Errorf("decision %d is %+v, want class %v", i, got[i], want)
		}
	}
}

func TestBadInputIsReported(t *testing.T) {
	for _, c := range []struct {
		network *nn.Network
		x       []float64
		cause   error
		phrase  string
	}{
		{identity(t, 1), []float64{1}, emg.ErrLength, "want 2"},
		{identity(t, 1), []float64{1, math.NaN()}, emg.ErrNonFinite, "column 1"},
		{identity(t, 1), []float64{1e300, 0}, emg.ErrNonFinite, "float32"},
		{identity(t, 1e30), []float64{1e30, 0}, emg.ErrNonFinite, "overflows"},
		{identity(t, 1e30), []float64{-1e30, 0}, emg.ErrNonFinite, "overflows"},
		{nil, nil, emg.ErrConfig, "nn.New"},
		{new(nn.Network), nil, emg.ErrConfig, "nn.New"},
	} {
		_, err := c.network.Scores(nil, c.x)
		testkit.IsError(t, err, c.cause, c.phrase)
		_, err = emg.Collect(c.network.Stage(0), emg.Vector{Values: c.x})
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestARecurrentStreamSurvivesBadInput(t *testing.T) {
	c := goldenCase(t, "lstm")
	network := c.Network(t, c.Weights)
	_, err := network.Scores(nil, c.Vectors[0])
	testkit.IsError(t, err, emg.ErrConfig, "Stage")

	// With these weights the huge vector overflows inside the network.
	for i := range c.Weights["0.weight"].Values {
		c.Weights["0.weight"].Values[i]++
	}
	network = c.Network(t, c.Weights)
	steps := golden.Vectors(c.Vectors[:3])
	want, err := emg.Collect(network.ScoreStage(), steps...)
	testkit.NoError(t, err)
	huge := emg.Vector{Values: slices.Repeat([]float64{3e38}, len(c.Vectors[0]))}
	var got []emg.Vector
	for v, err := range emg.Stream(network.ScoreStage(), slices.Values([]emg.Vector{steps[0], {}, steps[1], huge, steps[2]})) {
		if err == nil {
			got = append(got, v.Clone())
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
