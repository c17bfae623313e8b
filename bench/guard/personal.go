package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/recognize"
)

func init() {
	paths = append(paths,
		path{"personal stream with background", floors{cpu.AVX512: 3.3, cpu.AVX2: 2.8}, personalOnPortable},
		path{"personal stream, 500 times real time", floors{cpu.AVX512: 1, cpu.AVX2: 1}, personalOnTheClock})
}

// personalStream returns what plays some gestures, in blocks of 50 ms, to a model that
// has ten minutes of background, and how long they last.
func personalStream() (play func() error, length time.Duration, err error) {
	person := &synth.Person{}
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		return nil, 0, err
	}
	background, _, err := (&synth.Person{Seed: 1}).Stream(1, 2, 3, 4, 5)
	if err != nil {
		return nil, 0, err
	}
	const minutes = 10
	background.Data = slices.Repeat(background.Data, int(minutes*time.Minute/background.Duration())+1)
	background = background.Slice(0, emg.Samples(minutes*time.Minute, background.Rate))
	model, err := recognize.Personal{}.Train(context.Background(), append(trials, emg.Trial{Signal: background, Label: emg.Unknown}))
	if err != nil {
		return nil, 0, err
	}
	live, _, err := person.Stream(1, 2, 3)
	stage := model.Stage()
	return func() error {
		failure := errors.New("the personal recogniser gave no command")
		for d, err := range emg.Stream(stage, live.Blocks(10)) {
			if err != nil {
				return err
			}
			if d.Label.IsGesture() {
				failure = nil
			}
		}
		return failure
	}, live.Duration(), err
}

// personalOnPortable has the same stream without the vector kernels for its baseline.
func personalOnPortable() (ours, plain func() error, err error) {
	ours, _, err = personalStream()
	return ours, func() error {
		defer cpu.Use(cpu.Portable)()
		return ours()
	}, err
}

// personalOnTheClock has a 500th of the stream's own time for its baseline.
func personalOnTheClock() (ours, plain func() error, err error) {
	ours, length, err := personalStream()
	return ours, func() error {
		time.Sleep(length / 500)
		return nil
	}, err
}
