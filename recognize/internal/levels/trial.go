package levels

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// Trial is the frames of a labelled recording.
type Trial struct {
	Series
	Label      emg.Label
	Start, End float64 // of the gesture, in frames; equal if that is not known

	samples int     // in a frame
	quiet   float64 // the loudness that a quarter of the frames are under
	peak    float64 // and that which a seventh are over
}

// Clean returns the stage that stands in for dead and clipped channels and removes
// mains hum. A sound signal passes bit for bit. report may be nil.
func Clean(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return emg.Then(filter.Repair{}.Stage(report), filter.Dehum{KeepOffset: true}.Stage(report))
}

// Measure returns the amplitudes of a trial, which must be of the format, once it
// has been through [Clean].
func Measure(t emg.Trial, format emg.Format) (Trial, error) {
	const fewest = 4 // frames
	if err := t.Validate(); err != nil {
		return Trial{}, err
	}
	if err := format.Match(t.Format()); err != nil {
		return Trial{}, err
	}
	size, active := emg.Samples(Frame, t.Rate), t.Active.Intersect(emg.Span{End: int64(t.Len())})
	switch {
	case t.Len()/size < fewest:
		return Trial{}, fmt.Errorf("%w: %d samples last %v, and a trial needs %v", emg.ErrTooShort, t.Len(), t.Duration(), fewest*Frame)
	case t.Label < emg.Unknown:
		return Trial{}, fmt.Errorf("%w: %d is neither rest, a gesture nor unknown", emg.ErrLabel, int(t.Label))
	case active.Empty() && !t.Active.Empty():
		return Trial{}, fmt.Errorf("%w: the Active span %v holds none of the trial's %d samples", emg.ErrLabel, t.Active, t.Len())
	}
	s := Series{make([]float32, 0, t.Len()/size*t.Channels), t.Channels}
	err := emg.Run(emg.Then(Clean(nil), emg.Sliding{Size: size}.Stage()), t.Signal, func(frame emg.Window) error {
		s = s.Append(frame.Signal)
		return nil
	})
	return Trial{Series: s, Label: t.Label, Start: float64(active.Start) / float64(size), End: float64(active.End) / float64(size), samples: size}, err
}

// Floor returns the amplitude under which differences are noise: half of the first
// decile, taken over the trials of each one's own. It is 0 if all are constant.
func Floor(trials []Trial) float64 {
	decile := func(values []float32) float32 {
		if values = slices.DeleteFunc(values, func(v float32) bool { return v == 0 }); len(values) == 0 {
			return 0
		}
		slices.Sort(values)
		return values[len(values)/10]
	}
	var values []float32
	quiet := make([]float32, len(trials))
	for i, t := range trials {
		values = append(values[:0], t.Values...)
		quiet[i] = decile(values)
	}
	return float64(decile(quiet)) / 2
}

// Prepare turns the amplitudes into levels, and finds a gesture whose span is not
// known.
func (t *Trial) Prepare(floor float64) {
	t.Compress(floor)
	if t.Label.IsGesture() && t.Start == t.End {
		start, end := t.burst()
		t.Start, t.End = float64(start), float64(end)
	}
	loudness := make([]float64, t.Len())
	for i := range loudness {
		loudness[i] = t.loudness(i, i+1)
	}
	slices.Sort(loudness)
	t.quiet, t.peak = loudness[len(loudness)/4], loudness[len(loudness)*6/7]
}

// loudness returns the level of the mean power of some frames, as far as s has them.
func (s Series) loudness(start, end int) float64 {
	values, power := s.Values[max(start, 0)*s.Channels:min(end, s.Len())*s.Channels], 0.0
	for _, level := range values {
		power += math.Exp(2 * float64(level))
	}
	return math.Log(power/float64(len(values))) / 2
}

// burst returns the frames around the strongest that stand out from the weakest, or
// all if the strongest is hardly stronger.
func (s Series) burst() (start, end int) {
	const (
		reach = 1   // frames averaged on each side
		pause = 6   // frames that a burst may sag for, as between two taps
		rise  = 0.4 // of the way from the weakest to the strongest
		least = 0.5 // difference in level between the two
	)
	strength := make([]float64, s.Len())
	for i := range strength {
		around := s.Values[max(i-reach, 0)*s.Channels : min(i+reach+1, s.Len())*s.Channels]
		for _, v := range around {
			strength[i] += float64(v) / float64(len(around))
		}
	}
	low, high := slices.Min(strength), slices.Max(strength)
	if high-low < least {
		return 0, s.Len()
	}
	edge := func(step int) int {
		last := slices.Index(strength, high)
		for i := last; i >= 0 && i < len(strength) && (i-last)*step <= pause+1; i += step {
			if strength[i] >= low+rise*(high-low) {
				last = i
			}
		}
		return last
	}
	return edge(-1), edge(1) + 1
}
