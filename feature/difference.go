package feature

import (
	"math"

	"github.com/semg-go/semg/feature/internal/winstat"
)

// The statistics of the steps from sample to sample.

func (s *series) meanStep() float64 { return s.fused(winstat.Length) / (s.n - 1) }

func (s *series) fractalLength() float64 { return safeLog(s.fused(winstat.Length)) / math.Ln10 }

func (s *series) stepRMS() float64 { return math.Sqrt(s.roughness().squares[1] / (s.n - 1)) }

func (s *series) stepPower() float64 { return math.Sqrt(s.roughness().squares[1] / s.n) }

func (s *series) peakAveragePower() float64 {
	squares := &s.roughness().squares
	return ratio(math.Sqrt(squares[0])*math.Sqrt(squares[1]), math.Sqrt(squares[2]))
}

func (s *series) mobility() float64 { return ratio(stepDeviation(s.values()), math.Sqrt(s.activity())) }

func (s *series) complexity() float64 {
	x := s.values()
	d := s.analysis.borrow(len(x) - 1)
	for i := range d {
		d[i] = x[i+1] - x[i]
	}
	return ratio(ratio(stepDeviation(d), stepDeviation(x)), s.mobility())
}

// stepDeviation returns the population deviation of the differences of x.
func stepDeviation(x []float64) float64 {
	steps := float64(len(x) - 1)
	mean, sum := (x[len(x)-1]-x[0])/steps, 0.0
	for i, v := range x[1:] {
		d := v - x[i] - mean
		sum += d * d
	}
	return math.Sqrt(sum / steps)
}
