package winstat

import "math"

// eigen diagonalises a symmetric matrix, given by rows, whose largest elements
// are about 1 in size. It leaves an eigenvector in each row of vectors and its
// eigenvalue in values, in no order, and uses up matrix. It reports whether it
// converged.
//
// It does what LAPACK's dsyev does, without the scaling and the layers of calls
// that take half of the time on a matrix as small as a channel count.
func eigen(values, vectors, matrix []float64) bool {
	n := len(values)
	clear(vectors)
	for i := range n {
		vectors[i*n+i] = 1
	}
	for k := range n - 2 {
		reduceRow(matrix, vectors, values, n, k)
	}
	// The first row is free to hold the superdiagonal.
	for i := range n {
		values[i] = matrix[i*n+i]
		if i+1 < n {
			matrix[i] = matrix[i*n+i+1]
		}
	}
	return diagonalize(values, matrix[:n], vectors)
}

// negligible is the size, next to 1, of an element that counts as 0.
const negligible = 0x1p-60

// reduceRow clears row k of a beyond its superdiagonal by a Householder
// reflection, which it also applies to the rows of q.
func reduceRow(a, q, work []float64, n, k int) {
	v := a[k*n+k+1 : (k+1)*n]
	norm := math.Sqrt(dot(v, v))
	if norm <= negligible {
		return
	}
	// The reflection is I - beta v v'.
	norm = math.Copysign(norm, v[0])
	v[0] += norm
	beta := 1 / (norm * v[0])

	block, w := a[(k+1)*n+k+1:], work[:len(v)]
	for i := range w {
		w[i] = beta * dot(v, block[i*n:])
	}
	addScaled(w, -beta/2*dot(v, w), v)
	for i, vi := range v {
		row, wi := block[i*n:][:len(v)], w[i]
		for j := range row {
			row[j] -= vi*w[j] + wi*v[j]
		}
	}

	rows, mixed := q[(k+1)*n:], work[:n]
	clear(mixed)
	for i, vi := range v {
		addScaled(mixed, vi, rows[i*n:])
	}
	for i, vi := range v {
		addScaled(rows[i*n:][:n], -beta*vi, mixed)
	}
	v[0] = -norm
}

// diagonalize runs the QR iteration on the tridiagonal matrix with diagonal d and
// superdiagonal e, and applies its rotations to the rows of q.
func diagonalize(d, e, q []float64) bool {
	split := func(i int) bool {
		return math.Abs(e[i]) <= negligible+0x1p-53*(math.Abs(d[i])+math.Abs(d[i+1]))
	}
	sweeps := 30 * len(d) // LAPACK's limit; two or three for each value is usual
	for last := len(d) - 1; last > 0; {
		first := last
		for first > 0 && !split(first-1) {
			first--
		}
		if first == last {
			last--
			continue
		}
		if sweeps--; sweeps < 0 {
			return false
		}
		sweep(d[first:last+1], e[first:last], q[first*len(d):], len(d))
	}
	return true
}

// sweep is one implicit QR step, with Wilkinson's shift, on an unreduced block.
// The rows of q have n values.
func sweep(d, e, q []float64, n int) {
	last := len(e)
	gap, corner := (d[last-1]-d[last])/2, e[last-1]*e[last-1]
	shift := d[last] - corner/(gap+math.Copysign(math.Sqrt(gap*gap+corner), gap))
	x, bulge := d[0]-shift, e[0]
	for k := range e {
		// The rotation takes (x, bulge) to (r, 0).
		r, c, s := math.Sqrt(x*x+bulge*bulge), 1.0, 0.0
		if r > negligible*negligible {
			c, s = x/r, bulge/r
		}
		if k > 0 {
			e[k-1] = r
		}
		t := s*(d[k+1]-d[k]) + 2*c*e[k]
		d[k] += s * t
		d[k+1] -= s * t
		x = c*t - e[k]
		e[k] = x
		if k+1 < last {
			bulge, e[k+1] = s*e[k+1], c*e[k+1]
		}
		upper, lower := q[k*n:][:n], q[(k+1)*n:][:n]
		for j, u := range upper {
			upper[j], lower[j] = c*u+s*lower[j], c*lower[j]-s*u
		}
	}
}

// dot takes as much of y as x has values.
func dot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

// addScaled takes as much of x as dst has values.
func addScaled(dst []float64, scale float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] += scale * v
	}
}
