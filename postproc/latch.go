package postproc

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Latch takes a gesture once it is steady, and holds it until the muscle rests.
// Other gestures do not disturb it meanwhile, so a rest must separate two gestures.
// emg.Unknown counts as rest.
//
// A gesture begins On-1 decisions late, and ends Off-1 late.
type Latch struct {
	On  int // decisions in a row for one gesture that take it; 0 means 4
	Off int // rests in a row that release it; 0 means 2
}

// Validate reports a negative count.
func (l Latch) Validate() error {
	if l.On < 0 || l.Off < 0 {
		return fmt.Errorf("%w: a latch with On %d and Off %d; neither may be negative", emg.ErrConfig, l.On, l.Off)
	}
	return nil
}

// Stage returns the latch for one stream. For each decision it emits one at once:
// rest, or the held gesture with the confidence of the latest decision for it.
func (l Latch) Stage() emg.Stage[emg.Decision, emg.Decision] { return &latch{Latch: l} }

type latch struct {
	Latch
	last emg.Label // of the current run
	run  int64
	held emg.Decision
}

func (l *latch) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(l.Latch, d); err != nil {
		return err
	}
	d.Label = max(d.Label, emg.Rest)
	if d.Label != l.last {
		l.last, l.run = d.Label, 0
	}
	l.run++
	takes := l.held.Label == emg.Rest && l.run >= int64(cmp.Or(l.On, 4))
	releases := d.Label == emg.Rest && l.run >= int64(cmp.Or(l.Off, 2))
	if takes || releases || d.Label == l.held.Label {
		l.held = d
	}
	if d.Label = l.held.Label; d.Label != emg.Rest {
		d.Confidence = l.held.Confidence
	}
	return emit(d)
}

func (l *latch) Flush(func(emg.Decision) error) error {
	*l = latch{Latch: l.Latch}
	return nil
}
