package main

import (
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/examples/internal/cli"
	"github.com/semg-go/semg/feature/reduce"
)

// models are the paper's, with LDA for comparison.
var models = []cli.Option[eval.Trainer]{
	{Name: "knn"}, // the preset's own
	{Name: "tree", Value: eval.TrainerOf(tree.CART{}.Train)},
	{Name: "forest", Value: eval.TrainerOf(tree.Forest{}.Train)},
	{Name: "extra", Value: eval.TrainerOf(tree.ExtraTrees{}.Train)},
	{Name: "boost", Value: eval.TrainerOf(tree.Boosting{}.Train)},
	{Name: "lda", Value: eval.TrainerOf(classify.LDA{}.Train)},
}

// reducers keep as many dimensions as the paper does.
var reducers = []cli.Option[eval.Fitter]{
	{Name: "none"},
	{Name: "pca", Value: eval.FitterOf(reduce.PCA{Components: 8}.Fit)},
	{Name: "ica", Value: eval.FitterOf(reduce.ICA{Components: 9}.Fit)},
	{Name: "tsne", Value: eval.FitterOf(reduce.TSNE{Components: 3}.Fit)},
}
