package elastic

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

// MSM is the move-split-merge metric (Stefan, Athitsos and Das, 2013). Moving a
// value costs its change. Splitting a value in two, or merging two equal ones,
// has a fixed cost. Each channel is edited on its own and the distances are summed.
type MSM struct {
	Cost       float64 // of a split or a merge; 0 means 1
	Constraint dtw.Constraint
}

// Validate reports a field that is out of range.
func (m MSM) Validate() error { return validate(m.Constraint, "Cost", m.Cost) }

// Distance returns the least cost of editing a into b.
func (m MSM) Distance(a, b emg.Signal) (float64, error) {
	cost, step := cmp.Or(m.Cost, 1), a.Channels
	// A new value is free if it lies between its neighbours, and else moves there.
	edit := func(v, before, other float64) float64 {
		return cost + max(0, v-max(before, other), min(before, other)-v)
	}
	return measure(a, b, m.Constraint, m.Validate(), func(t *table) (sum float64) {
		for c := range step {
			x, y := a.Data[c:], b.Data[c:]
			sum += t.sweep(func(i, from, to int) {
				v, before := x[i*step], x[max(i-1, 0)*step]
				for j := from; j < to; j++ {
					w := y[j*step]
					t.match[j], t.dropA[j], t.dropB[j] = math.Abs(v-w), edit(v, before, w), edit(w, y[max(j-1, 0)*step], v)
				}
			})
		}
		return sum
	})
}

// TWE is the time warp edit distance (Marteau, 2009), with time in samples and a
// sample of zeros before each series. If both its numbers are 0, they are 0.001
// and 1.
type TWE struct {
	Stiffness  float64 // the cost of each sample of time between two that are compared
	Penalty    float64 // added for each sample that is dropped
	Constraint dtw.Constraint
}

// Validate reports a field that is out of range.
func (e TWE) Validate() error {
	return cmp.Or(validate(e.Constraint, "Stiffness", e.Stiffness), validate(e.Constraint, "Penalty", e.Penalty))
}

// Distance returns the least cost of editing a into b.
func (e TWE) Distance(a, b emg.Signal) (float64, error) {
	if e.Stiffness == 0 && e.Penalty == 0 {
		e.Stiffness, e.Penalty = 0.001, 1
	}
	drop := func(s emg.Signal, i int) float64 {
		return apart(s.Sample(i), s.Sample(max(i-1, 0)), 0) + e.Stiffness + e.Penalty
	}
	return measure(a, b, e.Constraint, e.Validate(), func(t *table) float64 {
		for j := range b.Len() {
			t.dropB[j] = drop(b, j)
		}
		clear(t.spare) // spare[j+1] is the distance in column j of the row before
		return t.sweep(func(i, from, to int) {
			fill(t.dropA[from:to], drop(a, i))
			t.distances(a.Sample(i), from, to)
			for j := to - 1; j >= from; j-- {
				t.spare[j+1], t.match[j] = t.match[j], t.match[j]+t.spare[j]+2*e.Stiffness*math.Abs(float64(i-j))
			}
		})
	})
}

// ERP is the edit distance with real penalty (Chen and Ng, 2004). Matching two
// samples costs their distance, and dropping one its distance from a gap value.
type ERP struct {
	Gap        float64 // in every channel
	Constraint dtw.Constraint
}

// Validate reports a field that is out of range.
func (e ERP) Validate() error {
	if e.Gap*0 != 0 {
		return fmt.Errorf("%w: Gap %v must be finite", emg.ErrConfig, e.Gap)
	}
	return dtw.Options{Constraint: e.Constraint}.Validate()
}

// Distance returns the least cost of editing a into b.
func (e ERP) Distance(a, b emg.Signal) (float64, error) {
	return measure(a, b, e.Constraint, e.Validate(), func(t *table) float64 {
		for j := range b.Len() {
			t.dropB[j] = apart(b.Sample(j), nil, e.Gap)
		}
		t.edges = true
		return t.sweep(func(i, from, to int) {
			fill(t.dropA[from:to], apart(a.Sample(i), nil, e.Gap))
			t.distances(a.Sample(i), from, to)
		})
	})
}

// LCSS is the distance by the longest common subsequence (Vlachos, Kollios and
// Gunopulos, 2002).
type LCSS struct {
	Epsilon    float64 // the greatest distance at which two samples are alike
	Constraint dtw.Constraint
}

// Validate reports a field that is out of range.
func (l LCSS) Validate() error { return validate(l.Constraint, "Epsilon", l.Epsilon) }

// Distance returns the share of the shorter series that is not in the subsequence.
func (l LCSS) Distance(a, b emg.Signal) (float64, error) {
	return measure(a, b, l.Constraint, l.Validate(), func(t *table) float64 {
		return 1 + t.count(l.Epsilon, -1, 0)/float64(min(a.Len(), b.Len()))
	})
}

// EDR is the edit distance on real sequences (Chen, Özsu and Oria, 2005).
type EDR struct {
	Epsilon    float64 // the greatest distance at which two samples are alike
	Constraint dtw.Constraint
}

// Validate reports a field that is out of range.
func (e EDR) Validate() error { return validate(e.Constraint, "Epsilon", e.Epsilon) }

// Distance returns the fewest samples to insert, drop or replace.
func (e EDR) Distance(a, b emg.Signal) (float64, error) {
	return measure(a, b, e.Constraint, e.Validate(), func(t *table) float64 { return t.count(e.Epsilon, 0, 1) })
}

// count sweeps with one cost for matching samples that are alike, and another for
// every other edit.
func (t *table) count(epsilon, alike, other float64) float64 {
	fill(t.dropA, other)
	fill(t.dropB, other)
	t.edges = true
	return t.sweep(func(i, from, to int) {
		t.distances(t.a.Sample(i), from, to)
		for j := from; j < to; j++ {
			d := t.match[j]
			if t.match[j] = other; d <= epsilon {
				t.match[j] = alike
			}
		}
	})
}
