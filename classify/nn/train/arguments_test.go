package train

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var oneLayer = nn.Architecture{Input: nn.Shape{Channels: 1}, Layers: nn.Layers{nn.Dense{Units: 2}}}

func drawOne(_ int, _ *rand.Rand, emit func([]float64, emg.Label) error) error {
	return emit([]float64{1}, 0)
}

func TestHugeSourcesNameTheLimit(t *testing.T) {
	for _, n := range []int{1 << 30, math.MaxInt} {
		_, err := Config{Architecture: oneLayer}.TrainSource(t.Context(), Source{n, drawOne})
		testkit.IsError(t, err, emg.ErrConfig, "134217728")
		testkit.IsError(t, Config{Architecture: oneLayer, Validation: Source{n, drawOne}}.Validate(), emg.ErrConfig, "134217728")
	}
}

func TestNilArguments(t *testing.T) {
	var checkpoint *Checkpoint
	config := Config{Architecture: oneLayer, Epochs: 1, Save: func(c *Checkpoint) error { checkpoint = c; return nil }}
	network, err := config.TrainSource(t.Context(), Source{1, drawOne})
	testkit.NoError(t, err)
	var file bytes.Buffer
	testkit.EachNil(t, (*Checkpoint).Write, checkpoint, &file)
	testkit.EachNil(t, ReadCheckpoint, &file)
	testkit.EachNil(t, network.Weights().Write, &file)
	testkit.EachNil(t, oneLayer.ReadWeights, &file)
	testkit.ZeroMethods[Checkpoint](t)
	testkit.ZeroMethods[Config](t)
	testkit.ZeroMethods[nn.Network](t)
}
