package ring

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// unitGain is the index of the gain of training.
const unitGain = gains / 2

// logGain returns the logarithm of the gain of an index.
func logGain(g int) float64 { return float64(g-unitGain) * math.Ln2 / 3 }

// conditionPrior returns that of a noise floor and a gain, by their joint index.
func conditionPrior(i int) (prior float64) {
	if i%gains != unitGain {
		prior -= gainPrior
	}
	if i/gains > 0 {
		prior -= noisePrior
	}
	return prior
}

// A choice weighs hypotheses. Each has the log probability that past holds gave
// it, and the evidence of the present one.
type choice struct {
	past, present []float64
	best          int
}

func newChoice(n int) choice { return choice{past: make([]float64, n), present: make([]float64, n)} }

// commit moves the present into the past, where nothing falls under its floor.
func (c *choice) commit(floor func(i int) float64) {
	floats.Add(c.past, c.present)
	top := floats.Max(c.past)
	for i, p := range c.past {
		c.past[i] = max(p-top, floor(i))
	}
}

// choose sets best. The hypotheses of best's group, of a size, have a head start.
func (c *choice) choose(group int) {
	top, held := math.Inf(-1), c.best/group
	for i, p := range c.past {
		if p += c.present[i]; i/group == held {
			p += hysteresis
		}
		if p > top {
			top, c.best = p, i
		}
	}
}

// search finds the placement, and the condition: the noise floor and the gain.
// Each is weighed under the other's best.
type search struct {
	model                *Model
	placement, condition choice
	x, use               []float64 // in the model's order

	// Rest is one pattern however often it comes, and may be the electrodes' own noise,
	// which does not turn with the muscles. So its evidence for a placement does not add
	// up: each hold replaces some of what the last gave.
	rested  []float64
	resting bool // in the present hold
}

func newSearch(m *Model) search {
	d := kinds * m.channels
	return search{
		model: m, placement: newChoice(len(m.placements)), condition: newChoice(noises * gains),
		x: make([]float64, d), use: make([]float64, d), rested: make([]float64, len(m.placements)),
	}
}

func (s *search) reset() {
	for i, p := range s.model.placements {
		s.placement.past[i] = p.prior
	}
	for i := range s.condition.past {
		s.condition.past[i] = conditionPrior(i)
	}
	s.placement.best, s.condition.best = 0, unitGain
	clear(s.rested)
	s.discard()
}

func (s *search) placed() *placement { return &s.model.placements[s.placement.best] }
func (s *search) noise() int         { return s.condition.best / gains }
func (s *search) gain() float64      { return logGain(s.condition.best % gains) }

// weigh takes the mean of the present hold, which is of the states [first, last),
// as evidence of a weight.
func (s *search) weigh(mean, use []float64, weight float64, first, last int, resting bool) {
	s.weighConditions(mean, use, weight, first, last)
	s.resting = resting
	s.weighPlacements(mean, use, weight, first, last)
}

func (s *search) weighConditions(mean, use []float64, weight float64, first, last int) {
	p := s.placed()
	p.gather(s.x, mean)
	p.gather(s.use, use)
	for level := range noises {
		nearest := s.condition.present[level*gains:][:gains]
		for g := range nearest {
			nearest[g] = math.Inf(1)
		}
		templates := s.model.templates[level][p.variant]
		for k := first; k < last; k++ {
			distance := templates[k].distance(s.x, s.use)
			for g := range nearest {
				if cost := templates[k].volume * (holdTails + distance.at(logGain(g))); cost < nearest[g] {
					nearest[g] = cost
				}
			}
		}
		for g, cost := range nearest {
			nearest[g] = -weight * math.Log(cost)
		}
	}
	s.condition.choose(gains)
}

func (s *search) weighPlacements(mean, use []float64, weight float64, first, last int) {
	gain, evidence := s.gain(), s.placement.present
	for i := range s.model.placements {
		p := &s.model.placements[i]
		if p.variant != halfTurned { // which follows its whole turn
			p.gather(s.x, mean)
			p.gather(s.use, use)
		}
		nearest, templates := math.Inf(1), s.model.templates[s.noise()][p.variant]
		for k := first; k < last; k++ {
			nearest = min(nearest, templates[k].volume*(holdTails+templates[k].distance(s.x, s.use).at(gain)))
		}
		evidence[i] = -weight * math.Log(nearest)
	}
	top := floats.Max(evidence[1:])
	for i, e := range evidence {
		if evidence[i] = max(e-top, -mostEvidence); s.resting {
			evidence[i] = restFollow * (evidence[i] - s.rested[i])
		}
	}
	// The narrow classes of training win on every feature that no placement changes.
	// That must not add up against the few that tell the band has turned.
	past := s.placement.past
	evidence[0] = min(evidence[0], past[1]+evidence[1]+sameLead-past[0])
	s.placement.choose(1)
}

// commit ends a hold that counts.
func (s *search) commit() {
	if s.resting {
		floats.Add(s.rested, s.placement.present)
		s.rested[0] = s.rested[1] // its lead has a bound of its own
	}
	s.placement.commit(func(i int) float64 {
		if i < 2 {
			return -sameFloor - float64(i)*sameLead
		}
		return s.model.placements[i].prior - movedFloor
	})
	s.condition.commit(func(i int) float64 { return conditionPrior(i)/2 - conditionFloor })
}

// discard forgets the present hold.
func (s *search) discard() {
	clear(s.placement.present)
	clear(s.condition.present)
}

// certainty returns the probability that the band sits near the best placement.
func (s *search) certainty() float64 {
	c, near, all := &s.placement, 0.0, 0.0
	for i, p := range c.past {
		odds := math.Exp(p + c.present[i] - c.past[c.best] - c.present[c.best])
		if all += odds; s.model.placements[i].near(s.placed().Placement, s.model.channels) {
			near += odds
		}
	}
	return near / all
}
