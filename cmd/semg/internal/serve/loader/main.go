// This program prints the gestures of a source, such as serial:COM3 or synth:.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	_ "github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	_ "github.com/semg-go/semg/device/serial"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {
	model, err := store.LoadFile[recognize.Model]("model.semg")
	if err != nil {
		log.Fatal(err)
	}
	ctx, known := context.Background(), device.Lines{Rate: model.Format().Rate}
	source, err := device.Open(ctx, os.Args[len(os.Args)-1], device.Options{Lines: known})
	if err != nil {
		log.Fatal(err)
	}
	for d, err := range device.Stream(ctx, source, emg.Then(filter.Gaps{}.Stage(nil), model.Stage())) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(model.Classes().Name(d.Label), d.Confidence)
	}
}
