package filter

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// OfflineEnvelope is the linear envelope of a whole recording: the absolute value
// through a Butterworth low-pass, forwards and backwards. It has no delay and is
// never negative. Unlike [Envelope.ZeroPhase], it mirrors the signal at each end,
// so the first and last values are as sound as the others.
type OfflineEnvelope struct {
	Order  int     // of each pass; 0 means 2
	Cutoff float64 // Hz, of each pass; 0 means 6
}

func (e OfflineEnvelope) lowPass() LowPass { return LowPass{cmp.Or(e.Order, 2), cmp.Or(e.Cutoff, 6)} }

// Validate reports an order or a cutoff that suits no rate.
func (e OfflineEnvelope) Validate() error { return e.lowPass().Validate() }

// Apply returns the envelope of a recording, which must have no offset.
func (e OfflineEnvelope) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if err := checkRecording(src); err != nil {
		return emg.Signal{}, err
	}
	lowPass := e.lowPass()
	cascade, err := lowPass.Design(src.Rate)
	if err != nil {
		return emg.Signal{}, err
	}
	// The start of each pass dies away by a factor of over 1000 in this time.
	settle := math.Ceil(float64(lowPass.Order+1) * src.Rate / lowPass.Cutoff)
	if settle > float64(maxValues/src.Channels) {
		return emg.Signal{}, fmt.Errorf("%w: a cutoff of %v Hz takes %.3g samples to settle; raise it", emg.ErrConfig, lowPass.Cutoff, settle)
	}
	pad := int(settle)
	wide := mirrored(src, pad)
	if wide, err = (ZeroPhase{Spec: cascade, Rectify: true, Pad: -1}).Apply(wide, wide); err != nil {
		return emg.Signal{}, err
	}
	return Rectifier{HalfWave: true}.Apply(dst, wide.Slice(pad, pad+src.Len()))
}

// OfflineRMS is [MovingRMS] for a whole recording. The window is centred on each
// sample, so there is no delay, and the signal is mirrored at each end.
type OfflineRMS struct {
	Window time.Duration // an even number of samples gains one; 0 means 100 ms
}

// Validate reports a negative Window.
func (r OfflineRMS) Validate() error { return validateWindow(r.Window) }

// Apply returns the envelope of a recording, which must have no offset.
func (r OfflineRMS) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if err := checkRecording(src); err != nil {
		return emg.Signal{}, err
	}
	size, err := windowSamples(cmp.Or(r.Window, 100*time.Millisecond), src.Format(), 1)
	if err != nil {
		return emg.Signal{}, err
	}
	half := size / 2
	wide := mirrored(src, half)
	if wide, err = (MovingRMS{emg.Duration(int64(2*half+1), src.Rate)}).Apply(wide, wide); err != nil {
		return emg.Signal{}, err
	}
	out := wide.Slice(2*half, wide.Len())
	out.Data = append(dst.Data[:0], out.Data...)
	return out, nil
}

// mirrored returns a copy of src with pad samples of its mirror image at each end.
func mirrored(src emg.Signal, pad int) emg.Signal {
	n := src.Len()
	data := make([]float64, 0, (n+2*pad)*src.Channels)
	outside := func(from, to int) {
		for i := from; i < to; i++ {
			at := (i%(2*n) + 2*n) % (2 * n)
			data = append(data, src.Sample(min(at, 2*n-1-at))...)
		}
	}
	outside(-pad, 0)
	data = append(data, src.Data...)
	outside(n, n+pad)
	src.Data = data
	return src
}

// FitMVC returns the normalizer under which each channel peaks at 1 among the
// envelopes of some maximum voluntary contractions. Give one for each muscle's
// test, or all in one. Apply it to an envelope that is made in the same way.
func FitMVC(envelopes ...emg.Signal) (Normalizer, error) {
	if len(envelopes) == 0 {
		return Normalizer{}, fmt.Errorf("%w: no envelope of a contraction", emg.ErrEmpty)
	}
	var gains []float64 // first the peaks
	for i, e := range envelopes {
		if err := cmp.Or(checkRecording(e), envelopes[0].Format().Match(e.Format())); err != nil {
			return Normalizer{}, fmt.Errorf("contraction %d: %w", i, err)
		}
		if low, high := slices.Min(e.Data), slices.Max(e.Data); low < -high/2 {
			return Normalizer{}, fmt.Errorf("%w: contraction %d runs from %v to %v, as a raw signal does; give its envelope", emg.ErrConfig, i, low, high)
		}
		if i == 0 {
			gains = make([]float64, e.Channels)
		}
		for at, v := range e.Data {
			gains[at%e.Channels] = max(gains[at%e.Channels], v)
		}
	}
	for c, peak := range gains {
		if peak > 0 {
			gains[c] = 1 / peak
		}
	}
	if slices.Max(gains) == 0 {
		return Normalizer{}, fmt.Errorf("%w: every channel of the contractions is flat; check the sensor", emg.ErrEmpty)
	}
	n := Normalizer{Offset: make([]float64, len(gains)), Gain: gains}
	return n, n.Validate()
}
