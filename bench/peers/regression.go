package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/regress"
)

var (
	gloves = flag.String("gloves", "", "`path` of Ninapro DB5 files for the regressors' contests; synthetic data if empty")
	scores = flag.Bool("r2", false, "print each regressor's R² on -gloves beside scikit-learn's, and time nothing")
)

func init() {
	contests = append(contests,
		regressionContest("fit 10 regression trees, bagged", "forest", regress.TrainerOf(regress.Forest{Trees: 10}.Train)),
		regressionContest("fit 10 regression trees, extra", "extra_trees", regress.TrainerOf(regress.ExtraTrees{Trees: 10}.Train)),
	)
}

func regressionContest(name, function string, train regress.Trainer) contest {
	return contest{
		name: name, peer: "scikit-learn", script: "regression", function: function,
		prepare: func(in inputs) (func() error, error) {
			set, err := firstGloveSet()
			if err != nil {
				return nil, err
			}
			fit := func() error {
				_, err := train(context.Background(), set)
				return err
			}
			return fit, in.saveTargets("training", set)
		},
	}
}

// firstGloveSet returns the first person's training examples, or without -gloves, smooth
// functions of noise of about that shape.
func firstGloveSet() (set regress.Set, err error) {
	if *gloves == "" {
		const count, features, outputs = 8000, 96, 22
		for x := range slices.Chunk(baseline.Noise(1, count, features, 1).Data, features) {
			y := make([]float64, outputs)
			for k := range y {
				y[k] = x[k%4] + math.Sin(x[4+k%8])
			}
			set.Add(x, y)
		}
		return set, nil
	}
	sources, err := ninapro.Find(*gloves)
	if err != nil {
		return set, err
	}
	set, _, err = gloveSets(sources[0])
	return set, err
}

// gloveSets returns the examples of a person's first exercise: every 50 ms, the log MAV
// of 200 ms, then and at five lags of 200 ms. Repetitions 2 and 5 are for testing.
func gloveSets(source ninapro.Source) (training, testing regress.Set, _ error) {
	person, err := source.Read(ninapro.Options{Glove: true})
	if err != nil {
		return training, testing, err
	}
	r := person.Recordings[0]
	if len(r.Glove.Data) == 0 {
		return training, testing, fmt.Errorf("%s has no glove", person.Name)
	}
	logs := emg.MapVectors(func(dst, mav []float64) ([]float64, error) {
		dst = dst[:0]
		for _, v := range mav {
			dst = append(dst, math.Log(v+0.1))
		}
		return dst, nil
	})
	windows := emg.Sliding{Size: emg.Samples(200*time.Millisecond, r.Rate), Stride: emg.Samples(50*time.Millisecond, r.Rate)}
	var set regress.Set
	var repetitions []int
	err = emg.Run(emg.Then4(windows.Stage(), feature.Set{feature.MAV}.Stage(), logs, feature.Stack{Earlier: 5, Step: 4}.Stage()), r.Signal, func(v emg.Vector) error {
		set.Add(v.Values, r.Glove.Sample(int(v.Span.End-1)))
		repetitions = append(repetitions, r.Repetitions[v.Span.End-1])
		return nil
	})
	if err != nil {
		return training, testing, err
	}
	fold, err := eval.HoldoutGroups(repetitions, 2, 5)
	return set.Subset(fold.Train), set.Subset(fold.Test), err
}

// saveTargets writes NAME_vectors.npy and NAME_targets.npy.
func (in inputs) saveTargets(name string, set regress.Set) error {
	return errors.Join(in.save(name+"_vectors", slices.Concat(set.Vectors...), len(set.Vectors[0])),
		in.save(name+"_targets", slices.Concat(set.Targets...), len(set.Targets[0])))
}

// regressors are named as the models of regression.py are.
var regressors = []struct {
	name  string
	train regress.Trainer
}{
	{"ridge", regress.TrainerOf(regress.Ridge{}.Train)},
	{"knn", regress.TrainerOf(regress.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Regressor: regress.TrainerOf(regress.KNN{}.Train)}.Train)},
	{"forest", regress.TrainerOf(regress.Forest{Trees: 20}.Train)},
	{"extra_trees", regress.TrainerOf(regress.ExtraTrees{Trees: 20}.Train)},
	{"boosting", regress.TrainerOf(regress.Boosting{}.Train)},
	{"network", regress.TrainerOf(regress.Network{}.Train)},
}

// compareScores prints the mean R² over the people of -gloves.
func compareScores(match func(name string) bool, python string) error {
	sources, err := ninapro.Find(*gloves)
	if err != nil {
		return fmt.Errorf("-gloves: %w", err)
	}
	fmt.Printf("%-12s %6s %12s\n", "regressor", "ours", "scikit-learn")
	for _, r := range regressors {
		if !match(r.name) {
			continue
		}
		var ours, theirs float64
		for _, source := range sources {
			a, b, err := scoreBoth(source, r.name, r.train, python)
			if err != nil {
				return fmt.Errorf("%s on %s: %w", r.name, source.Name, err)
			}
			ours, theirs = ours+a/float64(len(sources)), theirs+b/float64(len(sources))
		}
		fmt.Printf("%-12s %6.3f %12.3f\n", r.name, ours, theirs)
	}
	return nil
}

func scoreBoth(source ninapro.Source, name string, train regress.Trainer, python string) (ours, theirs float64, _ error) {
	training, testing, err := gloveSets(source)
	if err != nil {
		return 0, 0, err
	}
	model, err := train(context.Background(), training)
	if err != nil {
		return 0, 0, err
	}
	s, err := regress.Evaluate(context.Background(), model, testing)
	if err != nil {
		return 0, 0, err
	}
	dir, err := os.MkdirTemp("", "peers")
	if err != nil {
		return 0, 0, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a leftover temporary folder spoils no result
	in := inputs{dir: dir}
	if err := errors.Join(in.saveTargets("training", training), in.saveTargets("testing", testing)); err != nil {
		return 0, 0, err
	}
	theirs, err = runScript(python, dir, "regression.py", name, dir)
	return s.R2, theirs, err
}
