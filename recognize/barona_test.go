package recognize

import (
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var baronaMyo = emg.Format{Channels: 8, Rate: 200}

// constantNetwork gives every spectrogram of two channels the same probabilities.
func constantNetwork(t *testing.T, probabilities ...float64) *nn.Network {
	t.Helper()
	n := len(probabilities)
	bias := nn.Array{Shape: []int{n}}
	for _, p := range probabilities {
		bias.Values = append(bias.Values, float32(math.Log(p)))
	}
	network, err := nn.New(
		nn.Architecture{Input: nn.Shape{Height: 13, Width: 24, Channels: 2}, Layers: nn.Layers{nn.GlobalAvgPool{}, outputLayer(n)}},
		nil, nn.Weights{"dense.weight": {Shape: []int{n, 2}, Values: make([]float32, 2*n)}, "dense.bias": bias})
	testkit.NoError(t, err)
	return network
}

func TestBaronaShape(t *testing.T) {
	for _, c := range []struct {
		preset Barona
		format emg.Format
		want   nn.Shape
	}{
		{Barona{}, baronaMyo, nn.Shape{Height: 13, Width: 24, Channels: 8}},
		{Barona{}, emg.Format{Channels: 3, Rate: 1000}, nn.Shape{Height: 13, Width: 24, Channels: 3}},
		{Barona{Window: 600 * time.Millisecond}, baronaMyo, nn.Shape{Height: 13, Width: 9, Channels: 8}},
	} {
		got, err := c.preset.Shape(c.format)
		testkit.NoError(t, err)
		signal := testkit.Noise(testkit.Rand(1), 2*int(c.format.Rate), c.format.Channels, c.format.Rate)
		vectors, err := emg.Collect(c.preset.Spectrograms(c.format), signal)
		testkit.NoError(t, err)
		if got != c.want || len(vectors[0].Values) != got.Height*got.Width*got.Channels {
			t.Errorf("%+v: got %+v and %d values, want %+v", c.format, got, len(vectors[0].Values), c.want)
		}
	}
}

func TestBaronaDecidesOnEachWindow(t *testing.T) {
	signal := testkit.Noise(testkit.Rand(1), 400, 2, 200)
	network := constantNetwork(t, 0.3, 0.25, 0.45)
	for minConfidence, want := range map[float64]emg.Label{0: emg.Rest, 0.4: 2, -1: 2} {
		model, err := Barona{MinConfidence: minConfidence}.Model(signal.Format(), network)
		testkit.NoError(t, err)
		decisions := testkit.AnyBlockSize(t, model.Stage(), signal)
		if len(decisions) != 4 || decisions[3].Label != want || decisions[3].Span != (emg.Span{Start: 90, End: 390}) {
			t.Errorf("MinConfidence %v: got %+v, want four for %v", minConfidence, decisions, want)
		}
		testkit.NoAllocs(t, model.Stage(), signal)
	}
}

func TestBaronaErrors(t *testing.T) {
	format, network := emg.Format{Channels: 2, Rate: 200}, constantNetwork(t, 0.5, 0.5)
	for _, c := range []struct {
		preset  Barona
		format  emg.Format
		network *nn.Network
		cause   error
		phrase  string
	}{
		{Barona{Window: time.Millisecond}, format, network, emg.ErrConfig, "1ms"},
		{Barona{Stride: -1}, format, network, emg.ErrConfig, "stride"},
		{Barona{Stride: time.Microsecond}, format, network, emg.ErrConfig, "stride"},
		{Barona{MinConfidence: math.NaN()}, format, network, emg.ErrConfig, "NaN"},
		{Barona{}, emg.Format{Channels: 2, Rate: 20}, network, emg.ErrConfig, "20 Hz"},
		{Barona{}, baronaMyo, network, emg.ErrLength, "Channels:8"},
		{Barona{}, format, nil, emg.ErrConfig, "no weights"},
		{Barona{Classes: emg.Classes{"rest"}}, format, network, emg.ErrLabel, "1 names"},
	} {
		_, err := c.preset.Model(c.format, c.network)
		testkit.IsError(t, err, c.cause, c.phrase)
	}

	signal := testkit.Noise(testkit.Rand(1), 300, 2, 200)
	_, err := emg.Collect(new(BaronaModel).Stage(), signal)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")

	model, err := Barona{}.Model(format, network)
	testkit.NoError(t, err)
	stage := model.Stage()
	_, err = emg.Collect(stage, emg.Signal{Data: signal.Data, Channels: 2, Rate: 1000})
	if err == nil {
		t.Error("a signal of another rate was taken")
	}
	if decisions, err := emg.Collect(stage, signal); len(decisions) != 1 || err != nil {
		t.Errorf("after an error: %v, %v", decisions, err)
	}
}
