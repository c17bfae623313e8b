package record

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// Recorder configures a prompted recording. It goes in rounds, each with a trial of
// rest and of every gesture, so that one that is cut short has all the classes.
type Recorder struct {
	// Classes names rest and then the gestures. Nil means those of the folder.
	Classes emg.Classes
	// Repetitions is the rounds; 0 means 5.
	Repetitions int
	// Hold is how long each gesture is prompted; 0 means 3 s.
	Hold time.Duration
	// Rest is the time between two prompts, half of which ends one trial and half
	// begins the next; 0 means 4 s.
	Rest time.Duration
	// Background is how long to record everyday movement at the end, in trials of
	// 10 s that are labelled emg.Unknown. It is rounded up to those.
	Background time.Duration
	// Redo, unless it is empty, is the only slots to record, whether or not they are filled.
	Redo []Slot

	// Prompt is told what to show the wearer, with every block of samples. It must
	// be quick, and may be nil.
	Prompt func(Prompt)
	// Saved is told of each trial once it is on disk. It is called from another
	// goroutine than Prompt, and may be nil.
	Saved func(Entry)
}

// A Phase is a part of a trial.
type Phase string

// The phases, in their order.
const (
	Ready Phase = "ready"
	Hold  Phase = "hold"
	Relax Phase = "relax"
)

// A Prompt is what the wearer is asked to do at present.
type Prompt struct {
	Slot
	Phase        Phase
	Left, Length time.Duration // of the phase
	Done, Total  int           // trials of this recording
}

const (
	backgroundPiece = 10 * time.Second
	longestGap      = 500 * time.Millisecond // that a trial outlasts
	maxTrialValues  = 1 << 26
)

// Validate reports a field that is out of range.
func (r Recorder) Validate() error {
	r = r.withDefaults()
	switch {
	case r.Repetitions < 0 || r.Repetitions > 1000:
		return fmt.Errorf("%w: Repetitions is %d; use from 1 to 1000", emg.ErrConfig, r.Repetitions)
	case min(r.Hold, r.Rest) < 200*time.Millisecond || max(r.Hold, r.Rest) > time.Minute:
		return fmt.Errorf("%w: Hold and Rest are %v and %v; each must be from 200 ms to a minute", emg.ErrConfig, r.Hold, r.Rest)
	case r.Background < 0 || r.Background > 24*time.Hour:
		return fmt.Errorf("%w: Background is %v; use from 0 to 24 hours", emg.ErrConfig, r.Background)
	case len(r.Classes) > 0:
		return validateClasses(r.Classes)
	}
	return nil
}

func (r Recorder) withDefaults() Recorder {
	r.Repetitions, r.Hold, r.Rest = cmp.Or(r.Repetitions, 5), cmp.Or(r.Hold, 3*time.Second), cmp.Or(r.Rest, 4*time.Second)
	return r
}

// Record records the trials that the folder lacks. Time is counted in the source's
// samples, so the prompts wait for a source that stalls, and a trial with a gap of
// over half a second starts again. A [device.Actor] is told what to do.
//
// It holds at most three trials in memory, and reads on while it saves. Whatever ends
// it, each trial that was completed is on disk when it returns, unless saving failed.
func (r Recorder) Record(ctx context.Context, source device.Source, folder *Folder) error {
	if source == nil || folder == nil || folder.dir == "" {
		return fmt.Errorf("%w: recording needs a source and an open folder", emg.ErrConfig)
	}
	r, info := r.withDefaults(), source.Info()
	if err := cmp.Or(r.Validate(), info.Validate()); err != nil {
		return err
	}
	if (max(r.Hold, backgroundPiece)+r.Rest).Seconds()*info.Rate*float64(info.Channels) > maxTrialValues || emg.Samples(min(r.Hold, r.Rest/2), info.Rate) < 1 {
		return fmt.Errorf("%w: with %d channels at %v Hz, a trial has an empty phase or over %d values; change Hold and Rest", emg.ErrConfig, info.Channels, info.Rate, maxTrialValues)
	}
	if err := folder.begin(r.Classes, info.Format); err != nil {
		return err
	}
	defer folder.end()
	slots, err := r.plan(folder)
	if err != nil {
		return err
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	takes, saved := make(chan take, 1), make(chan error)
	go func() {
		var failure error
		for t := range takes {
			if e, err := folder.add(t.Slot, t.trial, info.Names); err != nil {
				failure = cmp.Or(failure, err)
				cancel(err)
			} else if r.Saved != nil {
				r.Saved(e)
			}
		}
		saved <- failure
	}()
	err = (&prompter{Recorder: r, source: source, total: len(slots)}).run(ctx, slots, takes)
	close(takes)
	return cmp.Or(<-saved, err)
}

// plan returns the slots to record, in order.
func (r Recorder) plan(folder *Folder) (slots []Slot, err error) {
	classes := emg.Label(len(folder.Classes()))
	for _, s := range r.Redo {
		if s.Label < emg.Unknown || s.Label >= classes || s.Repetition < 1 {
			return nil, fmt.Errorf("%w: Redo has repetition %d of label %d, and the folder has %d classes", emg.ErrLabel, s.Repetition, s.Label, classes)
		}
	}
	if len(r.Redo) > 0 {
		return r.Redo, nil
	}
	for repetition := range r.Repetitions {
		for label := range classes {
			slots = append(slots, Slot{label, repetition + 1})
		}
	}
	for piece := range int((r.Background + backgroundPiece - 1) / backgroundPiece) {
		slots = append(slots, Slot{emg.Unknown, piece + 1})
	}
	filled := map[Slot]bool{}
	for _, e := range folder.Entries() {
		filled[e.Slot] = true
	}
	return slices.DeleteFunc(slots, func(s Slot) bool { return filled[s] }), nil
}

type take struct {
	Slot
	trial emg.Trial
}

// A prompter cuts a stream into trials.
type prompter struct {
	Recorder
	source      device.Source
	block       emg.Signal // read, and in no trial yet
	gap         int        // lost samples in a row
	done, total int
}

var errGap = errors.New("too long a gap")

func (p *prompter) run(ctx context.Context, slots []Slot, takes chan<- take) error {
	defer p.act(emg.Rest)
	for p.done < len(slots) {
		slot := slots[p.done]
		trial, err := p.trial(ctx, slot, p.done > 0 && slots[p.done-1].Label == emg.Unknown)
		switch {
		case err == nil:
			takes <- take{slot, trial}
			p.done++
		case errors.Is(err, io.EOF):
			return fmt.Errorf("%w: the source ended after %d of %d trials; record again to go on", dataset.ErrTruncated, p.done, p.total)
		case !errors.Is(err, errGap):
			return err
		}
	}
	return nil
}

// trial records one slot. Background is announced once, and that is no part of it.
func (p *prompter) trial(ctx context.Context, slot Slot, afterBackground bool) (emg.Trial, error) {
	f := p.source.Info().Format
	ready, hold, relax := p.Rest/2, p.Hold, p.Rest/2
	if slot.Label == emg.Unknown {
		if hold, relax = backgroundPiece, 0; afterBackground {
			ready = 0
		}
	}
	room := make([]float64, 0, f.Channels*(2+emg.Samples(ready+hold+relax, f.Rate)))
	t := emg.Trial{Label: slot.Label, Signal: emg.Signal{Data: room, Channels: f.Channels, Rate: f.Rate}}
	if err := p.phase(ctx, &t.Signal, slot, Ready, ready); err != nil {
		return t, err
	}
	if slot.Label == emg.Unknown {
		t.Data = room
	}
	start := t.Len()
	if err := p.phase(ctx, &t.Signal, slot, Hold, hold); err != nil {
		return t, err
	}
	if slot.Label.IsGesture() {
		t.Active = emg.Span{Start: int64(start), End: int64(t.Len())}
	}
	err := p.phase(ctx, &t.Signal, slot, Relax, relax)
	return t, err
}

// phase appends the samples of one phase to dst.
func (p *prompter) phase(ctx context.Context, dst *emg.Signal, slot Slot, phase Phase, length time.Duration) (err error) {
	if phase == Hold {
		p.act(slot.Label)
	} else if length > 0 {
		p.act(emg.Rest)
	}
	for left := emg.Samples(length, dst.Rate); left > 0; {
		if p.Prompt != nil {
			p.Prompt(Prompt{slot, phase, emg.Duration(int64(left), dst.Rate), length, p.done, p.total})
		}
		if p.block.Len() == 0 {
			if p.block, err = p.source.Read(ctx); err != nil {
				return err
			}
			if err := cmp.Or(p.block.ValidateShape(), dst.Format().Match(p.block.Format())); err != nil {
				return err
			}
		}
		n := min(left, p.block.Len())
		piece := p.block.Slice(0, n)
		p.block = p.block.Slice(n, p.block.Len())
		if p.broken(piece) {
			return errGap
		}
		dst.Data, left = append(dst.Data, piece.Data...), left-n
	}
	return nil
}

// broken reports whether a piece of the stream takes part in too long a gap.
func (p *prompter) broken(piece emg.Signal) (broken bool) {
	for i := range piece.Len() {
		if p.gap++; slices.ContainsFunc(piece.Sample(i), func(v float64) bool { return !math.IsNaN(v) }) {
			p.gap = 0
		}
		broken = broken || p.gap > emg.Samples(longestGap, piece.Rate)
	}
	return broken
}

func (p *prompter) act(gesture emg.Label) {
	if actor, ok := p.source.(device.Actor); ok {
		actor.Act(gesture, 1)
	}
}
