package main

import (
	"context"
	"flag"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func testCommand() cli.Command {
	return cli.Command{
		Name: "test", Operands: "DIR", Plots: true, Action: new(testAction),
		Summary: "Score a recogniser on repetitions that are held out of its training.",
		Help: trialsHelp + `

It trains up to five times, each without some repetitions. It prints the confusion matrix
of those, their scores when they are played as one stream, and advice. With -model it
scores that model on all of DIR instead, so give it trials that the model has not seen.

Examples:
  semg test trials
  semg test -recogniser control -json trials
  semg test -model me.semg next-day`,
	}
}

type testAction struct {
	trialFlags
	model string
}

func (a *testAction) Flags(flags *flag.FlagSet) {
	a.trialFlags.Flags(flags)
	flags.StringVar(&a.model, "model", "", "`file` of a saved model to score, in place of training")
}

func (a *testAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	set, err := a.load(env.Args[0])
	if err != nil {
		return nil, input.Explain(err)
	}
	report, err := a.test(ctx, env, set)
	if err != nil {
		return nil, err
	}
	return report, env.PlotConfusion(report.Counts, report.Names)
}

func (a *testAction) test(ctx context.Context, env cli.Env, set study.Set) (*study.Report, error) {
	if a.model == "" {
		return study.HeldOut(ctx, a.recogniser.Value, set, env.Progress("Testing"))
	}
	model, err := store.LoadFile[recognize.Model](a.model)
	if err != nil {
		return nil, err
	}
	return study.Test(ctx, model, set)
}
