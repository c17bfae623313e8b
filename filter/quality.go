package filter

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Quality finds flat, clipped and hum-ridden channels, one window after another.
// Give it the raw signal: filtering hides all three.
type Quality struct {
	// Window is how much is assessed at once; 0 means 1 s. What is left at the end
	// is assessed if it is at least a quarter of that.
	Window time.Duration
	// FlatRange is the greatest range, from lowest to highest, of a [Flat] window.
	FlatRange float64
	// Low and High are the sensor's limits. If both are 0, a limit is recognised
	// by the samples that pile up on a window's lowest or highest value.
	Low, High float64
	// ClippedShare is the least share of a [Clipped] window's samples that lie at
	// a limit; 0 means 0.02.
	ClippedShare float64
	// Mains is the frequency of the hum in Hz; 0 means 50 or 60. From half the
	// rate up it is not looked for.
	Mains float64
	// HumShare is the least share of a window's variance at that frequency which
	// counts as [Hum]; 0 means 0.5.
	HumShare float64
}

// Faults returns the faults of a whole recording, in the order of their ends.
func (q Quality) Faults(dst []Fault, src emg.Signal) ([]Fault, error) {
	if len(src.Data) == 0 {
		return nil, src.Validate()
	}
	dst = dst[:0]
	in := &inspector{Quality: q, report: gatherOver(&dst)}
	if err := in.admit(src); err != nil {
		return nil, err
	}
	if !in.enough(src.Len()) {
		return nil, fmt.Errorf("%w: %d samples are under a quarter of the window of %d; shorten Window",
			emg.ErrTooShort, src.Len(), in.size)
	}
	in.take(src)
	in.finish()
	return dst, nil
}

// Stage returns a stage that passes one stream on unchanged and without delay,
// and tells report of each fault at the end of the window that shows it.
func (q Quality) Stage(report func(Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return &inspector{Quality: q, report: report}
}

type inspector struct {
	Quality
	report reporter
	format emg.Format
	size   int
	tones  []tone
	faults [][3]Fault // by channel: Flat, Clipped and Hum
	window []float64  // by channel, then sample
	start  int64      // of the window
	filled int        // samples in it
}

// tone is a window of a mains frequency.
type tone struct{ cos, sin []float64 }

func (in *inspector) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := in.admit(block); err != nil {
		return err
	}
	in.take(block)
	return emitFilled(block, emit)
}

func (in *inspector) Flush(func(emg.Signal) error) error {
	in.finish()
	return nil
}

func (in *inspector) admit(block emg.Signal) (err error) {
	if err := checkBounded(in.format, block); err != nil || in.format != (emg.Format{}) {
		return err
	}
	if err := in.Validate(); err != nil {
		return err
	}
	const fewest = 16 // in fewer samples, noise looks like hum
	if in.size, err = windowSamples(cmp.Or(in.Window, time.Second), block.Format(), fewest); err != nil {
		return err
	}
	in.format, in.tones, in.faults = block.Format(), nil, in.faults[:0]
	in.window = scratch.Resize(in.window, in.size*block.Channels)
	for c := range block.Channels {
		in.faults = append(in.faults, [...]Fault{{Kind: Flat, Channel: c}, {Kind: Clipped, Channel: c}, {Kind: Hum, Channel: c}})
	}
	if in.Mains == 0 {
		in.listen(50)
		in.listen(60)
	} else {
		in.listen(in.Mains)
	}
	return nil
}

func (in *inspector) listen(hz float64) {
	if hz >= in.format.Rate/2 {
		return
	}
	t := tone{make([]float64, in.size), make([]float64, in.size)}
	for i := range in.size {
		t.sin[i], t.cos[i] = math.Sincos(2 * math.Pi * hz * float64(i) / in.format.Rate)
	}
	in.tones = append(in.tones, t)
}

func (in *inspector) take(block emg.Signal) {
	for block.Len() > 0 {
		n := min(block.Len(), in.size-in.filled)
		for c := range block.Channels {
			to := in.window[c*in.size+in.filled:][:n]
			for i := range to {
				to[i] = block.Data[i*block.Channels+c]
			}
		}
		block = block.Slice(n, block.Len())
		if in.filled += n; in.filled == in.size {
			in.assess()
		}
	}
}

func (in *inspector) enough(samples int) bool { return samples > 0 && 4*samples >= in.size }

func (in *inspector) finish() {
	if in.enough(in.filled) {
		in.assess()
	}
	for c := range in.faults {
		for k := range in.faults[c] {
			in.report.end(&in.faults[c][k])
		}
	}
	in.format, in.start, in.filled = emg.Format{}, 0, 0
}

// assess reports on the window and begins the next.
func (in *inspector) assess() {
	span := emg.Span{Start: in.start, End: in.start + int64(in.filled)}
	for c := range in.faults {
		x := in.window[c*in.size:][:in.filled]
		low, high := extremes(x)
		flat := high-low <= in.FlatRange
		for k, faulty := range [...]bool{flat, !flat && in.clipped(x, low, high), !flat && in.hums(x)} {
			if faulty {
				in.report.extend(&in.faults[c][k], span)
			} else {
				in.report.end(&in.faults[c][k])
			}
		}
	}
	in.start, in.filled = span.End, 0
}

func extremes(x []float64) (low, high float64) {
	low, high = x[0], x[0]
	for _, v := range x {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	return low, high
}

func (in *inspector) clipped(x []float64, low, high float64) bool {
	least := cmp.Or(in.ClippedShare, 0.02) * float64(len(x))
	if in.Low < in.High {
		below, above := beyond(x, in.Low, in.High)
		return float64(below+above) >= least
	}
	// Without clipping a few samples can share the extreme value, but then more
	// lie just inside it, or the signal spans only a few steps of its converter.
	const fewest, rim, steps = 5, 1.0 / 20, 32
	atLow, atHigh := beyond(x, low, high)
	if max(atLow, atHigh) < fewest {
		return false
	}
	nearLow, nearHigh := beyond(x, low+rim*(high-low), high-rim*(high-low))
	piled := 0
	if 2*atLow > nearLow {
		piled += atLow
	}
	if 2*atHigh > nearHigh {
		piled += atHigh
	}
	return float64(piled) >= max(least, fewest) && smallestStep(x)*steps <= high-low
}

// beyond counts the values at or below low, and at or above high.
func beyond(x []float64, low, high float64) (below, above int) {
	for _, v := range x {
		if v <= low {
			below++
		}
		if v >= high {
			above++
		}
	}
	return below, above
}

// smallestStep returns the least change from one value to the next that is not 0.
func smallestStep(x []float64) float64 {
	least := math.Inf(1)
	for i, v := range x[1:] {
		if step := math.Abs(v - x[i]); step > 0 && step < least {
			least = step
		}
	}
	return least
}

// hums removes the mean from x.
func (in *inspector) hums(x []float64) bool {
	n := float64(len(x))
	floats.AddConst(-floats.Sum(x)/n, x)
	least := cmp.Or(in.HumShare, 0.5) * floats.Dot(x, x)
	for _, t := range in.tones {
		re, im := floats.Dot(x, t.cos[:len(x)]), floats.Dot(x, t.sin[:len(x)])
		if 2*(re*re+im*im)/n > least {
			return true
		}
	}
	return false
}
