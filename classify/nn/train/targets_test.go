package train

import (
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/testkit"
)

func TestLossOfTargets(t *testing.T) {
	// The logits are 2 and -1, which miss by 3 and 0.5.
	start := nn.Weights{"0.weight": {Shape: []int{2, 1}, Values: []float32{2, -1}}}
	for huber, want := range map[float64]float64{0: 4.5 + 0.125, 1: 2.5 + 0.125} {
		c := Config{Architecture: oneLayer, Start: start, Targets: [][]float64{{-1, -1.5}}, Huber: huber}
		r := newRig(t, c, Source{1, drawOne})
		testkit.AllNear(t, "loss", []float64{r.loss(t)}, []float64{want}, 1e-12, 0)
		r.checkGradient(t, "targets")
	}
}

func TestBadTargets(t *testing.T) {
	set := classify.Set{Vectors: [][]float64{{1}, {2}}, Labels: []emg.Label{0, 1}}
	for cause, c := range map[error]Config{
		emg.ErrLabel:  {Targets: [][]float64{{1, 2}}},
		emg.ErrLength: {Targets: [][]float64{{1}, {2}}},
		emg.ErrEmpty:  {Targets: [][]float64{}},
		emg.ErrConfig: {Targets: [][]float64{{1, 2}, {1, 2}}, Outputs: set.Labels},
	} {
		c.Architecture = oneLayer
		_, err := c.Train(t.Context(), set)
		testkit.IsError(t, err, cause)
	}
}

func TestSequentialGraphGivesGorgoniasGradient(t *testing.T) {
	a := small(nn.Standardize{}, nn.Dense{Units: 9}, nn.ReLU{}, nn.Dropout{Probability: 0.3}, nn.Dense{Units: 5}, nn.ReLU{})
	r := newRig(t, Config{Architecture: a}, drawn(11, 4, 1))
	loss := r.loss(t)
	learns, err := learning(r.Plan, nil)
	testkit.NoError(t, err)
	g, err := descent.Sequential(r.Plan, learns, r.graph.loss)
	testkit.NoError(t, err)
	g.Shared().Training = true
	gradient := make([]float32, len(r.Gradient))
	tally, err := g.Run(gradient, r.batch, 1)
	testkit.NoError(t, err)
	testkit.AllNear(t, "gradient and loss", append(widen(gradient), tally.Loss), append(widen(r.Gradient), loss), 0, 0)
}
