package input

import (
	"io"
	"slices"
)

// Take reads n bytes into dst[:0], or fewer if r ends, which is no error. Its
// memory grows with the bytes that arrive, so n need not be trusted.
func Take(dst []byte, r io.Reader, n int) ([]byte, error) {
	const first = 32 << 10
	for dst = dst[:0]; len(dst) < n; {
		if len(dst) == cap(dst) {
			dst = slices.Grow(dst, min(n-len(dst), max(len(dst), first)))
		}
		got, err := r.Read(dst[len(dst):min(n, cap(dst))])
		if dst = dst[:len(dst)+got]; err == io.EOF {
			break
		} else if err != nil {
			return dst, err
		}
	}
	return dst, nil
}

// Skip passes over n bytes, or fewer if r ends, and returns how many.
func Skip(r io.Reader, n int64) (int64, error) { return io.Copy(io.Discard, io.LimitReader(r, n)) }
