package ring

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A density is a state's Student distribution over the features of one window.
type density struct {
	mean        []float64
	factor      []float64 // the rows of the Cholesky factor, each ending in the inverse of its diagonal
	logRoot     float64   // of the determinant
	force       []float64 // how the features move with the logarithm of the force, solved for
	forceSquare float64   // its squared length; 0 but for a posture
}

// densities are those of one variant, under a noise floor and with some features in use.
type densities struct {
	states []density
	noise  int // -1 until they are made
	use    []float64
}

func newDensities(states, d int) densities {
	ds := densities{states: make([]density, states), noise: -1, use: make([]float64, d)}
	for k := range ds.states {
		ds.states[k] = density{mean: make([]float64, d), factor: make([]float64, d*(d+1)/2), force: make([]float64, d)}
	}
	return ds
}

// prepare makes the densities anew if the noise floor or the features have changed.
func (ds *densities) prepare(m *Model, v variant, noise int, use []float64, work noisyClass) {
	if ds.noise == noise && slices.Equal(ds.use, use) {
		return
	}
	ds.noise = noise
	copy(ds.use, use)
	n := m.channels
	for k := range ds.states {
		s := &ds.states[k]
		copy(s.mean, m.templates[noise][v][k].mean)
		work.set(m.states[k].mean, m.noises[noise], m.config.Window)
		at := 0
		for i := range use {
			for j := range i + 1 {
				c := m.covariance(k, v, work, i, j)
				if v == halfTurned {
					c = (c + m.covariance(k, v, work, previous(i, n), previous(j, n))) / 2
				}
				if c *= use[i] * use[j]; i == j && use[i] == 0 {
					c = 1
				}
				s.factor[at] = c
				at++
			}
		}
		s.factorise()
		if clear(s.force); k > rest {
			// Force moves a level by the share of its power that is over rest's.
			for c, level := range s.mean[:n] {
				s.force[c] = use[c] * max(0, -math.Expm1(2*(ds.states[rest].mean[c]-level)))
			}
		}
		s.forceSquare = s.substitute(s.force)
	}
}

// covariance returns that of two features of a state, widened and under noise.
func (m *Model) covariance(state int, v variant, noisy noisyClass, i, j int) float64 {
	n, width := m.channels, laterWidth
	at := i*kinds*n + j
	c := m.states[state].covariance[at]
	if v != asTrained && i != j {
		c *= 1 - laterShrinkage
	}
	if v == asTrained {
		width = sameWidth
	} else if state != rest {
		c += mixSpread * m.between[at]
	}
	if i < n && j < n {
		if c += width * forceSpread * forceSpread; !m.config.NoRing {
			c += width * sideSpread * sideSpread * math.Cos(2*math.Pi*float64(i-j)/float64(n))
		}
	}
	if i == j {
		c += width * dayVariance(i, n)
	}
	if c *= noisy.slope[i] * noisy.slope[j]; i < n && j < n {
		c += noiseSpread * noiseSpread * (1 - noisy.slope[i]) * (1 - noisy.slope[j])
	}
	if i == j {
		c += noisy.added[i]
	}
	return c
}

// factorise turns the lower triangle of a covariance into its factor, in place.
// It runs within a stream, where gonum's would allocate.
func (s *density) factorise() {
	s.logRoot = 0
	for i, start := 0, 0; i < len(s.mean); i, start = i+1, start+i+1 {
		row := s.factor[start:][:i+1]
		// Only a damaged file has a covariance that needs the floor.
		left := max(row[i]-s.substitute(row[:i]), leastVariance/100)
		row[i] = 1 / math.Sqrt(left)
		s.logRoot += math.Log(left) / 2
	}
}

// substitute solves the leading rows of the factor for r in place, and returns the
// sum of squares of the solution.
func (s *density) substitute(r []float64) (squares float64) {
	rows := s.factor
	for i, v := range r {
		row, solved := rows[:i], r[:i]
		var a, b, c float64
		j := 0
		for ; j+3 < len(row); j += 4 {
			v, a, b, c = v-row[j]*solved[j], a+row[j+1]*solved[j+1], b+row[j+2]*solved[j+2], c+row[j+3]*solved[j+3]
		}
		for ; j < len(row); j++ {
			v -= row[j] * solved[j]
		}
		v = (v - (a + b + c)) * rows[i]
		r[i], rows = v, rows[i+1:]
		squares += v * v
	}
	return squares
}

// logLikelihood returns that of a residual of so many features in use, but for a
// constant. It overwrites the residual.
func (s *density) logLikelihood(residual []float64, used float64) float64 {
	const farthest = 1e12
	squares := s.substitute(residual)
	if !(squares < farthest) {
		return -s.logRoot - (tails+used)/2*math.Log1p(farthest/tails)
	}
	likelihood := -(tails + used) / 2 * math.Log1p(squares/tails)
	if s.forceSquare > 0 {
		along := floats.Dot(residual, s.force)
		force := max(leastForce, min(mostForce, along/s.forceSquare))
		squares = max(squares+force*(force*s.forceSquare-2*along), 0)
		likelihood = max(likelihood, otherForce-(tails+used)/2*math.Log1p(squares/tails))
	}
	return likelihood - s.logRoot
}
