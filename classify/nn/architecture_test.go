package nn_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/internal/golden"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/testkit"
)

func TestBadArchitecturesNameTheLayer(t *testing.T) {
	endless := nn.Layers{nil}
	endless[0] = nn.Residual{Layers: endless}
	three := [2]int{3, 3}
	for _, c := range []struct {
		layer   nn.Layer
		phrases []string
	}{
		{nil, []string{"<nil>", "at 1"}},
		{(*nn.Dense)(nil), []string{"*nn.Dense"}},
		{nn.Dense{}, []string{"layer 1 (Dense)", "positive"}},
		{nn.Dense{Name: "big", Units: 1 << 23}, []string{`"big"`, "too large"}},
		{nn.Dense{Name: "last", Units: 2}, []string{`"last"`, "another layer"}},
		{nn.LSTM{Units: math.MaxInt}, []string{"LSTM", "too large"}},
		{nn.Conv1D{Maps: 2, Size: 3}, []string{"Conv1D", "height of 4"}},
		{nn.Conv2D{Size: three}, []string{"Conv2D", "positive"}},
		{nn.Conv2D{Maps: 2}, []string{"size 0"}},
		{nn.Conv2D{Maps: 2, Size: [2]int{5, 1}}, []string{"size 5", "4 positions"}},
		{nn.Conv2D{Maps: 2, Size: three, Stride: [2]int{1, -1}}, []string{"stride -1"}},
		{nn.Conv2D{Maps: 2, Size: three, Pad: [2]int{math.MaxInt, 0}}, []string{"padding"}},
		{nn.MaxPool2D{Size: three, Pad: [2]int{2, 0}}, []string{"MaxPool2D", "half"}},
		{nn.Dropout{Probability: 1}, []string{"probability 1"}},
		{nn.BatchNorm{Momentum: math.NaN()}, []string{"momentum NaN"}},
		{nn.CrossChannelNorm{K: -1}, []string{"K:-1"}},
		{nn.Center{}, []string{"first"}},
		{nn.Branches{}, []string{"no branches"}},
		{nn.Branches{{}, {nn.AvgPool2D{Size: three}}}, []string{"layer 1 (Branches)", "branch 1"}},
		{nn.Branches{{}, {nn.Tanh{}, nn.Dense{}}}, []string{"layer 1.1.1 (Dense)"}},
		{nn.Residual{Layers: nn.Layers{nn.Dense{Units: 3}}}, []string{"layer 1 (Residual)", "shortcut"}},
		{endless[0], []string{"nested"}},
	} {
		a := nn.Architecture{Input: nn.Shape{Height: 4, Width: 6, Channels: 3}, Layers: nn.Layers{nn.ReLU{}, c.layer, nn.Dense{Name: "last", Units: 2}}}
		testkit.IsError(t, a.Validate(), emg.ErrConfig, c.phrases...)
	}
	for phrase, a := range map[string]nn.Architecture{
		"end with a Dense": {Input: nn.Shape{Width: 4, Channels: 2}, Layers: nn.Layers{nn.ReLU{}}},
		"two classes":      {},
		"the input":        {Input: nn.Shape{Width: -1}, Layers: nn.Layers{nn.GlobalAvgPool{}, nn.Dense{Units: 2}}},
	} {
		_, err := a.Parameters()
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestArchitecturesSurviveJSON(t *testing.T) {
	for _, c := range golden.Read(t, "testdata") {
		text, err := json.Marshal(c.Architecture)
		testkit.NoError(t, err)
		var got nn.Architecture
		testkit.NoError(t, json.Unmarshal(text, &got))
		if !reflect.DeepEqual(got, c.Architecture) {
			t.Errorf("got %+v, want %+v", got, c.Architecture)
		}
	}
	for text, phrase := range map[string]string{
		`[{"GRU":{}}]`:                            "GRU",
		`[{"ReLU":{},"Tanh":{}}]`:                 "2 types",
		`[{"Branches":[[{"Dense":{"Unit":3}}]]}]`: "Unit",
		`{}`: "object",
	} {
		testkit.IsError(t, json.Unmarshal([]byte(text), new(nn.Layers)), nn.ErrFormat, phrase)
	}
}

// FuzzArchitecture runs every small network that passes validation.
func FuzzArchitecture(f *testing.F) {
	for _, c := range golden.Read(f, "testdata") {
		text, err := json.Marshal(c.Architecture)
		testkit.NoError(f, err)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var a nn.Architecture
		if json.Unmarshal(text, &a) != nil {
			return
		}
		plan, err := layer.Compile(a)
		if err != nil || plan.Len > 1<<14 || slices.ContainsFunc(plan.Nodes, func(n layer.Node) bool { return n.Shape.Len() > 1<<12 }) {
			return
		}
		w := nn.Weights{}
		for _, array := range plan.Arrays() {
			w[array.Name] = nn.Array{Shape: array.Dims, Values: slices.Repeat([]float32{0.01}, array.Len)}
		}
		network, err := nn.New(a, nil, w)
		testkit.NoError(t, err)
		if _, err := emg.Collect(network.Stage(0), emg.Vector{Values: make([]float64, plan.Input().Len())}); err != nil {
			testkit.IsError(t, err, emg.ErrNonFinite)
		}
	})
}
