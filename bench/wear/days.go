package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
)

// wearer is one person of myo-days, and the results so far.
type wearer struct {
	options
	subject
	days    []sitting
	results []result
}

// The steps of daysSuite, each with the protocols that it runs.
var daysSteps = []struct {
	protocols []string
	run       func(*wearer, context.Context) error
}{
	{[]string{"same"}, (*wearer).same},
	{[]string{"later", "turned", "refit"}, (*wearer).later},
	{[]string{"taught"}, (*wearer).taught},
	{faultNames, (*wearer).faults},
	{afterNames, (*wearer).after},
	{midwayNames(), (*wearer).midway},
	{[]string{"untaught"}, (*wearer).untaught},
}

// daysSuite runs the protocols of held postures on myo-days.
func daysSuite(ctx context.Context, o options, r *report) error {
	people, err := o.subjects("myo-days")
	if o.data == "" {
		people = []subject{{name: "synthetic 1"}, {name: "synthetic 2", n: 1}}
	}
	if err != nil {
		return err
	}
	return o.each(ctx, r, people, func(ctx context.Context, s subject) (_ []result, err error) {
		w := &wearer{options: o, subject: s}
		for _, step := range daysSteps {
			if !o.wants(step.protocols...) {
				continue
			}
			if w.days == nil {
				if w.days, err = s.sittings(); err != nil {
					return nil, err
				}
			}
			if err := step.run(w, ctx); err != nil {
				return nil, err
			}
		}
		return w.results, nil
	})
}

// order returns trials of a sitting in the order in which they are played.
func (w *wearer) order(day, first, last int) []emg.Trial {
	return w.shuffled(fmt.Sprint(w.name, day), w.days[day].trials(first, last))
}

// score plays trials, after a change that may be nil, if the protocol is asked for.
func (w *wearer) score(ctx context.Context, protocol string, m recognize.Model, trials []emg.Trial, change func(dst, src emg.Signal) (emg.Signal, error)) (err error) {
	if !w.wants(protocol) {
		return nil
	}
	if change != nil {
		if trials, err = alter(trials, change); err != nil {
			return err
		}
	}
	figures, err := w.play(ctx, m, trials)
	w.results = append(w.results, result{protocol, w.name, figures})
	return err
}

func (w *wearer) same(ctx context.Context) error {
	for day, s := range w.days {
		m, err := w.recogniser.train(ctx, s.trials(1, 3))
		if err != nil {
			return err
		}
		if err := w.score(ctx, "same", m, w.order(day, 4, 5), nil); err != nil {
			return err
		}
	}
	return nil
}

func (w *wearer) later(ctx context.Context) error {
	first := w.days[0].trials(1, 5)
	m, err := w.recogniser.train(ctx, first)
	if err != nil {
		return err
	}
	for day := 1; day < len(w.days); day++ {
		if err := w.score(ctx, "later", m, w.order(day, 1, 5), nil); err != nil {
			return err
		}
		if err := w.score(ctx, "turned", m, w.order(day, 1, 5), filter.Placement{Turn: float64(1 + w.n%7)}.Apply); err != nil {
			return err
		}
		if !w.wants("refit") {
			continue
		}
		var refitted recognize.Model
		if fresh := w.days[day].trials(1, 1); w.recogniser.refit != nil {
			refitted, err = w.recogniser.refit(ctx, m, fresh)
		} else {
			refitted, err = w.recogniser.train(ctx, slices.Concat(first, fresh))
		}
		if err != nil {
			return err
		}
		if err := w.score(ctx, "refit", refitted, w.order(day, 2, 5), nil); err != nil {
			return err
		}
	}
	return nil
}

var faultNames = []string{"clean", "dead", "clipped", "loud", "quiet", "noisy", "hum"}

// faultList returns what each of faultNames does.
func (w *wearer) faultList() []synth.Faults {
	rest := w.days[0][emg.Rest][0]
	rms, channel := floats.Norm(rest.Data, 2)/math.Sqrt(float64(len(rest.Data))), []int{w.n % rest.Channels}
	return []synth.Faults{{}, {Dead: channel}, {Clipped: channel, Seed: w.seed}, {Gain: 2}, {Gain: 0.5}, {Noise: math.Sqrt(3) * rms, Seed: w.seed}, {Hum: 3 * rms}}
}

func (w *wearer) faults(ctx context.Context) error {
	m, err := w.recogniser.train(ctx, w.days[0].trials(1, 3))
	if err != nil {
		return err
	}
	for i, fault := range w.faultList() {
		if err := w.score(ctx, faultNames[i], m, w.order(0, 4, 5), fault.Apply); err != nil {
			return err
		}
	}
	return nil
}
