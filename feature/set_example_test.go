package feature_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/semg-go/semg/classify/eval"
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

func ExampleSet_Stage() {
	set := feature.Set{feature.MAV, feature.WAMP{Threshold: 2}}
	stream := emg.Then(emg.Sliding{Size: 4, Stride: 2}.Stage(), set.Stage())
	vectors, err := emg.Collect(stream, emg.Signal{Data: []float64{0, 1, 0, -1, 6, -5}, Channels: 1, Rate: 200})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range vectors {
		fmt.Println(v.Span.Start, v.Values)
	}
	// Output:
	// 0 [0.5 0]
	// 2 [3 2]
}

func ExamplePerChannel() {
	peakFrequency := feature.PerChannel{Name: "PKF", Func: func(a *feature.Analysis, c int) float64 {
		power, spacing := a.Spectrum(c) // shared with MDF
		return float64(slices.Index(power, slices.Max(power))) * spacing
	}}
	tone := emg.Signal{Data: []float64{0, 1, 0, -1, 0, 1, 0, -1}, Channels: 1, Rate: 200}
	fmt.Println(feature.Set{feature.MDF, peakFrequency}.Extract(nil, tone))
	// Output: [50 50] <nil>
}

func ExampleLogCovariance() {
	// Two uncorrelated channels, with variances of 4 and 12.
	window := emg.Signal{Data: []float64{2, 2, 0, -4, -2, 2}, Channels: 2, Rate: 200}
	values, err := feature.Set{feature.LogCovariance{}}.Extract(nil, window)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", values)
	// Output: [1.386 0.000 2.485]
}

func ExampleDWT_Transform() {
	haar := feature.DWT{Wavelet: feature.Daubechies(1), Levels: 2}
	bands, err := haar.Transform(nil, []float64{4, 2, 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", bands)
	// Output: [[4.00] [2.00] [1.41 0.00]]
}

// The best threshold lies between the noise and the signal. In practice the
// score is a classifier's accuracy on held-out training data.
func ExampleThresholds() {
	noise := emg.Signal{Data: []float64{0.001, -0.001, 0.001, -0.001}, Channels: 1, Rate: 200}
	burst := emg.Signal{Data: []float64{1, -1, 1, -1}, Channels: 1, Rate: 200}
	candidates, err := feature.Thresholds(1e-6, 10, 1)
	if err != nil {
		log.Fatal(err)
	}
	choice, err := eval.Search[float64]{Candidates: candidates}.Run(context.Background(),
		func(threshold float64, _ int) (float64, error) {
			set := feature.Set{feature.ZC{Threshold: threshold}}
			quiet, err := set.Extract(nil, noise)
			if err != nil {
				return 0, err
			}
			active, err := set.Extract(nil, burst)
			if err != nil {
				return 0, err
			}
			return active[0] - quiet[0], nil
		})
	fmt.Println(choice.Best, err)
	// Output: 0.1 <nil>
}
