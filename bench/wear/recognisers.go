package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// A recogniser is how to train an entrant, and how to read what it emits.
type recogniser struct {
	name     string
	train    func(ctx context.Context, trials []emg.Trial) (recognize.Model, error)
	discrete bool // it emits once for each movement
	// refit may be nil, and then the old and the new trials are trained on together.
	refit func(ctx context.Context, m recognize.Model, trials []emg.Trial) (recognize.Model, error)
}

var recognisers = []recogniser{
	{
		name: "control",
		train: func(ctx context.Context, trials []emg.Trial) (recognize.Model, error) {
			return recognize.Control{}.Train(ctx, trials)
		},
		refit: func(ctx context.Context, m recognize.Model, trials []emg.Trial) (recognize.Model, error) {
			return m.(*recognize.ControlModel).Refit(ctx, trials)
		},
	},
	{name: "hudgins", train: func(ctx context.Context, trials []emg.Trial) (recognize.Model, error) {
		m, err := recognize.Hudgins{Stride: 50 * time.Millisecond}.Train(ctx, trials)
		return voted{m}, err
	}},
	{
		name: "personal", discrete: true,
		train: func(ctx context.Context, trials []emg.Trial) (recognize.Model, error) {
			return recognize.Personal{}.Train(ctx, trials)
		},
		refit: func(ctx context.Context, m recognize.Model, trials []emg.Trial) (recognize.Model, error) {
			return m.(*recognize.PersonalModel).Add(ctx, trials...)
		},
	},
}

// voted steadies a model with a vote of five.
type voted struct{ recognize.Model }

func (v voted) Stage() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(v.Model.Stage(), postproc.Majority{Size: 5}.Stage())
}

func findRecogniser(name string) (recogniser, error) {
	for _, r := range recognisers {
		if r.name == name {
			return r, nil
		}
	}
	return recogniser{}, fmt.Errorf("no recogniser is called %q; use one of %s", name, recogniserNames())
}

func recogniserNames() string {
	var names []string
	for _, r := range recognisers {
		names = append(names, r.name)
	}
	return strings.Join(names, ", ")
}
