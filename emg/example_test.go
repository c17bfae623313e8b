package emg_test

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// A chain runs on blocks of any size, as a sensor delivers them.
func Example() {
	signal := emg.Signal{Data: []float64{0, 1, 0, 2, 9, 7, 1, 0}, Channels: 1, Rate: 200}
	peak := emg.Extract(func(dst []float64, w emg.Signal) ([]float64, error) {
		return append(dst, slices.Max(w.Data)), nil
	})
	chain := emg.Then(emg.Sliding{Size: 4, Stride: 2}.Stage(), peak)

	for v, err := range emg.Stream(chain, signal.Blocks(3)) {
		fmt.Println(v.Span, v.Values, err)
	}
	// Output:
	// [0,4) [2] <nil>
	// [2,6) [9] <nil>
	// [4,8) [9] <nil>
}

func ExampleGate() {
	active := emg.Keep(func(w emg.Window) bool { return slices.Max(w.Data) > 5 })
	costly := emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: 1, Confidence: 0.9, Span: w.Span()}, nil
	})
	chain := emg.Then(emg.Sliding{Size: 2}.Stage(), emg.Gate(active, costly, emg.AtRest))

	decisions, err := emg.Collect(chain, emg.Signal{Data: []float64{0, 1, 9, 7, 1, 0}, Channels: 1, Rate: 200})
	fmt.Println(decisions, err)
	// Output: [{rest 1 [0,2)} {1 0.9 [2,4)} {rest 1 [4,6)}] <nil>
}
