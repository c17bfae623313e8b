package eval

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/semg-go/semg/emg"
)

// StreamTest scores the commands that a pipeline gives on a continuous
// recording. A command is any decision for a gesture. Its time is not read from
// its span: it is how much of the recording had been fed when it came out, so
// every window, vote and buffer on the way counts. Computing time does not.
type StreamTest struct {
	// Block is the samples that are fed at a time; 0 means 1. Set the sensor's
	// packet size to count the wait for a packet too.
	Block int
	// Grace is how long after its end a gesture still owns a command. 0 means one
	// second, and a negative value none.
	Grace time.Duration
}

// Validate reports a field that is out of range.
func (t StreamTest) Validate() error {
	if t.Block < 0 {
		return fmt.Errorf("%w: blocks of %d samples; Block must not be negative", emg.ErrConfig, t.Block)
	}
	return nil
}

// Run feeds a recording to a stage and scores what comes out. The truth has the
// label and span of each gesture that was made, in order and without overlaps;
// its entries for rest and emg.Unknown are ignored. The stage is left in its
// first state, and what it emits on Flush is timed at the recording's end.
func (t StreamTest) Run(ctx context.Context, stage emg.Stage[emg.Signal, emg.Decision], recording emg.Signal, truth []emg.Decision) (StreamScore, error) {
	if err := t.validate(stage, recording); err != nil {
		return StreamScore{}, err
	}
	j, err := newCommandScorer(recording, truth, max(cmp.Or(t.Grace, time.Second), 0))
	if err != nil {
		return StreamScore{}, err
	}
	fed := int64(0)
	blocks := func(yield func(emg.Signal) bool) {
		for block := range recording.Blocks(max(t.Block, 1)) {
			if fed += int64(block.Len()); ctx.Err() != nil || !yield(block) {
				return
			}
		}
	}
	for d, err := range emg.Stream(stage, blocks) {
		if err != nil {
			return StreamScore{}, fmt.Errorf("after %d samples: %w", fed, err)
		}
		if d.Label.IsGesture() {
			j.count(d.Label, fed)
		}
	}
	if err := ctx.Err(); err != nil {
		return StreamScore{}, err
	}
	return j.score, nil
}

// validate leaves the values to the stage, which may repair them.
func (t StreamTest) validate(stage emg.Stage[emg.Signal, emg.Decision], recording emg.Signal) error {
	switch err := t.Validate(); {
	case err != nil:
		return err
	case stage == nil:
		return fmt.Errorf("%w: the stage is nil", emg.ErrConfig)
	case len(recording.Data) == 0:
		return recording.Validate()
	}
	return cmp.Or(recording.ValidateShape(), recording.Format().Validate())
}

// A commandScorer assigns commands to the true gestures.
type commandScorer struct {
	gestures []trueGesture
	rate     float64
	score    StreamScore
}

type trueGesture struct {
	label emg.Label
	owned emg.Span // with the grace
	hit   bool
}

func newCommandScorer(recording emg.Signal, truth []emg.Decision, grace time.Duration) (*commandScorer, error) {
	j, length := &commandScorer{rate: recording.Rate}, int64(recording.Len())
	extra := int64(emg.Samples(min(grace, recording.Duration()), j.rate))
	var end, ownedEnd, owned int64
	for i, d := range truth {
		if !d.Label.IsGesture() {
			continue
		}
		if d.Span.Empty() || d.Span.Start < end || d.Span.End > length {
			return nil, fmt.Errorf("%w: true gesture %d has the span %v; spans must follow each other within the recording's %d samples",
				emg.ErrConfig, i, d.Span, length)
		}
		g := trueGesture{label: d.Label, owned: emg.Span{Start: d.Span.Start, End: min(d.Span.End+extra, length)}}
		owned += g.owned.End - max(g.owned.Start, ownedEnd)
		end, ownedEnd, j.gestures = d.Span.End, g.owned.End, append(j.gestures, g)
	}
	j.score = StreamScore{Misses: len(j.gestures), Idle: emg.Duration(length-owned, j.rate)}
	return j, nil
}

// count scores a command that came out when fed samples had gone in. Where one
// gesture begins within the grace of another, the latest of its label takes it.
func (j *commandScorer) count(label emg.Label, fed int64) {
	begun := sort.Search(len(j.gestures), func(i int) bool { return j.gestures[i].owned.Start >= fed })
	outcome := &j.score.False
	for i := begun - 1; i >= 0 && fed <= j.gestures[i].owned.End; i-- {
		switch g := &j.gestures[i]; {
		case g.label != label:
			outcome = &j.score.Wrong
			continue
		case g.hit:
			j.score.Repeats++
		default:
			g.hit = true
			j.score.Hits++
			j.score.Misses--
			j.score.Delays = append(j.score.Delays, emg.Duration(fed-g.owned.Start, j.rate))
		}
		return
	}
	*outcome++
}

// StreamScore is the result of a [StreamTest]. Each true gesture is a hit or a
// miss. Each command is a hit, a repeat, wrong or false.
type StreamScore struct {
	Hits    int // gestures that got their command
	Misses  int // gestures that did not
	Repeats int // right commands after a gesture's first
	Wrong   int // commands for one gesture during another
	False   int // commands while idle

	Idle   time.Duration   // the time outside the gestures and their grace
	Delays []time.Duration // of each hit, from the start of its gesture
}

// Merge adds the score of another recording to s.
func (s *StreamScore) Merge(other StreamScore) {
	s.Hits += other.Hits
	s.Misses += other.Misses
	s.Repeats += other.Repeats
	s.Wrong += other.Wrong
	s.False += other.False
	s.Idle += other.Idle
	s.Delays = slices.Concat(s.Delays, other.Delays)
}

// HitRate returns the fraction of gestures that were hit, or 0 if there were none.
func (s StreamScore) HitRate() float64 { return fraction(s.Hits, s.Hits+s.Misses) }

// FalsePerMinute returns the false commands in a minute of idle time, or 0 if
// there was none.
func (s StreamScore) FalsePerMinute() float64 {
	if s.Idle <= 0 {
		return 0
	}
	return float64(s.False) / s.Idle.Minutes()
}

// MedianDelay returns the median of Delays, or 0 if there were no hits.
func (s StreamScore) MedianDelay() time.Duration {
	n := len(s.Delays)
	if n == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(s.Delays))
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}

func (s StreamScore) String() string {
	return fmt.Sprintf("%d of %d hit, %d repeated, %d wrong, %d false (%.2f a minute), median delay %v",
		s.Hits, s.Hits+s.Misses, s.Repeats, s.Wrong, s.False, s.FalsePerMinute(), s.MedianDelay())
}
