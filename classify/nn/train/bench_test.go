package train_test

import (
	"math/rand/v2"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

var spectrogram = nn.Shape{Height: 13, Width: 24, Channels: 8}

var workloads = []struct {
	name         string
	architecture nn.Architecture
	items, steps int // in a batch, and in an item
}{
	{"features", recognize.SriIesaranusornNetwork(96, 13), 256, 1},
	{"samples", recognize.HyeNetwork(10, 53), 2048, 1},
	{"cnn", recognize.BaronaCNN(spectrogram, 6), 64, 1},
	{"cnn-lstm", recognize.BaronaCNNLSTM(spectrogram, 6), 16, 16},
	{"cnn1d", nn.Architecture{Input: nn.Shape{Width: 200, Channels: 8}, Layers: nn.Layers{
		nn.Conv1D{Maps: 32, Size: 5}, nn.BatchNorm{}, nn.ReLU{}, nn.MaxPool1D{Size: 2},
		nn.Conv1D{Maps: 64, Size: 5}, nn.BatchNorm{}, nn.ReLU{}, nn.MaxPool1D{Size: 2},
		nn.Conv1D{Maps: 128, Size: 5}, nn.BatchNorm{}, nn.ReLU{}, nn.GlobalAvgPool{}, nn.Dense{Units: 6},
	}}, 64, 1},
}

func noiseSource(in nn.Shape, items, steps int) train.Source {
	n := max(in.Height, 1) * max(in.Width, 1) * in.Channels
	noise := testkit.Noise(testkit.Rand(1), 8*n, 1, 1).Data
	return train.Source{Len: items, Draw: func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) (err error) {
		for step := 0; step < steps && err == nil; step++ {
			err = emit(noise[rng.IntN(7*n):][:n], emg.Label(item%6))
		}
		return err
	}}
}

// BenchmarkStep times whole steps, after one that warms up.
func BenchmarkStep(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			b.ReportAllocs()
			_, err := train.Config{
				Architecture: w.architecture, Epochs: b.N + 1, BatchSize: w.items, Init: train.GlorotUniform, ClipNorm: 1,
				Progress: func(done, total int) {
					switch done {
					case 1:
						b.ResetTimer()
					case total:
						b.StopTimer()
					}
				},
			}.TrainSource(b.Context(), noiseSource(w.architecture.Input, w.items, w.steps))
			testkit.NoError(b, err)
			b.ReportMetric(float64(b.N*w.items*w.steps)/b.Elapsed().Seconds(), "examples/s")
		})
	}
}

// BenchmarkPredict times one input of a stream.
func BenchmarkPredict(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			source := noiseSource(w.architecture.Input, 2, 1)
			network, err := train.Config{Architecture: w.architecture, Epochs: 1}.TrainSource(b.Context(), source)
			testkit.NoError(b, err)
			stage, rng := network.Stage(0), testkit.Rand(1)
			predict := func(x []float64, _ emg.Label) error {
				return stage.Process(emg.Vector{Values: x}, func(emg.Decision) error { return nil })
			}
			for b.Loop() {
				testkit.NoError(b, source.Draw(0, rng, predict))
			}
		})
	}
}
