package dataset_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/semg-go/semg/dataset"
)

func ExampleRead() {
	const saved = `Forearm, second session

Time (s);Flexor (µV);Extensor (µV);Acc X (g);Gesture
0,000;12,5;-3;0,98;rest
0,001;-8,25;4,5;0,97;rest
0,002;240;-61;0,99;fist
`
	rec, err := dataset.Read(strings.NewReader(saved), dataset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Names(), "at", rec.Signal.Rate, "Hz:", rec.Signal.Data)
	fmt.Println("the last label is", rec.Classes.Name(rec.Labels[2]))
	for _, c := range rec.Left {
		fmt.Printf("left %v: %s\n", c, c.Reason)
	}
	// Output:
	// [Flexor Extensor] at 1000 Hz: [12.5 -3 -8.25 4.5 240 -61]
	// the last label is fist
	// left column 1 "Time": its role is clock
	// left column 4 "Acc X": its role is motion
	// left column 5 "Gesture": read as the labels
}

func ExampleReader_Blocks() {
	r, err := dataset.NewReader(strings.NewReader("emg\n3\n-1\n4\n-1\n5\n"), dataset.Options{Rate: 200})
	if err != nil {
		log.Fatal(err)
	}
	for block, err := range r.Blocks(2) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(block.Start, block.Signal.Data)
	}
	// Output:
	// 0 [3 -1]
	// 2 [4 -1]
	// 4 [5]
}
