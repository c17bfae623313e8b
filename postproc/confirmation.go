package postproc

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Confirmation gives a command as soon as K of the latest N decisions are for one
// gesture, and then forgets them all. The zero value is the four of five of
// Mendes, Simão and Neto (2019). Rest and emg.Unknown count among the N,
// but are never commands.
//
// A command comes K-1 decisions after the first that counts for it, or up to N-1
// if others come between. A held gesture repeats it every K decisions; see
// [Refractory].
type Confirmation struct {
	K int // decisions that must agree; 0 means 4
	N int // decisions that are remembered; 0 means K+1
}

func (c Confirmation) counts() (k, n int) {
	k = cmp.Or(c.K, 4)
	return k, cmp.Or(c.N, k+1)
}

// Validate reports a K that is negative or over N.
func (c Confirmation) Validate() error {
	if k, n := c.counts(); k < 0 || k > n {
		return fmt.Errorf("%w: confirmation by %d of %d decisions; K must be from 1 to N", emg.ErrConfig, k, n)
	}
	return nil
}

// Stage returns the confirmation for one stream, which emits only commands. Each
// spans the decisions that agreed, and has their mean confidence.
func (c Confirmation) Stage() emg.Stage[emg.Decision, emg.Decision] {
	return &confirmer{Confirmation: c}
}

type confirmer struct {
	Confirmation
	recent []emg.Decision
}

func (c *confirmer) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(c.Confirmation, d); err != nil {
		return err
	}
	k, n := c.counts()
	c.recent = slide(c.recent, d, n)
	// Only the newest label has gained, so no other can have reached k.
	command, agreed := emg.Decision{Label: d.Label}, 0
	for _, r := range c.recent {
		if r.Label == d.Label {
			agreed++
			command.Confidence += r.Confidence
			command.Span = command.Span.Union(r.Span)
		}
	}
	if !d.Label.IsGesture() || agreed < k {
		return nil
	}
	c.recent = c.recent[:0]
	command.Confidence /= float64(agreed)
	return emit(command)
}

func (c *confirmer) Flush(func(emg.Decision) error) error {
	c.recent = c.recent[:0]
	return nil
}
