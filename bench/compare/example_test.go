package compare_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

// lockstep is a variant of one's own: DTW that warps no more than it must.
type lockstep struct{}

func (lockstep) Name() string       { return "lockstep" }
func (lockstep) Exact() dtw.Options { return dtw.Options{} }

func (lockstep) Distance(reference, query emg.Signal) (float64, error) {
	return dtw.Distance(reference, query, dtw.Options{Constraint: dtw.Band(0)})
}

func ExampleVariant() {
	trial := func(label emg.Label, values ...float64) emg.Trial {
		return emg.Trial{Signal: emg.Signal{Data: values, Channels: 1, Rate: 200}, Label: label}
	}
	task := compare.Task{ // see Gestures for raw recordings
		References: []emg.Trial{trial(1, 0, 4, 0, 0), trial(2, 1, 1, 1, 1)},
		Queries:    []emg.Trial{trial(1, 0, 0, 3, 0), trial(2, 1, 1, 2, 1)},
	}
	variants := append(compare.Builtin(), lockstep{})
	results, err := compare.Run(context.Background(), variants, []compare.Task{task}, compare.Options{Time: time.Millisecond})
	if err != nil {
		log.Fatal(err)
	}
	// Printing results gives the whole table, with times.
	for _, r := range []compare.Result{results[0], results[len(results)-1]} {
		fmt.Printf("%s: error up to %.0f%%, accuracy %.0f%%\n", r.Name, r.MaxError, r.Accuracy)
	}
	// Output:
	// textbook loop: error up to 0%, accuracy 100%
	// lockstep: error up to 600%, accuracy 50%
}
