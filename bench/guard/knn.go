package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	paths = append(paths,
		knnPath("tree manhattan", 50_000, 10, classify.Manhattan, floors{cpu.AVX512: 7, cpu.AVX2: 5.5}),
		knnPath("tree euclidean", 50_000, 3, classify.Euclidean, floors{cpu.AVX512: 200, cpu.AVX2: 200}),
		knnPath("scan euclidean", 1000, 64, classify.Euclidean, floors{cpu.AVX512: 6.5, cpu.AVX2: 4}),
	)
}

func knnPath(name string, n, columns int, metric classify.Metric, least floors) path {
	const classes, queries = 13, 32
	return path{fmt.Sprintf("knn %s %dx%d", name, n, columns), least, func() (ours, plain func() error, err error) {
		values := baseline.Noise(1, n, columns, 1).Data
		var set classify.Set
		for x := range slices.Chunk(values, columns) {
			set.Add(x, emg.Label(set.Len()%classes))
		}
		model, err := classify.KNN{Neighbors: 1, Metric: metric}.Train(context.Background(), set)
		if err != nil {
			return nil, nil, err
		}
		asked := baseline.Noise(2, queries, columns, 1)
		var scores [queries][classes]float64
		ours = func() error {
			for i := range scores {
				if _, err := model.Scores(scores[i][:], asked.Sample(i)); err != nil {
					return err
				}
			}
			return nil
		}
		plain = func() error {
			for i := range scores {
				if want := set.Labels[baseline.Nearest(values, asked.Sample(i), metric == classify.Manhattan)]; scores[i][want] != 1 {
					return fmt.Errorf("the scores are %v, but the plain scan finds class %v", scores[i], want)
				}
			}
			return nil
		}
		return ours, plain, ours()
	}}
}
