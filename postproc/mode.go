package postproc

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// ModeFilter keeps only the commonest gesture so far, the mode, and fills holes
// of one decision in it. The zero value is Algorithm 2 of Barona López and others
// (2024), as printed.
//
// A decision for the mode stands, any other between two for the mode joins them,
// and the remainder become rest, as does the stream's first. A gesture that only
// draws level with the mode does not replace it.
//
// The delay is one decision.
type ModeFilter struct {
	// Gap is how many decisions in a row without a gesture make the filter forget
	// its mode. 0 means never, which suits a trial of one gesture; on a longer
	// stream the early gestures would then hide the later ones.
	Gap int
}

// Validate reports a negative Gap.
func (m ModeFilter) Validate() error {
	if m.Gap < 0 {
		return fmt.Errorf("%w: a gap of %d decisions; it must not be negative", emg.ErrConfig, m.Gap)
	}
	return nil
}

// Stage returns the filter for one stream. It emits one decision for each, the
// last of them on Flush.
func (m ModeFilter) Stage() emg.Stage[emg.Decision, emg.Decision] { return &modeFilter{ModeFilter: m} }

type modeFilter struct {
	ModeFilter
	tally        tally // of the gestures up to held
	mode         support
	idle         int // decisions without a gesture, up to Gap
	before, held emg.Decision
	seen         int64
}

func (m *modeFilter) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(m.ModeFilter, d); err != nil {
		return err
	}
	out := m.settle(d)
	m.before, m.held = m.held, d
	m.count(d)
	if m.seen++; m.seen == 1 {
		return nil
	}
	return emit(out)
}

func (m *modeFilter) Flush(emit func(emg.Decision) error) error {
	out, holding := m.settle(emg.Decision{}), m.seen > 0
	*m = modeFilter{ModeFilter: m.ModeFilter, tally: m.tally[:0]}
	if !holding {
		return nil
	}
	return emit(out)
}

// settle returns what becomes of the held decision, given the one after it.
func (m *modeFilter) settle(after emg.Decision) emg.Decision {
	if m.seen == 1 {
		return only(emg.Rest, m.held)
	}
	return only(m.mode.label, bridge(m.mode.label, m.before, m.held, after))
}

func (m *modeFilter) count(d emg.Decision) {
	if d.Label.IsGesture() {
		m.idle = 0
		if s := m.tally.add(d); s.count > m.mode.count {
			m.mode = s
		}
	} else if m.idle < m.Gap {
		if m.idle++; m.idle == m.Gap {
			m.tally, m.mode = m.tally[:0], support{}
		}
	}
}

// bridge gives d the label g if both its neighbours have it, and then the lesser
// of their confidences.
func bridge(g emg.Label, before, d, after emg.Decision) emg.Decision {
	if d.Label != g && before.Label == g && after.Label == g {
		d.Label, d.Confidence = g, min(before.Confidence, after.Confidence)
	}
	return d
}

// only turns d into rest unless its label is g.
func only(g emg.Label, d emg.Decision) emg.Decision {
	if d.Label != g {
		d.Label = emg.Rest
	}
	return d
}
