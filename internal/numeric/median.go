package numeric

import "slices"

// Median returns the middle of some values, or the higher of two. It leaves x,
// which must not be empty, as it is.
func Median(x []float64) float64 { return MedianOf(x, func(v float64) float64 { return v }) }

// MedianOf is [Median] for a value of each item.
func MedianOf[T any](items []T, value func(T) float64) float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	slices.Sort(values)
	return values[len(values)/2]
}
