package main

import (
	"bytes"
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset/synth"
)

// synthetic returns a CSV file with a clock, labels, and four channels of which
// the last comes loose after two seconds.
func synthetic() (io.Reader, error) {
	person := synth.Person{Seed: 1, Rate: 1000, Channels: 4}
	signal, truth, err := person.Stream(1, 2)
	if err != nil {
		return nil, err
	}
	classes := person.Classes()
	text := []byte("Time (s),EMG 1 (mV),EMG 2 (mV),EMG 3 (mV),EMG 4 (mV),Gesture\n")
	for i := range signal.Len() {
		x, seconds, gesture := signal.Sample(i), float64(i)/signal.Rate, classes[0]
		if seconds >= 2 {
			x[3] = 0
		}
		for _, d := range truth {
			if d.Span.Start <= int64(i) && int64(i) < d.Span.End {
				gesture = classes.Name(d.Label)
			}
		}
		text = fmt.Appendf(text, "%.3f,%.4f,%.4f,%.4f,%.4f,%s\n", seconds, x[0], x[1], x[2], x[3], gesture)
	}
	return bytes.NewReader(text), nil
}
