package ring

import "gonum.org/v1/gonum/floats"

// A hold is the latest stretch of windows in which one state was the likeliest.
type hold struct {
	state     int
	windows   int
	sum, mean []float64
	margin    float64   // the sum of the state's lead in log likelihood
	recent    []float64 // each state's lag behind the likeliest, slowly forgotten
	weighed   bool
}

func newHold(states, d int) hold {
	return hold{sum: make([]float64, d), mean: make([]float64, d), recent: make([]float64, states)}
}

func (h *hold) reset() {
	h.state = rest
	clear(h.recent)
	h.restart()
}

func (h *hold) restart() {
	h.windows, h.margin, h.weighed = 0, 0, false
	clear(h.sum)
}

func (h *hold) add(x []float64) {
	h.windows++
	floats.Add(h.sum, x)
}

func (h *hold) average() []float64 { return floats.ScaleTo(h.mean, 1/float64(h.windows), h.sum) }

// follow takes a window's log likelihoods, and returns the state that leads of late.
func (h *hold) follow(likelihoods []float64) int {
	const trust, worst, keep, lead = 0.18, -3, 0.7, 2
	own, top, rival := likelihoods[h.state], floats.Max(likelihoods), -1e9
	for k, l := range likelihoods {
		h.recent[k] = keep*h.recent[k] + max(trust*(l-top), worst) - tiny
		if k != h.state && k != unknown {
			rival = max(rival, l)
		}
	}
	h.margin += own - rival
	if best := floats.MaxIdx(h.recent); h.recent[best]-h.recent[h.state] >= lead {
		return best
	}
	return h.state
}

// extendHold adds the latest vector to the hold, and weighs that now and then: often
// while it is young and its mean still moves.
func (t *Tracker) extendHold() {
	h := &t.hold
	if t.waiting > 0 {
		return
	}
	h.add(t.latest)
	t.note()
	const young, seldom = 20, 8
	if h.windows%2 != 0 || h.windows > young && h.windows%seldom != 0 {
		return
	}
	weight := holdTrust * float64(h.windows) / float64(h.windows+halfEvidence) * (holdTails + t.used) / 2
	if h.state == rest {
		weight *= restEvidence
	}
	first, last := 0, len(t.scores)
	if t.taught != unknown {
		first, last = t.taught, t.taught+1
	}
	t.search.weigh(h.average(), t.use, weight, first, last, h.state == rest)
	h.weighed = true
}

// followHold begins another hold if the state has changed, or this one is long.
func (t *Tracker) followHold() {
	h := &t.hold
	state := h.follow(t.likelihoods)
	if t.taught != unknown {
		state = t.taught
	}
	if t.waiting > 0 {
		t.waiting, h.state = t.waiting-1, state
	} else if state != h.state || h.windows >= longestHold {
		t.endHold()
		h.state = state
		h.add(t.latest)
	}
}

// endHold learns what it can from the hold.
func (t *Tracker) endHold() {
	h := &t.hold
	if h.weighed && h.windows >= shortestHold {
		t.search.commit()
	}
	if h.state != unknown && h.windows >= learnedHold {
		ds, p, mean := t.apply(), t.search.placed(), h.average()
		p.gather(t.residual, mean)
		floats.Sub(t.residual, ds.states[h.state].mean)
		above, _ := misfit(t.residual, ds.use)
		t.gauge.see(h.state, above)
		if h.state == rest || h.margin >= clearMargin*float64(h.windows) {
			t.drift.see(h.state, mean, t.search.gain())
			t.drift.update(p, ds)
		}
	}
	t.restartHold()
	t.learn()
}

func (t *Tracker) restartHold() {
	t.hold.restart()
	t.search.discard()
}
