package reduce

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/parallel"
)

// factors is one fit of X ≈ WH, by hierarchical alternating least squares with the
// extrapolation of Ang and Gillis (2019). The rows of H are the synergies.
type factors struct {
	data     *nmfData
	rank     int
	w        []block   // beside each block of the data
	h        []float64 // a row for each synergy
	gram     []float64 // HHᵀ
	shares   []nmfShare
	wx, ww   []float64 // WᵀX and WᵀW
	residual float64   // the squared error
}

// An nmfShare is one job's part of the sums. The jobs do not depend on the number
// of cores, so nor does the result.
type nmfShare struct {
	wx, ww, others []float64
	products       block // XHᵀ of one block
	sum            []float64
}

func newFactors(data *nmfData, rank int, h []float64) *factors {
	const blocksInShare, mostShares = 16, 32
	f := &factors{data: data, rank: rank, h: h, gram: make([]float64, rank*rank), wx: make([]float64, len(h)), ww: make([]float64, rank*rank)}
	for _, b := range data.blocks {
		f.w = append(f.w, newBlock(len(b[0]), rank))
	}
	for range min((len(data.blocks)+blocksInShare-1)/blocksInShare, mostShares) {
		f.shares = append(f.shares, nmfShare{slices.Clone(f.wx), slices.Clone(f.ww), make([]float64, rank), newBlock(blockRows, rank), make([]float64, blockRows)})
	}
	return f
}

// descend alternates between W and H until the error settles.
func (f *factors) descend(ctx context.Context, iterations int, tolerance float64) error {
	total := floats.Sum(f.data.squares)
	previous, ahead := slices.Clone(f.h), slices.Clone(f.h)
	momentum, calm := 0.5, 0
	f.residual = math.Inf(1)
	sweeps := 16 // W starts from 0, and must not pull good weights astray
	for range iterations {
		copy(f.h, ahead)
		if err := f.fitActivations(ctx, sweeps); err != nil {
			return err
		}
		sweeps = 2
		f.fitWeights()
		residual := total - floats.Sum(f.explained())
		gain := f.residual - residual
		f.residual = residual
		if math.Abs(gain) > tolerance*residual+1e-14*total {
			calm = 0
		} else if calm++; calm == 2 {
			break
		}
		push := 0.0 // a step that overshot is followed by a plain one
		if gain >= 0 {
			push, momentum = momentum, min(1.1*momentum, 1)
		} else {
			momentum /= 1.5
		}
		for i, v := range f.h {
			ahead[i], previous[i] = max(v+push*(v-previous[i]), 0), v
		}
	}
	return nil
}

// fitActivations improves W for the present H, and sums what fitWeights needs.
func (f *factors) fitActivations(ctx context.Context, sweeps int) error {
	gramOf(f.gram, f.h, f.rank)
	err := parallel.For(ctx, len(f.shares), parallel.Workers(len(f.shares)), nil, func(_, i int) error {
		s := &f.shares[i]
		clear(s.wx)
		clear(s.ww)
		for b := i; b < len(f.w); b += len(f.shares) {
			f.fitBlock(s, f.data.blocks[b], f.w[b], sweeps)
		}
		return nil
	})
	clear(f.wx)
	clear(f.ww)
	for _, s := range f.shares {
		floats.Add(f.wx, s.wx)
		floats.Add(f.ww, s.ww)
	}
	for j := range f.rank {
		for l := range j {
			f.ww[j*f.rank+l] = f.ww[l*f.rank+j]
		}
	}
	return err
}

func (f *factors) fitBlock(s *nmfShare, x, w block, sweeps int) {
	k, m, sum := f.rank, len(x), s.sum[:len(x[0])]
	for j := range k {
		combine(s.products[j][:len(sum)], f.h[j*m:][:m], x)
	}
	for range sweeps {
		for j, column := range w {
			copy(s.others, f.gram[j*k:])
			scale := reciprocal(s.others[j])
			s.others[j] = 0
			combine(sum, s.others, w)
			products, column := s.products[j][:len(sum)], column[:len(sum)]
			for i, v := range sum {
				v = products[i] - v
				column[i] = (v + math.Abs(v)) * (scale / 2) // no less than 0, without a branch
			}
		}
	}
	for j, column := range w {
		addDots(s.wx[j*m:], column, x)
		addDots(s.ww[j*k+j:], column, w[j:])
	}
}

// fitWeights improves H for the present W. A synergy that nothing activates stays.
func (f *factors) fitWeights() {
	const sweeps = 8
	k, m := f.rank, len(f.data.squares)
	step := make([]float64, m)
	for range sweeps {
		for j := range k {
			copy(step, f.wx[j*m:])
			for l := range k {
				floats.AddScaled(step, -f.ww[j*k+l], f.h[l*m:][:m])
			}
			scale := reciprocal(f.ww[j*k+j])
			for c, v := range step {
				f.h[j*m+c] = max(f.h[j*m+c]+v*scale, 0)
			}
		}
	}
}

// alive reports whether every synergy is activated.
func (f *factors) alive() bool {
	for j := range f.rank {
		if reciprocal(f.ww[j*f.rank+j]*f.gram[j*f.rank+j]) == 0 {
			return false
		}
	}
	return true
}

// explained returns how far WH lowers each column's sum of squares.
func (f *factors) explained() []float64 {
	k, m := f.rank, len(f.data.squares)
	sums := make([]float64, m)
	for j := range k {
		for c := range sums {
			fitted := 0.0
			for l := range k {
				fitted += f.ww[j*k+l] * f.h[l*m+c]
			}
			sums[c] += f.h[j*m+c] * (2*f.wx[j*m+c] - fitted)
		}
	}
	return sums
}

// model returns the synergies at a length of 1, the most active first.
func (f *factors) model() *NMFModel {
	explained := f.explained()
	vaf := min(floats.Sum(explained)/floats.Sum(f.data.squares), 1)
	for c, squares := range f.data.squares {
		if explained[c] = min(explained[c]/squares, 1); squares == 0 {
			explained[c] = 1
		}
	}
	type synergy struct {
		weights  []float64
		activity float64
	}
	var synergies []synergy
	for j, row := range slices.Collect(slices.Chunk(f.h, len(explained))) {
		length := floats.Norm(row, 2)
		floats.Scale(reciprocal(length), row)
		synergies = append(synergies, synergy{row, length * length * f.ww[j*f.rank+j]})
	}
	slices.SortStableFunc(synergies, func(a, b synergy) int { return cmp.Compare(b.activity, a.activity) })
	var weights []float64
	for _, s := range synergies {
		weights = append(weights, s.weights...)
	}
	return newNMFModel(weights, vaf, explained, nil)
}

// gramOf puts in dst the dot product of each pair of a matrix's rows.
func gramOf(dst, matrix []float64, rows int) {
	m := len(matrix) / rows
	for i := range dst {
		dst[i] = floats.Dot(matrix[i/rows*m:][:m], matrix[i%rows*m:][:m])
	}
}

// reciprocal returns 1/v, or 0 for a v so small that its synergy is dead.
func reciprocal(v float64) float64 {
	if v < 1e-100 {
		return 0
	}
	return 1 / v
}
