package dtw

import (
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// slopes returns in *buf the estimate of Keogh and Pazzani (2001): the mean of
// the backward and the central difference. The end samples repeat their
// neighbours. The series has at least three samples.
func slopes(buf *[]float64, s emg.Signal) emg.Signal {
	x, w := s.Data, s.Channels
	d := scratch.Resize(*buf, len(x))
	for i := w; i < len(x)-w; i++ {
		d[i] = (x[i] - x[i-w] + (x[i+w]-x[i-w])/2) / 2
	}
	copy(d[:w], d[w:])
	copy(d[len(d)-w:], d[len(d)-2*w:])
	*buf, s.Data = d, d
	return s
}

// directions returns in *buf the weighted samples at unit length. One more
// channel gives a sample of zeros a direction at right angles to all others.
func directions(buf *[]float64, s emg.Signal, weights []float64) emg.Signal {
	*buf = scratch.Resize(*buf, s.Len()*(s.Channels+1))
	out := emg.Signal{Data: *buf, Channels: s.Channels + 1, Rate: s.Rate}
	for i := range s.Len() {
		unit := out.Sample(i)
		unit[copy(unit, s.Sample(i))] = 0
		for c, w := range weights {
			unit[c] *= math.Sqrt(w)
		}
		if !normalize(unit) {
			unit[s.Channels] = 1
		}
	}
	return out
}

// normalize scales x to unit length and reports whether it could.
func normalize(x []float64) bool {
	sum := 0.0
	for _, v := range x {
		sum += float64(v * v) // the conversion forbids fusing, so every processor rounds alike
	}
	divisor := math.Sqrt(sum)
	inRange := sum > 0x1p-900 && sum < 0x1p900
	if !inRange {
		divisor = 0
		for _, v := range x {
			divisor = max(divisor, math.Abs(v))
		}
		if divisor == 0 || !isAmount(divisor) {
			return false
		}
	}
	for c := range x {
		x[c] /= divisor
	}
	return inRange || normalize(x)
}

// channel returns channel c of a valid series in *buf.
func channel(buf *[]float64, s emg.Signal, c int) emg.Signal {
	*buf, _ = s.Channel(*buf, c)
	return emg.Signal{Data: *buf, Channels: 1, Rate: s.Rate}
}
