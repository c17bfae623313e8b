package f32

// Transpose sets dst[k*dstRow+i] to src[i*srcRow+k] for rows of n values. The
// two must not overlap.
func Transpose(dst []float32, dstRow int, src []float32, srcRow, rows, n int) {
	const quad = 4
	f := active()
	if f == nil || rows < f.lanes || n < quad {
		transposePortable(dst, dstRow, src, srcRow, rows, n)
		return
	}
	_, _ = dst[(n-1)*dstRow+rows-1], src[(rows-1)*srcRow+n-1]
	// The last rows and columns step back to fill a vector, and repeat some values.
	for i := 0; i < rows; i += f.lanes {
		i := min(i, rows-f.lanes)
		f.transpose(&dst[i], &src[i*srcRow], n/quad, dstRow*valueSize, srcRow*valueSize)
		if k := n - quad; n%quad > 0 {
			f.transpose(&dst[k*dstRow+i], &src[i*srcRow+k], 1, dstRow*valueSize, srcRow*valueSize)
		}
	}
}

func transposePortable(dst []float32, dstRow int, src []float32, srcRow, rows, n int) {
	row := func(i int) []float32 { return src[i*srcRow:][:n] }
	i := 0
	for ; i+4 <= rows; i += 4 {
		r0, r1, r2, r3 := row(i), row(i+1), row(i+2), row(i+3)
		for k := range r0 {
			d := dst[k*dstRow+i:][:4]
			d[0], d[1], d[2], d[3] = r0[k], r1[k], r2[k], r3[k]
		}
	}
	for ; i < rows; i++ {
		for k, v := range row(i) {
			dst[k*dstRow+i] = v
		}
	}
}
