package reduce

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
)

// blockRows is how many vectors are worked on together, within the cache.
const blockRows = 256

// A block is some rows of a matrix, held as columns.
type block [][]float64

func newBlock(rows, columns int) block {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), rows))
}

// nmfData is the vectors to factorise, scaled to a largest value of 1.
type nmfData struct {
	blocks  []block
	squares []float64  // the sum of each column's
	thinned *nmfData   // an eighth of the vectors, if there are many
	axes    *mat.Dense // the right singular vectors as columns, weakest first; made when first needed
}

func newNMFData(vectors [][]float64) (*nmfData, error) {
	peak := 0.0
	for i, v := range vectors {
		if err := checkNotNegative(v); err != nil {
			return nil, fmt.Errorf("vector %d: %w", i, err)
		}
		peak = max(peak, floats.Max(v))
	}
	if peak == 0 {
		return nil, fmt.Errorf("%w: all %d vectors are 0, so they have no synergies", emg.ErrEmpty, len(vectors))
	}
	return scaledNMFData(vectors, peak), nil
}

func scaledNMFData(vectors [][]float64, peak float64) *nmfData {
	const many, every = 4096, 8
	d := &nmfData{squares: make([]float64, len(vectors[0]))}
	if len(vectors) >= many {
		var some [][]float64
		for i, rng := 0, rand.New(rand.NewPCG(0, 0)); i+every <= len(vectors); i += every {
			some = append(some, vectors[i+rng.IntN(every)]) // at random, so as not to lock onto a cycle
		}
		d.thinned = scaledNMFData(some, peak)
	}
	for rows := range slices.Chunk(vectors, blockRows) {
		b := newBlock(len(rows), len(d.squares))
		for c, column := range b {
			for i, v := range rows {
				column[i] = v[c] / peak
			}
			d.squares[c] += floats.Dot(column, column)
		}
		d.blocks = append(d.blocks, b)
	}
	return d
}

// initialWeights returns a row of weights for each synergy. If singular is set they
// are the larger signed part of each singular vector, after Boutsidis and
// Gallopoulos (2008), and otherwise random.
func (d *nmfData) initialWeights(rank int, singular bool, rng *rand.Rand) []float64 {
	const widest = 512 // beyond it, the decomposition costs more than it saves
	m := len(d.squares)
	weights := make([]float64, rank*m)
	if !singular || m > widest || !d.decompose() {
		for i := range weights {
			weights[i] = rng.Float64()
		}
		return weights
	}
	scores := make([]float64, blockRows)
	for j := range rank {
		axis := mat.Col(weights[j*m:][:m], m-1-j, d.axes)
		var left [2]float64
		for _, b := range d.blocks {
			combine(scores[:len(b[0])], axis, b)
			addSignedSquares(&left, scores[:len(b[0])])
		}
		var right [2]float64
		if addSignedSquares(&right, axis); left[1]*right[1] > left[0]*right[0] {
			floats.Scale(-1, axis)
		}
		for c, v := range axis {
			axis[c] = max(v, 0.01/math.Sqrt(float64(m)))
		}
	}
	return weights
}

// addSignedSquares adds the squares of the positive values to sums[0], and those of the others to sums[1].
func addSignedSquares(sums *[2]float64, x []float64) {
	for _, v := range x {
		sums[math.Float64bits(v)>>63] += v * v
	}
}

func (d *nmfData) decompose() bool {
	if d.axes != nil {
		return true
	}
	m := len(d.squares)
	gram := make([]float64, m*m)
	for _, b := range d.blocks {
		for c, column := range b {
			addDots(gram[c*m+c:], column, b[c:])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(m, gram), true) {
		return false
	}
	d.axes = new(mat.Dense)
	eigen.VectorsTo(d.axes)
	return true
}

// combine puts in dst the sum of each column times its weight. It skips weights of
// 0, of which a synergy has many.
func combine(dst, weights []float64, columns block) {
	clear(dst)
	var w [4]float64
	var x [4][]float64
	n := 0
	for c, column := range columns {
		if w[n], x[n] = weights[c], column; w[n] != 0 {
			n++
		}
		if n == len(w) {
			w0, w1, w2, w3 := w[0], w[1], w[2], w[3]
			x0, x1, x2, x3 := x[0][:len(dst)], x[1][:len(dst)], x[2][:len(dst)], x[3][:len(dst)]
			for i := range dst {
				dst[i] += (w0*x0[i] + w1*x1[i]) + (w2*x2[i] + w3*x3[i])
			}
			n = 0
		}
	}
	for i := range n {
		floats.AddScaled(dst, w[i], x[i])
	}
}

// addDots adds to each of sums the dot product of x and a column.
func addDots(sums, x []float64, columns block) {
	for c, column := range columns {
		sums[c] += floats.Dot(x, column)
	}
}
