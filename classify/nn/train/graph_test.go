package train

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/internal/golden"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/testkit"
)

// rig is a trainer's graph, and all its items as one batch.
type rig struct {
	*trainer
	graph *graph
	batch descent.Batch
}

func newRig(t *testing.T, c Config, s Source) *rig {
	tr, err := newTrainer(c, s)
	testkit.NoError(t, err)
	testkit.NoError(t, tr.start(t.Context()))
	learns, err := learning(tr.Plan, c.Freeze)
	testkit.NoError(t, err)
	loss := descent.Loss{Targets: c.Targets, Huber: c.Huber}
	for _, label := range tr.config.Outputs {
		loss.Weights = append(loss.Weights, cmp.Or(c.ClassWeights[label], 1))
	}
	g, err := newGraph(tr.Plan, learns, loss)
	testkit.NoError(t, err)
	r := &rig{trainer: tr, graph: g.(*graph)}
	r.graph.Training = true
	testkit.NoError(t, tr.Batches(t.Context(), descent.Source(s), s.Len, func(b descent.Batch) error {
		r.batch = b
		return nil
	}))
	return r
}

// loss returns the summed loss, and leaves its gradient in r.Gradient.
func (r *rig) loss(t *testing.T) float64 {
	r.Plan.Load(r.Weights, true)
	result, err := r.graph.Run(r.Gradient, r.batch, 1)
	testkit.NoError(t, err)
	return result.Loss
}

// checkGradient compares the gradient of some values of each array with central
// differences. A step across a kink of a rectifier or a maximum spoils one, so
// any of several steps may agree.
func (r *rig) checkGradient(t *testing.T, name string) {
	t.Helper()
	r.loss(t)
	gradient, rng := slices.Clone(r.Gradient), testkit.Rand(1)
	for _, a := range r.Plan.Arrays() {
		if !a.Role.Learned() || slices.Contains(r.config.Freeze, a.Layer) {
			continue
		}
		for _, i := range rng.Perm(a.Len)[:min(a.Len, 5)] {
			w, got := &a.In(r.Weights)[i], float64(a.In(gradient)[i])
			start := *w
			var slopes []float64
			if !slices.ContainsFunc([]float32{0x1p-7, 0x1p-9, 0x1p-11}, func(h float32) bool {
				*w = start + h
				above := r.loss(t)
				*w = start - h
				slopes = append(slopes, (above-r.loss(t))/float64(2*h))
				return testkit.Near(got, slopes[len(slopes)-1], 5e-3, 2e-3)
			}) {
				t.Errorf("%s: the gradient of %s[%d] is %v, but differences give %v", name, a.Name, i, got, slopes)
			}
			*w = start
		}
	}
}

// noise returns sequences of random vectors, of three classes.
func noise(rng *rand.Rand, inputs int, lengths ...int) Source {
	sets := make([]classify.Set, len(lengths))
	for i, n := range lengths {
		for range n {
			sets[i].Add(testkit.Noise(rng, inputs, 1, 1).Data, emg.Label(rng.IntN(3)))
		}
	}
	return Sequences(sets)
}

// around returns a network in which a gradient must pass through some layers.
func around(input nn.Shape, layers ...nn.Layer) nn.Architecture {
	first := nn.Conv2D{Maps: input.Channels, Size: [2]int{1, 1}}
	return nn.Architecture{Input: input, Layers: slices.Concat(nn.Layers{first}, layers, nn.Layers{nn.Dense{Units: 3}})}
}

func TestEveryGradientAgreesWithFiniteDifferences(t *testing.T) {
	line, image := nn.Shape{Height: 1, Width: 9, Channels: 2}, nn.Shape{Height: 4, Width: 5, Channels: 3}
	same := nn.Conv2D{Maps: 3, Size: [2]int{3, 2}, Pad: [2]int{nn.Same, nn.Same}}
	cases := []nn.Architecture{
		around(image, nn.Dense{Units: 11}),
		around(image, nn.ReLU{}),
		around(image, nn.Tanh{}),
		around(image, nn.Dropout{Probability: 0.2}),
		around(image, nn.BatchNorm{}),
		around(image, nn.Dense{Units: 4, NoBias: true}, nn.BatchNorm{}),
		around(image, nn.BatchNorm{Name: "frozen", Epsilon: 3}),
		around(image, nn.Conv2D{Name: "frozen", Maps: 2, Size: [2]int{2, 2}}),
		around(image, nn.CrossChannelNorm{Size: 2, Alpha: 1}),
		around(image, nn.Conv2D{Maps: 18, Size: [2]int{3, 3}, NoBias: true}),
		around(image, nn.MaxPool2D{Size: [2]int{3, 3}, Stride: [2]int{1, 1}, Pad: [2]int{1, 1}}),
		around(image, nn.AvgPool2D{Size: [2]int{2, 3}, Pad: [2]int{1, 1}}),
		around(image, nn.GlobalAvgPool{}),
		around(image, nn.Branches{{same}, {}, {}, {nn.Tanh{}}}),
		around(image, nn.Residual{Layers: nn.Layers{same, nn.Residual{}}}),
		around(line, nn.Conv1D{Maps: 4, Size: 3, Stride: 2}),
		around(line, nn.MaxPool1D{Size: 3, Stride: 2}),
		around(line, nn.AvgPool1D{Size: 2}),
		around(line, nn.LSTM{Units: 5}),
		around(line, nn.LSTM{Name: "frozen", Units: 5}),
	}
	testkit.EachLevel(t, func(t *testing.T) {
		for _, a := range cases {
			c := Config{Architecture: a, Init: GlorotNormal, ClassWeights: map[emg.Label]float64{1: 2}}
			name := fmt.Sprintf("%#v", a.Layers[1])
			if strings.Contains(name, "frozen") {
				c.Freeze = []string{"frozen"}
			}
			newRig(t, c, noise(testkit.Rand(2), a.Input.Height*a.Input.Width*a.Input.Channels, 5, 1, 4)).checkGradient(t, name)
		}
	})
}

func TestGradientsOfAnyGeometry(t *testing.T) {
	rng := testkit.Rand(3)
	pair := func(from, to int) [2]int { return [2]int{from + rng.IntN(to-from+1), from + rng.IntN(to-from+1)} }
	for checked := 0; checked < 60; {
		size, stride, pad, in := pair(1, 4), pair(1, 4), pair(nn.Same, 2), pair(1, 7)
		l := []nn.Layer{
			nn.Conv2D{Maps: 2, Size: size, Stride: stride, Pad: pad}, nn.Conv2D{Maps: 3, Size: size, Stride: stride, Pad: pad},
			nn.MaxPool2D{Size: size, Stride: stride, Pad: pad}, nn.AvgPool2D{Size: size, Stride: stride, Pad: pad},
		}[checked%4]
		if a := around(nn.Shape{Height: in[0], Width: in[1], Channels: 2}, l); a.Validate() == nil {
			r := newRig(t, Config{Architecture: a, Init: GlorotNormal}, noise(rng, in[0]*in[1]*2, 2))
			r.checkGradient(t, fmt.Sprintf("%#v on %v", l, in))
			checked++
		}
	}
}

func TestATrainedNetworkPredictsAsItsGraph(t *testing.T) {
	for _, c := range golden.Read(t, "../testdata") {
		config, source := Config{Architecture: c.Architecture, Epochs: 5, LearningRate: 0.01}, Sequences(c.Sequences())
		r := newRig(t, config, source)
		_, err := r.Run(t.Context())
		testkit.NoError(t, err)
		testkit.NoError(t, r.Batches(t.Context(), descent.Source(source), source.Len, func(descent.Batch) error { return nil }))
		r.graph.Training = false
		r.loss(t)

		network, err := config.TrainSource(t.Context(), source)
		testkit.NoError(t, err)
		testkit.AllNear(t, c.Name, c.Predict(t, network), r.graph.loss.Probabilities, 0, 2e-6)
	}
}

// passThrough returns the settings of a network whose logits are its n inputs,
// after some layers.
func passThrough(n int, layers ...nn.Layer) Config {
	identity := make([]float32, n*n)
	for i := range n {
		identity[i*n+i] = 1
	}
	return Config{
		Architecture: nn.Architecture{Input: nn.Shape{Channels: n}, Layers: append(nn.Layers{nn.Dense{Units: n}}, layers...)},
		Start:        nn.Weights{"0.weight": {Shape: []int{n, n}, Values: identity}},
	}
}

// Gorgonia's softmax gives NaN for these rows.
func TestSoftmaxOfDistantRows(t *testing.T) {
	set := classify.Set{Vectors: [][]float64{{200, 0, 1}, {-200, -201, -202}}, Labels: []emg.Label{1, 0}}
	r := newRig(t, passThrough(3), Examples(set))
	sum := 1 + math.Exp(-1) + math.Exp(-2)
	testkit.AllNear(t, "loss", []float64{r.loss(t)}, []float64{200 + math.Log(sum)}, 1e-12, 0)
	want := []float64{1 + 1/sum - 1, -1 + math.Exp(-1)/sum, math.Exp(-2) / sum}
	testkit.AllNear(t, "bias gradient", widen(r.Plan.Arrays()[1].In(r.Gradient)), want, 0, 1e-6)
}

// Gorgonia's dropout scales the gradient by 1/p in place of 1/(1-p).
func TestDropoutScalesValuesAndGradientsAlike(t *testing.T) {
	const n, p = 4000, 0.2
	set := classify.Set{Vectors: slices.Repeat([][]float64{{1, 0}}, n), Labels: make([]emg.Label, n)}
	r := newRig(t, passThrough(2, nn.Dropout{Probability: p}), Examples(set))
	r.loss(t)
	kept, keptScore := 0.0, 1/(1+math.Exp(-1/(1-p)))
	for scores := range slices.Chunk(r.graph.loss.Probabilities, 2) {
		if testkit.Near(scores[0], keptScore, 1e-5, 0) {
			kept++
		} else if scores[0] != 0.5 {
			t.Fatalf("a score of %v is of a value neither cleared nor scaled", scores[0])
		}
	}
	if math.Abs(kept/n-(1-p)) > 4*math.Sqrt(p*(1-p)/n) {
		t.Errorf("%v of %d values were kept", kept, n)
	}
	testkit.AllNear(t, "gradient", widen(r.Plan.Arrays()[1].In(r.Gradient)[:1]), []float64{kept * (keptScore - 1) / (1 - p)}, 1e-3, 0)
}

// Gorgonia's batch normalisation loses its averages with each new machine.
func TestRunningStatisticsCarryOverToANewRun(t *testing.T) {
	c := passThrough(2, nn.BatchNorm{})
	c.Epochs, c.Freeze = 1, []string{"0"}
	set := classify.Set{Vectors: [][]float64{{8, 1}, {12, -1}}, Labels: []emg.Label{0, 1}}
	for run := 1; run <= 3; run++ {
		network, err := c.Train(t.Context(), set)
		testkit.NoError(t, err)
		c.Start = network.Weights()
		old := math.Pow(0.9, float64(run))
		testkit.AllNear(t, "mean", widen(c.Start["1.running_mean"].Values), []float64{10 * (1 - old), 0}, 1e-6, 0)
		testkit.AllNear(t, "variance", widen(c.Start["1.running_var"].Values), []float64{old + 8*(1-old), old + 2*(1-old)}, 1e-6, 0)
	}
}

func widen(x []float32) (y []float64) {
	for _, v := range x {
		y = append(y, float64(v))
	}
	return y
}
