package postproc_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
)

func ExampleVote_Decide() {
	var trial []emg.Decision
	for _, label := range []emg.Label{emg.Rest, 4, 4, 1, 4, emg.Rest} {
		trial = append(trial, emg.Decision{Label: label, Confidence: 1})
	}
	for _, vote := range []postproc.Vote{postproc.Poll, postproc.FirstLabel} {
		d, err := vote.Decide(trial)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(vote, d.Label, d.Confidence)
	}
	// Output:
	// poll 4 0.75
	// first 1 0.25
}

func ExampleVote_Stage() {
	var stream []emg.Decision
	for _, label := range []emg.Label{0, 2, 0, 2, 1, 0, 0, 0, 3, 3} {
		stream = append(stream, emg.Decision{Label: label, Confidence: 1})
	}
	gestures, err := emg.Collect(postproc.Poll.Stage(2), stream...) // two rests end a gesture
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range gestures {
		fmt.Println(d.Label)
	}
	// Output:
	// 2
	// 3
}
