package recognize

import (
	"cmp"
	"math"
	"slices"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize/internal/templates"
)

// A PersonalStream is the stage of a [PersonalModel], with the means to ask what it
// has found. It belongs to one goroutine. Its methods may be called between blocks,
// or while a decision is emitted.
type PersonalStream struct {
	stage        emg.Stage[emg.Signal, emg.Decision]
	matcher      *templates.Matcher
	faults       []filter.Fault // that have not ended, or may lie in a burst that is still to come
	seen, memory int64          // samples
}

// Start returns the stage for one stream, as [PersonalModel.Stage] does. With a wake
// gesture it tells notify, which may be nil, of waking and of sleeping.
func (m *PersonalModel) Start(notify func(postproc.WakeEvent)) *PersonalStream {
	if !m.trained() {
		return new(PersonalStream)
	}
	p := m.preset
	s := &PersonalStream{matcher: m.matcher(), faults: make([]filter.Fault, 0, 4*m.format.Channels)}
	s.matcher.Failed, s.memory = s.failed, int64(emg.Samples(2*personalLongest, m.format.Rate))
	count := emg.Tap(func(block emg.Signal) { s.seen += int64(block.Len()) })
	s.stage = emg.Then5(m.format.Stage(), p.filters(s.note), count, m.detector.Stage(), s.matcher)
	if p.Wake != emg.Rest {
		gate := postproc.Wake{Gesture: p.Wake, Toggle: p.Toggle}
		if p.Awake > 0 || !p.Toggle {
			gate.Samples = int(min(math.Ceil(cmp.Or(p.Awake, personalAwake).Seconds()*m.format.Rate), math.MaxInt32))
		}
		if !p.Toggle {
			s.matcher.Wake, s.matcher.Awake = p.Wake, int64(gate.Samples)
		}
		s.stage = emg.Then(gate.Watch(s.stage, notify), emg.Keep(func(d emg.Decision) bool { return d.Label != emg.Rest }))
	}
	return s
}

func (m *PersonalModel) matcher() *templates.Matcher {
	p, matcher := m.preset, m.set.Matcher(m.detector.MaxLength)
	matcher.Tolerance, matcher.Endings = cmp.Or(p.Tolerance, 1), p.Early == 0
	return matcher
}

func (s *PersonalStream) note(fault filter.Fault) {
	s.faults = slices.DeleteFunc(s.faults, func(old filter.Fault) bool {
		return old.Over && old.Span.End < s.seen-s.memory || !old.Over && old.Kind == fault.Kind && old.Channel == fault.Channel
	})
	s.faults = append(s.faults, fault)
}

func (s *PersonalStream) failed(channel int, at int64) bool {
	return slices.ContainsFunc(s.faults, func(f filter.Fault) bool {
		return f.Kind != filter.Hum && f.Channel == channel && f.Span.Start <= at && (!f.Over || at < f.Span.End)
	})
}

func (s *PersonalStream) ready() bool { return s != nil && s.stage != nil }

// Process implements emg.Stage.
func (s *PersonalStream) Process(block emg.Signal, emit func(emg.Decision) error) error {
	if !s.ready() {
		return errUntrainedPersonal
	}
	return s.stage.Process(block, emit)
}

// Flush implements emg.Stage. It forgets what the stream has found.
func (s *PersonalStream) Flush(emit func(emg.Decision) error) error {
	if !s.ready() {
		return nil
	}
	err := s.stage.Flush(emit)
	s.faults, s.seen = s.faults[:0], 0
	return err
}

// Status returns the placement, the gain and the noise, as of the latest burst.
// Unsure says that several of the latest bursts were no command: the wearer is busy
// with something else, or the model needs fresh trials.
func (s *PersonalStream) Status() ring.Status {
	if !s.ready() {
		return ring.Status{}
	}
	return s.matcher.Status()
}

// Faults puts in dst the channels that are flat, clipped or humming now.
func (s *PersonalStream) Faults(dst []filter.Fault) []filter.Fault {
	dst = dst[:0]
	for i := 0; s.ready() && i < len(s.faults); i++ {
		if !s.faults[i].Over {
			dst = append(dst, s.faults[i])
		}
	}
	return dst
}
