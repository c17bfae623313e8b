package nn

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

// savedNetwork has its arrays as PyTorch lays them out, not as the kernels do.
type savedNetwork struct {
	Input   [3]int       `store:"input"`
	Layers  Layers       `store:"layers"`
	Outputs []emg.Label  `store:"outputs"`
	Arrays  []savedArray `store:"arrays"`
}

type savedArray struct {
	Name   string    `store:"name"`
	Shape  []int     `store:"shape"`
	Values []float32 `store:"values"`
}

func init() {
	store.Register("nn.network", saveNetwork, savedNetwork.load)
	registerLayers()
}

func saveNetwork(n *Network) (savedNetwork, error) {
	if err := n.ready(); err != nil {
		return savedNetwork{}, err
	}
	in := n.architecture.Input
	s := savedNetwork{Input: [3]int{in.Height, in.Width, in.Channels}, Layers: n.architecture.Layers, Outputs: n.outputs}
	for _, a := range n.plan.Arrays() {
		s.Arrays = append(s.Arrays, savedArray{a.Name, a.Dims, a.Export(n.weights)})
	}
	return s, nil
}

func (s savedNetwork) load() (*Network, error) {
	a := Architecture{Shape{s.Input[0], s.Input[1], s.Input[2]}, s.Layers}
	plan, err := a.compile()
	if err != nil {
		return nil, err
	}
	// Layers without weights take a few bytes of a file, however much they output.
	const mostOutputs = 1 << 25
	outputs := 0
	for _, node := range plan.Nodes {
		if outputs += node.Shape.Len(); outputs > mostOutputs {
			return nil, fmt.Errorf("%w: the layers of a saved network put out at most %d values in all", emg.ErrConfig, mostOutputs)
		}
	}
	w := Weights{}
	for _, array := range s.Arrays {
		w[array.Name] = Array{array.Shape, array.Values}
	}
	if len(s.Outputs) == 0 || len(w) < len(s.Arrays) {
		return nil, fmt.Errorf("%w: no labels, or two arrays of one name", emg.ErrConfig)
	}
	return New(a, s.Outputs, w)
}

type (
	savedNothing struct{}
	savedName    struct {
		Name string `store:"name"`
	}
	savedDense struct {
		Name   string `store:"name"`
		Units  int    `store:"units"`
		NoBias bool   `store:"no_bias"`
	}
	savedLSTM struct {
		Name  string `store:"name"`
		Units int    `store:"units"`
	}
	savedConv[Extent int | [2]int] struct {
		Name   string `store:"name"`
		Maps   int    `store:"maps"`
		Size   Extent `store:"size"`
		Stride Extent `store:"stride"`
		Pad    Extent `store:"pad"`
		NoBias bool   `store:"no_bias"`
	}
	savedPool[Extent int | [2]int] struct {
		Size   Extent `store:"size"`
		Stride Extent `store:"stride"`
		Pad    Extent `store:"pad"`
	}
	savedBatchNorm struct {
		Name     string  `store:"name"`
		Epsilon  float64 `store:"epsilon"`
		Momentum float64 `store:"momentum"`
	}
	savedCrossChannelNorm struct {
		Size  int     `store:"size"`
		Alpha float64 `store:"alpha"`
		Beta  float64 `store:"beta"`
		K     float64 `store:"k"`
	}
	savedDropout struct {
		Probability float64 `store:"probability"`
	}
	savedResidual struct {
		Layers   Layers `store:"layers"`
		Shortcut Layers `store:"shortcut"`
	}
)

// registerLayers leaves the checks to compile.
func registerLayers() {
	store.Register[Dense, savedDense]("nn.dense", nil, nil)
	store.Register[LSTM, savedLSTM]("nn.lstm", nil, nil)
	store.Register[Conv1D, savedConv[int]]("nn.conv_1d", nil, nil)
	store.Register[Conv2D, savedConv[[2]int]]("nn.conv_2d", nil, nil)
	store.Register[MaxPool1D, savedPool[int]]("nn.max_pool_1d", nil, nil)
	store.Register[MaxPool2D, savedPool[[2]int]]("nn.max_pool_2d", nil, nil)
	store.Register[AvgPool1D, savedPool[int]]("nn.avg_pool_1d", nil, nil)
	store.Register[AvgPool2D, savedPool[[2]int]]("nn.avg_pool_2d", nil, nil)
	store.Register[GlobalAvgPool, savedNothing]("nn.global_avg_pool", nil, nil)
	store.Register[Center, savedName]("nn.center", nil, nil)
	store.Register[Standardize, savedName]("nn.standardize", nil, nil)
	store.Register[ReLU, savedNothing]("nn.relu", nil, nil)
	store.Register[Tanh, savedNothing]("nn.tanh", nil, nil)
	store.Register[Dropout, savedDropout]("nn.dropout", nil, nil)
	store.Register[Branches, []Layers]("nn.branches", nil, nil)
	store.Register[Residual, savedResidual]("nn.residual", nil, nil)
	store.Register("nn.batch_norm", func(l BatchNorm) (savedBatchNorm, error) {
		return savedBatchNorm{l.Name, cmp.Or(l.Epsilon, 1e-5), cmp.Or(l.Momentum, 0.1)}, nil
	}, nil)
	store.Register("nn.cross_channel_norm", func(l CrossChannelNorm) (savedCrossChannelNorm, error) {
		return savedCrossChannelNorm{cmp.Or(l.Size, 5), cmp.Or(l.Alpha, 1e-4), cmp.Or(l.Beta, 0.75), cmp.Or(l.K, 1)}, nil
	}, nil)
}
