package filter

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// FaultKind is what is wrong with a signal.
type FaultKind int

// The first two come from [Gaps], and the others from [Quality], [Repair] and [Dehum].
const (
	NonFinite FaultKind = iota + 1 // NaN or infinite values
	Lost                           // samples that never arrived
	Flat                           // no signal, as from an unplugged electrode
	Clipped                        // values held at the sensor's limits
	Hum                            // mostly mains interference
)

func (k FaultKind) String() string {
	if k < NonFinite || k > Hum {
		return fmt.Sprintf("fault %d", int(k))
	}
	return [...]string{NonFinite: "non-finite", Lost: "lost", Flat: "flat", Clipped: "clipped", Hum: "hum"}[k]
}

// AllChannels is the Channel of a [Fault] that concerns whole samples.
const AllChannels = -1

// Fault is a stretch of a channel that cannot be trusted. A stage reports each
// twice: as soon as it is seen, and with its whole span once it is over or the
// stream ends.
type Fault struct {
	Kind    FaultKind
	Channel int
	Span    emg.Span
	Over    bool
}

func (f Fault) String() string {
	where := fmt.Sprint("channel ", f.Channel)
	if f.Channel == AllChannels {
		where = "all channels"
	}
	if f.Over {
		return fmt.Sprintf("%s: %v on %v", where, f.Kind, f.Span)
	}
	return fmt.Sprintf("%s: %v from %d", where, f.Kind, f.Span.Start)
}

// reporter is the function that a stage tells of faults. It may be nil.
type reporter func(Fault)

// extend adds a span to f, and reports f if that begins it.
func (r reporter) extend(f *Fault, span emg.Span) {
	begins := f.Span.Empty()
	if f.Span = f.Span.Union(span); begins && r != nil {
		r(*f)
	}
}

// end reports f as over, if it has begun, and empties it.
func (r reporter) end(f *Fault) {
	if !f.Span.Empty() && r != nil {
		r(Fault{Kind: f.Kind, Channel: f.Channel, Span: f.Span, Over: true})
	}
	f.Span = emg.Span{}
}

// gatherOver returns the reporter that appends the faults that are over to all.
func gatherOver(all *[]Fault) reporter {
	return func(f Fault) {
		if f.Over {
			*all = append(*all, f)
		}
	}
}
