package main

import (
	"context"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
)

func init() {
	contests = append(contests,
		treeContest("fit a tree", "scikit-learn", "cart", tree.CART{}.Train),
		treeContest("fit a forest of 100", "scikit-learn", "forest", tree.Forest{}.Train),
		treeContest("fit 100 extra trees", "scikit-learn", "extra_trees", tree.ExtraTrees{}.Train),
		treeContest("fit 100 rounds of boosting", "XGBoost", "boosting", tree.Boosting{}.Train),
	)
}

func treeContest(name, peer, function string, train func(context.Context, classify.Set) (*tree.Model, error)) contest {
	return contest{
		name: name, peer: peer, script: "trees", function: function,
		prepare: func(in inputs) (func() error, error) {
			set, err := examples(in.data)
			if err != nil {
				return nil, err
			}
			fit := func() error {
				_, err := train(context.Background(), set)
				return err
			}
			return fit, in.saveSet(set)
		},
	}
}
