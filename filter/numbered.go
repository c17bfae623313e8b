package filter

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
)

// Numbered is Stage for packets whose Start comes from the sensor's sample
// counter. The first packet starts at sample 0 of the output. Samples that the counter
// skips are filled in and reported as [Lost], and those it repeats are dropped.
//
// A packet beyond MaxJump, as after a restart of the sensor, is rejected with
// emg.ErrLength. The stream goes on if the next packet follows either that one or
// the one before.
func (g Gaps) Numbered(report func(Fault)) emg.Stage[emg.Window, emg.Signal] {
	return &numbered{mender: mender{Gaps: g, report: report}}
}

type numbered struct {
	mender
	next      int64 // the number that the next packet should have
	doubted   bool  // whether the last packet was rejected for its number
	afterJump int64 // the number that would follow that packet
}

func (n *numbered) Process(packet emg.Window, emit func(emg.Signal) error) error {
	if err := n.admit(packet.Signal); err != nil || packet.Len() == 0 {
		return err
	}
	limit := n.samples(cmp.Or(n.MaxJump, 10*time.Second))
	near := func(expected int64) bool { return packet.Start-expected >= -limit && packet.Start-expected <= limit }
	switch {
	case n.seen == 0:
		n.next = packet.Start
	case near(n.next):
	case n.doubted && near(n.afterJump):
		n.next = n.afterJump
	default:
		n.doubted, n.afterJump = true, packet.Span().End
		return fmt.Errorf("%w: a packet starts at sample %d where %d was due; check the counter or raise MaxJump",
			emg.ErrLength, packet.Start, n.next)
	}
	jump := int(packet.Start - n.next)
	fresh := packet.Slice(-jump, packet.Len())
	n.lose(jump)
	n.take(fresh)
	n.doubted, n.next = false, n.next+int64(max(jump, 0)+fresh.Len())
	return n.release(n.waiting(), emit)
}

// lose fills in samples that never came, if the count is positive.
func (m *mender) lose(count int) {
	if count <= 0 {
		return
	}
	fault := Fault{Kind: Lost, Channel: AllChannels}
	m.report.extend(&fault, emg.Span{Start: m.seen, End: m.seen + int64(count)})
	m.report.end(&fault)
	for range count {
		for c := range m.lanes {
			m.held = append(m.held, m.miss(&m.lanes[c]))
		}
	}
	m.seen += int64(count)
}
