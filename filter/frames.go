package filter

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// framing cuts a signal into frames, in samples. The first starts with the
// signal, and samples that do not fill a last frame are left out.
type framing struct {
	size, stride int
}

// newFraming fills in the defaults.
func newFraming(size, stride int) framing {
	size = cmp.Or(size, 256)
	return framing{size, cmp.Or(stride, size-size/2)}
}

// count returns the number of frames in a signal of n samples.
func (f framing) count(n int) (int, error) {
	if f.size < 0 || f.stride < 0 {
		return 0, fmt.Errorf("%w: frames of %d samples with a stride of %d; neither may be negative", emg.ErrConfig, f.size, f.stride)
	}
	if n < f.size {
		return 0, fmt.Errorf("%w: %d samples do not fill a frame of %d", emg.ErrTooShort, n, f.size)
	}
	return (n-f.size)/f.stride + 1, nil
}

// admit validates src and returns its number of frames.
func (f framing) admit(src emg.Signal) (int, error) {
	if len(src.Data) == 0 || checkLayout(src) != nil {
		return 0, src.Validate()
	}
	if !dsp.Bounded(src.Data) {
		return 0, errNonFinite(src)
	}
	return f.count(src.Len())
}
