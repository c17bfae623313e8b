package trigno_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/device"
	_ "github.com/semg-go/semg/device/trigno"
)

func Example() {
	ctx := context.Background()
	source, err := device.Open(ctx, "trigno:localhost,1,2,5", device.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if block, err := source.Read(ctx); err == nil {
		fmt.Println(source.Info().Names, "in volts:", block.Sample(0))
	}
	fmt.Println(source.Close())
}
