package recognize_test

import (
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/recognize"
)

func BenchmarkChavesTrain(b *testing.B) {
	trials := record(b, new(synth.Person), 5, 2*time.Second)
	for b.Loop() {
		train(b, recognize.Chaves{}, trials)
	}
}

func BenchmarkChavesClassify(b *testing.B) {
	p := new(synth.Person)
	model := train(b, recognize.Chaves{}, record(b, p, 5, 2*time.Second))
	trial := record(b, p, 1, 5*time.Second)[1:2]
	for b.Loop() {
		decideAll(b, model, trial)
	}
}
