package feature

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/feature/internal/winstat"
	"github.com/semg-go/semg/internal/scratch"
)

// series is one channel of an Analysis. Its methods do each job once a window.
type series struct {
	analysis *Analysis
	channel  int
	n        float64 // samples
	done     job

	x, z, power []float64
	variance    float64
	rough       roughness
	descriptors [descriptorCount]float64
	model       []float64   // of the latest AR order
	bands       [][]float64 // of dwt
	dwt         DWT
}

// job is a set of the pieces of work that features share.
type job uint

const (
	jobValues job = 1 << iota
	jobStandardize
	jobRoughness
	jobSpectrum
	jobDescriptors
	jobModel
	jobBands
)

// claim reports whether j is still to be done, and marks it done.
func (s *series) claim(j job) bool {
	todo := s.done&j == 0
	s.done |= j
	return todo
}

func (s *series) fused(r winstat.Row) float64 { return s.analysis.row(r)[s.channel] }

func (s *series) values() []float64 {
	if s.claim(jobValues) {
		s.x = s.gather(s.x, s.analysis.signal.Data)
	}
	return s.x
}

// gather copies this channel out of sample-major data.
func (s *series) gather(dst, data []float64) []float64 {
	dst = scratch.Resize(dst, s.analysis.samples)
	stride := s.analysis.signal.Channels
	for i := range dst {
		dst[i] = data[i*stride+s.channel]
	}
	return dst
}

// standardized returns the channel with a mean of 0 and a population variance of
// 1, or zeros if it is constant, and the variance that it had.
func (s *series) standardized() (z []float64, variance float64) {
	if s.claim(jobStandardize) {
		s.z = s.gather(s.z, s.analysis.center())
		s.variance = floats.Dot(s.z, s.z) / s.n
		floats.Scale(ratio(1, math.Sqrt(s.variance)), s.z)
	}
	return s.z, s.variance
}

func (s *series) roughness() *roughness {
	if s.claim(jobRoughness) {
		s.rough = roughnessOf(s.values())
	}
	return &s.rough
}

// roughness has sums for a series x, its differences d, and their differences dd.
type roughness struct {
	squares [3]float64 // of x, d and dd
	sizes   [2]float64 // of |d| and |dd|
}

func roughnessOf(x []float64) roughness {
	var xSquares, dSquares, ddSquares, dSizes, ddSizes, last float64
	for i, v := range x {
		xSquares += v * v
		if i == 0 {
			continue
		}
		d := v - x[i-1]
		dSquares += d * d
		dSizes += math.Abs(d)
		if i > 1 {
			ddSquares += (d - last) * (d - last)
			ddSizes += math.Abs(d - last)
		}
		last = d
	}
	return roughness{[3]float64{xSquares, dSquares, ddSquares}, [2]float64{dSizes, ddSizes}}
}
