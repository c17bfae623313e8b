package storetest

import (
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// The numbers beside each kept file are for this data, so it must never change.

// Format is that of the signals.
var Format = emg.Format{Channels: 2, Rate: 200}

// Classes names the labels of the trials.
var Classes = emg.Classes{"rest", "fist", "öffnen"}

// Examples returns vectors round the first three axes, of the classes 0, 2 and 5.
func Examples(columns int) (vectors [][]float64, labels []emg.Label) {
	rng := testkit.Rand(2)
	for i := range 36 {
		x := testkit.Noise(rng, 1, columns, 1).Data
		x[i%3]++
		vectors, labels = append(vectors, x), append(labels, []emg.Label{0, 2, 5}[i%3])
	}
	return vectors, labels
}

// Trials returns three trials of each class. Each lasts 2.5 s, with any gesture in
// the middle 0.7 s.
func Trials() []emg.Trial {
	trials := make([]emg.Trial, 9)
	for i := range trials {
		trials[i] = trial(uint64(10+i), emg.Label(i%3))
	}
	return trials
}

// Stream returns other trials of rest and of the two gestures, end to end.
func Stream() emg.Signal {
	stream := trial(3, emg.Rest).Signal
	for i, label := range []emg.Label{1, emg.Rest, 2} {
		stream.Data = append(stream.Data, trial(uint64(4+i), label).Data...)
	}
	return stream
}

func trial(seed uint64, label emg.Label) emg.Trial {
	t := emg.Trial{Signal: testkit.Noise(testkit.Rand(seed), 500, Format.Channels, Format.Rate), Label: label}
	if label != emg.Rest {
		t.Active = emg.Span{Start: 180, End: 320}
	}
	for i := range t.Data {
		gain := 0.01
		if at := int64(i / Format.Channels); at >= t.Active.Start && at < t.Active.End {
			gain = [...]float64{0.5, 0.1}[(i+int(label))%2]
		}
		t.Data[i] *= gain
	}
	return t
}
