package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// block is what a stage is fed at a time.
const block = 50 * time.Millisecond

// midwayNames are those of the faults that last for the middle third of the stream.
func midwayNames() (names []string) {
	for _, name := range faultNames[1:] {
		names = append(names, name+"-midway")
	}
	return names
}

func (w *wearer) midway(ctx context.Context) error {
	m, err := w.recogniser.train(ctx, w.days[0].trials(1, 3))
	if err != nil {
		return err
	}
	trials, length := w.order(0, 4, 5), int64(0)
	for _, t := range trials {
		length += int64(t.Len())
	}
	clean, err := states(m, trials)
	if err != nil {
		return err
	}
	for i, name := range midwayNames() {
		fault := w.faultList()[i+1]
		if fault.Span = (emg.Span{Start: length / 3, End: 2 * length / 3}); !w.wants(name) {
			continue
		}
		spoilt, err := alter(trials, fault.Apply)
		if err != nil {
			return err
		}
		figures, err := w.play(ctx, m, spoilt)
		if err != nil {
			return err
		}
		if !w.recogniser.discrete {
			got, err := states(m, spoilt)
			if err != nil {
				return err
			}
			third := len(got) / 3
			figures = append(figures, figure{"recover_start", recovery(got[third:], clean[third:])}, figure{"recover_end", recovery(got[2*third:], clean[2*third:])})
		}
		w.results = append(w.results, result{name, w.name, figures})
	}
	return nil
}

// states returns the state after each block of the trials.
func states(m recognize.Model, trials []emg.Trial) (all []emg.Label, err error) {
	stage, state, stream := m.Stage(), emg.Rest, joined(trials)
	for b := range stream.Blocks(emg.Samples(block, stream.Rate)) {
		err := stage.Process(b, func(d emg.Decision) error {
			state = max(d.Label, emg.Rest)
			return nil
		})
		if all = append(all, state); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// recovery returns the seconds until the states begin to be the clean ones for 10 s,
// which is a whole trial. Differences of 250 ms or less are let pass.
func recovery(got, clean []emg.Label) float64 {
	const agree, slip = int(10 * time.Second / block), 5
	since, differing := 0, 0
	for i := 0; i < len(got) && i-since < agree; i++ {
		if differing++; got[i] == clean[i] {
			differing = 0
		} else if differing > slip {
			since = i + 1
		}
	}
	return float64(since) * block.Seconds()
}

// The protocols that play an hour of something else before the clean stream, or
// before the later sittings.
var afterNames = []string{"after-rest", "after-posture", "after-hold", "after-everyday", "later-after-everyday"}

func (w *wearer) after(ctx context.Context) error {
	m, err := w.recogniser.train(ctx, w.days[0].trials(1, 3))
	if err != nil {
		return err
	}
	posture := w.days[0][1+w.n%(len(w.days[0])-1)][:3]
	hold := slices.Clone(posture)
	for i, t := range hold {
		hold[i].Signal = t.Slice(int(t.Active.Start)+emg.Samples(time.Second, t.Rate), int(t.Active.End))
	}
	everyday, err := w.everyday()
	if err != nil {
		return err
	}
	for i, before := range [][]emg.Trial{w.days[0][emg.Rest][:3], posture, hold, everyday} {
		if err := w.scoreAfter(ctx, afterNames[i], m, before, w.order(0, 4, 5)); err != nil {
			return err
		}
	}
	if !w.wants(afterNames[4]) || len(everyday) == 0 {
		return nil
	}
	if m, err = w.recogniser.train(ctx, w.days[0].trials(1, 5)); err != nil {
		return err
	}
	for day := 1; day < len(w.days) && err == nil; day++ {
		err = w.scoreAfter(ctx, afterNames[4], m, everyday, w.order(day, 1, 5))
	}
	return err
}

// everyday returns the everyday recordings of one person of myo-disco, if it is there.
func (w *wearer) everyday() (trials []emg.Trial, err error) {
	people, err := w.subjects("myo-disco")
	if err != nil || len(people) == 0 || !w.wants(afterNames[3:]...) {
		return nil, err
	}
	set, err := dataset.ReadTrials(filepath.Join(people[w.n%len(people)].path, "everyday"), "{class}.csv", dataset.TrialOptions{File: dataset.Options{Rate: 200}})
	if err != nil {
		return nil, err
	}
	trials = w.shuffled(w.name, set.Trials)
	for _, t := range trials {
		for i := range t.Data {
			t.Data[i] /= 128 // counts, to the units of myo-days
		}
	}
	return trials, nil
}

func (w *wearer) scoreAfter(ctx context.Context, protocol string, m recognize.Model, before, trials []emg.Trial) error {
	if !w.wants(protocol) || len(before) == 0 {
		return nil
	}
	stage, stream := m.Stage(), joined(before)
	for range int(math.Ceil(float64(time.Hour) / float64(stream.Duration()))) {
		if err := stage.Process(stream, func(emg.Decision) error { return ctx.Err() }); err != nil {
			return err
		}
	}
	s, err := eval.WearTest{Discrete: w.recogniser.discrete}.Run(ctx, stage, trials)
	w.results = append(w.results, result{protocol, w.name, w.figures(s)})
	return err
}

// untaught leaves each posture out of training in turn, and gives the share of its
// held blocks in which no posture is decided.
func (w *wearer) untaught(ctx context.Context) error {
	var figures []figure
	for left := emg.Label(1); int(left) < len(w.days[0]) && !w.recogniser.discrete; left++ {
		m, err := w.recogniser.train(ctx, slices.DeleteFunc(w.days[0].trials(1, 3), func(t emg.Trial) bool { return t.Label == left }))
		if err != nil {
			return err
		}
		rejected := emg.Map(func(d emg.Decision) (emg.Decision, error) {
			if !d.Label.IsGesture() {
				d.Label = left
			}
			return d, nil
		})
		s, err := eval.WearTest{}.Run(ctx, emg.Then(m.Stage(), rejected), w.order(0, 4, 5))
		if err != nil {
			return err
		}
		figures = append(figures, figure{fmt.Sprint("posture_", int(left)), 100 * float64(s.Right[left]) / float64(s.Blocks[left])})
	}
	if figures != nil {
		w.results = append(w.results, result{"untaught", w.name, figures})
	}
	return nil
}

// taught is the protocol "refit", with the first trials taught to the running stream.
func (w *wearer) taught(ctx context.Context) error {
	trained, err := w.recogniser.train(ctx, w.days[0].trials(1, 5))
	m, teachable := trained.(*recognize.ControlModel)
	for day := 1; day < len(w.days) && teachable && err == nil; day++ {
		stream := m.Start()
		for _, t := range w.order(day, 1, 1) {
			edges := []int{0, int(t.Active.Start), int(t.Active.End), t.Len()}
			for i, meant := range []emg.Label{emg.Rest, t.Label, emg.Rest} {
				if err := teach(stream, meant, t.Slice(edges[i], edges[i+1])); err != nil {
					return err
				}
			}
		}
		// What was taught is played through a restart.
		if err = stream.Teach(emg.Unknown); err == nil {
			err = w.score(ctx, "taught", stream.Model(), w.order(day, 2, 5), nil)
		}
	}
	return err
}

func teach(stream *recognize.ControlStream, meant emg.Label, signal emg.Signal) error {
	if err := stream.Teach(meant); err != nil {
		return err
	}
	return stream.Process(signal, func(postproc.Command) error { return nil })
}
