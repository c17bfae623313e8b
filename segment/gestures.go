package segment

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
)

// Gestures cuts each whole burst out of a stream, as one window.
//
// A burst that is not known to have ended when its window reaches MaxLength is
// emitted then, as [Overlong], and the remainder of it is passed over. One that
// the stream's end cuts short is emitted on Flush, as [Unfinished].
type Gestures struct {
	Detector  Detector      // nil means the zero DoubleThreshold
	MaxLength time.Duration // of a window with its margins; 0 means 5 s
	// Margin is added on each side. A window never waits for it: the one at the end
	// stops at the sample that made the detector sure.
	Margin time.Duration
}

// Stage returns the stage for one stream. It tells report, which may be nil, of
// each onset, and of how each gesture ended just before it emits its window.
func (g Gestures) Stage(report func(Event)) emg.Stage[emg.Signal, emg.Window] {
	if g.Detector == nil {
		g.Detector = DoubleThreshold{}
	}
	if report == nil {
		report = func(Event) {}
	}
	s := &gestureStage{Gestures: g, events: g.Detector.Events(), report: report}
	s.queue = func(e Event) error {
		s.pending = append(s.pending, e)
		return nil
	}
	return s
}

// Watch returns a stage that passes one stream on unchanged and without delay,
// and tells report what [Gestures.Stage] would. Before a recogniser that has its
// own windows, it tells of a gesture that never ends or that the stream cuts short.
func (g Gestures) Watch(report func(Event)) emg.Stage[emg.Signal, emg.Signal] {
	return onlooker{g.Stage(report)}
}

type onlooker struct {
	gestures emg.Stage[emg.Signal, emg.Window]
}

func (o onlooker) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := o.gestures.Process(block, discard); err != nil {
		return err
	}
	return emit(block)
}

func (o onlooker) Flush(func(emg.Signal) error) error { return o.gestures.Flush(discard) }

func discard(emg.Window) error { return nil }

// slowestOnset is how late an onset can be reported, if MaxLength is not longer.
const slowestOnset = 5 * time.Second

type gestureStage struct {
	Gestures
	sink[emg.Window]
	events  emg.Stage[emg.Signal, Event]
	report  func(Event)
	queue   func(Event) error // adds to pending
	pending []Event

	format                  emg.Format
	longest, margin, memory int64
	history                 history
	open                    bool  // whether a gesture awaits its end
	start, due              int64 // where its window starts, and when it is overlong
}

func (s *gestureStage) Process(block emg.Signal, emit func(emg.Window) error) error {
	format := s.format
	if err := admit(&format, block); err != nil {
		return err
	}
	if format != s.format {
		if err := s.plan(format); err != nil {
			return err
		}
	}
	s.pending = s.pending[:0]
	if err := s.events.Process(block, s.queue); err != nil {
		return err
	}
	s.format = format
	s.history.add(block, s.history.seen()-s.memory)
	return s.replay(emit)
}

func (s *gestureStage) Flush(emit func(emg.Window) error) error {
	s.pending = s.pending[:0]
	err := s.events.Flush(s.queue)
	if err == nil {
		err = s.replay(emit)
	}
	s.format, s.open = emg.Format{}, false
	s.history.reset()
	return err
}

func (s *gestureStage) plan(f emg.Format) error {
	maxLength := cmp.Or(s.MaxLength, 5*time.Second)
	longest, err := bufferSamples("MaxLength", maxLength, f, 1)
	if err != nil {
		return err
	}
	s.longest, s.margin = int64(longest), int64(samples(s.Margin, f.Rate))
	if s.Margin < 0 || s.margin >= s.longest {
		return fmt.Errorf("%w: a Margin of %v; give from 0 to under the MaxLength of %v", emg.ErrConfig, s.Margin, maxLength)
	}
	s.memory = max(s.longest, int64(samples(slowestOnset, f.Rate))) + s.margin
	return nil
}

// replay acts on the pending events as if each had come at its Seen.
func (s *gestureStage) replay(emit func(emg.Window) error) error {
	s.sink = sink[emg.Window]{emit: emit}
	for _, e := range s.pending {
		s.expire(e.Seen - 1)
		if e.Kind == Onset {
			s.begin(e)
		} else if s.open {
			s.end(e, min(e.At+s.margin, e.Seen))
		}
	}
	s.expire(s.history.seen())
	return s.err
}

func (s *gestureStage) begin(onset Event) {
	s.start = max(0, onset.At-s.margin)
	if s.start < onset.Seen-s.memory {
		s.err = cmp.Or(s.err, fmt.Errorf("%w: the detector took %v to report an onset, so that gesture is lost; raise MaxLength",
			emg.ErrConfig, emg.Duration(onset.Seen-onset.At, s.format.Rate)))
		return
	}
	s.open, s.due = true, max(s.start+s.longest, onset.Seen)
	s.report(onset)
}

// expire ends a gesture that is overlong after so many samples.
func (s *gestureStage) expire(seen int64) {
	if s.open && s.due <= seen {
		s.end(Event{Overlong, s.start + s.longest, s.due}, s.due)
	}
}

func (s *gestureStage) end(e Event, windowEnd int64) {
	s.open = false
	s.report(e)
	s.put(s.history.Cut(emg.Span{Start: s.start, End: min(windowEnd, s.start+s.longest)}))
}
