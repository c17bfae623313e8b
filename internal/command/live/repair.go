// Package live runs a saved model on a stream, for semg run, semg serve and the
// example of that name.
package live

import (
	"flag"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
)

// Scale is the factor from the units of the samples to those of the model.
type Scale float64

// Flag declares it.
func (s *Scale) Flag(flags *flag.FlagSet) {
	flags.Float64Var((*float64)(s), "scale", 1, "`factor` from the samples' units to the model's, such as 0.0078125 for Myo counts")
}

// Validate reports a factor that would leave no signal.
func (s Scale) Validate() error {
	if f := float64(s); f == 0 || math.IsNaN(f) || math.IsInf(f, 0) {
		return cli.Usagef("-scale %v: it must be finite, and not 0", f)
	}
	return nil
}

// Repair returns the stage that fills gaps, notes faults and scales.
func Repair(scale Scale, note func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal] {
	var scaled []float64
	return emg.Then3(filter.Gaps{}.Stage(note), filter.Quality{}.Stage(note), emg.Map(func(block emg.Signal) (emg.Signal, error) {
		scaled = scaled[:0]
		for _, v := range block.Data {
			scaled = append(scaled, float64(scale)*v)
		}
		block.Data = scaled
		return block, nil
	}))
}
