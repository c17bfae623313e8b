package segment_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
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

// Cut whole gestures out of a synthetic live stream, with nothing to calibrate.
// The stream stops in the middle of the second one.
func ExampleGestures() {
	person := synth.Person{Seed: 1}
	signal, truth, err := person.Stream(1, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the first lasts", emg.Duration(truth[0].Span.Len(), signal.Rate).Round(time.Second/2))
	signal = signal.Slice(0, int(truth[1].Span.Start)+100)

	gestures := segment.Gestures{}.Stage(func(e segment.Event) { fmt.Println(e.Kind) })
	for w, err := range emg.Stream(gestures, signal.Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("a window of", w.Duration().Round(time.Second/2))
	}
	// Output:
	// the first lasts 1.5s
	// onset
	// offset
	// a window of 1.5s
	// onset
	// unfinished
	// a window of 500ms
}

func ExampleDoubleThreshold() {
	signal := squeeze()
	for i := range signal.Data {
		signal.Data[i] += 0.01 * float64(i%3) // a flat channel would count as unplugged
	}
	detector, err := segment.DoubleThreshold{}.Fit(signal.Slice(0, 300))
	if err != nil {
		log.Fatal(err)
	}
	for e, err := range emg.Stream(detector.Events(), signal.Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(e, "is known after", emg.Duration(e.Seen-e.At, signal.Rate))
	}
	// Output:
	// onset at 400 is known after 145ms
	// offset at 600 is known after 250ms
}

// Train a gate for half-second windows on synthetic trials.
func ExampleGenetic() {
	person := synth.Person{Seed: 1}
	trials, err := person.Trials(2, 4*time.Second)
	if err != nil {
		log.Fatal(err)
	}
	detector, err := segment.Genetic{Window: time.Second / 2}.Train(context.Background(), trials)
	if err != nil {
		log.Fatal(err)
	}
	gate := emg.Then(segment.CarryOver{Detector: detector}.Stage(), segment.Whole(detector))
	for _, label := range []emg.Label{emg.Rest, 3} {
		signal, _, err := person.Stream(label)
		if err != nil {
			log.Fatal(err)
		}
		windows, err := emg.Collect(gate, signal)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(label, "opens the gate:", len(windows) > 0)
	}
	// Output:
	// rest opens the gate: false
	// 3 opens the gate: true
}
