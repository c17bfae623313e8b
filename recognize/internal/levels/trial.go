package levels

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Trial is the frames of a labelled recording.
type Trial struct {
	Series
	Label      emg.Label
	Start, End float64 // of the gesture, in frames; equal if that is not known
}

// Measure returns the amplitudes of a trial, which must be of the format.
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
	case t.Label < emg.Rest:
		return Trial{}, fmt.Errorf("%w: %v is neither rest nor a gesture", emg.ErrLabel, t.Label)
	case active.Empty() && !t.Active.Empty():
		return Trial{}, fmt.Errorf("%w: the Active span %v holds none of the trial's %d samples", emg.ErrLabel, t.Active, t.Len())
	}
	s := Series{make([]float32, 0, t.Len()/size*t.Channels), t.Channels}
	for end := size; end <= t.Len(); end += size {
		s = s.Append(t.Slice(end-size, end))
	}
	return Trial{s, t.Label, float64(active.Start) / float64(size), float64(active.End) / float64(size)}, nil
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
	if t.Label != emg.Rest && t.Start == t.End {
		start, end := t.burst()
		t.Start, t.End = float64(start), float64(end)
	}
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

// Variation is the standard deviations of the distortions in a [View].
type Variation struct {
	Gain, ChannelGain, Turn, Pace, Contrast float64
}

// A Drawer makes distorted examples, in memory that it reuses.
type Drawer struct {
	gains, input []float64
}

// Draw returns a window of a prepared trial, chosen and distorted at random about
// the given view. Its label is the trial's if its middle is in the gesture or close
// to it, and otherwise rest.
func (d *Drawer) Draw(t Trial, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	const (
		margin  = 2   // frames on each side of a gesture that count as it
		focused = 0.8 // share of the draws that are aimed at the gesture
		cut     = 0.1 // share in which the stream starts or ends within the window
	)
	frames := float64(t.Len())
	start, end := max(t.Start-margin, 0), min(t.End+margin, frames)
	v.Middle = rng.Float64() * frames
	if t.Label != emg.Rest && rng.Float64() < focused {
		v.Middle = start + rng.Float64()*(end-start)
	}
	label := emg.Rest
	if v.Middle >= start && v.Middle < end {
		label = t.Label
	}
	switch chance, kept := rng.Float64(), 1+rng.IntN(v.Frames/2); {
	case chance < cut/2:
		t.Values = t.Values[:min(int(v.Middle)+kept, t.Len())*t.Channels]
	case chance < cut:
		from := max(int(v.Middle)-kept, 0)
		t.Series, v.Middle = t.From(from), v.Middle-float64(from)
	}

	gain := by.Gain * rng.NormFloat64()
	d.gains = d.gains[:0]
	for range t.Channels {
		d.gains = append(d.gains, gain+by.ChannelGain*rng.NormFloat64())
	}
	v.Gains = d.gains
	v.Turn += by.Turn * rng.NormFloat64()
	v.Pace = max(-math.Ln2, min(by.Pace*rng.NormFloat64(), math.Ln2))
	v.Contrast = by.Contrast * rng.NormFloat64()
	d.input = v.Input(d.input, t.Series)
	return d.input, label
}
