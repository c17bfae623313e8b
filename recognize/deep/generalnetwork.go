package deep

import (
	"fmt"
	"maps"
	"slices"

	"github.com/semg-go/semg/classify/nn"
)

// generalOutput names the last layer of a general network.
const generalOutput = "output"

// generalNetwork returns one of the networks that are averaged. Its other layers
// have names that no other member's have.
func generalNetwork(input nn.Shape, classes, member int) nn.Architecture {
	var layers nn.Layers
	for i, conv := range []nn.Conv1D{{Maps: 48, Size: 4, Stride: 2}, {Maps: 48, Size: 5, Stride: 2}, {Maps: 64, Size: 5}} {
		conv.Name, conv.Pad, conv.NoBias = fmt.Sprintf("net%d.conv%d", member, i), nn.Same, true
		layers = append(layers, conv, nn.BatchNorm{Name: fmt.Sprintf("net%d.norm%d", member, i)}, nn.ReLU{})
	}
	layers = append(layers, nn.GlobalAvgPool{}, nn.Dropout{Probability: 0.2}, nn.Dense{Name: generalOutput, Units: classes})
	return nn.Architecture{Input: input, Layers: layers}
}

// average returns the network whose logits are the mean of the members'. It runs
// them side by side, into one last layer.
func average(members []*nn.Network) (*nn.Network, error) {
	const weight, bias = generalOutput + ".weight", generalOutput + ".bias"
	outputs, share := members[0].Outputs(), 1/float32(len(members))
	var branches nn.Branches
	all, rows, biases := nn.Weights{}, make([][]float32, len(outputs)), make([]float32, len(outputs))
	for _, member := range members {
		layers, w := member.Architecture().Layers, member.Weights()
		branches = append(branches, layers[:len(layers)-1])
		maps.Copy(all, w)
		inputs := w[weight].Shape[1]
		for class := range outputs {
			biases[class] += share * w[bias].Values[class]
			for _, v := range w[weight].Values[class*inputs:][:inputs] {
				rows[class] = append(rows[class], share*v)
			}
		}
	}
	all[weight] = nn.Array{Shape: []int{len(outputs), len(rows[0])}, Values: slices.Concat(rows...)}
	all[bias] = nn.Array{Shape: []int{len(outputs)}, Values: biases}
	layers := nn.Layers{branches, nn.Dense{Name: generalOutput, Units: len(outputs)}}
	return nn.New(nn.Architecture{Input: members[0].Architecture().Input, Layers: layers}, outputs, all)
}
