package main

import (
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize/deep"
)

// models are the paper's, with LDA for comparison.
var models = []cli.Option[classify.Trainer]{
	{Name: "knn"}, // the preset's own
	{Name: "tree", Value: classify.TrainerOf(tree.CART{}.Train)},
	{Name: "forest", Value: classify.TrainerOf(tree.Forest{}.Train)},
	{Name: "extra", Value: classify.TrainerOf(tree.ExtraTrees{}.Train)},
	{Name: "boost", Value: classify.TrainerOf(tree.Boosting{}.Train)},
	{Name: "lda", Value: classify.TrainerOf(classify.LDA{}.Train)},
	{Name: annModel}, // see ann
}

const annModel = "ann"

// ann trains the paper's network. Their 300 epochs in batches of 9000 take hours
// on a processor, so it takes as many steps in a few epochs of small batches.
func ann(epochs int, progress emg.Progress) classify.Trainer {
	recipe := deep.Hye()
	recipe.Training.Epochs, recipe.Training.BatchSize, recipe.Training.Progress = epochs, 256, progress
	recipe.Training.DropEvery, recipe.Training.DropFactor = 1, 0.75
	return classify.TrainerOf(recipe.Train)
}

// reducers keep as many dimensions as the paper does.
var reducers = []cli.Option[classify.Fitter]{
	{Name: "none"},
	{Name: "pca", Value: classify.FitterOf(reduce.PCA{Components: 8}.Fit)},
	{Name: "ica", Value: classify.FitterOf(reduce.ICA{Components: 9}.Fit)},
	{Name: "tsne", Value: classify.FitterOf(reduce.TSNE{Components: 3}.Fit)},
}
