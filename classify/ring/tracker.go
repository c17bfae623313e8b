package ring

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// tiny keeps what decays from turning denormal.
const tiny = 1e-100

// A Tracker is the stage that scores one stream of [Features] with a [Model], and
// follows the band meanwhile. For each vector it emits at once a probability for
// each of the model's Labels. It allocates nothing unless it is taught, and belongs to one goroutine.
//
// After Flush, Status and Model still tell of the stream that has ended.
type Tracker struct {
	model     *Model
	search    search
	densities [variants]densities
	drift     drift
	gauge     gauge
	hold      hold
	ended     bool

	lost []bool
	use  []float64 // in the band's order
	used float64

	// What the densities and the drift were last made for.
	applied, noise int
	anchor         filter.Placement // where the sightings began

	taught, waiting int     // the state that the caller has named, and windows until it counts
	lesson          *lesson // nil until it has
	strange         float64 // the recent share of unknown windows

	latest              []float64 // in the band's order
	x, mask, residual   []float64 // in the model's order
	likelihoods, scores []float64
	work                noisyClass
}

// Status is what a [Tracker] has found.
type Status struct {
	// Placement takes the channels of training to those of the band as it sits now.
	Placement filter.Placement
	// Gain is how much stronger than in training both rest and the postures are.
	Gain float64
	// Noise is the RMS of what has been added to each channel since, in the signal's units.
	Noise float64
	// Unsure says that quite another placement is still likely, that most of the
	// last seconds were unlike any class, or that under half of the channels are left.
	// Making each posture once usually settles the first; a refit, the second.
	Unsure bool
}

// Start returns a tracker for one stream. It starts from what the model remembers.
func (m *Model) Start() *Tracker {
	if m.Labels() == nil {
		return new(Tracker)
	}
	d, states := kinds*m.channels, len(m.states)
	vector := func() []float64 { return make([]float64, d) }
	t := &Tracker{
		model: m, search: newSearch(m), drift: newDrift(states, d), hold: newHold(states, d), lost: make([]bool, m.channels), use: vector(),
		latest: vector(), x: vector(), mask: vector(), residual: vector(), work: newNoisyClass(d),
		likelihoods: make([]float64, states), scores: make([]float64, states),
	}
	for v := range t.densities {
		t.densities[v] = newDensities(states, d)
	}
	t.reset()
	return t
}

func (t *Tracker) reset() {
	t.search.reset()
	t.drift.forget()
	t.lesson = nil
	t.hold.reset()
	clear(t.lost)
	clear(t.latest)
	floats.AddConst(-largestFeature, t.latest[:len(t.lost)]) // silence
	t.gauge, t.used, t.taught, t.waiting, t.strange, t.ended = gauge{}, usable(t.use, t.lost), unknown, 0, 0, false
	t.model.memory.restore(t)
	t.applied, t.noise, t.anchor = -1, t.search.noise(), t.search.placed().Placement
}

// ready begins a new stream if the last has ended.
func (t *Tracker) ready() error {
	if t == nil || t.model == nil {
		return errUntrained
	}
	if t.ended {
		t.reset()
	}
	return nil
}

// Ignore says whether a channel is lost, as a dead or clipped one is. Until it is
// back, the classes are told apart by the others alone.
func (t *Tracker) Ignore(channel int, lost bool) error {
	if err := t.ready(); err != nil {
		return err
	}
	if channel < 0 || channel >= len(t.lost) {
		return fmt.Errorf("%w: there is no channel %d among %d", emg.ErrChannels, channel, len(t.lost))
	}
	if t.lost[channel] != lost {
		t.lost[channel] = lost
		t.used, t.applied = usable(t.use, t.lost), -1
		t.drift.forget() // the sightings hold what the channel was not
		t.restartHold()
	}
	return nil
}

// Process implements emg.Stage.
func (t *Tracker) Process(v emg.Vector, emit func(emg.Vector) error) error {
	if err := t.ready(); err != nil {
		return err
	}
	if err := validateVector(v.Values, len(t.use)); err != nil {
		return err
	}
	copy(t.latest, v.Values)
	scores := t.scores // which learning replaces
	if t.used == 0 {
		clear(t.scores)
		t.scores[rest] = 1
	} else {
		t.extendHold()
		t.score()
		t.followHold()
	}
	return emit(emg.Vector{Values: scores, Span: v.Span})
}

// Flush implements emg.Stage.
func (t *Tracker) Flush(func(emg.Vector) error) error {
	if t != nil {
		t.ended = true
	}
	return nil
}

// Strength returns how hard the wearer works at a posture in the latest vector. It
// rises with the amplitude of the channels that the posture raises, from 0 at rest to
// 1 at the most that training showed, and allows for the placement, the gain and the
// noise. It is 0 for a label that is no posture of the model's.
func (t *Tracker) Strength(posture emg.Label) float64 {
	if t == nil || t.model == nil {
		return 0
	}
	state := slices.Index(t.model.labels, posture)
	if state <= rest {
		return 0
	}
	p, gain := t.search.placed(), t.gauge.gain(t.search.gain())
	p.gather(t.x, t.latest)
	p.gather(t.residual, t.use)
	clean, noise := t.model.templates[0][p.variant], t.model.noises[t.search.noise()]*math.Exp(2*(t.search.gain()-gain))
	e := effort(t.x[:len(t.lost)], t.residual, clean[rest].mean, clean[state].mean, gain, noise)
	return max(0, min(1, e/t.model.classes[state-rest].Top))
}

// Status returns what has been found so far.
func (t *Tracker) Status() Status {
	if t == nil || t.model == nil {
		return Status{}
	}
	const certain, mostStrange = 0.9, 0.5
	return Status{
		Placement: t.search.placed().Placement,
		Gain:      math.Exp(t.gauge.gain(t.search.gain())),
		Noise:     math.Sqrt(t.model.noises[t.search.noise()]) * math.Exp(t.search.gain()),
		Unsure:    t.search.certainty() < certain || t.strange > mostStrange || 2*floats.Sum(t.use[:len(t.lost)]) < float64(len(t.lost)),
	}
}
