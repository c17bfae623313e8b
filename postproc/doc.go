// Package postproc turns the decisions for single windows into steadier ones,
// and into commands. Each kind of step is a struct of plain settings whose Stage
// method serves one stream, and each states its delay. A delay in decisions is
// that many strides of the windows.
//
// These give a decision for each window:
//
//	Rejection   withdraws doubtful gestures
//	Smoothing   averages class scores, before the decision is made
//	Majority    takes the commonest of the latest labels
//	Latch       holds a gesture until the muscle rests
//	ModeFilter  keeps only the commonest gesture so far
//
// These condition the continuous outputs of a regressor:
//
//	Smoothing  averages them
//	DeadBand   keeps small ones at 0
//	Clamp      keeps them within bounds
//
// These give commands:
//
//	Confirmation  when k of the latest n decisions agree
//	Voting        one for each gesture, once it is over
//	Refractory    drops those that follow too soon
//	DropOverlaps  drops those that report a movement twice
//	Wake          lets them through only after a wake gesture
//	Proportional  adds a strength from the amplitude
//
// [TrialClass], [Vote.Decide] and [NonCausalModeFilter] need a whole trial, so
// they cannot run live.
package postproc
