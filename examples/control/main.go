// Command control trains the recogniser of held postures on a synthetic wearer, and
// runs it on another day, with the band turned and a channel dead. To score it on
// recordings, use bench/wear; to run it on a sensor, the semg command.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

func main() {
	wearer := synth.Person{Gestures: 3} // stands in for an armband
	names := emg.Classes{"rest", "fist", "open", "pinch"}
	model := must(recognize.Control{Classes: names}.Train(context.Background(), must(wearer.Postures(3, 3*time.Second))))

	fmt.Println("Next day, with the band turned by 3 and channel 5 dead, a synthetic wearer holds fist, open and pinch:")
	wearer.Day, wearer.Turn = 1, 3
	stream := model.Start()
	for _, trial := range must(wearer.Postures(1, 3*time.Second))[1:] {
		var now postproc.Command
		live := must(synth.Faults{Dead: []int{5}}.Apply(emg.Signal{}, trial.Signal))
		err := stream.Process(live, func(c postproc.Command) error {
			if c.Label.IsGesture() && c.Strength > now.Strength { // every 50 ms; a robot would move here
				now = c
			}
			return nil
		})
		fmt.Printf("%s, at a strength of up to %.1f\n", names.Name(must(now, err).Label), now.Strength)
	}
	fmt.Printf("It found a turn of %v, and %v.\n", stream.Status().Placement.Turn, stream.Faults(nil)[0])
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
