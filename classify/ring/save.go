package ring

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

func init() { store.Register("ring.model", saveModel, savedModel.load) }

// memory is what a tracker has found.
type memory struct {
	Placements []float64  `store:"placements"` // log probabilities, the highest 0
	Rested     []float64  `store:"rested"`     // rest's part in them
	Conditions []float64  `store:"conditions"`
	Seen       []sighting `store:"seen"`
	Gauge      gauge      `store:"gauge"`
}

// Model returns the tracker's model with what has been found and taught so far.
// Its trackers start from that, but are quick to drop it if the band has moved since.
func (t *Tracker) Model() *Model {
	if t == nil || t.model == nil {
		return nil
	}
	beliefs := func(c choice) []float64 {
		sum := floats.AddTo(make([]float64, len(c.past)), c.past, c.present)
		floats.AddConst(-sum[c.best], sum)
		for i := range sum {
			if i != c.best {
				sum[i] = min(sum[i], -hysteresis)
			}
		}
		return sum
	}
	m := *t.model
	m.memory = &memory{beliefs(t.search.placement), slices.Clone(t.search.rested), beliefs(t.search.condition), slices.Clone(t.drift.seen), t.gauge}
	for k := range m.memory.Seen {
		m.memory.Seen[k].Mean = slices.Clone(m.memory.Seen[k].Mean)
	}
	return &m
}

// restore gives a fresh tracker the memory, which may be nil.
func (m *memory) restore(t *Tracker) {
	for k := range t.drift.seen {
		clear(t.drift.seen[k].Mean)
	}
	if m == nil {
		return
	}
	recall := func(c *choice, remembered []float64) {
		for i, prior := range c.past {
			c.past[i] = max(remembered[i], prior-restartFloor)
		}
		c.best = floats.MaxIdx(c.past)
	}
	recall(&t.search.placement, m.Placements)
	copy(t.search.rested, m.Rested)
	recall(&t.search.condition, m.Conditions)
	for k, s := range m.Seen {
		copy(t.drift.seen[k].Mean, s.Mean)
		t.drift.seen[k].Holds = s.Holds
	}
	t.gauge = m.Gauge
}

func (m *memory) validate(model *Model) error {
	if m == nil {
		return nil
	}
	g := m.Gauge
	err := cmp.Or(emg.ValidateVector(m.Placements, len(model.placements)), emg.ValidateVector(m.Conditions, noises*gains),
		validateVector(m.Rested, len(model.placements)), validateVector([]float64{g.Rest, g.Postures}, 2))
	if err != nil {
		return err
	}
	counts := func(holds float64) bool { return holds >= 0 && holds <= rememberedHolds }
	if len(m.Seen) != len(model.states) || floats.Max(m.Placements) != 0 || floats.Max(m.Conditions) != 0 || !counts(g.Holds) {
		return fmt.Errorf("%w: what the model remembers does not fit its %d states", emg.ErrLength, len(model.states))
	}
	for _, s := range m.Seen {
		if !counts(s.Holds) {
			return fmt.Errorf("%w: a class remembers %v holds", emg.ErrConfig, s.Holds)
		}
		err = cmp.Or(err, validateVector(s.Mean, kinds*model.channels))
	}
	return err
}

type savedModel struct {
	NoRing  bool    `store:"no_ring"`
	Window  int     `store:"window"`
	Classes []class `store:"classes"`
	Memory  *memory `store:"memory,optional"`
}

func saveModel(m *Model) (savedModel, error) {
	if m.Labels() == nil {
		return savedModel{}, errUntrained
	}
	return savedModel{m.config.NoRing, m.config.Window, m.classes, m.memory}, nil
}

func (s savedModel) load() (*Model, error) {
	if err := validateClasses(s.Classes); err != nil {
		return nil, err
	}
	d := len(s.Classes[0].Mean)
	for k, c := range s.Classes {
		if err := cmp.Or(c.Validate(), validateWidth(d), validateVector(c.Mean, d)); err != nil {
			return nil, err
		}
		const widest = 1e6
		if s.Window < 1 || k > 0 && (c.Label <= s.Classes[k-1].Label || c.Top < 1) || floats.Norm(c.Covariance, math.Inf(1)) > widest {
			return nil, fmt.Errorf("%w: class %v is out of order, or its spread, top effort %v or window of %d is out of range", emg.ErrConfig, c.Label, c.Top, s.Window)
		}
	}
	m := newModel(Classifier{s.NoRing, s.Window}, s.Classes)
	m.memory = s.Memory
	return m, m.memory.validate(m)
}
