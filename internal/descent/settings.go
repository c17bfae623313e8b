package descent

import (
	"math"
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Settings has those fields of train.Config that bear on the descent, with their
// defaults filled in.
type Settings struct {
	Epochs, BatchSize int
	Seed              uint64

	SGD                           bool // in place of Adam
	LearningRate, Momentum, Decay float64
	DropEvery                     int
	DropFactor, ClipNorm, L2      float64
	Glorot, Normal                bool // in place of He's variance, and of a uniform distribution

	Validation          Source
	Patience, SaveEvery int
	Save                func(State) error
	Progress            emg.Progress
	Report              func(Epoch)
}

// learningRate returns the rate after some steps and whole epochs.
func (s Settings) learningRate(steps, epochs int64) float64 {
	rate := s.LearningRate / (1 + s.Decay*float64(steps))
	if s.DropEvery > 0 {
		rate *= math.Pow(s.DropFactor, float64(epochs/int64(s.DropEvery)))
	}
	return rate
}

// Source has the fields of train.Source.
type Source struct {
	Len  int
	Draw func(item int, rng *rand.Rand, emit func(x []float64, label emg.Label) error) error
}

// Epoch has the fields of train.Epoch.
type Epoch struct {
	Number               int
	LearningRate         float64
	Training, Validation Score
}

// Score has the fields of train.Score.
type Score struct{ Loss, Accuracy float64 }

// State is all that changes in training.
type State struct {
	Counters
	Weights, Previous []float32 // Previous gave the latest finite loss
	Means, Squares    []float32 // the optimizer's averages
	Best              []float32 // by validation; empty without Patience
}

// Counters is the part of a State that is not vectors.
type Counters struct {
	Steps    int64
	Closed   int64 // epochs
	Tally    Tally // of the open epoch
	BestLoss float64
	Stale    int64 // epochs since the best
}

// Vectors returns the vectors, with Best last.
func (s *State) Vectors() [5]*[]float32 {
	return [...]*[]float32{&s.Weights, &s.Previous, &s.Means, &s.Squares, &s.Best}
}

// Clone returns a copy that shares no memory.
func (s *State) Clone() State {
	c := *s
	for _, v := range c.Vectors() {
		*v = append(scratch.Aligned[float32](nil, len(*v))[:0], *v...)
	}
	return c
}
