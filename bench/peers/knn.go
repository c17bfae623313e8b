package main

import (
	"context"
	"errors"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/feature"
)

func init() {
	contests = append(contests,
		knnContest("manhattan", classify.Manhattan),
		knnContest("euclidean", classify.Euclidean),
	)
}

func knnContest(name string, metric classify.Metric) contest {
	return contest{
		name: "knn queries, " + name, peer: "scikit-learn", script: "knn", function: name,
		prepare: func(in inputs) (func() error, error) {
			set, queries, err := knnSplit(in.data)
			if err != nil {
				return nil, err
			}
			model, err := classify.KNN{Neighbors: 2, Metric: metric, Weighted: true}.Train(context.Background(), set)
			if err != nil {
				return nil, err
			}
			scores := make([]float64, len(model.Labels()))
			query := func() error {
				for _, x := range queries {
					if _, err := model.Scores(scores, x); err != nil {
						return err
					}
				}
				return nil
			}
			return query, errors.Join(in.saveSet(set), in.save("queries", slices.Concat(queries...), len(queries[0])))
		},
	}
}

// knnSplit standardises the examples and holds some out as queries. Those are far
// apart, so that one does not warm the cache for the next.
func knnSplit(path string) (set classify.Set, queries [][]float64, err error) {
	const spacing = 37
	all, err := examples(path)
	if err != nil {
		return set, nil, err
	}
	scaler, err := feature.FitScaler(all.Vectors)
	if err != nil {
		return set, nil, err
	}
	for i, x := range all.Vectors {
		if x, err = scaler.Transform(nil, x); err != nil {
			return set, nil, err
		}
		if i%spacing == 0 {
			queries = append(queries, x)
		} else {
			set.Add(x, all.Labels[i])
		}
	}
	return set, queries, nil
}
