package main

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/recognize"
)

// A subject is one person of a data set.
type subject struct {
	name, path string
	n          int // the place among all the set's people, from 0
}

func (s subject) fold() int { return s.n % folds }

// subjects lists the folders of a set. A set that is absent has none.
func (o options) subjects(set string) ([]subject, error) {
	if o.data == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(filepath.Join(o.data, set))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var all []subject
	for _, e := range entries {
		if e.IsDir() {
			all = append(all, subject{e.Name(), filepath.Join(o.data, set, e.Name()), len(all)})
		}
	}
	return all, nil
}

// each scores the chosen people on all cores, and reports them in order.
func (o options) each(ctx context.Context, r *report, people []subject, score func(context.Context, subject) ([]result, error)) error {
	people = slices.DeleteFunc(people, func(s subject) bool { return !o.people.MatchString(s.name) })
	results := make([][]result, len(people))
	err := parallel.For(ctx, len(people), parallel.Workers(len(people)), nil, func(_, i int) (err error) {
		ctx := ctx
		if o.rules != nil {
			ctx = accept.With(ctx, accept.Tuning{Rule: o.rules[people[i].fold()]})
		}
		if results[i], err = score(ctx, people[i]); err != nil {
			return fmt.Errorf("%s: %w", people[i].name, err)
		}
		return nil
	})
	r.add(slices.Concat(results...)...)
	return err
}

// shuffled returns the trials in an order drawn from the seed and a name.
func (o options) shuffled(name string, trials []emg.Trial) []emg.Trial {
	h := fnv.New64a()
	h.Write([]byte(name))
	trials = slices.Clone(trials)
	rand.New(rand.NewPCG(o.seed, h.Sum64())).Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
	return trials
}

// play scores a fresh stage of a model on trials as one stream.
func (o options) play(ctx context.Context, m recognize.Model, trials []emg.Trial) ([]figure, error) {
	s, err := eval.WearTest{Discrete: o.recogniser.discrete}.Run(ctx, m.Stage(), trials)
	return o.figures(s), err
}

func (o options) figures(s eval.WearScore) []figure {
	held, delay := 100*s.Held(), float64(s.MedianDelay().Milliseconds())
	if o.recogniser.discrete {
		held = math.NaN()
	}
	if s.Hits == 0 {
		delay = math.NaN()
	}
	return []figure{{"held", held}, {"hits", 100 * s.HitRate()}, {"wrong", s.WrongPerGesture()}, {"false", s.FalsePerMinute()}, {"delay", delay}}
}

// alter changes trials as the one stream that they make.
func alter(trials []emg.Trial, f func(dst, src emg.Signal) (emg.Signal, error)) ([]emg.Trial, error) {
	stream, err := f(emg.Signal{}, joined(trials))
	trials, at := slices.Clone(trials), 0
	for i, t := range trials {
		trials[i].Signal = stream.Slice(at, at+t.Len())
		at += t.Len()
	}
	return trials, err
}

func signalsOf(trials []emg.Trial) (signals []emg.Signal) {
	for _, t := range trials {
		signals = append(signals, t.Signal)
	}
	return signals
}

func joined(trials []emg.Trial) emg.Signal {
	stream := trials[0].Signal
	stream.Data = nil
	for _, t := range trials {
		stream.Data = append(stream.Data, t.Data...)
	}
	return stream
}
