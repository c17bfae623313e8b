package filter

import (
	"cmp"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// Fill is what stands in for a missing value.
type Fill int

// The fills.
const (
	Hold        Fill = iota // the channel's last good value, or 0 before the first
	Zero                    // 0
	Interpolate             // the line between the good values on each side, or else as Hold
)

// Gaps repairs NaNs, infinities and lost samples, so that later stages accept
// every block and positions in the stream stay true to the clock.
type Gaps struct {
	Fill Fill
	// MaxInterpolated is the longest gap to interpolate, and so the longest that a
	// stream is held back; 0 means 50 ms. A longer gap is held.
	MaxInterpolated time.Duration
	// MaxJump is the furthest that a packet may lie from its expected position and
	// still be believed; 0 means 10 s.
	MaxJump time.Duration
}

// Apply repairs a whole recording, and returns its gaps in the order of their ends.
func (g Gaps) Apply(dst, src emg.Signal) (emg.Signal, []Fault, error) {
	if len(src.Data) == 0 {
		return emg.Signal{}, nil, src.Validate()
	}
	var faults []Fault
	m := mender{Gaps: g, report: gatherOver(&faults), held: apart(dst.Data, src.Data)}
	if err := m.admit(src); err != nil {
		return emg.Signal{}, nil, err
	}
	m.take(src)
	m.endGaps()
	src.Data = m.held
	return src, faults, nil
}

// Stage returns the repair for one stream. It tells report, which may be nil, of
// each [NonFinite] fault before it emits the samples concerned.
func (g Gaps) Stage(report func(Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return &mender{Gaps: g, report: report}
}

type mender struct {
	Gaps
	report  reporter
	format  emg.Format
	longest int64 // the samples of a gap that may be interpolated
	lanes   []lane
	open    int       // lanes in a gap
	seen    int64     // samples so far, with those filled in
	held    []float64 // the latest of them, not yet emitted
}

// lane is the state of one channel.
type lane struct {
	last    float64 // the latest good value
	missing int64   // values since then
	fault   Fault
}

func (m *mender) admit(block emg.Signal) error {
	if err := checkNext(m.format, block); err != nil || m.format != (emg.Format{}) {
		return err
	}
	if err := m.Validate(); err != nil {
		return err
	}
	m.format, m.longest, m.open, m.seen, m.lanes = block.Format(), 0, 0, 0, m.lanes[:0]
	if m.Fill == Interpolate {
		m.longest = m.samples(cmp.Or(m.MaxInterpolated, 50*time.Millisecond))
	}
	for c := range block.Channels {
		m.lanes = append(m.lanes, lane{fault: Fault{Kind: NonFinite, Channel: c}})
	}
	return nil
}

// samples converts a time, which bounds a buffer.
func (m *mender) samples(d time.Duration) int64 {
	return int64(min(d.Seconds()*m.format.Rate+0.5, float64(maxValues/m.format.Channels)))
}

func (m *mender) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := m.admit(block); err != nil {
		return err
	}
	m.take(block)
	return m.release(m.waiting(), emit)
}

func (m *mender) Flush(emit func(emg.Signal) error) error {
	m.endGaps()
	err := m.release(0, emit)
	m.format = emg.Format{}
	return err
}

func (m *mender) take(block emg.Signal) {
	start := len(m.held)
	m.held = append(m.held, block.Data...)
	if n := block.Len(); n > 0 && m.open == 0 && dsp.Bounded(block.Data) {
		for c, x := range block.Sample(n - 1) {
			m.lanes[c].last = x
		}
		m.seen += int64(n)
		return
	}
	for at := start; at < len(m.held); m.seen++ {
		for c := range m.lanes {
			if l := &m.lanes[c]; m.held[at]*0 == 0 {
				m.resume(l, at)
			} else {
				m.held[at] = m.miss(l)
				m.report.extend(&l.fault, emg.Span{Start: m.seen, End: m.seen + 1})
			}
			at++
		}
	}
}

// miss counts a missing value and returns its stand-in.
func (m *mender) miss(l *lane) float64 {
	if l.missing++; l.missing == 1 {
		m.open++
	}
	if m.Fill == Zero {
		return 0
	}
	return l.last
}

// resume takes the good value at an index of held, which ends any gap.
func (m *mender) resume(l *lane, at int) {
	x := m.held[at]
	if l.missing > 0 {
		if m.bridges(l) {
			for back := 1; back <= int(l.missing); back++ {
				share := float64(back) / float64(l.missing+1)
				m.held[at-back*len(m.lanes)] = share*l.last + (1-share)*x
			}
		}
		m.open--
		m.report.end(&l.fault)
	}
	l.last, l.missing = x, 0
}

// bridges reports whether a lane's gap so far is short enough to interpolate and
// has a good value before it.
func (m *mender) bridges(l *lane) bool { return l.missing <= m.longest && l.missing < m.seen }

// waiting returns how many of the latest samples may yet be interpolated.
func (m *mender) waiting() (n int) {
	for c := 0; m.open > 0 && c < len(m.lanes); c++ {
		if l := &m.lanes[c]; m.bridges(l) {
			n = max(n, int(l.missing))
		}
	}
	return n
}

func (m *mender) endGaps() {
	for c := range m.lanes {
		m.report.end(&m.lanes[c].fault)
	}
}

// release emits all but the latest keep samples.
func (m *mender) release(keep int, emit func(emg.Signal) error) error {
	ready := len(m.held) - keep*m.format.Channels
	err := emitFilled(emg.Signal{Data: m.held[:ready:ready], Channels: m.format.Channels, Rate: m.format.Rate}, emit)
	m.held = append(m.held[:0], m.held[ready:]...)
	return err
}
