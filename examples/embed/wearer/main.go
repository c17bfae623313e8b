// Command wearer writes what the examples of embedding need in place of a sensor: a
// model of a synthetic wearer, wearer.semg, and on standard output a stream in which
// that wearer makes open, fist and pinch.
package main

import (
	"context"
	"log"
	"os"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {
	wearer := synth.Person{Gestures: 3}
	trials, err := wearer.Trials(5, 2*time.Second)
	check(err)
	model, err := recognize.Personal{Classes: emg.Classes{"rest", "fist", "open", "pinch"}}.Train(context.Background(), trials)
	check(err)
	check(store.SaveFile("wearer.semg", model))
	stream, _, err := wearer.Stream(2, 1, 3)
	check(err)
	check(dataset.WriteCSV(os.Stdout, stream, dataset.WriteOptions{}))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
