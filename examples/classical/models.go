package main

import (
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/examples/internal/cli"
	"github.com/semg-go/semg/feature/reduce"
)

// models are the paper's, with LDA for comparison.
var models = []cli.Option[classify.Trainer]{
	{Name: "knn"}, // the preset's own
	{Name: "tree", Value: classify.TrainerOf(tree.CART{}.Train)},
	{Name: "forest", Value: classify.TrainerOf(tree.Forest{}.Train)},
	{Name: "extra", Value: classify.TrainerOf(tree.ExtraTrees{}.Train)},
	{Name: "boost", Value: classify.TrainerOf(tree.Boosting{}.Train)},
	{Name: "lda", Value: classify.TrainerOf(classify.LDA{}.Train)},
}

// reducers keep as many dimensions as the paper does.
var reducers = []cli.Option[classify.Fitter]{
	{Name: "none"},
	{Name: "pca", Value: classify.FitterOf(reduce.PCA{Components: 8}.Fit)},
	{Name: "ica", Value: classify.FitterOf(reduce.ICA{Components: 9}.Fit)},
	{Name: "tsne", Value: classify.FitterOf(reduce.TSNE{Components: 3}.Fit)},
}
