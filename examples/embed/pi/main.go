// Command pi runs a saved model on a sensor and prints its gestures, as the controller
// of a prosthesis or a robot would. It is pure Go, so it cross-compiles for a Raspberry Pi:
//
//	GOOS=linux GOARCH=arm64 go build ./examples/embed/pi
//	./pi me.semg serial:/dev/ttyUSB0
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/semg-go/semg/device"
	_ "github.com/semg-go/semg/device/myo" // each kind of sensor that it is to read
	_ "github.com/semg-go/semg/device/serial"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: pi MODEL SOURCE")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(path, sensor string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	model, err := store.LoadFile[recognize.Model](path)
	if err != nil {
		return err
	}
	source, err := device.Open(ctx, sensor, device.Options{Lines: device.Lines{Rate: model.Format().Rate}, Report: func(err error) { log.Print(err) }})
	if err != nil {
		return err
	}
	defer source.Close() //nolint:errcheck // it was only read

	for d, err := range device.Stream(ctx, source, emg.Then(filter.Gaps{}.Stage(nil), model.Stage())) {
		if ctx.Err() != nil {
			break
		} else if err != nil {
			return err
		}
		fmt.Println(model.Classes().Name(d.Label)) // drive the motors here
	}
	return nil
}
