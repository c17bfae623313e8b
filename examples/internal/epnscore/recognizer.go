package epnscore

import (
	"context"
	"fmt"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/postproc"
)

// Post makes a stage that turns each decision into a steadier one.
type Post func() emg.Stage[emg.Decision, emg.Decision]

// Posts are the choices of a -post flag.
var Posts = []cli.Option[Post]{
	{Name: "latch", Value: postproc.Latch{}.Stage},
	{Name: "none"},
	{Name: "paper", Value: postproc.ModeFilter{}.Stage},
	{Name: "trial", Value: postproc.NonCausalModeFilter{}.Stage},
}

// Recognizer is what is scored.
type Recognizer struct {
	// Stage makes the stage that decides on each window, as a model's method does.
	Stage func() emg.Stage[emg.Signal, emg.Decision]
	Post  Post // may be nil
}

// Respond runs each trial as a stream of its own, on all cores. The class of a
// trial is drawn from the decisions before Post. A trial that is too short to
// give any is rest.
func (r Recognizer) Respond(ctx context.Context, trials []emg.Trial) ([]epn.Response, error) {
	responses := make([]epn.Response, len(trials))
	stages := make([]emg.Stage[emg.Signal, emg.Decision], parallel.Workers(len(trials)))
	err := parallel.For(ctx, len(trials), len(stages), nil, func(worker, i int) (err error) {
		if stages[worker] == nil {
			stages[worker] = r.Stage()
		}
		if responses[i], err = r.respond(stages[worker], trials[i].Signal); err != nil {
			return fmt.Errorf("trial %d: %w", i+1, err)
		}
		return nil
	})
	return responses, err
}

func (r Recognizer) respond(stage emg.Stage[emg.Signal, emg.Decision], trial emg.Signal) (epn.Response, error) {
	var response epn.Response
	before := time.Now()
	err := emg.Run(stage, trial, func(d emg.Decision) error {
		now := time.Now()
		response.Decisions, response.Elapsed = append(response.Decisions, d), append(response.Elapsed, now.Sub(before))
		before = now
		return nil
	})
	if err != nil || len(response.Decisions) == 0 {
		return response, err
	}
	class, err := postproc.TrialClass{}.Decide(response.Decisions)
	if response.Class = class.Label; err == nil && r.Post != nil {
		response.Decisions, err = emg.Collect(r.Post(), response.Decisions...)
	}
	return response, err
}
