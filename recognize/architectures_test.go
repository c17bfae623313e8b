package recognize

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

func TestArchitecturesHaveThePublishedSizes(t *testing.T) {
	spectrogram := nn.Shape{Height: 13, Width: 24, Channels: 8}
	for i, c := range []struct {
		architecture nn.Architecture
		want         int
	}{
		{BaronaCNN(spectrogram, 6), 219_190},
		{BaronaCNNLSTM(spectrogram, 6), 11_652_790},
		{SriIesaranusornNetwork(96, 41), 97*512 + 513*256 + 257*256 + 257*41 + 2*(512+256+256)},
		{HyeNetwork(10, 53), 11*3000 + 3001*1500 + 1501*750 + 751*375 + 376*48 + 49*53},
	} {
		if got, err := c.architecture.Parameters(); got != c.want || err != nil {
			t.Errorf("architecture %d: got %d, %v, want %d", i, got, err, c.want)
		}
	}
}

func TestBaronaCNNMatchesPyTorch(t *testing.T) {
	var want struct {
		Trial struct {
			Spectrogram   [][][]float64 `json:"spectrogram_of_window_10"`
			Probabilities [][]float64
		} `json:"user12_testing_idx_31"`
	}
	text, err := os.ReadFile(testkit.Shared(t, "reference/inception.json"))
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &want))

	file, err := os.Open(testkit.Shared(t, "reference/inception-weights.npz"))
	testkit.NoError(t, err)
	architecture := BaronaCNN(nn.Shape{Height: 13, Width: 24, Channels: 8}, 6)
	weights, err := architecture.ReadWeights(file)
	testkit.NoError(t, errors.Join(err, file.Close()))
	network, err := nn.New(architecture, nil, weights)
	testkit.NoError(t, err)
	testkit.EachLevel(t, func(t *testing.T) {
		got, err := network.Scores(nil, slices.Concat(slices.Concat(want.Trial.Spectrogram...)...))
		testkit.NoError(t, err)
		testkit.AllNear(t, "window 10", got, want.Trial.Probabilities[10], 0, 1e-5)
	})
	if testing.Short() {
		return
	}

	people, err := epn.ReadDir(testkit.Shared(t, "data/epn612/trainingJSON/user12"), epn.Options{})
	testkit.NoError(t, err)
	spectrogram := filter.Spectrogram{Size: 24, Stride: 12, Frequencies: []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}
	scores, err := emg.Collect(emg.Then4(emg.Sliding{Size: 300, Stride: 30}.Stage(),
		emg.MapWindows(filter.Envelope{}.ZeroPhase().Apply), spectrogram.Stage(), network.ScoreStage()), people[0].Testing[30].Signal)
	testkit.NoError(t, err)
	var got []float64
	for _, v := range scores {
		got = append(got, v.Values...)
	}
	testkit.AllNear(t, "probabilities", got, slices.Concat(want.Trial.Probabilities...), 0, 1e-5)
}
