package lsl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/lsl"
)

func ExampleOpen() {
	ctx := context.Background()
	inlet, err := lsl.Open(ctx, lsl.Query{Type: "Markers"}, device.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if chunk, err := inlet.Pull(ctx); err == nil {
		fmt.Println(chunk.Strings[0], "was", lsl.Clock()-(chunk.Times[0]+chunk.Correction), "seconds ago")
	}
	fmt.Println(inlet.Close())
}

func ExamplePublish() {
	outlet, err := lsl.Publish(lsl.Stream{Name: "gestures", Type: "Markers", SourceID: "left arm", Channels: 1, Values: lsl.String}, false)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outlet.Mark(0, "fist"), outlet.Close())
}
