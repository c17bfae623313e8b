// Package feature turns windows of a signal into vectors for a classifier.
//
// [Templates] describes a window of any length by its DTW distance to each of a
// few known signals, and [Medoids] chooses those from labelled trials.
// [StandardizeVector] then takes the overall size out of a vector.
//
// A feature is a function from a signal or a vector to a vector, so emg.Extract
// and emg.MapVectors make a stage of it, and of yours.
package feature
