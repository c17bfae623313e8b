package segment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

// Prominence cuts out of a raw stream each burst that stands out from what came
// just before it, whether that was rest, noise or lighter activity. No level,
// however long it lasts, can silence it. The zero value calibrates itself.
//
// The level is that of [DoubleThreshold] over 150 ms, less most of any noise that
// has been added to the rest. The base is the level that 30% of the last 2 s lie
// under. A burst begins at 1.8 times the base, if it also adds a third of Peak. It
// reaches back to a fifth of the way from the base to its own peak, and ends once
// the level has been under 30% of that way for 275 ms.
type Prominence struct {
	// Rest is each channel's variance at rest, against which the gain and the noise
	// of a stream are measured. Nil means that of the stream's latest 10 s.
	Rest []float64
	// Peak is the level of the weakest gesture, in multiples of that at rest; 0 means 6.
	Peak float64
	// MaxLength is when a burst that has not ended is emitted, as [Overlong]; 0 means 5 s.
	MaxLength time.Duration
	// Margin is how much is emitted of what came before a burst.
	Margin time.Duration
}

// A Burst is what [Prominence] finds.
type Burst struct {
	// Window runs from the Margin before the burst to the latest sample.
	emg.Window
	Active emg.Span  // the burst itself
	Kind   EventKind // how it ended
	// Continued marks the end of activity that had no rise of its own, such as the
	// remainder of an overlong burst. It is the last MaxLength of that, at most.
	Continued bool
	// Peak is its highest level, and Base the level that it rose from.
	Peak, Base float64
	// Before is the level that 85% of the 2 s before it lay under, or Base if that is more.
	Before float64
	// Gain is under 1 if the rest has grown fainter than Prominence.Rest. A louder
	// rest is taken for Noise, which is a variance in the square of the signal's units.
	Gain, Noise float64
}

// Clone returns a copy of b that shares no memory with it.
func (b Burst) Clone() Burst {
	b.Window = b.Window.Clone()
	return b
}

const (
	prominenceWindow = 150 * time.Millisecond
	prominenceHop    = 25 * time.Millisecond
	longestBurst     = 5 * time.Second
)

// Validate reports a field that suits no signal.
func (p Prominence) Validate() error {
	switch {
	case len(p.Rest) > 0 && !(slices.Min(p.Rest) > 0 && slices.Max(p.Rest) <= math.MaxFloat64):
		return fmt.Errorf("%w: Rest is %v; give positive, finite variances, or use Calibrate", emg.ErrConfig, p.Rest)
	case !(p.Peak >= 0) || math.IsInf(p.Peak, 0):
		return fmt.Errorf("%w: Peak is %v; give a positive, finite level, or 0 for the default", emg.ErrConfig, p.Peak)
	case p.MaxLength < 0 || p.Margin < 0:
		return fmt.Errorf("%w: a MaxLength of %v and a Margin of %v; neither may be negative", emg.ErrConfig, p.MaxLength, p.Margin)
	}
	return saved.Buffers(max(p.MaxLength, p.Margin, 1))
}

// Calibrate returns p with the Rest and the Peak of one wearer's labelled trials,
// found as [DoubleThreshold.Calibrate] finds them.
func (p Prominence) Calibrate(trials []emg.Trial) (_ Prominence, err error) {
	if p.Rest, p.Peak, err = (DoubleThreshold{Window: prominenceWindow}).restAndPeak(trials); err != nil {
		return Prominence{}, err
	}
	return p, nil
}

// Stage returns the stage for one stream. One that begins within a burst has the
// Rest for its base.
func (p Prominence) Stage() emg.Stage[emg.Signal, Burst] {
	if err := p.Validate(); err != nil {
		return emg.Fail[emg.Signal, Burst](err)
	}
	p.Rest = slices.Clone(p.Rest)
	return &prominenceStage{Prominence: p.withDefaults()}
}

func (p Prominence) withDefaults() Prominence {
	p.Peak, p.MaxLength = cmp.Or(p.Peak, 6), cmp.Or(p.MaxLength, longestBurst)
	return p
}

type savedProminence struct {
	Rest      []float64     `store:"rest"`
	Peak      float64       `store:"peak"`
	MaxLength time.Duration `store:"max_length"`
	Margin    time.Duration `store:"margin"`
}

func init() {
	store.Register("segment.prominence",
		func(p Prominence) (savedProminence, error) { return savedProminence(p.withDefaults()), nil },
		func(s savedProminence) (Prominence, error) { return Prominence(s), Prominence(s).Validate() })
}
