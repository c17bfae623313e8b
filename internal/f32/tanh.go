package f32

import "math"

const tanhTerms = 8

// tanhTable has the bounds of the argument and of the result, and then the
// polynomials p and q, lowest term first, for which x p(x²)/q(x²) is the 15th
// convergent of Lambert's fraction tanh x = x/(1 + x²/(3 + x²/(5 + ...))).
var tanhTable = func() []float32 {
	table := []float32{9, -9, 1, -1}
	type polynomial [tanhTerms]float64
	for _, first := range [][2]polynomial{{{0}, {1}}, {{1}, {1}}} {
		older, p := first[0], first[1]
		for n := 2; n < 2*tanhTerms; n++ {
			var next polynomial
			for i := range next {
				if next[i] = float64(2*n-1) * p[i]; i > 0 {
					next[i] += older[i-1]
				}
			}
			older, p = p, next
		}
		for _, c := range p {
			table = append(table, float32(c/p[0]))
		}
	}
	return table
}()

// Tanh sets dst to the hyperbolic tangent of a, within 5e-7.
func Tanh(dst, a []float32) {
	if f, whole, tail := kernels(dst, a); f != nil {
		f.tanh(&dst[0], &a[0], &tanhTable[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = float32(math.Tanh(float64(a[i])))
	}
}

// Sigmoid sets dst = 1 / (1 + exp(-a)).
func Sigmoid(dst, a []float32) {
	Scale(dst, a, 0.5)
	Tanh(dst, dst)
	Scale(dst, dst, 0.5)
	Shift(dst, dst, 0.5)
}
