package filter_test

import (
	"fmt"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

var fourSections = filter.Causal{Spec: filter.BandPass{Low: 20, High: 450}}

// benchStage times one input of n samples with each kernel family.
func benchStage[In, Out any](b *testing.B, name string, stage emg.Stage[In, Out], in In, n int) {
	emit := func(Out) error { return nil }
	for _, level := range cpu.Levels() {
		b.Run(fmt.Sprintf("%s/%v", name, level), func(b *testing.B) {
			defer cpu.Use(level)()
			for b.Loop() {
				if err := stage.Process(in, emit); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(n), "ns/sample")
		})
	}
}

func BenchmarkCausal(b *testing.B) {
	for _, channels := range []int{1, 2, 3, 7, 8, 10, 16, 64} {
		in := testkit.Noise(testkit.Rand(1), 2000, channels, 1000)
		benchStage(b, fmt.Sprintf("channels=%d", channels), fourSections.Stage(), in, in.Len())
	}
	for _, n := range []int{1, 20} {
		benchStage(b, fmt.Sprintf("block=%d", n), fourSections.Stage(), testkit.Noise(testkit.Rand(1), n, 8, 1000), n)
	}
	decay := testkit.Noise(testkit.Rand(1), 20000, 8, 1000)
	clear(decay.Data[8:])
	benchStage(b, "decay", fourSections.Stage(), decay, decay.Len())
}

func BenchmarkMoving(b *testing.B) {
	in := testkit.Noise(testkit.Rand(1), 2000, 8, 1000)
	benchStage(b, "average", filter.MovingAverage{}.Stage(), in, in.Len())
	benchStage(b, "rms", filter.MovingRMS{}.Stage(), in, in.Len())
}

func BenchmarkZeroPhase(b *testing.B) {
	w := emg.Window{Signal: testkit.Noise(testkit.Rand(1), 700, 8, 200)}
	benchStage(b, "envelope", filter.Envelope{}.ZeroPhase().Stage(), w, w.Len())
}

func BenchmarkSpectrogram(b *testing.B) {
	w := emg.Window{Signal: testkit.Noise(testkit.Rand(1), 300, 8, 200)}
	benchStage(b, "chosen", lowBand.Stage(), w, w.Len())
}
