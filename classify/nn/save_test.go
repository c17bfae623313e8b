package nn_test

import (
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
)

func TestSavedNetworksOpen(t *testing.T) {
	for name, a := range map[string]nn.Architecture{
		"image": {Input: nn.Shape{Height: 6, Width: 8, Channels: 2}, Layers: nn.Layers{
			nn.Center{},
			nn.Branches{
				{nn.Conv2D{Maps: 2, Size: [2]int{3, 2}, Pad: [2]int{1, nn.Same}}, nn.ReLU{}},
				{nn.MaxPool2D{Size: [2]int{3, 3}, Stride: [2]int{1, 1}, Pad: [2]int{1, 1}}},
				{},
			},
			nn.CrossChannelNorm{}, nn.AvgPool2D{Size: [2]int{3, 2}}, nn.Dropout{Probability: 0.5}, nn.Dense{Name: "out", Units: 3},
		}},
		"sequence": {Input: nn.Shape{Width: 24, Channels: 2}, Layers: nn.Layers{
			nn.Standardize{Name: "in"}, nn.Conv1D{Maps: 3, Size: 3, Stride: 2, NoBias: true}, nn.BatchNorm{},
			nn.Residual{Layers: nn.Layers{nn.Tanh{}}, Shortcut: nn.Layers{nn.Conv1D{Maps: 3, Size: 1}}},
			nn.MaxPool1D{Size: 2}, nn.AvgPool1D{Size: 3, Stride: 1, Pad: 1}, nn.GlobalAvgPool{},
			nn.LSTM{Units: 2}, nn.Dense{Units: 3, NoBias: true},
		}},
	} {
		columns := max(a.Input.Height, 1) * a.Input.Width * a.Input.Channels
		network := storetest.Must(nn.New(a, []emg.Label{2, emg.Unknown, 0}, weightsOf(a)))
		storetest.Check(t, name, network, func(n *nn.Network) ([]float64, error) {
			return storetest.Vectors(columns, func(s emg.Stage[emg.Vector, emg.Vector], dst, x []float64) ([]float64, error) {
				err := s.Process(emg.Vector{Values: x}, func(v emg.Vector) error {
					dst = append(dst, v.Values...)
					return nil
				})
				return dst, err
			})(n.ScoreStage())
		})
	}
	storetest.Refused(t, new(nn.Network), "no weights")
}

func weightsOf(a nn.Architecture) nn.Weights {
	w := nn.Weights{}
	storetest.Arrays(a, func(name string, shape []int, values []float32) { w[name] = nn.Array{Shape: shape, Values: values} })
	return w
}

func TestSavedNetworksHaveABoundedWorkspace(t *testing.T) {
	a := nn.Architecture{Input: nn.Shape{Width: 1 << 22, Channels: 2}, Layers: nn.Layers{
		nn.Branches{{nn.ReLU{}, nn.GlobalAvgPool{}}, {nn.Tanh{}, nn.GlobalAvgPool{}}, {nn.ReLU{}, nn.Tanh{}, nn.GlobalAvgPool{}}},
	}}
	storetest.Refused(t, storetest.Must(nn.New(a, nil, nil)), "put out at most")
}
