package winstat

import "math"

// Row is one of the results of Hudgins, with a value for each channel.
type Row int

// The rows, in the order of the output.
const (
	RMS    Row = iota
	MAV        // mean absolute value
	Slope      // MAV of the late half less that of the early, which is the shorter
	ZC         // strict changes of sign, by a step of at least the threshold
	SSC        // strict peaks and troughs, beside a step of at least the threshold
	Length     // sum of the sizes of the steps
	Rows       // the number of rows
)

// Hudgins fills dst, by row and channel, in one pass over at least one sample.
// The threshold is not negative. A NaN or an infinity in a channel makes its RMS
// one too, so the input needs no check beforehand. Counts must fit in 32 bits.
func Hudgins(dst, src []float64, channels int, threshold float64) {
	dst = dst[:int(Rows)*channels]
	s := widest(channels)
	if s == nil {
		hudginsPortable(dst, src, channels, threshold)
		return
	}
	n := len(src) / channels
	early, late := n/2, n-n/2
	perEarly, perLate, perSample := 1/float64(max(early, 1)), 1/float64(late), 1/float64(n)
	for c := range s.starts(channels) {
		s.hudgins(&dst[c], &src[c], early, late, channels*valueSize, threshold, perEarly, perLate, perSample)
	}
}

func hudginsPortable(dst, src []float64, channels int, threshold float64) {
	n := len(src) / channels
	early, late := n/2, n-n/2
	for c := range channels {
		var (
			sizes                     [2]float64 // of each half
			squares, length, lastStep float64
			crossings, turns          int
		)
		last, lastLarge := src[c], 0
		for half, samples := range [2][]float64{src[:early*channels], src[early*channels:]} {
			size := 0.0
			for i := c; i < len(samples); i += channels {
				x := samples[i]
				step := x - last
				size += math.Abs(x)
				squares += x * x
				length += math.Abs(step)
				large := bit(math.Abs(step) >= threshold)
				crossings += opposite(x, last) & large
				turns += opposite(step, lastStep) & (large | lastLarge)
				last, lastStep, lastLarge = x, step, large
			}
			sizes[half] = size
		}
		for row, v := range [Rows]float64{
			RMS:    math.Sqrt(squares / float64(n)),
			MAV:    (sizes[0] + sizes[1]) / float64(n),
			Slope:  sizes[1]/float64(late) - sizes[0]/float64(max(early, 1)),
			ZC:     float64(crossings),
			SSC:    float64(turns),
			Length: length,
		} {
			dst[row*channels+c] = v
		}
	}
}

// opposite returns 1 if one of a and b is positive and the other negative. It
// does not branch, since the signs of sEMG cannot be predicted.
func opposite(a, b float64) int { return bit(a > 0)&bit(b < 0) | bit(a < 0)&bit(b > 0) }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
