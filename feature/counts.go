package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/winstat"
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
	rows := a.borrow(len(a.fused))
	winstat.Hudgins(rows, a.signal.Data, a.signal.Channels, threshold)
	copy(dst, rows[int(row)*a.signal.Channels:])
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
