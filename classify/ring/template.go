package ring

import (
	"math"

	"github.com/semg-go/semg/filter"
)

// leastVariance is the floor under that of any feature.
const leastVariance = 0.0004

// A template is a class as the search sees it: the distribution of a hold's mean,
// whose features are independent but for a force that moves all the levels.
type template struct {
	mean, precision []float64
	force           []float64 // what the force takes off the precision is its outer product
	volume          float64   // the covariance's determinant, to the power that makes it a factor of a distance
}

// splitVariances returns each feature's variance less what the levels share, and that.
func splitVariances(covariance []float64, n int) (own []float64, common float64) {
	d := kinds * n
	own = make([]float64, d)
	for i := range own {
		own[i] = covariance[i*d+i]
		if i < n {
			shared := 0.0
			for _, v := range covariance[i*d:][:n] {
				shared += v / float64(n)
			}
			own[i], common = max(own[i]-shared, own[i]/4), common+shared/float64(n)
		}
	}
	return own, max(common, 0)
}

func (m *Model) newTemplate(state int, v variant, noise float64) template {
	n, g := m.channels, m.states[state]
	width, share := float64(holdDayWidth), holdShare
	if v == asTrained {
		width = holdSameWidth
	}
	if state == unknown {
		share *= 2
	}
	c := newNoisyClass(len(g.mean))
	c.set(g.mean, noise, m.config.Window)
	variances, force := splitVariances(g.covariance, n)
	force = force/2 + width*forceSpread*forceSpread
	if state != rest {
		force += anyForce * anyForce
	}
	for i, own := range variances {
		variances[i] = c.slope[i]*c.slope[i]*(share*own+width*dayVariance(i, n)) + holdShare*c.added[i] + leastVariance
	}
	if v == halfTurned {
		half := filter.Placement{Turn: 0.5}
		c.mean, c.slope, variances = halfway(c.mean), moved(c.slope, half), moved(variances, half)
	}

	// The inverse and the determinant of a diagonal matrix plus an outer product.
	t := template{mean: c.mean, precision: variances, force: make([]float64, n)}
	logDet, along := 0.0, 0.0
	for i, variance := range variances {
		logDet, t.precision[i] = logDet+math.Log(variance), 1/variance
		if i < n {
			t.force[i] = c.slope[i] / variance
			along += c.slope[i] * t.force[i]
		}
	}
	for i := range t.force {
		t.force[i] *= math.Sqrt(force / (1 + force*along))
	}
	t.volume = math.Exp((logDet + math.Log1p(force*along)) / float64(holdTails+len(variances)))
	return t
}

// A parabola is a squared distance as it depends on the logarithm of the gain.
type parabola struct{ constant, linear, square float64 }

func (p parabola) at(gain float64) float64 { return max(p.constant+gain*(p.linear+gain*p.square), 0) }

// distance returns the squared Mahalanobis distance of the features of x in use.
func (t *template) distance(x, use []float64) parabola {
	n := len(t.force)
	mean, precision, use := t.mean[:len(x)], t.precision[:len(x)], use[:len(x)]
	var squares, sum, weight, along, reach float64
	for i, f := range t.force {
		r, p := x[i]-mean[i], precision[i]*use[i]
		squares, sum, weight = squares+r*r*p, sum+r*p, weight+p
		along, reach = along+r*f*use[i], reach+f*use[i]
	}
	for i := n; i < len(x); i++ {
		r := (x[i] - mean[i]) * use[i]
		squares += r * r * precision[i]
	}
	return parabola{squares - along*along, -2 * (sum - along*reach), weight - reach*reach}
}
