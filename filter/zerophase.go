package filter

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// ZeroPhase runs a filter forwards and then backwards on each channel, which
// cancels its delay and squares its gain. It is SciPy's sosfiltfilt: each end
// is extended by its odd reflection, and each pass starts settled.
type ZeroPhase struct {
	Spec    Spec
	Rectify bool // filter the absolute value of the input
	// Pad is the samples added at each end; the input must be longer. 0 means
	// three times one more than the cascade's order, as in SciPy, and a negative
	// value means none.
	Pad int
}

// Apply filters a whole recording.
func (z ZeroPhase) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return (&zeroPhase{ZeroPhase: z}).apply(dst, src)
}

// Stage returns the stage that filters each window on its own.
func (z ZeroPhase) Stage() emg.Stage[emg.Window, emg.Window] {
	return emg.MapWindows((&zeroPhase{ZeroPhase: z}).apply)
}

type zeroPhase struct {
	ZeroPhase
	plan       plan
	iir        dsp.IIR
	head, tail []float64 // each end's sample and extension, from the end outwards
}

func (z *zeroPhase) apply(dst, src emg.Signal) (emg.Signal, error) {
	dst, src, err := prepare(dst, src)
	if err != nil {
		return emg.Signal{}, err
	}
	if err := z.plan.update(z.Spec, src.Rate); err != nil {
		return emg.Signal{}, err
	}
	n, pad := src.Len(), z.padding()
	if n <= pad {
		return emg.Signal{}, fmt.Errorf("%w: %d samples; this zero-phase filter needs more than its Pad of %d",
			emg.ErrTooShort, n, pad)
	}
	z.head = z.reflect(z.head, src, 0, 1, pad)
	z.tail = z.reflect(z.tail, src, n-1, -1, pad)
	if !z.bothWays(dst, src) {
		return emg.Signal{}, errNonFinite(unspoilt(src, dst.Data))
	}
	return dst, nil
}

// bothWays filters head, src and tail as one signal, and reports whether all was
// finite.
func (z *zeroPhase) bothWays(dst, src emg.Signal) bool {
	width, iir := src.Channels, &z.iir
	outermost := len(z.head) - width
	head, tail := z.head[width:], z.tail[width:]

	iir.Reset(z.plan.sections, width)
	iir.Settle(z.head[outermost:], false)
	if !iir.Backward(head) || !iir.Forward(dst.Data, src.Data, z.Rectify) || !iir.Forward(tail, tail, false) {
		return false
	}
	copy(z.tail, dst.Sample(dst.Len()-1)) // the outermost sample if there is no padding
	iir.Settle(z.tail[outermost:], false)
	return iir.Backward(tail) && iir.Backward(dst.Data)
}

func (z *zeroPhase) padding() int {
	if z.Pad != 0 {
		return max(z.Pad, 0)
	}
	zeros, poles := 0, 0 // that first-order sections lack
	for _, s := range z.plan.sections {
		if s.B2 == 0 {
			zeros++
		}
		if s.A2 == 0 {
			poles++
		}
	}
	return 3 * (2*len(z.plan.sections) - min(zeros, poles) + 1)
}

// reflect returns the sample at end and the pad samples that continue src
// beyond it. The direction into the signal is inward, 1 or -1.
func (z *zeroPhase) reflect(dst []float64, src emg.Signal, end, inward, pad int) []float64 {
	dst = scratch.Aligned(dst, (pad+1)*src.Channels)
	pivots := src.Sample(end)
	for i := range pad + 1 {
		row := dst[i*src.Channels:]
		for c, x := range src.Sample(end + i*inward) {
			pivot := pivots[c]
			if z.Rectify {
				pivot, x = math.Abs(pivot), math.Abs(x)
			}
			row[c] = 2*pivot - x
		}
	}
	return dst
}
