package feature

import (
	"fmt"
	"math"
	"strconv"

	"github.com/semg-go/semg/emg"
)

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
