package threedc_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/semg-go/semg/dataset/threedc"
)

func ExamplePeople() {
	trial := &fstest.MapFile{Data: []byte("0,1,2,3,4,5,6,7,8,9\n")}
	files := fstest.MapFS{
		"Participant1/train/EMG/3dc_EMG_gesture_0_0.txt": trial,
		"Participant1/test/EMG/3dc_EMG_gesture_0_7.txt":  trial,
	}
	for p, err := range threedc.People(files, threedc.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Name, p.Classes.Name(p.Testing[0].Label), p.Testing[0].Format())
	}
	// Output: Participant1 power grip {10 1000}
}
