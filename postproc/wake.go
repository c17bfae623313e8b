package postproc

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

// Wake lets commands through only after a wake gesture: for a time, or until that
// gesture is made again. A stream starts asleep. For each decision the gate emits
// one at once, in which the wake gesture, and any gesture that begins while it
// sleeps, has become rest. The zero value lets everything through.
//
// It serves a recogniser that decides once for each movement, and one that decides
// on every window: decisions in a row with one label, whose spans touch, are one
// gesture. So steady a flickering recogniser first, as with a [Latch]. A gesture
// that begins in time passes for as long as it is held.
type Wake struct {
	Gesture emg.Label // that wakes; emg.Rest means that there is no gate
	// Samples is the time awake, from the end of the latest wake gesture; see
	// emg.Samples to convert a duration. With Toggle, 0 means no limit.
	Samples int
	// Toggle makes the wake gesture also put the gate to sleep.
	Toggle bool
}

// A WakeEvent says that a [Wake] gate has woken or gone to sleep. The two alternate.
type WakeEvent struct {
	Awake bool
	At    int64 // the sample of the stream
}

// Validate reports a field that is out of range, and a gate that could never sleep.
func (w Wake) Validate() error {
	switch {
	case w.Gesture < emg.Rest:
		return fmt.Errorf("%w: the wake gesture is %v; gestures count from 1", emg.ErrConfig, w.Gesture)
	case w.Samples < 0:
		return fmt.Errorf("%w: a time awake of %d samples; it must not be negative", emg.ErrConfig, w.Samples)
	case w.Gesture.IsGesture() && w.Samples == 0 && !w.Toggle:
		return fmt.Errorf("%w: nothing ends the time awake; set Samples or Toggle", emg.ErrConfig)
	}
	return nil
}

// Stage returns the gate for one stream. To be told of its state, use [Wake.Watch].
func (w Wake) Stage() emg.Stage[emg.Decision, emg.Decision] { return &wakeGate{Wake: w} }

// Watch returns decide followed by the gate, and calls notify, unless it is nil,
// when the gate wakes and when it sleeps, as it does on Flush. The spans of decide
// must count the samples of its input.
//
// It counts those samples too, so the end of the time awake is reported as it comes,
// even if decide is silent. A gesture that had begun by then may still follow.
func (w Wake) Watch(decide emg.Stage[emg.Signal, emg.Decision], notify func(WakeEvent)) emg.Stage[emg.Signal, emg.Decision] {
	invalid := w.Validate()
	if decide == nil {
		invalid = fmt.Errorf("%w: the stage that decides is nil", emg.ErrConfig)
	}
	if invalid != nil {
		return emg.Fail[emg.Signal, emg.Decision](invalid)
	}
	s := &wakeWatcher{decide: decide, gate: wakeGate{Wake: w, notify: notify}}
	s.toGate = func(d emg.Decision) error {
		err := s.gate.Process(d, s.emit)
		s.failedLater = s.failedLater || err != nil
		return err
	}
	return s
}

type wakeGate struct {
	Wake
	notify func(WakeEvent)

	now      int64 // the latest sample known
	deadline int64 // gestures that begin before it pass
	awake    bool  // as last reported
	last     emg.Decision
	passing  bool // whether the gesture of last was let through
}

func (g *wakeGate) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := admit(g.Wake, d); err != nil {
		return err
	}
	if g.Gesture == emg.Rest {
		return emit(d)
	}
	if d.Label.IsGesture() && d.Span.Empty() {
		return fmt.Errorf("%w: the decision's span is %v; a wake gate tells gestures apart by their spans", emg.ErrEmpty, d.Span)
	}
	g.advance(d.Span.End)
	if begins := d.Label != g.last.Label || d.Span.Start > g.last.Span.End; begins {
		g.passing = d.Span.Start < g.deadline
		if d.Label == g.Gesture {
			g.passing = !g.passing || !g.Toggle
		}
	}
	if g.last = d; d.Label == g.Gesture {
		g.switchAt(d.Span.End)
	}
	if d.Label == g.Gesture || d.Label.IsGesture() && !g.passing {
		d.Label = emg.Rest
	}
	return emit(d)
}

// switchAt acts on a decision for the wake gesture, which wakes if it is passing.
func (g *wakeGate) switchAt(end int64) {
	switch {
	case !g.passing:
		g.deadline = 0
	case g.Samples == 0 || end > math.MaxInt64-int64(g.Samples):
		g.deadline = math.MaxInt64
	default:
		g.deadline = end + int64(g.Samples)
	}
	g.report(g.passing, end)
}

// advance moves the clock on, and reports if the time awake has run out.
func (g *wakeGate) advance(now int64) {
	if g.now = max(g.now, now); g.now > g.deadline {
		g.report(false, g.deadline)
	}
}

func (g *wakeGate) report(awake bool, at int64) {
	changed := awake != g.awake
	if g.awake = awake; changed && g.notify != nil {
		g.notify(WakeEvent{awake, at})
	}
}

func (g *wakeGate) Flush(func(emg.Decision) error) error {
	g.report(false, min(g.now, g.deadline))
	*g = wakeGate{Wake: g.Wake, notify: g.notify}
	return nil
}

// wakeWatcher gives a gate the clock of the signal.
type wakeWatcher struct {
	decide emg.Stage[emg.Signal, emg.Decision]
	gate   wakeGate
	fed    int64

	emit, toGate func(emg.Decision) error
	failedLater  bool // the error came from beyond decide, which took the block
}

func (s *wakeWatcher) Process(block emg.Signal, emit func(emg.Decision) error) error {
	s.emit, s.failedLater = emit, false
	err := s.decide.Process(block, s.toGate)
	if err == nil || s.failedLater {
		s.fed += int64(block.Len())
		s.gate.advance(s.fed)
	}
	return err
}

func (s *wakeWatcher) Flush(emit func(emg.Decision) error) error {
	s.emit, s.fed = emit, 0
	err := s.decide.Flush(s.toGate)
	_ = s.gate.Flush(emit) // it emits nothing
	return err
}

type savedWake struct {
	Gesture emg.Label `store:"gesture"`
	Samples int       `store:"samples"`
	Toggle  bool      `store:"toggle"`
}

func init() {
	store.Register("postproc.wake",
		func(w Wake) (savedWake, error) { return savedWake(w), nil },
		func(s savedWake) (Wake, error) { return Wake(s), Wake(s).Validate() })
}
