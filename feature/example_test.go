package feature_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

func ExampleMedoids() {
	envelope := func(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1, Rate: 10} }
	const hold, doubleTap = 1, 2
	templates, err := feature.Medoids{}.Train(context.Background(), []emg.Trial{
		{Signal: envelope(0, 3, 3, 3, 0), Label: hold},
		{Signal: envelope(0, 4, 4, 4, 0), Label: hold}, // between the other two
		{Signal: envelope(0, 5, 5, 5, 0), Label: hold},
		{Signal: envelope(0, 4, 0, 4, 0), Label: doubleTap},
	})
	if err != nil {
		log.Fatal(err)
	}
	slowDoubleTap := envelope(0, 0, 4, 4, 0, 0, 4, 4, 0)
	fmt.Println(templates.Extract(nil, slowDoubleTap))
	// Output: [8 0] <nil>
}

func ExampleStandardizeVector() {
	fmt.Println(feature.StandardizeVector(nil, []float64{30, 10, 20}))
	// Output: [1 -1 0] <nil>
}
