package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
)

func init() {
	paths = append(paths, path{"recogniser active window", floors{cpu.AVX512: 10, cpu.AVX2: 6}, activeWindow})
}

// activeWindow times the DTW recogniser on a window that holds a gesture, beside
// the same chain on the textbook loop and the portable filters.
func activeWindow() (ours, plain func() error, err error) {
	ctx, person := context.Background(), new(synth.Person)
	trials, err := person.Trials(5, 2*time.Second)
	if err != nil {
		return nil, nil, err
	}
	windows, err := person.Trials(1, 3500*time.Millisecond)
	if err != nil {
		return nil, nil, err
	}
	model, err := recognize.Chaves{Tuning: recognize.TuneNone}.Train(ctx, trials)
	if err != nil {
		return nil, nil, err
	}
	textbook, err := textbookRecogniser(ctx, trials)
	if err != nil {
		return nil, nil, err
	}

	window, stage := windows[1].Signal, model.Decisions()
	var got emg.Decision
	keep := func(d emg.Decision) error {
		got = d
		return nil
	}
	same := func(d emg.Decision) error {
		if !d.Label.IsGesture() || d.Label != got.Label || d.Span != got.Span || math.Abs(d.Confidence-got.Confidence) > 0.01 {
			return fmt.Errorf("the recogniser decides %+v and the baseline %+v; want one gesture", got, d)
		}
		return nil
	}
	ours = func() error { return emg.Run(stage, window, keep) }
	plain = func() error {
		defer cpu.Use(cpu.Portable)()
		return emg.Run(textbook, emg.Window{Signal: window}, same)
	}
	return ours, plain, ours()
}

func textbookRecogniser(ctx context.Context, trials []emg.Trial) (emg.Stage[emg.Window, emg.Decision], error) {
	var detector segment.Spectral
	envelope := detector.Envelope.ZeroPhase()
	var bursts []emg.Trial
	for _, trial := range trials {
		span, err := detector.Span(trial.Signal)
		if err != nil {
			return nil, err
		}
		if trial.Signal, err = envelope.Apply(emg.Signal{}, trial.Signal); err != nil {
			return nil, err
		}
		if !span.Empty() {
			trial.Signal = trial.Slice(int(span.Start), int(span.End))
		}
		bursts = append(bursts, trial)
	}
	medoids, err := feature.Medoids{}.Train(ctx, bursts)
	if err != nil {
		return nil, err
	}

	var loop baseline.DTW
	templates := medoids.Trials()
	describe := emg.Then(emg.Extract(func(dst []float64, burst emg.Signal) ([]float64, error) {
		for _, template := range templates {
			dst = append(dst, loop.Distance(burst, template.Signal))
		}
		return dst, nil
	}), emg.MapVectors(feature.StandardizeVector))

	var examples classify.Set
	for _, burst := range bursts {
		vectors, err := emg.Collect(describe, emg.Window{Signal: burst.Signal})
		if err != nil {
			return nil, err
		}
		examples.Add(vectors[0].Values, burst.Label)
	}
	network, err := classify.Shallow{}.Train(ctx, examples)
	if err != nil {
		return nil, err
	}
	return emg.Gate(segment.Enclosed(detector), emg.Then3(envelope.Stage(), describe, classify.Stage(network, 0.5)), emg.AtRest), nil
}
