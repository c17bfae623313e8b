package ring

import "gonum.org/v1/gonum/floats"

// A sighting is a state's latest holds, in the band's order and less the gain.
type sighting struct {
	Mean  []float64 `store:"mean"`
	Holds float64   `store:"holds"`
}

// drift draws the states towards their holds: partly all together, and partly each
// on its own. It is the posterior mean of a two-level normal model.
type drift struct {
	seen    []sighting
	shifts  [][]float64 // of each state's mean, in the model's order
	weights []float64
	shared  []float64
}

func newDrift(states, d int) drift {
	dr := drift{seen: make([]sighting, states), shifts: make([][]float64, states), weights: make([]float64, states), shared: make([]float64, d)}
	for k := range dr.seen {
		dr.seen[k].Mean, dr.shifts[k] = make([]float64, d), make([]float64, d)
	}
	return dr
}

func (dr *drift) forget() {
	for k := range dr.seen {
		dr.seen[k].Holds = 0
	}
}

// see adds the mean of a hold under the logarithm of a gain.
func (dr *drift) see(state int, mean []float64, gain float64) {
	s := &dr.seen[state]
	s.Holds = min(s.Holds+1, rememberedHolds)
	for i, v := range mean {
		if i < len(mean)/kinds {
			v -= gain
		}
		s.Mean[i] += (v - s.Mean[i]) / s.Holds
	}
}

// update sets the shifts for a placement.
func (dr *drift) update(p *placement, ds *densities) {
	clear(dr.shared)
	total := sharedDoubt
	for k := range dr.seen {
		dr.weights[k] = dr.weigh(k, p, ds)
		if share := dr.weights[k]; p.variant != asTrained {
			if k == rest {
				share /= 2 // it says less of the postures than they do of each other
			}
			floats.AddScaled(dr.shared, share, dr.shifts[k])
			total += share
		}
	}
	floats.Scale(1/total, dr.shared)
	for k, shift := range dr.shifts {
		floats.Scale(dr.weights[k], shift)
		floats.AddScaled(shift, 1-dr.weights[k], dr.shared)
	}
}

// weigh sets a state's shift to all the way to its holds, and returns the share of
// that way to go.
func (dr *drift) weigh(state int, p *placement, ds *densities) float64 {
	s, shift := &dr.seen[state], dr.shifts[state]
	if s.Holds == 0 {
		clear(shift)
		return 0
	}
	p.gather(shift, s.Mean)
	floats.Sub(shift, ds.states[state].mean)
	level, far := misfit(shift, ds.use)
	floats.AddConst(-(1-forceKept)*level, shift[:len(shift)/kinds])
	floats.Mul(shift, ds.use)
	doubt := float64(laterDoubt)
	switch {
	case far > laterMisfit:
		s.Holds = 0
		return 0
	case p.variant == asTrained && far > sameMisfit:
		return 0
	case state == rest:
		doubt = restDoubt
	case p.variant == asTrained:
		doubt = sameDoubt
	}
	return s.Holds / (s.Holds + doubt)
}

// misfit returns the mean of a residual's levels, and the mean square of what is
// left of it in day's spreads. Only the features in use count.
func misfit(residual, use []float64) (level, square float64) {
	n := len(residual) / kinds
	level = floats.Dot(residual[:n], use[:n]) / max(floats.Sum(use[:n]), 1)
	for i, r := range residual {
		if i < n {
			r -= level
		}
		square += use[i] * r * r / dayVariance(i, n)
	}
	return level, square / max(floats.Sum(use), 1)
}
