package feature

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

// SampleEntropy is ln(B/A). Among the first N-m positions of the standardised
// channel, B counts the pairs at which runs of m samples differ nowhere by more
// than r, and A those at which runs of m+1 do not either. If A is 0 it is the
// greatest value that it can otherwise take, the logarithm of the number of
// pairs. Its time grows as N².
type SampleEntropy struct {
	Dimension int     // m; 0 means 2
	Tolerance float64 // r, in standard deviations; 0 means 0.2
}

func (f SampleEntropy) shape(channels int) (shape, error) {
	return embedding(f).shape("SampleEntropy", channels)
}

func (SampleEntropy) names(channels int) []string { return channelNames(channels, "SAMPEN") }

func (f SampleEntropy) extract(dst []float64, a *Analysis) error {
	m, r := embedding(f).resolve()
	return a.each(dst, func(s *series) float64 {
		z, _ := s.standardized()
		short, long := countMatches(z, m, r)
		if long == 0 {
			positions := float64(len(z) - m)
			return math.Log(positions * (positions - 1) / 2)
		}
		return math.Log(float64(short) / float64(long))
	})
}

// countMatches takes the pairs of positions lag by lag, so that each two samples
// are compared once whatever m is.
func countMatches(z []float64, m int, r float64) (short, long int64) {
	for lag := 1; lag < len(z)-m; lag++ {
		run := 0 // of matching samples, up to the one before
		for i, v := range z[lag:] {
			if run >= m {
				short++
			}
			if run++; math.Abs(v-z[i]) > r {
				run = 0
			}
			if run > m {
				long++
			}
		}
	}
	return short, long
}

// FuzzyEntropy is [SampleEntropy] with graded matches. Each run has its own mean
// taken out, and a pair whose greatest difference is d counts as exp(-d²/r). Its
// time grows as N².
type FuzzyEntropy struct {
	Dimension int     // m; 0 means 2
	Tolerance float64 // r, for the standardised channel; 0 means 0.2
}

func (f FuzzyEntropy) shape(channels int) (shape, error) {
	return embedding(f).shape("FuzzyEntropy", channels)
}

func (FuzzyEntropy) names(channels int) []string { return channelNames(channels, "FUZZYEN") }

func (f FuzzyEntropy) extract(dst []float64, a *Analysis) error {
	m, r := embedding(f).resolve()
	return a.each(dst, func(s *series) float64 {
		z, _ := s.standardized()
		means := a.borrow(len(z) - m)
		return safeLog(similarity(z, means, m, r)) - safeLog(similarity(z, means, m+1, r))
	})
}

// similarity sums the graded matches of runs of m samples. It has as many positions
// as means, which it overwrites.
func similarity(z, means []float64, m int, r float64) float64 {
	for i := range means {
		means[i] = floats.Sum(z[i:i+m]) / float64(m)
	}
	sum := 0.0
	for i, mean := range means {
		run := z[i : i+m]
		for j, other := range means[:i] {
			square := 0.0
			for k, v := range z[j:][:len(run)] {
				d := run[k] - v - (mean - other)
				square = max(square, d*d)
			}
			sum += math.Exp(-square / r)
		}
	}
	return sum
}

// embedding is the parameters of both entropies.
type embedding struct {
	Dimension int
	Tolerance float64
}

func (e embedding) resolve() (m int, r float64) {
	return cmp.Or(e.Dimension, 2), cmp.Or(e.Tolerance, 0.2)
}

func (e embedding) shape(name string, channels int) (shape, error) {
	m, r := e.resolve()
	if m < 1 || m > maxValues || !finiteSize(r) {
		return shape{}, fmt.Errorf("%w: %s of dimension %d and tolerance %v; use 1 to %d and a positive finite tolerance",
			emg.ErrConfig, name, m, r, maxValues)
	}
	return shape{columns: channels, samples: m + 2}, nil
}
