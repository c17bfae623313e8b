package recognize_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// Package deep trains the parts. Here they are made by hand, for a sensor on which
// each gesture has a channel of its own.
func ExampleMendes_Model() {
	preset := recognize.Mendes{Classes: emg.Classes{"rest", "grip", "release", "scratch"}, NonGestures: []emg.Label{3}}
	format := emg.Format{Channels: 3, Rate: 1000}
	normalizer, detector, network, err := loudestChannel(preset, format)
	if err != nil {
		log.Fatal(err)
	}
	model, err := preset.Model(format, normalizer, detector, network)
	if err != nil {
		log.Fatal(err)
	}

	// Rest, a twitch of release, a long scratch, and a long grip.
	stream := efforts(format, effort{0, 1}, effort{2, 0.5}, effort{3, 2.5}, effort{1, 2.5})
	for command, err := range emg.Stream(model.Stage(), stream.Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(model.Classes().Name(command.Label), "at", emg.Duration(command.Span.End, format.Rate))
	}
	// Output: grip at 6s
}
