package emgplot_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/segment"
)

// Draw a synthetic recording, with the bursts that a detector finds in it.
func ExampleChannels() {
	var person synth.Person
	recording, _, err := person.Stream(1, 2)
	if err != nil {
		log.Fatal(err)
	}
	bursts, err := segment.DoubleThreshold{}.Spans(nil, recording)
	if err != nil {
		log.Fatal(err)
	}
	p, err := emgplot.Channels(recording, emgplot.Marks{Spans: bursts})
	if err != nil {
		log.Fatal(err)
	}
	p.Title.Text = "Two gestures"

	dir, err := os.MkdirTemp("", "plots")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(emgplot.Save(filepath.Join(dir, "channels.svg"), p), os.RemoveAll(dir))
	// Output: <nil> <nil>
}
