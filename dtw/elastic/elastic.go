// Package elastic has the relatives of dynamic time warping that edit one series
// into the other: [MSM], [TWE], [ERP], [LCSS] and [EDR].
//
// Each is a [Measure], which classify.NearestDTW and bench/compare take. Series
// may differ in length and have any number of channels; but for MSM, samples are
// compared by their Euclidean distance. A Constraint keeps the edits to the cells
// that it allows. The measures run in plain Go, need memory in proportion to the
// lengths, and are safe for concurrent use.
package elastic

import (
	"fmt"
	"math"
	"sync"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// A Measure says how far apart two series are.
type Measure interface {
	// Distance returns a finite value that is not negative. The series must have
	// the same channels, and the same rate if both have one.
	Distance(a, b emg.Signal) (float64, error)
	// Validate reports a field that is out of range.
	Validate() error
}

// validate reports a constraint or an amount that cannot be used.
func validate(c dtw.Constraint, name string, amount float64) error {
	if !(amount >= 0 && amount <= math.MaxFloat64) {
		return fmt.Errorf("%w: %s %v must be finite and not negative", emg.ErrConfig, name, amount)
	}
	return dtw.Options{Constraint: c}.Validate()
}

// table finds the cheapest way to edit one series into another, row by row.
type table struct {
	a, b     emg.Signal
	from, to []int // the columns of each row
	totals   []float64
	// The costs of matching a's sample with each of b's, of dropping it there, and of
	// dropping each of b's.
	match, dropA, dropB []float64
	spare               []float64 // for the measure, one for each column
	edges               bool      // samples may be dropped before the first match
}

var tables = sync.Pool{New: func() any { return new(table) }}

// measure checks a pair, and calls fill with a table that is ready for it.
func measure(a, b emg.Signal, c dtw.Constraint, invalid error, fill func(t *table) float64) (float64, error) {
	if invalid != nil {
		return 0, invalid
	}
	if err := check(a, b); err != nil {
		return 0, err
	}
	t := tables.Get().(*table)
	defer tables.Put(t)
	from, to, err := c.Columns(t.from, t.to, a.Len(), b.Len())
	if err != nil {
		return 0, err
	}
	t.a, t.b, t.from, t.to, t.edges = a, b, from, to, false
	for _, row := range []*[]float64{&t.totals, &t.match, &t.dropA, &t.dropB, &t.spare} {
		*row = scratch.Resize(*row, b.Len()+1)
	}
	d := fill(t)
	if t.a, t.b = (emg.Signal{}), (emg.Signal{}); !(d <= math.MaxFloat64) {
		return 0, fmt.Errorf("%w: the distance overflows; scale the series down", emg.ErrNonFinite)
	}
	return d, nil
}

func check(a, b emg.Signal) error {
	if a.Rate == 0 || b.Rate == 0 {
		a.Rate, b.Rate = 1, 1
	}
	for i, s := range [...]emg.Signal{a, b} {
		if err := s.Validate(); err != nil {
			return fmt.Errorf("%w (%s series)", err, [...]string{"first", "second"}[i])
		}
	}
	if err := a.Format().Match(b.Format()); err != nil {
		return fmt.Errorf("%w (second series against the first)", err)
	}
	return nil
}

// sweep returns the least total. It calls costs to set those of the columns
// [from, to) of each row. With edges, dropB is the same in all rows and is set
// already, and dropA is the same along a row.
func (t *table) sweep(costs func(i, from, to int)) float64 {
	inf, totals, n, m := math.Inf(1), t.totals, t.a.Len(), t.b.Len() // totals[j+1] is of column j
	totals[0] = 0
	for j := range m {
		if totals[j+1] = inf; t.edges && min(j+1, m-1) < t.to[0] {
			totals[j+1] = totals[j] + t.dropB[j]
		}
	}
	for i := range n {
		from, to := t.from[i], t.to[i]
		costs(i, from, to)
		diagonal, left := totals[from], inf
		if t.edges && t.from[min(i+1, n-1)] == 0 {
			left = diagonal + t.dropA[0]
		}
		totals[from] = left
		row := totals[from+1 : to+1]
		match, dropA, dropB := t.match[from:][:len(row)], t.dropA[from:][:len(row)], t.dropB[from:][:len(row)]
		for k, up := range row {
			left = min(diagonal+match[k], up+dropA[k], left+dropB[k])
			diagonal, row[k] = up, left
		}
	}
	return totals[m]
}

// distances sets match to those from a sample to the columns [from, to).
func (t *table) distances(x []float64, from, to int) {
	if len(x) == 1 {
		for j := from; j < to; j++ {
			t.match[j] = math.Abs(x[0] - t.b.Data[j])
		}
		return
	}
	for j := from; j < to; j++ {
		t.match[j] = apart(x, t.b.Sample(j), 0)
	}
}

// apart returns the Euclidean distance from x to y, or if that is nil to a sample
// with one value in all channels.
func apart(x, y []float64, value float64) float64 {
	squares := 0.0
	for c, v := range x {
		if y != nil {
			value = y[c]
		}
		squares += (v - value) * (v - value)
	}
	return math.Sqrt(squares)
}

func fill(x []float64, v float64) {
	for i := range x {
		x[i] = v
	}
}
