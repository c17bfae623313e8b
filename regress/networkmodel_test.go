package regress_test

import (
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/regress"
)

func TestNetworkModelScalesTheFirstLogits(t *testing.T) {
	network := storetest.Must(nn.New(nn.Architecture{Input: nn.Shape{Channels: 2}, Layers: nn.Layers{nn.Dense{Units: 2, NoBias: true}}},
		nil, nn.Weights{"0.weight": {Shape: []int{2, 2}, Values: []float32{1, 2, 3, 4}}}))
	model := storetest.Must(regress.NewNetworkModel(network, []float64{100}, []float64{0.5}))
	testkit.AllNear(t, "outputs", predictAll(t, model, [][]float64{{4, 1}}), []float64{103}, 0, 0)
	testkit.NoAllocs(t, regress.Stage(model), emg.Vector{Values: []float64{4, 1}})
	storetest.Check(t, "network", model, storetest.Vectors(2, (*regress.NetworkModel).Predict))

	testkit.EachNil(t, regress.NewNetworkModel, network, []float64{0}, []float64{1})
	_, err := regress.NewNetworkModel(network, []float64{0, 0}, []float64{1})
	testkit.IsError(t, err, emg.ErrLength, "scales")
}
