package feature_test

import (
	"fmt"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

func benchmarkStage(b *testing.B, name string, set feature.Set, channels, samples int) {
	b.Run(fmt.Sprintf("%s/%dx%d", name, channels, samples), func(b *testing.B) {
		w := emg.Window{Signal: testkit.Noise(testkit.Rand(1), samples, channels, 1000)}
		stage, discard := set.Stage(), func(emg.Vector) error { return nil }
		b.ReportAllocs()
		for b.Loop() {
			if err := stage.Process(w, discard); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkHudgins(b *testing.B) {
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		benchmarkStage(b, level.String(), feature.HudginsRMS(0.01), 8, 200)
		restore()
	}
	for _, size := range [][2]int{{8, 2}, {1, 200}, {10, 200}, {16, 40}, {12, 2000}} {
		benchmarkStage(b, "shape", feature.HudginsRMS(0.01), size[0], size[1])
	}
}

func BenchmarkLogCovariance(b *testing.B) {
	for _, size := range [][2]int{{8, 60}, {8, 300}, {16, 60}} {
		benchmarkStage(b, "shape", feature.Set{feature.LogCovariance{}}, size[0], size[1])
	}
}

func BenchmarkSets(b *testing.B) {
	for _, c := range []struct {
		name string
		set  feature.Set
	}{
		{"HTD", feature.HTD(0.01)},
		{"TDAR", feature.TDAR(0.01)},
		{"TDPSD", feature.TDPSD()},
		{"LS4", feature.LS4(1)},
		{"LS9", feature.LS9(1)},
		{"spectral", feature.Set{feature.MNF, feature.MDF, feature.MNP, feature.BandPower{Low: 20, High: 100}}},
		{"wavelet", feature.Set{feature.WaveletMarginal{}, feature.WaveletEnergy{}}},
		{"SampleEntropy", feature.Set{feature.SampleEntropy{}}},
		{"FuzzyEntropy", feature.Set{feature.FuzzyEntropy{}}},
	} {
		benchmarkStage(b, c.name, c.set, 8, 200)
	}
}
