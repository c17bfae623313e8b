package levels

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
)

// margin is the frames on each side of a gesture that count as it.
const margin = 2

// Variation is the standard deviations of the distortions in a [View].
type Variation struct {
	Gain, ChannelGain, Turn, Pace, Contrast float64
	// Noisy is the share of the draws that get white noise, of 1/2 to 5 times the
	// amplitude of their trial's rest.
	Noisy float64
	// Dead is the share in which one channel has the mean power of its neighbours, as
	// it has once it is dead and repaired.
	Dead float64
}

// A Drawer makes distorted examples of prepared trials, in memory that it reuses.
type Drawer struct {
	gains, input   []float64
	joined, spoilt []float32
}

// Draw returns a window of a trial, chosen and distorted at random about the given
// view. Its label is the trial's if its middle is in the gesture or close to it, and
// otherwise rest.
func (d *Drawer) Draw(t Trial, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	const focused = 0.8 // share of the draws that are aimed at the gesture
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
	return d.distort(t, v, by, rng), label
}

// DrawPair is Draw for the pause between two gestures, which it joins 0.4 to 1.2 s
// apart, and for the gestures beside it.
func (d *Drawer) DrawPair(a, b Trial, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	const shortest, longest = 4, 12 // frames in half a pause
	half := shortest + rng.IntN(longest-shortest+1)
	a.Values = a.Values[:min(int(a.End)+half, a.Len())*a.Channels]
	from := max(int(b.Start)-half, 0)
	b.Series, b.Start, b.End = b.From(from), b.Start-float64(from), b.End-float64(from)
	return d.drawJoined(a, b, float64(half+v.Frames/2), v, by, rng)
}

// DrawSeam is Draw for a window in which one trial ends and another begins, so that
// a step in the resting level is not taken for the end of a gesture.
func (d *Drawer) DrawSeam(a, b Trial, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	return d.drawJoined(a, b, float64(v.Frames/2), v, by, rng)
}

// drawJoined draws within some frames of where b follows a. At least 0.6 s between two
// gestures counts as rest, which releases a latch.
func (d *Drawer) drawJoined(a, b Trial, reach float64, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	const released = 12 // frames
	seam := float64(a.Len())
	low, high := max(seam-reach, 0), seam+min(reach, float64(b.Len()))
	v.Middle = low + rng.Float64()*(high-low)
	label, spare := emg.Rest, float64(margin)
	if a.Label.IsGesture() && b.Label.IsGesture() {
		spare = min((seam+b.Start-a.End-released)/2, margin)
	}
	if v.Middle >= a.Start-margin && v.Middle < min(a.End+spare, seam) {
		label = a.Label
	} else if at := v.Middle - seam; at >= max(b.Start-spare, 0) && at < b.End+margin {
		label = b.Label
	}
	d.joined = append(append(d.joined[:0], a.Values...), b.Values...)
	a.Values = d.joined
	return d.distort(a, v, by, rng), label
}

// DrawBackground is Draw for background. The label is emg.Unknown where the muscles
// work, which the draws are aimed at, and elsewhere rest.
func (d *Drawer) DrawBackground(b *Background, v View, by Variation, rng *rand.Rand) ([]float64, emg.Label) {
	const tries = 3
	var t Trial
	label := emg.Rest
	for try := 0; try < tries && label == emg.Rest; try++ {
		var frame int
		t, frame = b.frame(rng)
		if v.Middle = float64(frame); t.loudness(frame-margin, frame+margin) > b.rest+math.Ln2 {
			label = emg.Unknown
		}
	}
	t.quiet = b.rest
	return d.distort(t, v, by, rng), label
}

func (d *Drawer) distort(t Trial, v View, by Variation, rng *rand.Rand) []float64 {
	const cut = 0.1 // share in which the stream starts or ends within the window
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
	noisy, dead := by.Noisy > 0 && rng.Float64() < by.Noisy, by.Dead > 0 && rng.Float64() < by.Dead
	if noisy || dead {
		reach := int(float64(v.Frames)/2*math.Exp(v.Pace)) + 1
		from, end := max(int(v.Middle)-reach, 0), min(int(v.Middle)+reach+1, t.Len())
		d.spoilt = append(d.spoilt[:0], t.Values[from*t.Channels:end*t.Channels]...)
		t.Values, v.Middle = d.spoilt, v.Middle-float64(from)
	}
	if noisy {
		t.addNoise(math.Exp(t.quiet+rng.Float64()*math.Ln10)/2, rng)
	}
	if dead {
		t.replaceChannel(rng.IntN(t.Channels), rng)
	}
	d.input = v.Input(d.input, t.Series)
	return d.input
}

// addNoise changes the levels as white noise in the signal would. Its amplitude is in
// floors. Each frame's power gets the mean and the variance that it would then have.
func (t Trial) addNoise(amplitude float64, rng *rand.Rand) {
	n := float64(max(t.samples, 1))
	noise := amplitude * amplitude
	for i, level := range t.Values {
		own := math.Expm1(2 * float64(level))
		mean := own + noise*(n-1)/n
		share := noise / (own + noise)
		spread := math.Sqrt(share * (4 - 2*share) / n)
		t.Values[i] = float32(math.Log1p(mean*math.Exp(spread*(rng.NormFloat64()-spread/2))) / 2)
	}
}

// replaceChannel gives channel c the mean power of its two neighbours on the ring,
// with the scatter of a frame's few samples.
func (t Trial) replaceChannel(c int, rng *rand.Rand) {
	n, scatter := t.Channels, math.Sqrt(1/float64(3*max(t.samples, 1)))
	for frame := range slices.Chunk(t.Values, n) {
		neighbours := Series{[]float32{frame[(c+n-1)%n], frame[(c+1)%n]}, 2}
		frame[c] = float32(neighbours.loudness(0, 1) + scatter*rng.NormFloat64())
	}
}
