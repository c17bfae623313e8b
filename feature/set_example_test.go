package feature_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

func ExampleHudginsRMS() {
	window := emg.Signal{Data: []float64{1, -1, 7, -7}, Channels: 1, Rate: 200}
	set := feature.HudginsRMS(3) // the step from 1 to -1 is taken for noise
	names, err := set.Names(window.Channels)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	fmt.Println(set.Extract(nil, window))
	// Output:
	// [RMS_ch0 MAV_ch0 MAVSLP_ch0 ZC_ch0 SSC_ch0 WL_ch0]
	// [5 4 6 2 2 24] <nil>
}

func ExampleFitScaler() {
	scaler, err := feature.FitScaler([][]float64{{10, 7}, {30, 7}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(scaler.Transform(nil, []float64{40, 7}))
	// Output: [2 0] <nil>
}
