package ring

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Model is a trained [Classifier]. It is immutable and safe to share.
type Model struct {
	config  Classifier
	classes []class // rest first
	memory  *memory // what a tracker had found, or nil

	channels   int
	labels     []emg.Label // of the states
	states     []gaussian  // unknown, rest, then the postures
	between    []float64   // the covariance of the postures' means
	placements []placement
	noises     [noises]float64 // power, in the units of training
	templates  [noises][variants][]template
}

// The first two states.
const unknown, rest = 0, 1

// A class is all that is kept of its examples.
type class struct {
	classify.Moments `store:"moments"`
	Top              float64 `store:"top"` // the highest effort shown
}

// A gaussian is a mean and a covariance, row by row.
type gaussian struct{ mean, covariance []float64 }

var errUntrained = fmt.Errorf("%w: the model is not trained; make it with ring.Classifier.Train", emg.ErrConfig)

// Labels returns emg.Unknown, rest and the postures, in ascending order. The
// caller must not change the slice.
func (m *Model) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.labels)
}

// Channels returns how many the model takes.
func (m *Model) Channels() int {
	if m == nil {
		return 0
	}
	return m.channels
}

// Separation returns how many deviations of a single window lie between the means
// of two classes, beyond what chance alone would put there. Under 2, many windows of
// one look like the other. It is 0 if either is no class of the model's.
func (m *Model) Separation(a, b emg.Label) float64 {
	i, j := slices.Index(m.Labels(), a), slices.Index(m.Labels(), b)
	if i < rest || j < rest {
		return 0
	}
	// Each feature is taken on its own, with the levels less their mean, so that
	// this holds however few the examples are.
	const overlap = 4 // windows that share a sample
	first, second := m.classes[i-rest], m.classes[j-rest]
	n, d := m.channels, len(first.Mean)
	pooled := make([]float64, d*d)
	floats.AddScaled(pooled, 0.5, first.Covariance)
	floats.AddScaled(pooled, 0.5, second.Covariance)
	own, common := splitVariances(pooled, n)
	gap := floats.SubTo(make([]float64, d), first.Mean, second.Mean)
	level := floats.Sum(gap[:n]) / float64(n)
	floats.AddConst(-level, gap[:n])
	sum := level * level / (common + leastVariance)
	for f, g := range gap {
		sum += g * g / (own[f] + leastVariance)
	}
	return math.Sqrt(max(sum-float64(d)*overlap*(1/first.Count+1/second.Count), 0))
}

func newModel(config Classifier, classes []class) *Model {
	n := len(classes[0].Mean) / kinds
	m := &Model{config: config, classes: classes, channels: n, labels: []emg.Label{emg.Unknown}, placements: placements(n, !config.NoRing)}
	d, postures := kinds*n, float64(len(classes)-1)
	pooled, centre := make([]float64, d*d), make([]float64, d)
	for k, c := range classes {
		m.labels = append(m.labels, c.Label)
		floats.AddScaled(pooled, 1/float64(len(classes)), c.Covariance)
		if k > 0 {
			floats.AddScaled(centre, 1/postures, c.Mean)
		}
	}
	m.between = make([]float64, d*d)
	for _, c := range classes[1:] {
		addOuter(m.between, 1/postures, floats.SubTo(make([]float64, d), c.Mean, centre))
	}
	m.states = append(m.states, m.unknownState(centre, pooled))
	for k, c := range classes {
		m.states = append(m.states, regularised(c.Moments, pooled, k > 0))
	}
	quietest := math.Exp(2 * floats.Min(classes[0].Mean[:n]))
	for level := range noises {
		if level > 0 {
			m.noises[level] = quietest * math.Pow(noiseStep, float64(level-1))
		}
		for v := range variants {
			for state := range m.states {
				m.templates[level][v] = append(m.templates[level][v], m.newTemplate(state, v, m.noises[level]))
			}
		}
	}
	return m
}

// regularised blends a class's covariance with the pooled one.
func regularised(c classify.Moments, pooled []float64, posture bool) gaussian {
	d := len(c.Mean)
	g := gaussian{c.Mean, make([]float64, d*d)}
	for at := range g.covariance {
		i, j, v := at/d, at%d, ownShare*c.Covariance[at]+(1-ownShare)*pooled[at]
		if i != j {
			v *= 1 - shrinkage
		}
		if posture && max(i, j) < d/kinds {
			v += holdForce * holdForce
		}
		g.covariance[at] = v
	}
	return g
}

// unknownState covers the postures and the room around them.
func (m *Model) unknownState(centre, pooled []float64) gaussian {
	const force = 0.1 // a variance
	d := len(centre)
	g := gaussian{centre, slices.Clone(pooled)}
	for at, v := range m.between {
		i, j := at/d, at%d
		if i != j {
			v /= 2
		} else {
			v = max(v, dayVariance(i, m.channels)/unknownWidth) // one or two postures span little
		}
		if g.covariance[at] += unknownWidth * v; max(i, j) < m.channels {
			g.covariance[at] += force
		}
	}
	return g
}

// addOuter adds a multiple of the outer product of x with itself to a matrix.
func addOuter(matrix []float64, scale float64, x []float64) {
	for i, v := range x {
		floats.AddScaled(matrix[i*len(x):][:len(x)], scale*v, x)
	}
}
