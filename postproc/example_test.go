package postproc_test

import (
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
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

func ExampleLatch() {
	var stream []emg.Decision
	for _, label := range []emg.Label{0, 1, 0, 2, 2, 2, 1, 0, 2, 0, 0} {
		stream = append(stream, emg.Decision{Label: label, Confidence: 1})
	}
	held, err := emg.Collect(postproc.Latch{On: 2, Off: 2}.Stage(), stream...)
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range held {
		fmt.Print(d.Label, " ")
	}
	// Output: rest rest rest rest 2 2 2 2 2 2 rest
}

func ExampleSmoothing() {
	// In a pipeline the scores come from classify.ScoreStage(model), and the labels
	// from model.Labels().
	scores := []emg.Vector{{Values: []float64{0.1, 0.9}}, {Values: []float64{0.6, 0.4}}, {Values: []float64{0.2, 0.8}}}
	stage := emg.Then(postproc.Smoothing{Size: 3}.Stage(), classify.DecideStage([]emg.Label{emg.Rest, 1}, 0))
	decisions, err := emg.Collect(stage, scores...)
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range decisions {
		fmt.Printf("%v %.2f\n", d.Label, d.Confidence)
	}
	// Output:
	// 1 0.90
	// 1 0.65
	// 1 0.70
}

func ExampleConfirmation() {
	var stream []emg.Decision
	for i, label := range []emg.Label{0, 1, 0, 2, 2, 1, 2, 2, 2, 2, 2, 2, 2, 0} {
		stream = append(stream, emg.Decision{Label: label, Confidence: 1, Span: emg.Span{End: 100}.Shift(100 * int64(i))})
	}
	once := emg.Then(postproc.Confirmation{K: 4, N: 5}.Stage(), postproc.Refractory{Samples: 500, Extend: true}.Stage())
	commands, err := emg.Collect(once, stream...)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range commands {
		fmt.Println("gesture", c.Label, "at sample", c.Span.End)
	}
	// Output: gesture 2 at sample 800
}

func ExampleProportional_Strength() {
	window := emg.Signal{Data: []float64{30, -20, 25, -45}, Channels: 2, Rate: 200}
	strength, err := postproc.Proportional{Rest: 10, Full: 90}.Strength(1, window)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strength)
	// Output: 0.25
}
