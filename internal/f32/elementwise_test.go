package f32

import (
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestElementwiseAtEveryTail(t *testing.T) {
	adam := &Adam{Scale: 0.5, L2: 0.25, Keep1: 0.9, Take1: 0.1, Keep2: 0.75, Take2: 0.25, Rate: 0.5, Epsilon: 0.125, Tiny: 1e-20}
	type values = [5]float64
	type arrays = [5][]float32
	only := func(f func(a, b, c float64) float64) func(*values) {
		return func(v *values) { v[0] = f(v[1], v[2], v[3]) }
	}
	cases := map[string]struct {
		run    func(x arrays)
		define func(v *values) // the last value is not negative
	}{
		"Add":       {func(x arrays) { Add(x[0], x[1], x[2]) }, only(func(a, b, _ float64) float64 { return a + b })},
		"Mul":       {func(x arrays) { Mul(x[0], x[1], x[2]) }, only(func(a, b, _ float64) float64 { return a * b })},
		"Div":       {func(x arrays) { Div(x[0], x[1], x[4]) }, func(v *values) { v[0] = v[1] / v[4] }},
		"Max":       {func(x arrays) { Max(x[0], x[1], x[2]) }, only(func(a, b, _ float64) float64 { return max(a, b) })},
		"MulAdd":    {func(x arrays) { MulAdd(x[0], x[1], x[2], x[3]) }, only(func(a, b, c float64) float64 { return a*b + c })},
		"AddScaled": {func(x arrays) { AddScaled(x[0], x[1], x[2], 3) }, only(func(a, b, _ float64) float64 { return a + 3*b })},
		"Scale":     {func(x arrays) { Scale(x[0], x[1], 3) }, only(func(a, _, _ float64) float64 { return 3 * a })},
		"Shift":     {func(x arrays) { Shift(x[0], x[1], 3) }, only(func(a, _, _ float64) float64 { return 3 + a })},
		"Pow 0.75":  {func(x arrays) { Pow(x[0], x[4], 0.75) }, func(v *values) { v[0] = math.Pow(v[4], 0.75) }},
		"Pow 0.5":   {func(x arrays) { Pow(x[0], x[4], 0.5) }, func(v *values) { v[0] = math.Sqrt(v[4]) }},
		"ReLU":      {func(x arrays) { ReLU(x[0], x[1]) }, only(func(a, _, _ float64) float64 { return max(a, 0) })},
		"Tanh":      {func(x arrays) { Tanh(x[0], x[1]) }, only(func(a, _, _ float64) float64 { return math.Tanh(a) })},
		"Sigmoid":   {func(x arrays) { Sigmoid(x[0], x[1]) }, only(func(a, _, _ float64) float64 { return 1 / (1 + math.Exp(-a)) })},
		"CopyRows":  {func(x arrays) { CopyRows(x[0], 0, x[1], 0, 1, len(x[0])) }, func(v *values) { v[0] = v[1] }},
		"ReLUGrad":  {func(x arrays) { ReLUGrad(x[0], x[1], x[2]) }, only(func(a, b, _ float64) float64 { return a * max(0, min(1, b)) })},
		"Route": {func(x arrays) { Route(x[0], x[1], x[2], x[3]) }, func(v *values) {
			if v[2] == v[3] {
				v[0], v[1] = v[0]+v[1], 0
			}
		}},
		"Adam": {func(x arrays) { adam.Step(x[0], x[1], x[2], x[3], x[4]) }, func(v *values) {
			g := v[2]/2 + v[1]/4
			v[3], v[4] = 0.9*v[3]+0.1*g, 0.75*v[4]+0.25*g*g
			v[0] = v[1] - 0.5*v[3]/(math.Sqrt(v[4])+0.125)
		}},
	}
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(1)
		for name, c := range cases {
			for n := range 50 {
				var x, before arrays
				for a := range x {
					before[a] = integers(rng, n+lineValues)
					for i, v := range before[a] {
						if a == len(x)-1 {
							before[a][i] = v*v + 1
						}
					}
					x[a] = slices.Clone(before[a])[:n]
				}
				c.run(x)
				for i := range n + lineValues {
					var got, want values
					for a := range x {
						got[a], want[a] = float64(x[a][:n+lineValues][i]), float64(before[a][i])
					}
					if i < n {
						c.define(&want)
					}
					testkit.AllNear(t, name, got[:], want[:], 1e-6, 1e-6)
				}
			}
		}
	})
}

func TestNaNIsNeverHidden(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		nan, ones, dst := slices.Repeat([]float32{float32(math.NaN())}, 19), slices.Repeat([]float32{1}, 19), make([]float32, 19)
		for i, run := range []func(){
			func() { Max(dst, nan, ones) }, func() { Max(dst, ones, nan) }, func() { ReLU(dst, nan) }, func() { Tanh(dst, nan) },
		} {
			clear(dst)
			if run(); slices.ContainsFunc(dst, func(v float32) bool { return !math.IsNaN(float64(v)) }) {
				t.Errorf("call %d gave %v", i, dst)
			}
		}
	})
}

func TestTanhIsAccurateEverywhere(t *testing.T) {
	x := []float32{1e-30, -1e-10, 1e30, float32(math.Inf(-1))}
	for v := float32(-12); v < 12; v += 1.0 / 512 {
		x = append(x, v)
	}
	testkit.EachLevel(t, func(t *testing.T) {
		y := make([]float32, len(x))
		Tanh(y, x)
		for i, v := range y {
			if want := math.Tanh(float64(x[i])); !testkit.Near(float64(v), want, 5e-7, 0) || v*v > 1 {
				t.Fatalf("tanh(%v) = %v, want %v", x[i], v, want)
			}
		}
	})
}

func TestIdleAveragesNeverBecomeDenormal(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		k := &Adam{Scale: 1, Keep1: 0.9, Take1: 0.1, Keep2: 0.5, Take2: 0.5, Epsilon: 1e-8, Tiny: 1e-20}
		w, g, m, v := []float32{0}, []float32{0}, []float32{1}, []float32{1}
		for range 1200 {
			k.Step(w, w, g, m, v)
			if m[0] != 0 && m[0] < 0x1p-126 || v[0] != 0 && v[0] < 0x1p-126 {
				t.Fatalf("the averages are %v and %v", m[0], v[0])
			}
		}
	})
}
