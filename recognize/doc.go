// Package recognize has whole gesture recognisers, ready to train.
//
// A preset is a configuration whose zero value is a published system, named for
// an author. Its Train method takes labelled trials and returns a model, which
// runs as an emg.Stage on a live stream or a recording.
//
//	Chaves   DTW distances into a shallow network, from five trials a gesture
//	Hudgins  time-domain features of a sliding window into any classifier
//	Hye      each sample of an envelope into any reducer and classifier
//
// A [ChavesModel] emits one decision for each gesture. A [ContinuousModel], from
// the other two, emits one for each window.
//
// Presets are chained from the public parts of the other packages. To change
// more than a preset's fields allow, chain those parts yourself.
package recognize
