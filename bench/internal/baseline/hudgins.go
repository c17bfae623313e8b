package baseline

import (
	"math"

	"github.com/semg-go/semg/emg"
)

// Hudgins fills dst with the RMS, MAV, MAV slope, zero crossings, slope sign
// changes and waveform length of each channel, straight from their definitions.
func Hudgins(dst []float64, s emg.Signal, threshold float64) {
	n, channels := s.Len(), s.Channels
	for c := range channels {
		var squares, early, late, crossings, turns, length float64
		for i := range n {
			x := s.Data[i*channels+c]
			squares += x * x
			if i < n/2 {
				early += math.Abs(x)
			} else {
				late += math.Abs(x)
			}
			if i+1 == n {
				break
			}
			next := s.Data[(i+1)*channels+c]
			length += math.Abs(next - x)
			if x*next < 0 && math.Abs(next-x) >= threshold {
				crossings++
			}
			if i == 0 {
				continue
			}
			last := s.Data[(i-1)*channels+c]
			if (x-last)*(x-next) > 0 && (math.Abs(next-x) >= threshold || math.Abs(x-last) >= threshold) {
				turns++
			}
		}
		rms, mav := math.Sqrt(squares/float64(n)), (early+late)/float64(n)
		slope := late/float64(n-n/2) - early/float64(n/2)
		for row, v := range [...]float64{rms, mav, slope, crossings, turns, length} {
			dst[row*channels+c] = v
		}
	}
}
