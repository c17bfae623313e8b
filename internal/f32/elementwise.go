package f32

import "math"

// The functions in this file work on as many elements as dst has, and dst may
// be one of the other arguments.

// kernels returns the family for an operation on dst, or nil for the portable
// loop, and the length of dst as that family counts it.
func kernels(dst []float32, operands ...[]float32) (f *family, whole, tail int) {
	if f = active(); f == nil || len(dst) == 0 {
		return nil, 0, 0
	}
	for _, x := range operands {
		_ = x[len(dst)-1]
	}
	whole, tail = f.divide(len(dst))
	return f, whole, tail
}

// Add sets dst = a + b.
func Add(dst, a, b []float32) {
	if f, whole, tail := kernels(dst, a, b); f != nil {
		f.add(&dst[0], &a[0], &b[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

// Mul sets dst = a * b.
func Mul(dst, a, b []float32) {
	if f, whole, tail := kernels(dst, a, b); f != nil {
		f.mul(&dst[0], &a[0], &b[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst = a / b.
func Div(dst, a, b []float32) {
	if f, whole, tail := kernels(dst, a, b); f != nil {
		f.div(&dst[0], &a[0], &b[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

// Max sets dst to the greater of a and b, or to NaN if either is.
func Max(dst, a, b []float32) {
	if f, whole, tail := kernels(dst, a, b); f != nil {
		f.max(&dst[0], &a[0], &b[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = max(a[i], b[i])
	}
}

// MulAdd sets dst = a*b + c.
func MulAdd(dst, a, b, c []float32) {
	if f, whole, tail := kernels(dst, a, b, c); f != nil {
		f.mulAdd(&dst[0], &a[0], &b[0], &c[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i]*b[i] + c[i]
	}
}

// AddScaled sets dst = a + b*s.
func AddScaled(dst, a, b []float32, s float32) {
	if f, whole, tail := kernels(dst, a, b); f != nil {
		f.addScaled(&dst[0], &a[0], &b[0], s, whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] + b[i]*s
	}
}

// Scale sets dst = a * s.
func Scale(dst, a []float32, s float32) {
	if f, whole, tail := kernels(dst, a); f != nil {
		f.scale(&dst[0], &a[0], s, whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] * s
	}
}

// Shift sets dst = a + s.
func Shift(dst, a []float32, s float32) {
	if f, whole, tail := kernels(dst, a); f != nil {
		f.shift(&dst[0], &a[0], s, whole, tail)
		return
	}
	for i := range dst {
		dst[i] = a[i] + s
	}
}

// Pow sets dst to a to the power p. It has a kernel for p = 0.75 only, the usual
// exponent of cross-channel normalisation.
func Pow(dst, a []float32, p float32) {
	if p != 0.75 {
		for i := range dst {
			dst[i] = float32(math.Pow(float64(a[i]), float64(p)))
		}
		return
	}
	if f, whole, tail := kernels(dst, a); f != nil {
		f.threeQuarters(&dst[0], &a[0], whole, tail)
		return
	}
	for i := range dst {
		root := sqrt(a[i])
		dst[i] = root * sqrt(root)
	}
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// ReLU sets dst = max(a, 0). A NaN stays one.
func ReLU(dst, a []float32) {
	if f, whole, tail := kernels(dst, a); f != nil {
		f.relu(&dst[0], &a[0], whole, tail)
		return
	}
	for i := range dst {
		dst[i] = max(a[i], 0)
	}
}

// ReLUGrad sets dst to dy where y is positive, and to 0 elsewhere.
func ReLUGrad(dst, dy, y []float32) {
	if f, whole, tail := kernels(dst, dy, y); f != nil {
		f.reluGrad(&dst[0], &dy[0], &y[0], whole, tail)
		return
	}
	for i := range dst {
		if dst[i] = dy[i]; !(y[i] > 0) {
			dst[i] = 0
		}
	}
}

// Route moves dy to dx where x equals y: it adds it there and clears it in dy.
func Route(dx, dy, x, y []float32) {
	if f, whole, tail := kernels(dx, dy, x, y); f != nil {
		f.route(&dx[0], &dy[0], &x[0], &y[0], whole, tail)
		return
	}
	for i := range dx {
		if x[i] == y[i] {
			dx[i], dy[i] = dx[i]+dy[i], 0
		}
	}
}

// CopyRows copies rows of n values, which lie dstRow and srcRow values apart.
func CopyRows(dst []float32, dstRow int, src []float32, srcRow, rows, n int) {
	if f := active(); f != nil && rows > 0 && n > 0 {
		_, _ = dst[(rows-1)*dstRow+n-1], src[(rows-1)*srcRow+n-1]
		whole, tail := f.divide(n)
		f.copyRows(&dst[0], &src[0], rows, dstRow*valueSize, srcRow*valueSize, whole, tail)
		return
	}
	for i := range rows {
		copy(dst[i*dstRow:][:n], src[i*srcRow:][:n])
	}
}
