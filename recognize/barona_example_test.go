package recognize_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// Size the network for a Myo armband. Its weights come from package deep or from
// a file, and [recognize.Barona.Model] then makes the recogniser.
func ExampleBarona() {
	shape, err := recognize.Barona{}.Shape(emg.Format{Channels: 8, Rate: 200})
	if err != nil {
		log.Fatal(err)
	}
	parameters, err := recognize.BaronaCNN(shape, 6).Parameters()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v, %d parameters\n", shape, parameters)
	// Output: {Height:13 Width:24 Channels:8}, 219190 parameters
}
