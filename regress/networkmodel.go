package regress

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/scratch"
)

// NetworkModel is a trained [Network], or another whose logits are scaled into outputs.
type NetworkModel struct {
	scaler      *feature.Scaler // of the input; may be nil
	network     *nn.Network
	mean, scale []float64
	spaces      scratch.Pool[struct{ z, logits []float64 }]
}

// NewNetworkModel returns the regressor whose output i is mean[i] + scale[i] times
// logit i of a network, which may have been trained elsewhere. A network has two logits
// or more, and those beyond the means are ignored.
func NewNetworkModel(network *nn.Network, mean, scale []float64) (*NetworkModel, error) {
	if n := len(network.Labels()); len(mean) == 0 || len(mean) > n {
		return nil, fmt.Errorf("%w: %d means for a network of %d outputs", emg.ErrLength, len(mean), n)
	}
	if err := cmp.Or(emg.ValidateVector(mean, len(mean)), emg.ValidateVector(scale, len(mean))); err != nil {
		return nil, fmt.Errorf("means and scales: %w", err)
	}
	return &NetworkModel{network: network, mean: slices.Clone(mean), scale: slices.Clone(scale)}, nil
}

// Outputs implements [Regressor].
func (m *NetworkModel) Outputs() int {
	if m == nil {
		return 0
	}
	return len(m.mean)
}

// Predict implements [Regressor].
func (m *NetworkModel) Predict(dst, x []float64) (_ []float64, err error) {
	if m.Outputs() == 0 {
		return nil, errUntrained("Network")
	}
	w := m.spaces.Get()
	defer m.spaces.Put(w)
	if m.scaler != nil {
		if x, err = m.scaler.Transform(w.z, x); err != nil {
			return nil, err
		}
		w.z = x
	}
	logits, err := m.network.Logits(w.logits, x)
	if err != nil {
		return nil, err
	}
	w.logits, dst = logits, scratch.Resize(dst, len(m.mean))
	for i, mean := range m.mean {
		dst[i] = mean + m.scale[i]*logits[i]
	}
	return finiteOutputs(dst)
}
