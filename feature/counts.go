package feature

import (
	"fmt"
	"math"
	"strconv"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/internal/winstat"
)

// ZC counts zero crossings: neighbouring samples, one positive and one negative,
// that differ by at least Threshold.
type ZC struct {
	Threshold float64 // in the signal's units
}

func (f ZC) shape(channels int) (shape, error) { return countShape("ZC", f.Threshold, channels) }
func (ZC) names(channels int) []string         { return channelNames(channels, "ZC") }

func (f ZC) extract(dst []float64, a *Analysis) error {
	a.recount(dst, winstat.ZC, f.Threshold)
	return nil
}

// SSC counts slope sign changes as Hudgins does: samples that are above both
// neighbours or below both, and differ from one of them by at least Threshold.
type SSC struct {
	Threshold float64 // in the signal's units
}

func (f SSC) shape(channels int) (shape, error) { return countShape("SSC", f.Threshold, channels) }
func (SSC) names(channels int) []string         { return channelNames(channels, "SSC") }

func (f SSC) extract(dst []float64, a *Analysis) error {
	a.recount(dst, winstat.SSC, f.Threshold)
	return nil
}

// recount repeats the fused pass, for a set that has several thresholds.
func (a *Analysis) recount(dst []float64, row winstat.Row, threshold float64) {
	a.work = scratch.Resize(a.work, len(a.fused))
	winstat.Hudgins(a.work, a.signal.Data, a.signal.Channels, threshold)
	copy(dst, a.work[int(row)*a.signal.Channels:])
}

// FlatSSC is the form of [SSC] in LibEMG. It counts the samples x[i] with
// (x[i]-x[i-1])(x[i]-x[i+1]) >= Threshold, so at 0 it counts flat stretches too.
type FlatSSC struct {
	Threshold float64 // in the square of the signal's units
}

func (f FlatSSC) shape(channels int) (shape, error) {
	return countShape("FlatSSC", f.Threshold, channels)
}
func (FlatSSC) names(channels int) []string { return channelNames(channels, "FlatSSC") }

func (f FlatSSC) extract(dst []float64, a *Analysis) error {
	x, stride := a.signal.Data, a.signal.Channels
	for c := range dst {
		count := 0
		for i := c + stride; i+stride < len(x); i += stride {
			if (x[i]-x[i-stride])*(x[i]-x[i+stride]) >= f.Threshold {
				count++
			}
		}
		dst[c] = float64(count)
	}
	return nil
}

// WAMP is the Willison amplitude. It counts neighbouring samples that differ by
// more than Threshold.
type WAMP struct {
	Threshold float64 // in the signal's units; LibEMG's default is 0.002
}

func (f WAMP) shape(channels int) (shape, error) { return countShape("WAMP", f.Threshold, channels) }
func (WAMP) names(channels int) []string         { return channelNames(channels, "WAMP") }

func (f WAMP) extract(dst []float64, a *Analysis) error {
	x, stride := a.signal.Data, a.signal.Channels
	for c := range dst {
		count := 0
		for i := c + stride; i < len(x); i += stride {
			if math.Abs(x[i]-x[i-stride]) > f.Threshold {
				count++
			}
		}
		dst[c] = float64(count)
	}
	return nil
}

func countShape(name string, threshold float64, channels int) (shape, error) {
	if !finiteSize(threshold) {
		return shape{}, fmt.Errorf("%w: the %s threshold is %v; use a finite value of 0 or more", emg.ErrConfig, name, threshold)
	}
	return shape{columns: channels, samples: 1}, nil
}

// finiteSize reports whether v is finite and not negative.
func finiteSize(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

// Thresholds returns noise thresholds to choose among: low, then perDecade to
// each factor of ten, up to high. Give them to eval.Search as its candidates, and
// score the set that each one makes on training data. Sri-iesaranusorn and others
// (2021) search Thresholds(1e-12, 1e-4, 1) for a signal in volts.
func Thresholds(low, high float64, perDecade int) ([]float64, error) {
	const finest = 1000
	if low == 0 || !finiteSize(low) || !finiteSize(high) || high < low {
		return nil, fmt.Errorf("%w: thresholds from %v to %v; use finite bounds with 0 < low <= high", emg.ErrConfig, low, high)
	}
	if perDecade < 1 || perDecade > finest {
		return nil, fmt.Errorf("%w: %d thresholds to a decade; use 1 to %d", emg.ErrConfig, perDecade, finest)
	}
	const slack = 1e-9 // so that rounding does not lose high
	steps := int((math.Log10(high)-math.Log10(low))*float64(perDecade) + slack)
	thresholds := make([]float64, steps+1)
	for i := range thresholds {
		t := math.Pow(10, math.Log10(low)+float64(i)/float64(perDecade))
		// Counts compare with >=, so a threshold of 100 must not be a hair more.
		thresholds[i] = min(max(roundDigits(t), low), high)
	}
	return thresholds, nil
}

// roundDigits rounds a positive v to 12 significant digits.
func roundDigits(v float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	if err != nil {
		return v
	}
	return rounded
}
