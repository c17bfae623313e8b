package baseline

import "math"

// Nearest returns the position of the row of values that is nearest to x, by a
// plain scan with Manhattan or Euclidean distance.
func Nearest(values, x []float64, manhattan bool) int {
	nearest, least := 0, math.Inf(1)
	for i := range len(values) / len(x) {
		row, sum := values[i*len(x):][:len(x)], 0.0
		if manhattan {
			for j, v := range row {
				sum += math.Abs(v - x[j])
			}
		} else {
			for j, v := range row {
				sum += (v - x[j]) * (v - x[j])
			}
		}
		if sum < least {
			nearest, least = i, sum
		}
	}
	return nearest
}
