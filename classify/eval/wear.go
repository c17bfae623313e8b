package eval

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// WearTest scores a recogniser as it is worn. It joins trials into one unbroken
// stream, in the order given, and uses only what the stage has emitted so far.
//
// The state is the label of the latest decision, with emg.Unknown counted as
// rest. A command is a change of state to a gesture. The cue is a trial's label
// within its Active span, or all through a trial that has none, and else rest.
type WearTest struct {
	// Block is how much is fed at a time; 0 means 50 ms.
	Block time.Duration
	// Settle is the time after each change of cue in which the state is not
	// scored. 0 means one second, and a negative value none.
	Settle time.Duration
	// Discrete is for a recogniser that emits once for each movement: every
	// gesture that it emits is then a command.
	Discrete bool
}

// Validate reports a negative Block.
func (t WearTest) Validate() error {
	if t.Block < 0 {
		return fmt.Errorf("%w: blocks of %v; Block must not be negative", emg.ErrConfig, t.Block)
	}
	return nil
}

// Run plays the trials through a stage, and leaves that in its first state. What
// the stage emits on Flush is not scored.
func (t WearTest) Run(ctx context.Context, stage emg.Stage[emg.Signal, emg.Decision], trials []emg.Trial) (WearScore, error) {
	stream, err := joinTrials(trials)
	if err := cmp.Or(t.Validate(), err); err != nil {
		return WearScore{}, err
	}
	if stage == nil {
		return WearScore{}, fmt.Errorf("%w: the stage is nil", emg.ErrConfig)
	}
	w := &wearScorer{WearTest: t, trials: trials, rate: stream.Rate, current: -1}
	w.score.Blocks, w.score.Right = make(map[emg.Label]int), make(map[emg.Label]int)
	w.settle = int64(emg.Samples(max(cmp.Or(t.Settle, time.Second), 0), w.rate))
	decide := w.decide
	for block := range stream.Blocks(max(emg.Samples(cmp.Or(t.Block, 50*time.Millisecond), w.rate), 1)) {
		w.advance(block.Len())
		if err = cmp.Or(ctx.Err(), stage.Process(block, decide)); err != nil {
			err = fmt.Errorf("in trial %d: %w", w.current, err)
			break
		}
		w.tally()
	}
	if err := cmp.Or(err, stage.Flush(func(emg.Decision) error { return nil })); err != nil {
		return WearScore{}, err
	}
	return w.score, nil
}

// joinTrials leaves the values to the stage, which may repair them.
func joinTrials(trials []emg.Trial) (emg.Signal, error) {
	if len(trials) == 0 {
		return emg.Signal{}, fmt.Errorf("%w: no trials to play", emg.ErrEmpty)
	}
	parts := make([][]float64, len(trials))
	for i, trial := range trials {
		err := cmp.Or(trial.ValidateShape(), trial.Format().Validate(), trials[0].Format().Match(trial.Format()))
		if len(trial.Data) == 0 {
			err = trial.Validate()
		}
		if err != nil {
			return emg.Signal{}, fmt.Errorf("trial %d: %w", i, err)
		}
		parts[i] = trial.Data
	}
	return emg.Signal{Data: slices.Concat(parts...), Channels: trials[0].Channels, Rate: trials[0].Rate}, nil
}

// wearScorer follows the cue and the state through a stream.
type wearScorer struct {
	WearTest
	trials []emg.Trial
	rate   float64
	settle int64
	score  WearScore

	fed        int64
	current    int // the trial of the last sample fed
	start, end int64
	commanded  bool // in that trial
	cue, state emg.Label
	changed    int64 // when the cue last did
}

func (w *wearScorer) advance(samples int) {
	for range samples {
		if w.fed == w.end {
			w.current++
			trial := w.trials[w.current]
			w.start, w.end, w.commanded = w.end, w.end+int64(trial.Len()), false
			if trial.Label.IsGesture() {
				w.score.Misses++
			} else {
				w.score.Idle += trial.Duration()
			}
		}
		trial, at, cue := &w.trials[w.current], w.fed-w.start, emg.Rest
		if trial.Label.IsGesture() && (trial.Active.Empty() || trial.Active.Start <= at && at < trial.Active.End) {
			cue = trial.Label
		}
		// A trial without a span is a fresh prompt, whatever came before it.
		if cue != w.cue || at == 0 && cue.IsGesture() {
			w.cue, w.changed = cue, w.fed
		}
		w.fed++
	}
}

func (w *wearScorer) decide(d emg.Decision) error {
	before := w.state
	if w.state = d.Label; !d.Label.IsGesture() {
		w.state = emg.Rest
	}
	if w.state == emg.Rest || w.state == before && !w.Discrete {
		return nil
	}
	switch trial := w.trials[w.current]; {
	case !trial.Label.IsGesture():
		w.score.False++
	case trial.Label != d.Label:
		w.score.Wrong++
	case w.commanded:
		w.score.Repeats++
	default:
		w.score.Hits++
		w.score.Misses--
		w.score.Delays = append(w.score.Delays, emg.Duration(w.fed-w.start-trial.Active.Start, w.rate))
	}
	w.commanded = true
	return nil
}

func (w *wearScorer) tally() {
	if w.fed-w.changed > w.settle {
		w.score.Blocks[w.cue]++
		if w.state == w.cue {
			w.score.Right[w.cue]++
		}
	}
}

// WearScore is the result of a [WearTest]. A gesture's trial is a hit if its first
// command is the right one, and otherwise a miss; a later right command is a
// repeat. Commands in the other trials are false. Delays run from the cue.
type WearScore struct {
	StreamScore
	// Blocks counts the scored blocks by their cue, and Right those of them in
	// which the state was right.
	Blocks, Right map[emg.Label]int
}

// Held returns the fraction of blocks whose state was right, as a mean over the
// cues, or 0 if none was scored.
func (s WearScore) Held() float64 {
	sum := 0.0
	for _, cue := range slices.Sorted(maps.Keys(s.Blocks)) {
		sum += fraction(s.Right[cue], s.Blocks[cue])
	}
	return sum / float64(max(len(s.Blocks), 1))
}

// WrongPerGesture returns the commands for another gesture in a gesture's trial,
// on average, or 0 if there were no such trials.
func (s WearScore) WrongPerGesture() float64 { return fraction(s.Wrong, s.Hits+s.Misses) }
