package ring_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
)

// A synthetic wearer puts the band on upside down.
func Example() {
	trials, err := (&synth.Person{Gestures: 3}).Postures(1, 4*time.Second)
	check(err)
	describe := emg.Then(emg.Sliding{Size: 40, Stride: 10}.Stage(), ring.Features(0.001).Stage())
	var set classify.Set
	for _, t := range trials {
		vectors, err := emg.Collect(describe, t.Slice(450, 1100)) // while the posture is held
		check(err)
		for _, v := range vectors {
			set.Add(v.Values, t.Label)
		}
	}
	model, err := ring.Classifier{}.Train(context.Background(), set)
	check(err)

	tracker := model.Start()
	stage := emg.Then4(filter.Placement{Flip: true}.Stage(), describe, tracker, postproc.Belief{}.Stage(model.Labels()))
	decisions, err := emg.Collect(stage, trials[1].Signal, trials[2].Signal, trials[3].Slice(0, 1000))
	check(err)
	fmt.Printf("%v %+v\n", decisions[len(decisions)-1].Label, tracker.Status().Placement)
	// Output: 3 {Turn:0 Flip:true}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
