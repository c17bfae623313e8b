package serve

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/internal/command/live"
)

// A link is the connection to a source. The station's mutex guards it.
type link struct {
	name   string
	cancel context.CancelFunc
	closed chan struct{} // once its goroutine has let go of the source
	over   bool
	err    error

	// These are set once it is open.
	source device.Source // for the goroutine of the link alone
	actor  device.Actor  // or nil
	info   device.Info
	scope  *scope
	repair emg.Stage[emg.Signal, emg.Signal]
	faults []filter.Fault // that are not over
	meter  input.RateMeter
	last   time.Time // of the latest block
	relax  float64   // seconds until the synthetic wearer lets go of a gesture

	note  string
	noted time.Time
}

// A ConnectRequest names a source. A rate of 0 is that of the folder's trials, or else is measured.
type ConnectRequest struct {
	Source string
	Baud   int
	Rate   float64
}

// Connect begins to open a source, in place of the present one.
func (s *Station) Connect(r ConnectRequest) error {
	opt := s.Sensor
	opt.Baud, opt.Rate, opt.Fresh = cmp.Or(r.Baud, opt.Baud), cmp.Or(r.Rate, opt.Rate, s.folder.Format().Rate), true
	if err := opt.Validate(); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	before := s.link
	s.disconnect()
	ctx, cancel := context.WithCancel(s.ctx)
	l := &link{name: r.Source, cancel: cancel, closed: make(chan struct{})}
	opt.Report = func(err error) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		l.tell(plain(err))
	}
	s.link = l
	s.spawn(func() {
		defer close(l.closed)
		if before != nil {
			<-before.closed // it may be the same port
		}
		err := s.follow(ctx, l, opt)
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if ctx.Err() == nil {
			s.recording.end(errors.New("the source ended before the recording did; connect it again, and go on"))
			s.disconnect()
			l.err = err
		}
	})
	return nil
}

// disconnect is called with the mutex held.
func (s *Station) disconnect() {
	if s.link != nil {
		s.link.cancel()
		s.link.over, s.link.err = true, nil
	}
	s.recording.end(nil)
	s.targets.end()
	s.pending, s.run = nil, nil
}

// follow reads the source until it ends. A recording takes over the reading while it lasts.
func (s *Station) follow(ctx context.Context, l *link, opt device.Options) error {
	source, err := device.Open(ctx, l.name, opt)
	if err != nil {
		return err
	}
	defer source.Close() //nolint:errcheck // it was only read
	seen := &observed{Source: source, station: s, link: l}
	s.mutex.Lock()
	l.source, l.info, l.last = seen, source.Info(), time.Now()
	l.scope, l.repair = newScope(l.info.Format), live.Repair(1, l.fault)
	if actor, ok := source.(device.Actor); ok {
		l.actor, l.source = actor, observedActor{seen, actor}
	}
	s.startRun()
	s.mutex.Unlock()
	for {
		if _, err := seen.Read(ctx); err != nil {
			return err
		}
		s.mutex.Lock()
		var recording func()
		if !l.over {
			recording, s.pending = s.pending, nil
		}
		s.mutex.Unlock()
		if recording != nil {
			recording()
		}
	}
}

// observed is a source that shows the station each block, whoever reads it.
type observed struct {
	device.Source
	station *Station
	link    *link
	err     error // that ended the source
}

func (o *observed) Read(ctx context.Context) (emg.Signal, error) {
	if o.err != nil {
		return emg.Signal{}, o.err
	}
	block, err := o.Source.Read(ctx)
	if err == nil {
		o.station.observe(o.link, block)
	} else if ctx.Err() == nil {
		o.err = err
	}
	return block, err
}

type observedActor struct {
	*observed
	actor device.Actor
}

func (o observedActor) Act(gesture emg.Label, effort float64) { o.actor.Act(gesture, effort) }

func (s *Station) observe(l *link, block emg.Signal) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if l.over {
		return
	}
	l.last = time.Now()
	l.scope.add(block)
	if l.actor == nil {
		if doubt := l.meter.Add(block, l.last); doubt != "" {
			l.tell(doubt)
		}
	} else if l.relax > 0 {
		if l.relax -= block.Duration().Seconds(); l.relax <= 0 {
			l.actor.Act(emg.Rest, 1)
		}
	}
	if err := l.repair.Process(block, s.decide); err != nil {
		l.tell(plain(err))
	}
}

func (l *link) tell(note string) {
	l.note, l.noted = note, time.Now()
}

func (l *link) fault(f filter.Fault) {
	l.faults = slices.DeleteFunc(l.faults, func(g filter.Fault) bool { return g.Kind == f.Kind && g.Channel == f.Channel })
	if !f.Over {
		l.faults = append(l.faults, f)
	}
}

// live reports whether there is a link that is open.
func (l *link) live() bool { return l != nil && !l.over && l.scope != nil }

var errNoSource = errors.New("connect a source first")

type sourceState struct {
	Name      string   `json:"name"`
	Status    string   `json:"status"` // none, opening, live, stalled, ended or failed
	Error     string   `json:"error"`
	Note      string   `json:"note"`
	Synthetic bool     `json:"synthetic"`
	Rate      float64  `json:"rate"`
	Names     []string `json:"names"`
	Units     []string `json:"units"`
	Quality   []string `json:"quality"` // of each channel: a fault, or nothing
}

func (l *link) state() sourceState {
	switch {
	case l == nil || l.over && l.err == nil:
		return sourceState{Status: "none"}
	case l.over && errors.Is(l.err, io.EOF):
		return sourceState{Name: l.name, Status: "ended"}
	case l.over:
		return sourceState{Name: l.name, Status: "failed", Error: plain(l.err)}
	case l.scope == nil:
		return sourceState{Name: l.name, Status: "opening"}
	}
	st := sourceState{
		Name: l.name, Status: "live", Synthetic: l.actor != nil, Rate: l.info.Rate,
		Names: l.info.Names, Units: l.info.Units, Quality: make([]string, l.info.Channels),
	}
	if time.Since(l.last) > time.Second {
		st.Status = "stalled"
	}
	if st.Status == "stalled" && l.noted.After(l.last) || time.Since(l.noted) < 6*time.Second {
		st.Note = l.note
	}
	for _, f := range l.faults {
		if f.Channel != filter.AllChannels {
			st.Quality[f.Channel] = f.Kind.String()
		}
	}
	return st
}

type actRequest struct{ Label emg.Label }

// act has the synthetic wearer hold a gesture for a moment.
func (s *Station) act(r actRequest) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.link.live() || s.link.actor == nil {
		return errors.New("only the synthetic wearer can be asked to move")
	}
	if err := s.idle(); err != nil {
		return err
	}
	s.link.actor.Act(r.Label, 1)
	s.link.relax = 3
	return nil
}

// idle reports if the wearer is being prompted. It is called with the mutex held.
func (s *Station) idle() error {
	if s.recording.state().Active {
		return errors.New("a recording is under way; stop it first")
	} else if s.targets.active() {
		return errors.New("the target test is under way; stop it first")
	}
	return nil
}
