package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/examples/internal/cohort"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
)

// split returns the stretches to train on, which have nothing of the test repetitions,
// and the streams to test on, whose targets are missing outside those.
func (e *example) split(env cli.Env, person ninapro.Person) (training, testing []recognize.MotionRecording, err error) {
	for _, r := range person.Recordings {
		if e.Synthetic {
			if r.Glove, err = syntheticGlove(r); err != nil {
				return nil, nil, err
			}
		}
		for _, warning := range r.Warnings {
			env.Notef("%s, exercise %v: %s.", person.Name, r.Exercise, warning)
		}
		if len(r.Glove.Data) == 0 {
			continue
		}
		fold, err := cohort.ByRepetition(r.Repetitions)
		if err != nil {
			return nil, nil, err
		}
		training = append(training, stretches(r, fold.Train)...)
		test := recognize.MotionRecording{Signal: r.Signal, Targets: r.Glove.Clone()}
		for _, i := range fold.Train {
			test.Targets.Sample(i)[0] = math.NaN()
		}
		if e.Shuffled {
			test = shuffled(stretches(r, fold.Test))
		}
		testing = append(testing, test)
	}
	if len(training) == 0 {
		return nil, nil, fmt.Errorf("%w: no recording has a glove", dataset.ErrMissing)
	}
	return training, testing, nil
}

// stretches returns the runs of consecutive samples among some.
func stretches(r ninapro.Recording, samples []int) (runs []recognize.MotionRecording) {
	start := samples[0]
	for i, at := range samples {
		if i+1 == len(samples) || samples[i+1] != at+1 {
			runs = append(runs, recognize.MotionRecording{Signal: r.Slice(start, at+1), Targets: r.Glove.Slice(start, at+1)})
			start = samples[min(i+1, len(samples)-1)]
		}
	}
	return runs
}

// shuffled joins recordings in a fixed random order.
func shuffled(parts []recognize.MotionRecording) recognize.MotionRecording {
	joined := parts[0]
	joined.Signal.Data, joined.Targets.Data = nil, nil
	for _, i := range rand.New(rand.NewPCG(1, 0)).Perm(len(parts)) {
		joined.Signal.Data = append(joined.Signal.Data, parts[i].Signal.Data...)
		joined.Targets.Data = append(joined.Targets.Data, parts[i].Targets.Data...)
	}
	return joined
}

// syntheticGlove has a finger for each movement, which bends by 90° while that lasts.
func syntheticGlove(r ninapro.Recording) (emg.Signal, error) {
	fingers := int(slices.Max(r.Labels))
	glove := emg.Signal{Data: make([]float64, r.Len()*fingers), Channels: fingers, Rate: r.Rate}
	for i, label := range r.Labels {
		if label.IsGesture() {
			glove.Sample(i)[label-1] = 90
		}
	}
	return filter.MovingAverage{Window: 400 * time.Millisecond}.Apply(emg.Signal{}, glove)
}
