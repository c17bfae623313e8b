package train

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/stat"
	"gorgonia.org/gorgonia"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/internal/golden"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func trained(t *testing.T, c Config, s Source) nn.Weights {
	t.Helper()
	network, err := c.TrainSource(t.Context(), s)
	testkit.NoError(t, err)
	return network.Weights()
}

// drawn returns a source that makes its sequences from the generator alone.
func drawn(items, inputs, maxSteps int) Source {
	return Source{items, func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		x := make([]float64, inputs)
		for range 1 + item%maxSteps {
			for i := range x {
				x[i] = rng.Float64() + float64(item%3)
			}
			if err := emit(x, emg.Label(item%3)); err != nil {
				return err
			}
		}
		return nil
	}}
}

func small(layers ...nn.Layer) nn.Architecture {
	return nn.Architecture{Input: nn.Shape{Channels: 4}, Layers: append(layers, nn.Dense{Name: "out", Units: 3})}
}

func TestStepsMatchPyTorch(t *testing.T) {
	cases := golden.Read(t, "../testdata")
	testkit.EachLevel(t, func(t *testing.T) {
		for _, c := range cases {
			var losses []float64
			config := Config{
				Architecture: c.Architecture, Start: c.Weights, Epochs: len(c.Losses),
				LearningRate: 0.02, Decay: 0.1, DropEvery: 2, DropFactor: 0.5, ClipNorm: 0.4, L2: 0.05,
				ClassWeights: map[emg.Label]float64{1: 2, 2: 0.5},
				Report:       func(e Epoch) { losses = append(losses, e.Training.Loss) },
			}
			if c.SGD {
				config.Optimizer, config.LearningRate, config.Momentum = SGD, 0.3, 0.8
			}
			got := trained(t, config, Sequences(c.Sequences()))
			testkit.AllNear(t, c.Name+" losses", losses, c.Losses, 1e-5, 0)
			for name, want := range c.Network(t, c.Trained).Weights() {
				testkit.AllNear(t, c.Name+" "+name, widen(got[name].Values), widen(want.Values), 1e-5, 1e-5)
			}
		}
	})
}

func TestShardsSumToTheWholeBatch(t *testing.T) {
	a := small(nn.Dense{Units: 6}, nn.LSTM{Units: 3})
	r := newRig(t, Config{Architecture: a, ClassWeights: map[emg.Label]float64{2: 3}}, drawn(11, 4, 4))
	loss, want := r.loss(t), widen(r.Gradient)
	r.Pool.ShardRows = 4
	result, err := r.Pool.Learn(t.Context(), r.Gradient, r.batch, 0)
	testkit.NoError(t, err)
	for i := range want {
		want[i] /= result.Weight
	}
	testkit.AllNear(t, "gradient", widen(r.Gradient), want, 1e-5, 1e-6)
	if r.Pool.Shards(r.batch) != 8 || !testkit.Near(result.Loss, loss, 1e-6, 0) {
		t.Errorf("%d shards give a loss of %v, want 8 and %v", r.Pool.Shards(r.batch), result.Loss, loss)
	}
}

func TestTheSameWeightsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	cnn := func(norm nn.Layer) nn.Architecture {
		return nn.Architecture{Input: nn.Shape{Width: 256, Channels: 4}, Layers: nn.Layers{
			nn.Standardize{}, nn.Conv1D{Maps: 32, Size: 8, Pad: nn.Same}, norm, nn.Dropout{Probability: 0.1},
			nn.Branches{{nn.ReLU{}}, {nn.Tanh{}}, {nn.CrossChannelNorm{}}}, nn.MaxPool1D{Size: 64}, nn.LSTM{Units: 8}, nn.Dense{Units: 3},
		}}
	}
	// The first is cut into shards; the others are large enough to divide within layers.
	for i, c := range []struct {
		architecture nn.Architecture
		source       Source
	}{
		{cnn(nn.ReLU{}), drawn(24, 1024, 2)},
		{cnn(nn.BatchNorm{}), drawn(24, 1024, 2)},
		{small(nn.Dense{Units: 1030}, nn.Dense{Units: 1030}), drawn(9, 4, 1)},
	} {
		var want nn.Weights
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			got := trained(t, Config{Architecture: c.architecture, Epochs: 2}, c.source)
			if want != nil && !reflect.DeepEqual(got, want) {
				t.Errorf("network %d has other weights on %d cores than on one", i, cores)
			}
			want = got
		}
	}
}

func TestRunsSideBySideDependOnTheirSeedsAlone(t *testing.T) {
	blas, sgemm := gorgonia.WhichBLAS(), blas32.Implementation()
	var results [3]nn.Weights
	var wg sync.WaitGroup
	for i := range results {
		wg.Go(func() {
			c := Config{Architecture: small(nn.Residual{Layers: nn.Layers{nn.Dense{Units: 4}}}, nn.Residual{}), Seed: uint64(i / 2)}
			network, err := c.TrainSource(t.Context(), drawn(9, 4, 1))
			if results[i] = network.Weights(); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	if !reflect.DeepEqual(results[0], results[1]) || reflect.DeepEqual(results[1], results[2]) {
		t.Errorf("seeds 0, 0 and 1 gave %v", results)
	}
	if gorgonia.WhichBLAS() != blas || blas32.Implementation() != sgemm {
		t.Error("training changed the process's BLAS")
	}
}

// Gorgonia's own convolution allocates all its patches at each step. What
// remains here is its machine's bookkeeping.
func TestStepsAllocateNoActivations(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	a := around(nn.Shape{Height: 13, Width: 24, Channels: 8}, nn.Conv2D{Maps: 18, Size: [2]int{3, 3}}, nn.BatchNorm{}, nn.ReLU{})
	r := newRig(t, Config{Architecture: a}, noise(testkit.Rand(1), 13*24*8, 8, 8))
	r.Plan.Load(r.Weights, true)
	var before, after runtime.MemStats
	for range 3 {
		runtime.ReadMemStats(&before)
		testkit.NoError(t, r.Step(t.Context(), []int{0, 1}))
		runtime.ReadMemStats(&after)
	}
	if n := after.TotalAlloc - before.TotalAlloc; n > 8<<10 {
		t.Errorf("a warm step allocates %d bytes; the input alone has %d", n, 16*13*24*8*4)
	}
}

func TestEachEpochDrawsEveryItemAfresh(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var order, done []int
	random := map[uint64]bool{}
	source := Source{10, func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		order, random[rng.Uint64()] = append(order, item), true
		return emit(make([]float64, 4), 0)
	}}
	trained(t, Config{Architecture: small(), Epochs: 2, BatchSize: 4, Progress: func(n, total int) { done = append(done, n, total) }}, source)
	all := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	first, second := order[:10], order[10:20]
	if slices.Equal(first, second) || !slices.Equal(slices.Sorted(slices.Values(first)), all) ||
		!slices.Equal(slices.Sorted(slices.Values(second)), all) || len(random) != len(order) {
		t.Errorf("items %v were drawn with %d generators", order, len(random))
	}
	if want := []int{1, 6, 2, 6, 3, 6, 4, 6, 5, 6, 6, 6}; !slices.Equal(done, want) {
		t.Errorf("progress %v, want %v", done, want)
	}
}

func TestStartingWeightsHaveTheirDistributions(t *testing.T) {
	a := nn.Architecture{Input: nn.Shape{Width: 5, Channels: 40}, Layers: nn.Layers{nn.Conv1D{Maps: 120, Size: 5}, nn.LSTM{Units: 2}}}
	for init, want := range map[Init]struct{ variance, kurtosis float64 }{
		HeUniform: {2.0 / 200, -1.2}, HeNormal: {2.0 / 200, 0}, GlorotUniform: {2.0 / 800, -1.2}, GlorotNormal: {2.0 / 800, 0},
	} {
		r := newRig(t, Config{Architecture: a, Init: init}, drawn(1, 200, 1))
		w := export(r.Plan, r.Weights)
		x := widen(w["0.weight"].Values)
		if mean, variance := stat.MeanVariance(x, nil); math.Abs(mean) > 0.003 || !testkit.Near(variance, want.variance, 0.04, 0) ||
			!testkit.Near(stat.ExKurtosis(x, nil), want.kurtosis, 0, 0.15) {
			t.Errorf("start %d has mean %v, variance %v and kurtosis %v, want %+v", init, mean, variance, stat.ExKurtosis(x, nil), want)
		}
		testkit.AllNear(t, "gate biases", widen(w["1.bias_ih_l0"].Values), []float64{0, 0, 1, 1, 0, 0, 0, 0}, 0, 0)
	}
}

func TestTheInputIsMeasured(t *testing.T) {
	a := nn.Architecture{Input: nn.Shape{Width: 2, Channels: 2}, Layers: nn.Layers{nn.Standardize{Name: "in"}, nn.Dense{Units: 2}}}
	set := classify.Set{Vectors: [][]float64{{1e6 + 1, 7, 1e6 + 3, 7}, {1e6 + 5, 7, 1e6 + 7, 7}}, Labels: []emg.Label{0, 1}}
	w := trained(t, Config{Architecture: a, Epochs: 1, BatchSize: 1}, Examples(set))
	testkit.AllNear(t, "mean", widen(w["in.mean"].Values), []float64{1e6 + 4, 7}, 0, 0)
	testkit.AllNear(t, "deviation", widen(w["in.std"].Values), []float64{math.Sqrt(5), 1}, 1e-7, 0)
}

func TestFineTuningKeepsWhatIsFrozen(t *testing.T) {
	c := Config{Architecture: small(nn.Center{Name: "in"}, nn.Dense{Name: "body.dense", Units: 5}, nn.BatchNorm{Name: "body.norm"},
		nn.Dense{Name: "bodyguard", Units: 5}), Epochs: 2, L2: 0.1}
	before := trained(t, c, drawn(9, 4, 1))
	c.Start, c.Freeze = maps.Clone(before), []string{"body"}
	delete(c.Start, "out.weight")
	for name, after := range trained(t, c, drawn(7, 4, 1)) {
		kept := name == "in.mean" || strings.HasPrefix(name, "body.")
		if slices.Equal(after.Values, before[name].Values) != kept {
			t.Errorf("%s should have been kept: %v", name, kept)
		}
	}
}

func TestEarlyStoppingReturnsTheBestEpoch(t *testing.T) {
	// Noise can only be learned by heart, so the validation loss soon rises.
	rng := testkit.Rand(4)
	source := noise(rng, 4, 6, 6)
	var losses []float64
	var last [2]int
	c := Config{
		Architecture: small(nn.Dense{Units: 30}, nn.Tanh{}), Epochs: 500, LearningRate: 0.01, Validation: noise(rng, 4, 40), Patience: 3,
		Report:   func(e Epoch) { losses = append(losses, e.Validation.Loss) },
		Progress: func(done, total int) { last = [2]int{done, total} },
	}
	got := trained(t, c, source)
	best := slices.Index(losses, slices.Min(losses)) + 1
	if len(losses) != best+3 || last != [2]int{500, 500} {
		t.Errorf("stopped after %d epochs at %v, with the best at %d", len(losses), last, best)
	}
	c.Epochs, c.Patience = best, 0
	if !reflect.DeepEqual(got, trained(t, c, source)) {
		t.Error("the weights are not those of the best epoch")
	}
}

func TestValidationScoresAsTheNetworkPredicts(t *testing.T) {
	for _, c := range golden.Read(t, "../testdata") {
		var got, want Score
		source := Sequences(c.Sequences())
		w := trained(t, Config{Architecture: c.Architecture, Epochs: 2, BatchSize: 4, Validation: source, Report: func(e Epoch) { got = e.Validation }}, source)
		for i, scores := range slices.Collect(slices.Chunk(c.Predict(t, c.Network(t, w)), 3)) {
			p := scores[c.Labels[i]]
			if want.Loss -= math.Log(p) / float64(c.Len()); p == slices.Max(scores) {
				want.Accuracy += 1 / float64(c.Len())
			}
		}
		testkit.AllNear(t, c.Name, []float64{got.Loss, got.Accuracy}, []float64{want.Loss, want.Accuracy}, 1e-5, 0)
	}
}

func TestDivergenceKeepsTheLastGoodWeights(t *testing.T) {
	// The third step, at a vastly greater rate, is the one that goes too far.
	source := drawn(6, 4, 1)
	c := Config{Architecture: small(nn.Dense{Units: 5}, nn.ReLU{}), Optimizer: SGD, DropEvery: 2, DropFactor: 1e30, Epochs: 2}
	want := trained(t, c, source)
	for _, c.Epochs = range []int{3, 10} {
		for _, c.Validation = range []Source{{}, source} {
			network, err := c.TrainSource(t.Context(), source)
			testkit.IsError(t, err, ErrDiverged, "after 3 steps", "LearningRate")
			testkit.IsError(t, err, emg.ErrNonFinite)
			if !reflect.DeepEqual(network.Weights(), want) {
				t.Errorf("in %d epochs: got %v, want %v", c.Epochs, network.Weights(), want)
			}
		}
	}
}

func TestBadSettingsAreReported(t *testing.T) {
	for _, c := range []struct {
		config Config
		cause  error
		phrase string
	}{
		{Config{Epochs: -1}, emg.ErrConfig, "Epochs -1"},
		{Config{LearningRate: math.NaN()}, emg.ErrConfig, "LearningRate NaN"},
		{Config{Momentum: 1}, emg.ErrConfig, "Momentum 1"},
		{Config{Optimizer: 2}, emg.ErrConfig, "Optimizer"},
		{Config{Patience: 1}, emg.ErrConfig, "Validation"},
		{Config{Validation: Source{Len: 1}}, emg.ErrConfig, "Draw"},
		{Config{Validation: Examples(classify.Set{})}, emg.ErrEmpty, "Validation"},
		{Config{Validation: drawn(1, 5, 1)}, emg.ErrLength, "validation: item 0"},
		{Config{ClassWeights: map[emg.Label]float64{1: 0}}, emg.ErrConfig, "positive"},
		{Config{ClassWeights: map[emg.Label]float64{9: 1}}, emg.ErrLabel, "class 9"},
		{Config{Outputs: []emg.Label{0, 1}}, emg.ErrLength, "3 outputs"},
		{Config{Outputs: []emg.Label{0, 1, 5}}, emg.ErrLabel, "class 2"},
		{Config{Freeze: []string{"ou"}}, emg.ErrConfig, `"ou"`},
		{Config{Freeze: []string{"0", "out"}}, emg.ErrConfig, "left to learn"},
		{Config{Start: nn.Weights{"out.bias": {Shape: []int{1}, Values: []float32{0}}}}, emg.ErrLength, `layer "out"`},
		{Config{BatchSize: 1}, emg.ErrConfig, "BatchSize"},
		{Config{Resume: new(Checkpoint)}, emg.ErrConfig, "checkpoint"},
	} {
		c.config.Architecture = small(nn.BatchNorm{})
		network, err := c.config.TrainSource(t.Context(), drawn(6, 4, 1))
		if testkit.IsError(t, err, c.cause, c.phrase); network != nil {
			t.Errorf("a network came with the error %q", err)
		}
	}
}

func TestBadItemsAreReported(t *testing.T) {
	c, broken := Config{Architecture: small()}, errors.New("the disk failed")
	lopsided := classify.Set{Vectors: [][]float64{{1, 2, 3, 4}}}
	for cause, source := range map[error]Source{
		emg.ErrEmpty:  Sequences(make([]classify.Set, 1)),
		emg.ErrLength: Examples(lopsided),
		broken:        {1, func(int, *rand.Rand, func([]float64, emg.Label) error) error { return broken }},
		emg.ErrNonFinite: {1, func(_ int, _ *rand.Rand, emit func([]float64, emg.Label) error) error {
			_ = emit([]float64{0, 0, math.Inf(1), 0}, 0)
			return emit(make([]float64, 4), 0)
		}},
	} {
		_, err := c.TrainSource(t.Context(), source)
		testkit.IsError(t, err, cause, "item 0")
	}
	_, err := c.Train(t.Context(), classify.Set{})
	testkit.IsError(t, err, emg.ErrEmpty)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = c.TrainSource(ctx, drawn(3, 4, 1))
	testkit.IsError(t, err, context.Canceled)
}
