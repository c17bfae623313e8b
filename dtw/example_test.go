package dtw_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

func ExampleDistance() {
	early := emg.Signal{Data: []float64{0, 1, 0, 0}, Channels: 1}
	late := emg.Signal{Data: []float64{0, 0, 1, 0}, Channels: 1}
	for _, opt := range []dtw.Options{{}, {Penalty: 0.25}, {Constraint: dtw.Band(0)}} {
		d, err := dtw.Distance(early, late, opt)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(d)
	}
	// Output:
	// 0
	// 0.5
	// 2
}

func ExampleAlign() {
	quick := emg.Signal{Data: []float64{0, 5, 1}, Channels: 1}
	slow := emg.Signal{Data: []float64{0, 4, 5, 1}, Channels: 1}
	alignment, err := dtw.Align(quick, slow, dtw.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(alignment.Distance, alignment.Path)
	// Output: 1 [{0 0} {1 1} {1 2} {2 3}]
}

func ExampleSoftDistance() {
	// Three paths join two pairs of equal samples, and none costs anything.
	flat := emg.Signal{Data: []float64{1, 1}, Channels: 1}
	d, err := dtw.SoftDistance(flat, flat, 1, dtw.Options{Cost: dtw.Squared})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", d) // -ln 3
	// Output: -1.0986
}

func ExampleBestMatches() {
	burst := emg.Signal{Data: []float64{1, 5, 1}, Channels: 1}
	recording := emg.Signal{Data: []float64{0, 1, 4, 1, 0, 0, 1, 5, 5, 5, 1, 0}, Channels: 1}
	matches, err := dtw.BestMatches(nil, burst, recording, 10, dtw.Options{Bound: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matches)
	// Output: [{[6,11) 0} {[1,4) 1}]
}

func ExampleSpring() {
	spotter := dtw.Spring{Template: emg.Signal{Data: []float64{1, 5, 1}, Channels: 1}, Threshold: 2}.Stage()
	sensor := emg.Signal{Data: []float64{0, 1, 4, 1, 0, 0, 1, 5, 5, 5, 1, 0}, Channels: 1, Rate: 200}
	for match, err := range emg.Stream(spotter, sensor.Blocks(2)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(match.Span, match.Distance)
	}
	// Output:
	// [1,4) 1
	// [6,11) 0
}

func ExampleIndex() {
	index, err := dtw.NewIndex([]emg.Signal{
		{Data: []float64{0, 9, 0}, Channels: 1},
		{Data: []float64{0, 4, 0, 4, 0}, Channels: 1},
		{Data: []float64{0, 0, 3, 3, 0, 0}, Channels: 1},
	}, dtw.Options{})
	if err != nil {
		log.Fatal(err)
	}
	nearest, err := index.Nearest(nil, emg.Signal{Data: []float64{0, 4, 0}, Channels: 1}, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", nearest)
	// Output: [{Index:2 Distance:2} {Index:1 Distance:4}]
}

func ExampleDBA() {
	average, err := dtw.DBA{DTW: dtw.Options{Cost: dtw.Squared}}.Fit(context.Background(), []emg.Signal{
		{Data: []float64{0, 4, 0, 0}, Channels: 1},
		{Data: []float64{0, 0, 0, 6, 0}, Channels: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(average.Data)
	// Output: [0 5 0 0]
}

func ExampleKMedoids() {
	clustering, err := dtw.KMedoids{K: 2}.Fit(context.Background(), []emg.Signal{
		{Data: []float64{0, 1, 2}, Channels: 1},
		{Data: []float64{2, 1, 0}, Channels: 1},
		{Data: []float64{0, 0, 1, 1, 3}, Channels: 1},
		{Data: []float64{3, 1, 1, 0}, Channels: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	c := clustering.Clusters
	fmt.Println(c[0] == c[2], c[1] == c[3], c[0] == c[1], clustering.Distance)
	// Output: true true false 2
}

func ExampleSearch() {
	peak := emg.Signal{Data: []float64{0, 1, 3, 1, 0}, Channels: 1}
	recording := emg.Signal{Data: []float64{5, 4, 6, 100, 110, 130, 110, 100, 7, 9}, Channels: 1}
	search := dtw.Search{Template: peak, DTW: dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(1)}}
	matches, err := search.Find(context.Background(), recording, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("samples %d to %d, distance %.3f\n", matches[0].Span.Start, matches[0].Span.End, matches[0].Distance)
	// Output: samples 3 to 8, distance 0.000
}
