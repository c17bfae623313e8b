package main

import (
	"context"
	"math"
	"path/filepath"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
)

// shiftSuite trains on myo-shift before the band was turned, and plays what came after.
func shiftSuite(ctx context.Context, o options, r *report) error {
	people, err := o.subjects("myo-shift")
	if err != nil || !o.wants("myo-shift") {
		return err
	}
	return o.each(ctx, r, people, func(ctx context.Context, s subject) ([]result, error) {
		var parts [2][]emg.Trial
		for i, name := range []string{"before.zip", "after.zip"} {
			// Class 2 is rest.
			opt := dataset.TrialOptions{Classes: emg.Classes{"2", "0", "1", "3", "4"}, File: dataset.Options{Rate: 200}}
			set, err := dataset.ReadTrials(filepath.Join(s.path, name), "R_{repetition}_C_{class}.csv", opt)
			if err != nil {
				return nil, err
			}
			parts[i] = set.Trials
		}
		return o.backToBack(ctx, "myo-shift", s.name, parts[0], o.shuffled(s.name, parts[1]))
	})
}

// otherBandsSuite scores sets of other rates, rings and classes within one sitting.
func otherBandsSuite(ctx context.Context, o options, r *report) error {
	people, err := o.subjects("3dc")
	if err == nil && o.wants("3dc") {
		err = o.each(ctx, r, people, func(ctx context.Context, s subject) ([]result, error) {
			p, err := threedc.ReadDir(s.path, threedc.Options{})
			if err != nil {
				return nil, err
			}
			return o.backToBack(ctx, "3dc", s.name, p[0].Training, o.shuffled(s.name, p[0].Testing))
		})
	}
	if err != nil || o.data == "" || !o.wants("ninapro-db5") {
		return err
	}
	if found, _ := filepath.Glob(filepath.Join(o.data, "ninapro-db5")); found == nil {
		return nil
	}
	sources, err := ninapro.Find(filepath.Join(o.data, "ninapro-db5"))
	if err != nil {
		return err
	}
	people = nil
	for i, source := range sources {
		people = append(people, subject{name: source.Name, n: i})
	}
	return o.each(ctx, r, people, func(ctx context.Context, s subject) ([]result, error) {
		p, err := sources[s.n].Read(ninapro.Options{})
		if err != nil {
			return nil, err
		}
		var training, testing []emg.Trial
		for _, t := range p.Trials() {
			if t.Repetition == 2 || t.Repetition == 5 {
				testing = append(testing, t.Trial)
			} else {
				training = append(training, t.Trial, emg.Trial{Signal: t.Slice(0, int(t.Active.Start))})
			}
		}
		return o.backToBack(ctx, "ninapro-db5", s.name, training, o.shuffled(s.name, testing))
	})
}

// backToBack scores the share of blocks whose state is right, from 500 ms after
// each change of cue.
func (o options) backToBack(ctx context.Context, protocol, person string, training, testing []emg.Trial) ([]result, error) {
	m, err := o.recogniser.train(ctx, training)
	if err != nil {
		return nil, err
	}
	s, err := eval.WearTest{Settle: 500 * time.Millisecond, Discrete: o.recogniser.discrete}.Run(ctx, m.Stage(), testing)
	var right, blocks float64
	for cue, n := range s.Blocks {
		right, blocks = right+float64(s.Right[cue]), blocks+float64(n)
	}
	if o.recogniser.discrete {
		right = math.NaN()
	}
	return []result{{protocol, person, append([]figure{{"right", 100 * right / blocks}}, o.figures(s)[:3]...)}}, err
}
