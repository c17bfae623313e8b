package feature

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/feature/internal/winstat"
)

// The statistics of how a channel's values are distributed.

func (s *series) integratedSize() float64 { return s.fused(winstat.MAV) * s.n }

func (s *series) peak() float64 { return slices.Max(s.values()) }

func (s *series) mean() float64 { return floats.Sum(s.values()) / s.n }

func (s *series) logDetector() float64 {
	// One logarithm serves as many factors as their product can safely take.
	sum, product := 0.0, 1.0
	for _, v := range s.values() {
		if product *= math.Abs(v) + 1; product > 1e200 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return math.Exp((sum + math.Log(product)) / s.n)
}

func (s *series) meanSquareRoot() float64 {
	// The roots of positive samples are real, and those of negative ones
	// imaginary.
	var sums [2]float64
	for _, v := range s.values() {
		sums[math.Float64bits(v)>>63] += math.Sqrt(math.Abs(v))
	}
	return math.Hypot(sums[0], sums[1]) / s.n
}

func (s *series) thirdMoment() float64 {
	sum := 0.0
	for _, v := range s.values() {
		sum += math.Abs(v) * v * v
	}
	return sum / s.n
}

func (s *series) activity() float64 {
	_, variance := s.standardized()
	return variance
}

func (s *series) sampleVariance() float64 { return s.activity() * s.n / (s.n - 1) }

func (s *series) skewness() float64 {
	z, _ := s.standardized()
	sum := 0.0
	for _, v := range z {
		sum += v * v * v
	}
	return sum / s.n
}

func (s *series) kurtosis() float64 {
	z, _ := s.standardized()
	sum := 0.0
	for _, v := range z {
		sum += (v * v) * (v * v)
	}
	return sum / s.n
}

// lScale is half the mean distance between two samples.
func (s *series) lScale() float64 {
	sorted := s.analysis.borrow(len(s.values()))
	copy(sorted, s.values())
	slices.Sort(sorted)
	sum := 0.0
	for below := 1; below < len(sorted); below++ {
		pairs := float64(below) * (s.n - float64(below)) // that span this gap
		sum += pairs * (sorted[below] - sorted[below-1])
	}
	return sum / (s.n * (s.n - 1))
}
