// Package timing times functions beside one another.
package timing

import (
	"math"
	"time"
)

// Best returns the seconds that one call of each function takes. They run in
// turn, in short batches, until the budget is spent, and each one's best batch
// counts: so all meet the same machine, and interruptions count for none.
func Best(budget time.Duration, fs ...func() error) ([]float64, error) {
	const batchTime = time.Millisecond
	best, calls := make([]float64, len(fs)), make([]int, len(fs))
	for i := range fs {
		best[i], calls[i] = math.Inf(1), 1
	}
	for begin := time.Now(); ; {
		for i, f := range fs {
			start := time.Now()
			for range calls[i] {
				if err := f(); err != nil {
					return nil, err
				}
			}
			took := time.Since(start)
			if took > 0 {
				best[i] = min(best[i], took.Seconds()/float64(calls[i]))
			}
			if took < batchTime/2 {
				calls[i] *= 2
			}
		}
		if time.Since(begin) >= budget {
			return best, nil
		}
	}
}

// Format returns seconds with three significant digits, as a duration.
func Format(seconds float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(seconds*1e9))-2)
	return time.Duration(math.Round(seconds*1e9/unit) * unit).String()
}
