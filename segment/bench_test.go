package segment_test

import (
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func BenchmarkEvents(b *testing.B) {
	block, emit := record(1, 8, 1000).Slice(0, 1000), func(segment.Event) error { return nil }
	for name, d := range detectors(b, 8, 1000) {
		b.Run(name, func(b *testing.B) {
			for stage := d.Events(); b.Loop(); {
				if err := stage.Process(block, emit); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkSpectral(b *testing.B) {
	w := emg.Window{Signal: testkit.Noise(testkit.Rand(1), 700, 8, 200)}
	stage, emit := segment.Enclosed(segment.Spectral{}), func(emg.Window) error { return nil }
	for _, level := range cpu.Levels() {
		b.Run(level.String(), func(b *testing.B) {
			defer cpu.Use(level)()
			for b.Loop() {
				if err := stage.Process(w, emit); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
