// Package reduce shortens feature vectors.
//
// [PCA] keeps the directions of greatest variance, [ICA] separates independent
// sources, [NMF] finds muscle synergies, and [TSNE] draws a map in two or three
// dimensions on which neighbours stay together. Each is a configuration whose Fit
// method learns from unlabelled vectors. The model that it returns is immutable and
// safe to share. Its Transform method reduces one vector, and its Stage method does
// so on a stream.
//
// Fit on the training vectors only. PCA and t-SNE depend on the units of the
// features, so put those on one scale first, as a feature.Scaler does.
package reduce
