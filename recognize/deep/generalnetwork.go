package deep

import (
	"fmt"

	"github.com/semg-go/semg/classify/nn"
)

// generalNetwork returns one of the networks that are averaged. All its layers but the
// last have names that no other member's have.
func generalNetwork(input nn.Shape, classes, member int) nn.Architecture {
	var layers nn.Layers
	for i, conv := range []nn.Conv1D{{Maps: 48, Size: 4, Stride: 2}, {Maps: 48, Size: 5, Stride: 2}, {Maps: 64, Size: 5}} {
		conv.Name, conv.Pad, conv.NoBias = fmt.Sprintf("net%d.conv%d", member, i), nn.Same, true
		layers = append(layers, conv, nn.BatchNorm{Name: fmt.Sprintf("net%d.norm%d", member, i)}, nn.ReLU{})
	}
	layers = append(layers, nn.GlobalAvgPool{}, nn.Dropout{Probability: 0.2}, nn.Dense{Name: "output", Units: classes})
	return nn.Architecture{Input: input, Layers: layers}
}
