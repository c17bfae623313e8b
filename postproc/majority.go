package postproc

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Majority replaces each label by the commonest of the latest few, or of as many
// as there have been. Unlike in a [Vote], rest and emg.Unknown stand like any
// gesture. In a tie the last winner stays; if it is not in the tie, the
// lowest label wins.
//
// A change comes Size/2 decisions late, rounded down.
type Majority struct {
	Size int // decisions in the vote; 0 means 5
}

// Validate reports a negative Size.
func (m Majority) Validate() error {
	if m.Size < 0 {
		return fmt.Errorf("%w: a majority of %d decisions; Size must not be negative", emg.ErrConfig, m.Size)
	}
	return nil
}

// Stage returns the vote for one stream. For each decision it emits one at once,
// of the same span. The confidence is the sum of those for the winner over the
// number that voted.
func (m Majority) Stage() emg.Stage[emg.Decision, emg.Decision] { return &majority{Majority: m} }

type majority struct {
	Majority
	recent []emg.Decision
	tally  tally
	winner emg.Label
}

func (m *majority) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(m.Majority, d); err != nil {
		return err
	}
	m.recent, m.tally = slide(m.recent, d, cmp.Or(m.Size, 5)), m.tally[:0]
	for _, r := range m.recent {
		m.tally.add(r)
	}
	var best support
	for _, s := range m.tally {
		if s.count > best.count || s.count == best.count && s.label == m.winner {
			best = s
		}
	}
	m.winner = best.label
	return emit(emg.Decision{Label: best.label, Confidence: best.confidence / float64(len(m.recent)), Span: d.Span})
}

func (m *majority) Flush(func(emg.Decision) error) error {
	m.recent = m.recent[:0]
	return nil
}

// slide appends d to the latest decisions, and keeps n of them at most.
func slide(recent []emg.Decision, d emg.Decision, n int) []emg.Decision {
	if len(recent) == n {
		recent = append(recent[:0], recent[1:]...)
	}
	return append(recent, d)
}
