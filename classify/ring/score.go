package ring

import (
	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/numeric"
)

// apply returns the densities of the best hypotheses.
func (t *Tracker) apply() *densities {
	p, noise := t.search.placed(), t.search.noise()
	ds := &t.densities[p.variant]
	if t.applied == t.search.placement.best && t.noise == noise {
		return ds
	}
	if max(noise-t.noise, t.noise-noise) > 1 || !p.near(t.anchor, len(t.lost)) {
		if t.drift.forget(); t.taught == unknown && !p.near(t.anchor, len(t.lost)) {
			t.lesson = nil // it was of another placement
		}
		t.anchor = p.Placement
	}
	t.applied, t.noise = t.search.placement.best, noise
	p.gather(t.mask, t.use)
	ds.prepare(t.model, p.variant, noise, t.mask, t.work)
	t.drift.update(p, ds)
	return ds
}

// score sets the likelihoods and the scores of the latest vector.
func (t *Tracker) score() {
	ds, p := t.apply(), t.search.placed()
	p.gather(t.x, t.latest)
	floats.AddConst(-t.search.gain(), t.x[:len(t.lost)])
	for k := range ds.states {
		s := &ds.states[k]
		mean, shift, mask, residual := s.mean[:len(t.x)], t.drift.shifts[k][:len(t.x)], t.mask[:len(t.x)], t.residual[:len(t.x)]
		for i, v := range t.x {
			residual[i] = (v - mean[i] - shift[i]) * mask[i]
		}
		t.likelihoods[k] = s.logLikelihood(residual, t.used)
	}
	t.likelihoods[unknown] += fewUnknown / t.used
	if p.variant != asTrained {
		t.likelihoods[unknown] += laterUnknown
		floats.Scale(laterTrust, t.likelihoods)
	}
	numeric.Softmax(t.scores, t.likelihoods)
	const follow = 0.01
	t.strange += follow * (t.scores[unknown] - t.strange + tiny)
}
