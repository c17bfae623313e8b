package numeric

import "math"

// epsilon is the gap between 1 and the next float64.
const epsilon = 0x1p-52

// ColumnMoments returns the mean and the population standard deviation of each
// column of some finite vectors of one length. The deviation of a column that is
// constant, to within rounding, is exactly 0.
func ColumnMoments(vectors [][]float64) (mean, deviation []float64) {
	// Each column is taken in units of its peak, so that no square overflows or
	// vanishes, and from its first value, so that a constant one sums to 0.
	unit := peakUnits(vectors)
	first, n := vectors[0], float64(len(vectors))
	mean, deviation = make([]float64, len(first)), make([]float64, len(first))
	for _, x := range vectors {
		for j, v := range x {
			mean[j] += v/unit[j] - first[j]/unit[j]
		}
	}
	for j := range mean {
		mean[j] = mean[j]/n + first[j]/unit[j]
	}
	for _, x := range vectors {
		for j, v := range x {
			d := v/unit[j] - mean[j]
			deviation[j] += d * d
		}
	}
	for j, squares := range deviation {
		relative := math.Sqrt(squares / n)
		if relative <= 16*epsilon {
			relative = 0
		}
		mean[j], deviation[j] = mean[j]*unit[j], relative*unit[j]
	}
	return mean, deviation
}

// peakUnits returns, for each column, a power of two within a factor of two of
// its largest size.
func peakUnits(vectors [][]float64) []float64 {
	units := make([]float64, len(vectors[0]))
	for _, x := range vectors {
		for j, v := range x {
			units[j] = max(units[j], math.Abs(v))
		}
	}
	for j, peak := range units {
		_, exponent := math.Frexp(peak)
		units[j] = math.Ldexp(1, exponent-1)
	}
	return units
}
