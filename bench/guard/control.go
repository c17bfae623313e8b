package main

import (
	"context"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/recognize"
)

func init() {
	realTime, square := floors{cpu.AVX512: 1, cpu.AVX2: 1}, floors{cpu.AVX512: 1, cpu.AVX2: 1}
	paths = append(paths, path{"control beside 2000 times real time", realTime, controlBesideTheClock},
		path{"control of 64 channels beside 64 of 8", square, controlOfManyChannels})
}

// controlStream returns the playing of a later day's eight classes with the band
// turned, in blocks of 50 ms from a fresh start, and how long they last.
func controlStream(channels int) (play func() error, length time.Duration, err error) {
	person := synth.Person{Channels: channels, Gestures: 7}
	trials, err := person.Postures(2, 3*time.Second)
	if err != nil {
		return nil, 0, err
	}
	model, err := recognize.Control{}.Train(context.Background(), trials)
	if err != nil {
		return nil, 0, err
	}
	person.Day, person.Turn = 1, float64(channels)/3
	if trials, err = person.Postures(1, 3*time.Second); err != nil {
		return nil, 0, err
	}
	stage, drop := model.Stage(), func(emg.Decision) error { return nil }
	return func() error {
		for _, t := range trials {
			for block := range t.Blocks(10) {
				if err := stage.Process(block, drop); err != nil {
					return err
				}
			}
		}
		return stage.Flush(drop)
	}, time.Duration(len(trials)) * trials[0].Duration(), nil
}

// controlBesideTheClock has the target itself as its baseline.
func controlBesideTheClock() (ours, plain func() error, err error) {
	ours, length, err := controlStream(8)
	return ours, func() error {
		for start := time.Now(); time.Since(start) < length/2000; { //nolint:revive // a sleep would overshoot
		}
		return nil
	}, err
}

// controlOfManyChannels is at 1 if the cost grows with the square of the channels.
func controlOfManyChannels() (ours, plain func() error, err error) {
	few, _, err := controlStream(8)
	if err != nil {
		return nil, nil, err
	}
	ours, _, err = controlStream(64)
	return ours, func() (err error) {
		for i := 0; i < 64 && err == nil; i++ {
			err = few()
		}
		return err
	}, err
}
