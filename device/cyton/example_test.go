package cyton_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/device"
	_ "github.com/semg-go/semg/device/cyton"
)

func Example() {
	ctx := context.Background()
	source, err := device.Open(ctx, "cyton:/dev/ttyUSB0,bipolar", device.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if block, err := source.Read(ctx); err == nil {
		fmt.Println("microvolts:", block.Sample(0))
	}
	fmt.Println(source.Close())
}
