// Package golden gives the tests of packages nn and train the values that
// testdata/goldens.py took from PyTorch.
package golden

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// Case is a small network and one batch.
type Case struct {
	Name         string
	Architecture nn.Architecture
	classify.Set
	Lengths []int       // of the sequences in the set
	Scores  [][]float64 // with Weights
	SGD     bool        // or else Adam
	Losses  []float64   // of each step from Weights to Trained

	Weights, Trained nn.Weights
}

// Read returns the cases in a folder.
func Read(tb testing.TB, folder string) []Case {
	tb.Helper()
	read := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join(folder, name))
		testkit.NoError(tb, err)
		return data
	}
	var cases []Case
	testkit.NoError(tb, json.Unmarshal(read("goldens.json"), &cases))
	for i := range cases {
		var err error
		c := &cases[i]
		c.Weights, err = c.Architecture.ReadWeights(bytes.NewReader(read(c.Name + ".npz")))
		testkit.NoError(tb, err)
		c.Trained, err = c.Architecture.ReadWeights(bytes.NewReader(read(c.Name + "-trained.npz")))
		testkit.NoError(tb, err)
	}
	return cases
}

// Network returns the case's network with some weights.
func (c Case) Network(tb testing.TB, w nn.Weights) *nn.Network {
	tb.Helper()
	network, err := nn.New(c.Architecture, nil, w)
	testkit.NoError(tb, err)
	return network
}

// Sequences returns the set cut into its sequences.
func (c Case) Sequences() (sets []classify.Set) {
	at := 0
	for _, n := range c.Lengths {
		sets = append(sets, classify.Set{Vectors: c.Vectors[at : at+n], Labels: c.Labels[at : at+n]})
		at += n
	}
	return sets
}

// Predict returns the scores of all vectors, one sequence after another.
func (c Case) Predict(tb testing.TB, network *nn.Network) (scores []float64) {
	tb.Helper()
	stage := network.ScoreStage()
	for _, set := range c.Sequences() {
		outs, err := emg.Collect(stage, Vectors(set.Vectors)...)
		testkit.NoError(tb, err)
		for _, out := range outs {
			scores = append(scores, out.Values...)
		}
	}
	return scores
}

// Vectors returns values as the inputs of a stage.
func Vectors(values [][]float64) (vectors []emg.Vector) {
	for i, x := range values {
		vectors = append(vectors, emg.Vector{Values: x, Span: emg.Span{Start: int64(i), End: int64(i + 1)}})
	}
	return vectors
}
