// Command quickstart trains a recogniser, saves it, loads it and runs it on a stream.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {
	wearer := synth.Person{Gestures: 3} // stands in for an armband
	trials, err := wearer.Trials(5, 2*time.Second)
	check(err)
	names := emg.Classes{"rest", "fist", "open", "pinch"}
	trained, err := recognize.Personal{Classes: names}.Train(context.Background(), trials)
	check(err)

	check(store.SaveFile("quickstart.semg", trained))
	model, err := store.LoadFile[recognize.Model]("quickstart.semg")
	check(err)

	live, _, err := wearer.Stream(2, 1, 3)
	check(err)
	fmt.Println("A synthetic wearer makes open, fist and pinch:")
	for d, err := range emg.Stream(model.Stage(), live.Blocks(10)) {
		check(err)
		fmt.Println(model.Classes().Name(d.Label), "at", emg.Duration(d.Span.Start, live.Rate))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
