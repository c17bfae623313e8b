package segment_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
)

// squeeze returns a synthetic 5 s recording that is active on samples 400 to 600.
func squeeze() emg.Signal {
	s := emg.Signal{Data: make([]float64, 1000), Channels: 1, Rate: 200}
	for i := 400; i < 600; i++ {
		s.Data[i] = float64(1 - 2*(i%2))
	}
	return s
}

func ExampleSpectral() {
	span, err := segment.Spectral{}.Span(squeeze())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(span)
	// Output: [376,622)
}

// Of the four windows, the last begins within the gesture and gives nothing. The
// first ends within it, but a Spectral span stops short of the final frame.
func ExampleEnclosed() {
	gestures := emg.Then(
		emg.Sliding{Size: 500, Stride: 150}.Stage(),
		segment.Enclosed(segment.Spectral{}),
	)
	err := emg.Run(gestures, squeeze(), func(w emg.Window) error {
		fmt.Println(w.Span())
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [376,487)
	// [376,622)
	// [376,622)
}

func ExampleLevel() {
	envelope := emg.Signal{Data: []float64{0.1, 0.8, 0.9, 0.2, 0.7}, Channels: 1, Rate: 10}
	spans, err := segment.Level{Threshold: 0.5}.Spans(nil, envelope)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spans)
	// Output: [[1,3) [4,5)]
}
