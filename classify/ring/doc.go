// Package ring classifies held postures from a ring of electrodes, and follows
// the band while it is worn: its placement, its gain and its noise floor.
//
// It works on the vectors of [Features], from windows of about 200 ms every 50 ms.
// [Classifier.Train] gives a [Model], in which each class has a covariance of its
// own and heavy tails. A [Tracker] scores one stream with it, and needs no labels.
//
// The tracker cuts the stream into holds, in which one class is the likeliest. The
// mean of each hold is evidence for every placement (each half of an electrode,
// either way up, or just as in training) and for every gain and noise floor. The
// likeliest of those is used, and each class's mean is drawn part of the way to its
// latest clear holds. No hypothesis is ever so unlikely that a hold or two cannot
// bring it back, so nothing that the wearer does leaves a lasting mark.
//
// recognize.Control is this package with the filters before it and a decision
// filter after it.
package ring
