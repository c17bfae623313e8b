package nn_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

// randomNetwork takes 4 samples of 2 channels.
func randomNetwork(seed uint64, outputs []emg.Label, layers ...nn.Layer) *nn.Network {
	a, w, rng := nn.Architecture{Input: nn.Shape{Width: 4, Channels: 2}, Layers: layers}, nn.Weights{}, testkit.Rand(seed)
	storetest.Arrays(a, func(name string, shape []int, values []float32) {
		for i := range values {
			values[i] *= 0.5 + rng.Float32()
		}
		w[name] = nn.Array{Shape: shape, Values: values}
	})
	return storetest.Must(nn.New(a, outputs, w))
}

func TestLogitsAreInTheOrderOfTheLabels(t *testing.T) {
	network, x := identity(t, 1000, 5, 2), []float64{3, -1}
	logits := storetest.Must(network.Logits(nil, x))
	testkit.AllNear(t, "logits", logits, []float64{-1000, 3000}, 0, 0)
	if n := testing.AllocsPerRun(10, func() { logits, _ = network.Logits(logits, x) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAverageTakesTheMeanOfTheLogits(t *testing.T) {
	x, labels := testkit.Noise(testkit.Rand(1), 4, 2, 1).Data, []emg.Label{0, 2, 5}
	named := func(seed uint64, name string) *nn.Network {
		inner := nn.Branches{{nn.Residual{Layers: nn.Layers{nn.BatchNorm{Name: name}}}}}
		return randomNetwork(seed, labels, inner, nn.Tanh{}, nn.Dense{Name: "out", Units: 3})
	}
	for array, members := range map[string][]*nn.Network{
		"b.weight": {named(1, "a"), named(2, "b")},
		"1.weight": {named(1, "a"), named(2, "a")},
		"out.bias": {named(1, "a")},
		"1.bias": {
			randomNetwork(1, []emg.Label{5, 0, 2}, nn.Dense{Units: 3, NoBias: true}),
			randomNetwork(2, labels, nn.Conv1D{Maps: 5, Size: 3, Pad: nn.Same}, nn.ReLU{}, nn.Dense{Units: 3}),
			named(3, ""),
		},
	} {
		want := make([]float64, 3)
		for _, m := range members {
			floats.AddScaled(want, 1/float64(len(members)), storetest.Must(m.Logits(nil, x)))
		}
		mean := storetest.Must(nn.Average(members...))
		testkit.AllNear(t, array, storetest.Must(mean.Logits(nil, x)), want, 1e-5, 1e-6)
		if _, ok := mean.Weights()[array]; !ok {
			t.Errorf("the mean has no array %s", array)
		}
	}
}

func TestAverageRejects(t *testing.T) {
	dense := nn.Dense{Units: 2}
	sound := randomNetwork(1, nil, dense)
	narrow := storetest.Must(nn.New(nn.Architecture{Layers: nn.Layers{nn.Dense{Units: 2, NoBias: true}}}, nil, nn.Weights{"0.weight": {Shape: []int{2, 1}, Values: []float32{1, 2}}}))
	for phrase, c := range map[string]struct {
		members []*nn.Network
		cause   error
	}{
		"no networks":     {nil, emg.ErrEmpty},
		"no weights":      {[]*nn.Network{nil, sound}, emg.ErrConfig},
		"nn.Dropout":      {[]*nn.Network{sound, identity(t, 1)}, emg.ErrConfig},
		"network 1 takes": {[]*nn.Network{sound, narrow}, emg.ErrLength},
		"has the labels":  {[]*nn.Network{sound, randomNetwork(1, []emg.Label{0, 3}, dense)}, emg.ErrLabel},
		"branch 1 ends":   {[]*nn.Network{sound, randomNetwork(1, nil, nn.GlobalAvgPool{}, dense)}, emg.ErrConfig},
	} {
		_, err := nn.Average(c.members...)
		testkit.IsError(t, err, c.cause, phrase)
	}
}

func refitSet() (set classify.Set) {
	rng := testkit.Rand(3)
	for i := range 30 {
		x := testkit.Noise(rng, 4, 2, 1).Data
		x[i%3]++
		set.Add(x, []emg.Label{0, 2, 5}[i%3])
	}
	return set
}

// No weight can move from where Refit leaves it without raising the documented loss.
func TestRefitMinimisesItsLoss(t *testing.T) {
	const penalty = 0.2
	set, old := refitSet(), randomNetwork(1, []emg.Label{5, 0, 2}, nn.Conv1D{Maps: 3, Size: 3}, nn.Tanh{}, nn.Dense{Units: 3})
	before := old.Weights()
	loss := func(w nn.Weights) (sum float64) {
		network := storetest.Must(nn.New(old.Architecture(), old.Outputs(), w))
		for i, x := range set.Vectors {
			sum -= math.Log(storetest.Must(network.Scores(nil, x))[i%3]) / float64(set.Len())
		}
		for name, array := range w {
			for i, v := range array.Values {
				change := float64(v - before[name].Values[i])
				if sum += penalty / 2 * change * change; change != 0 && name != "2.weight" {
					t.Fatalf("%s has changed", name)
				}
			}
		}
		return sum
	}
	w := storetest.Must(nn.Refit{Penalty: penalty}.Train(t.Context(), old, set)).Weights()
	least, values := loss(w), w["2.weight"].Values
	for i, v := range values {
		for _, step := range []float32{-0.01, 0.01} {
			if values[i] = v + step; loss(w) <= least {
				t.Errorf("moving weight %d by %v lowers the loss from %v to %v", i, step, least, loss(w))
			}
		}
		values[i] = v
	}
	if loss(old.Weights()) < least+0.05 {
		t.Error("the old network was as good, or has been changed")
	}

	values = storetest.Must(nn.Refit{Penalty: penalty, ZeroSum: true}.Train(t.Context(), old, set)).Weights()["2.weight"].Values
	changes := make([]float64, len(values))
	for i, v := range values {
		changes[i] = float64(v - before["2.weight"].Values[i])
	}
	for row := range slices.Chunk(changes, 6) {
		if math.Abs(floats.Sum(row)) > 1e-5 || floats.Max(row) < 0.01 {
			t.Errorf("with ZeroSum an output's weights change by %v", row)
		}
	}
}

func TestRefitRejects(t *testing.T) {
	set, labels := refitSet(), []emg.Label{0, 2, 5}
	sound := randomNetwork(1, labels, nn.Dense{Units: 3})
	for phrase, c := range map[string]struct {
		refit   nn.Refit
		network *nn.Network
		set     classify.Set
		cause   error
	}{
		"penalty of NaN": {nn.Refit{Penalty: math.NaN()}, sound, set, emg.ErrConfig},
		"no weights":     {nn.Refit{}, nil, set, emg.ErrConfig},
		"nn.Dense":       {nn.Refit{}, identity(t, 1), set, emg.ErrConfig},
		"recurrent":      {nn.Refit{}, randomNetwork(1, labels, nn.LSTM{Units: 2}, nn.Dense{Units: 3}), set, emg.ErrConfig},
		"empty":          {nn.Refit{}, sound, classify.Set{}, emg.ErrEmpty},
		"example 2":      {nn.Refit{}, randomNetwork(1, nil, nn.Dense{Units: 3}), set, emg.ErrLabel},
		"example 0":      {nn.Refit{}, sound, classify.Set{Vectors: [][]float64{{1}}, Labels: labels[:1]}, emg.ErrLength},
	} {
		_, err := c.refit.Train(t.Context(), c.network, c.set)
		testkit.IsError(t, err, c.cause, phrase)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := nn.Refit{}.Train(ctx, sound, set)
	testkit.IsError(t, err, context.Canceled)
}
