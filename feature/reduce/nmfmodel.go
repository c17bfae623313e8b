package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

// NMFModel is a fitted [NMF].
type NMFModel struct {
	weights          []float64 // a row for each synergy
	gram             []float64 // the dot product of each pair of those
	vaf              float64
	byColumn, byRank []float64
	products         scratch.Pool[[]float64]
}

func newNMFModel(weights []float64, vaf float64, byColumn, byRank []float64) *NMFModel {
	rank := len(weights) / len(byColumn)
	m := &NMFModel{weights: weights, gram: make([]float64, rank*rank), vaf: vaf, byColumn: byColumn, byRank: byRank}
	gramOf(m.gram, weights, rank)
	return m
}

func (m *NMFModel) fitted() bool { return m != nil && m.weights != nil }

// Transform puts in dst, which may be nil or src, the activation of each synergy:
// the non-negative least-squares fit to src.
func (m *NMFModel) Transform(dst, src []float64) ([]float64, error) {
	if !m.fitted() {
		return nil, errNotFitted("NMF")
	}
	d := len(m.byColumn)
	if err := cmp.Or(emg.ValidateVector(src, d), checkNotNegative(src)); err != nil {
		return nil, err
	}
	k := len(m.weights) / d
	buffer := m.products.Get()
	defer m.products.Put(buffer)
	*buffer = scratch.Resize(*buffer, k)
	products := *buffer
	for j := range products {
		products[j] = floats.Dot(m.weights[j*d:][:d], src)
	}
	dst = scratch.Resize(dst, k)
	clear(dst)
	const mostSweeps, tolerance = 1000, 1e-10
	for range mostSweeps {
		moved := 0.0
		for j, was := range dst {
			dst[j] = max(was+(products[j]-floats.Dot(m.gram[j*k:][:k], dst))*reciprocal(m.gram[j*k+j]), 0)
			moved = max(moved, math.Abs(dst[j]-was))
		}
		if !(moved > tolerance*floats.Max(products)) {
			break
		}
	}
	if !numeric.AllFinite(dst) {
		return nil, fmt.Errorf("%w: an activation overflows; scale the vector down", emg.ErrNonFinite)
	}
	return dst, nil
}

// Stage returns the stage that applies [NMFModel.Transform] to each vector.
func (m *NMFModel) Stage() emg.Stage[emg.Vector, emg.Vector] { return emg.MapVectors(m.Transform) }

// Weights returns a row for each synergy, the most active first: its weight on each
// column. A row has a length of 1, or is all 0 if the vectors need fewer synergies.
func (m *NMFModel) Weights() [][]float64 {
	if !m.fitted() {
		return nil
	}
	return slices.Collect(slices.Chunk(slices.Clone(m.weights), len(m.byColumn)))
}

// VAF returns the variance accounted for in the fitted vectors: 1 less the squared
// error over their sum of squares, which is not centred. It gives that of all
// columns together, and of each. A column of zeros counts as 1.
func (m *NMFModel) VAF() (total float64, byColumn []float64) {
	if !m.fitted() {
		return 0, nil
	}
	return m.vaf, slices.Clone(m.byColumn)
}

// VAFByRank returns the total VAF of 1, 2 and more synergies, up to the model's own,
// if [NMF.Fit] searched for the rank.
func (m *NMFModel) VAFByRank() []float64 {
	if !m.fitted() {
		return nil
	}
	return slices.Clone(m.byRank)
}

type savedNMF struct {
	Weights  []float64 `store:"weights"`
	VAF      float64   `store:"vaf"`
	ByColumn []float64 `store:"vaf_by_column"`
	ByRank   []float64 `store:"vaf_by_rank,optional"`
}

func init() { store.Register("reduce.nmf", saveNMF, savedNMF.load) }

func saveNMF(m *NMFModel) (savedNMF, error) {
	if !m.fitted() {
		return savedNMF{}, errNotFitted("NMF")
	}
	return savedNMF{m.weights, m.vaf, m.byColumn, m.byRank}, nil
}

func (s savedNMF) load() (*NMFModel, error) {
	d := len(s.ByColumn)
	if err := cmp.Or(saved.Matrix("weights", len(s.Weights), min(len(s.Weights)/max(d, 1), d), d), checkNotNegative(s.Weights)); err != nil {
		return nil, err
	}
	return newNMFModel(s.Weights, s.VAF, s.ByColumn, s.ByRank), nil
}
