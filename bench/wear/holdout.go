package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/parallel"
)

const (
	folds = 5 // a person's is their place in their set, modulo this
	// What a stream has refused counts against its later bursts, so a rule is fitted
	// again to the streams that it gives.
	fitRounds = 4
)

// fitFolds fits Personal's acceptance rule once without each fold, and returns those
// rules. It prints them, and then the one that is fitted to everyone.
func fitFolds(lessons []lesson, fit func([]lesson) (accept.Rule, error), progress io.Writer) (_ []accept.Rule, err error) {
	rules := make([]accept.Rule, folds+1)
	for fold := range rules {
		others := slices.DeleteFunc(slices.Clone(lessons), func(l lesson) bool { return l.fold == fold })
		if rules[fold], err = fit(others); err != nil {
			return nil, err
		}
		who := fmt.Sprint("without fold ", fold)
		if fold == folds {
			who = "on everyone"
		}
		if _, err := fmt.Fprintf(progress, "%s: %.2f\n", who, rules[fold]); err != nil {
			return nil, err
		}
	}
	return rules[:folds], nil
}

func (o options) holdOut(ctx context.Context, progress io.Writer) ([]accept.Rule, error) {
	lessons, err := o.lessons(ctx)
	if err != nil {
		return nil, err
	}
	return fitFolds(lessons, func(others []lesson) (accept.Rule, error) { return fitRule(ctx, others) }, progress)
}

func fitRule(ctx context.Context, lessons []lesson) (accept.Rule, error) {
	even := accept.Test{Weights: accept.Costs{1, 1, 1, 1, 1, 1, 1, 1}}
	rule := accept.Rule{Plain: even, Background: even, MostNovelty: 1, MostBackground: 1}
	for round := range fitRounds {
		examples := make([]accept.Examples, len(lessons))
		err := parallel.For(ctx, len(lessons), parallel.Workers(len(lessons)), nil, func(_, i int) (err error) {
			examples[i], err = lessons[i].examples(ctx, rule)
			return err
		})
		if err != nil {
			return rule, err
		}
		var plain, background accept.Examples
		for i, l := range lessons {
			if len(labelled(l.training, emg.Unknown)) > 0 {
				background.Merge(examples[i])
			} else {
				plain.Merge(examples[i])
			}
		}
		fitted, err := accept.Fit(plain, background)
		if err != nil {
			return rule, fmt.Errorf("fitting the acceptance rule, which needs myo-disco: %w", err)
		}
		if round > 0 {
			fitted = fitted.Midway(rule) // or the thresholds swing to and fro
		}
		rule = fitted
	}
	return rule, nil
}
