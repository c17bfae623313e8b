package recognize

import (
	"strconv"

	"github.com/semg-go/semg/classify/nn"
)

// SriIesaranusornNetwork returns the network of Sri-iesaranusorn and others
// (2021) for vectors of features. It standardises them, and has layers of 512,
// 256 and 256 rectifiers, each followed by batch normalisation and 20% dropout.
func SriIesaranusornNetwork(features, classes int) nn.Architecture {
	layers := nn.Layers{nn.Standardize{Name: "input"}}
	for i, units := range []int{512, 256, 256} {
		layers = append(layers,
			nn.Dense{Name: numbered("hidden", i+1), Units: units}, nn.ReLU{},
			nn.BatchNorm{Name: numbered("norm", i+1)}, nn.Dropout{Probability: 0.2})
	}
	return nn.Architecture{Input: nn.Shape{Channels: features}, Layers: append(layers, outputLayer(classes))}
}

// HyeNetwork returns the network of Hye and others (2023) for single samples.
// It standardises the channels, and has layers of 3000, 1500, 750, 375 and 48
// rectifiers, with 20% dropout after the second.
func HyeNetwork(channels, classes int) nn.Architecture {
	layers := nn.Layers{nn.Standardize{Name: "input"}}
	for i, units := range []int{3000, 1500, 750, 375, 48} {
		layers = append(layers, nn.Dense{Name: numbered("hidden", i+1), Units: units}, nn.ReLU{})
		if i == 1 {
			layers = append(layers, nn.Dropout{Probability: 0.2})
		}
	}
	return nn.Architecture{Input: nn.Shape{Channels: channels}, Layers: append(layers, outputLayer(classes))}
}

// BaronaCNN returns the inception network of Barona López and others (2024) for
// spectrograms, whose height is frequencies and whose width is frames. For their
// 13 by 24 by 8 and six classes it has 219,190 parameters.
func BaronaCNN(spectrogram nn.Shape, classes int) nn.Architecture {
	return nn.Architecture{Input: spectrogram, Layers: append(inceptionLayers(), outputLayer(classes))}
}

// BaronaCNNLSTM returns [BaronaCNN] with an LSTM of 128 units before its last
// layer. At the published size it has 11,652,790 parameters.
func BaronaCNNLSTM(spectrogram nn.Shape, classes int) nn.Architecture {
	layers := append(inceptionLayers(), nn.LSTM{Name: "lstm", Units: 128}, outputLayer(classes))
	return nn.Architecture{Input: spectrogram, Layers: layers}
}

func inceptionLayers() nn.Layers {
	residual := func(first int) nn.Layer {
		return nn.Residual{Layers: nn.Layers{inceptionBlock(first), nn.ReLU{}, inceptionBlock(first + 1)}}
	}
	return nn.Layers{
		nn.Center{Name: "input"},
		inceptionBlock(1), nn.ReLU{},
		residual(2), nn.ReLU{},
		residual(4), nn.ReLU{},
		inceptionBlock(6), nn.ReLU{},
		nn.CrossChannelNorm{Size: 5, Alpha: 1e-4, Beta: 0.75, K: 2},
	}
}

func inceptionBlock(block int) nn.Branches {
	same := [2]int{nn.Same, nn.Same}
	conv := func(name string, maps, size int) nn.Layer {
		return nn.Conv2D{Name: numbered("block", block) + "." + name, Maps: maps, Size: [2]int{size, size}, Pad: same}
	}
	one := nn.Layers{conv("conv1", 18, 1)}
	three := nn.Layers{conv("reduce3", 16, 1), nn.ReLU{}, conv("conv3", 18, 3)}
	five := nn.Layers{conv("reduce5", 16, 1), nn.ReLU{}, conv("conv5", 18, 5)}
	pool := nn.Layers{nn.MaxPool2D{Size: [2]int{3, 3}, Stride: [2]int{1, 1}, Pad: same}, conv("pool", 18, 1)}
	// The authors' weights have the first two blocks joined in other orders.
	switch block {
	case 1:
		return nn.Branches{three, five, pool, one}
	case 2:
		return nn.Branches{five, one, three, pool}
	}
	return nn.Branches{one, three, five, pool}
}

func outputLayer(classes int) nn.Layer { return nn.Dense{Name: "dense", Units: classes} }

func numbered(name string, i int) string { return name + strconv.Itoa(i) }
