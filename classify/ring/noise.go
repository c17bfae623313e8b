package ring

import "math"

// A noisyClass is what white noise makes of a class, to first order.
type noisyClass struct {
	mean  []float64
	slope []float64 // how much of a change in each feature is left
	added []float64 // the variance that the noise's own sampling adds
}

func newNoisyClass(d int) noisyClass {
	return noisyClass{make([]float64, d), make([]float64, d), make([]float64, d)}
}

// set adds noise of a power to each channel, in windows of so many samples.
func (c noisyClass) set(mean []float64, power float64, window int) {
	n := len(mean) / kinds
	for i, level := range mean[:n] {
		// The slope of a level is the muscle's share of the channel's power.
		signal := math.Exp(2 * level)
		share := signal / (signal + power)
		c.mean[i], c.slope[i], c.added[i] = level-math.Log(share)/2, share, (1-share*share)/float64(2*window)
	}
	for i := n; i < len(mean); i++ {
		share := math.Sqrt(c.slope[i%n] * c.slope[partner(i, n)])
		c.mean[i], c.slope[i], c.added[i] = mean[i]*share, share, (1-share*share)/float64(window)
	}
}
