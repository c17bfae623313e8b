package recognize

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
)

// validateNetwork reports a network that is untrained, does not take the shape, or
// has a label that the names, if there are any, do not cover.
func validateNetwork(network *nn.Network, shape nn.Shape, names emg.Classes) error {
	labels := network.Labels()
	if len(labels) == 0 {
		return fmt.Errorf("%w: the network has no weights; make it with nn.New or package deep", emg.ErrConfig)
	}
	in := network.Architecture().Input
	if in = (nn.Shape{Height: max(in.Height, 1), Width: max(in.Width, 1), Channels: max(in.Channels, 1)}); in != shape {
		return fmt.Errorf("%w: the network takes %+v, but its inputs are %+v", emg.ErrLength, in, shape)
	}
	if highest := slices.Max(labels); len(names) > 0 && int(highest) >= len(names) {
		return fmt.Errorf("%w: Classes has %d names, and none for label %v; its first names rest", emg.ErrLabel, len(names), highest)
	}
	return nil
}
