package dtw

import (
	"errors"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// ErrNoPath reports a [Region] that no warping path can cross, or series whose
// lengths or constraint leave a [StepPattern] none.
var ErrNoPath = errors.New("dtw: no warping path")

// A Constraint limits which samples j of b each sample i of a may match. Work
// is proportional to the cells that it allows. The zero value allows all.
type Constraint struct {
	shape    shape
	radius   int
	slope    float64
	percent  float64
	from, to []int
}

type shape int

const (
	unconstrained shape = iota
	band
	parallelogram
	region
	percentBand
	slantedBand
)

// Band returns the Sakoe-Chiba band |i-j| <= radius. A radius of 0 allows only
// the diagonal. If the lengths differ, the band is widened by their difference
// on the side of the longer series, so that a path always exists.
func Band(radius int) Constraint { return Constraint{shape: band, radius: radius} }

// BandPercent returns the [Band] whose radius is a percentage, from 0 to 100, of
// the longer series' length. It is rounded up, as in the UCR archive.
func BandPercent(percent float64) Constraint { return Constraint{shape: percentBand, percent: percent} }

// SlantedBand returns the cells within radius samples of the shorter series from
// those that the matrix's diagonal crosses. For equal lengths it is [Band]; for
// unequal ones it is narrower.
func SlantedBand(radius int) Constraint { return Constraint{shape: slantedBand, radius: radius} }

// Itakura returns the parallelogram in which, measured from either end and in
// fractions of their lengths, neither series has advanced more than slope times
// as far as the other. The slope is at least 1, and usually 2. The cells that
// the matrix's diagonal crosses are added, so that a path always exists.
func Itakura(slope float64) Constraint { return Constraint{shape: parallelogram, slope: slope} }

// Region lets sample i of a match the samples [from[i], to[i]) of b. Neither
// bound may decrease, and the rows must join the first cell to the last. The
// slices are not copied.
func Region(from, to []int) Constraint { return Constraint{shape: region, from: from, to: to} }

func (c Constraint) String() string {
	switch c.shape {
	case band:
		return fmt.Sprintf("band(%d)", c.radius)
	case parallelogram:
		return fmt.Sprintf("itakura(%v)", c.slope)
	case region:
		return "region"
	case percentBand:
		return fmt.Sprintf("band(%v%%)", c.percent)
	case slantedBand:
		return fmt.Sprintf("slanted(%d)", c.radius)
	}
	return "none"
}

// Columns puts in from and to the [Region] that c allows series of n and m
// samples. Both may be nil.
func (c Constraint) Columns(from, to []int, n, m int) (_, _ []int, err error) {
	if n < 1 || m < 1 || max(n, m) >= 1<<30 {
		return nil, nil, fmt.Errorf("%w: lengths %d and %d must be positive and below 2^30", emg.ErrLength, n, m)
	}
	w := window{from, to}
	if err := c.validate(); err != nil {
		return nil, nil, err
	} else if c.shape == unconstrained {
		w.setLags(n, m, n, m)
	} else if err := w.set(&c, n, m); err != nil {
		return nil, nil, err
	}
	return w.from, w.to, nil
}

// lags returns how far j-i may go below and above 0 in a matrix of n rows and m
// columns, if c is valid and that is all that it asks.
func (c *Constraint) lags(n, m int) (left, right int, ok bool) {
	radius := c.radius
	switch {
	case c.shape == band, c.shape == slantedBand && n == m:
	case c.shape == unconstrained:
		return n - 1, m - 1, true
	case c.shape == percentBand && c.percent >= 0 && c.percent <= 100:
		// The factor keeps a product that should be whole from being rounded past that.
		radius = int(math.Ceil(c.percent * float64(max(n, m)) / 100 * (1 - 1e-12)))
	default:
		return 0, 0, false
	}
	radius = min(radius, min(n, m)-1)
	return radius + max(0, n-m), radius + max(0, m-n), radius >= 0
}

// enclose returns lags that hold those of every m from shortest to longest.
func (c *Constraint) enclose(n, shortest, longest int) (left, right int, ok bool) {
	left, _, ok = c.lags(n, shortest)
	other, right, alsoOK := c.lags(n, longest)
	return max(left, other), right, ok && alsoOK
}

func (c *Constraint) validate() error {
	switch {
	case c.radius < 0:
		return fmt.Errorf("%w: band radius %d is negative; leave Constraint unset for no band", emg.ErrConfig, c.radius)
	case !(c.percent >= 0 && c.percent <= 100):
		return fmt.Errorf("%w: a band of %v%%; use 0 to 100", emg.ErrConfig, c.percent)
	case c.shape == parallelogram && (!isAmount(c.slope) || c.slope < 1):
		return fmt.Errorf("%w: Itakura slope %v must be finite and at least 1", emg.ErrConfig, c.slope)
	}
	return nil
}
