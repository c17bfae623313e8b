package ring

// The settings were chosen on half of the people of docs/control.md. Levels are
// natural logarithms of amplitude, evidence is in nats, and times are in windows.

// How far a class's mean moves from one sitting to the next, as deviations.
var daySpread = [kinds]float64{0.34, 0.14, 0.09, 0.07} // of each kind of feature

const (
	forceSpread = 0.19  // of all levels together
	sideSpread  = 0.06  // of one side of the arm against the other
	mixSpread   = 0.025 // as a share of the covariance between postures
)

// The classes that score each window.
const (
	ownShare              = 0.4     // of a class's covariance; the rest is the pooled one
	shrinkage             = 0.05    // of the covariances between features
	holdForce             = 0.13    // deviation of all levels together, added to each posture
	otherForce            = -4      // the log odds of a posture at quite another force than in training
	leastForce, mostForce = -1.4, 1 // as changes of level
	noiseSpread           = 0.1     // of the noise's level about that of its step
	tails                 = 6       // degrees of freedom of the Student distribution
	sameWidth             = 0.12    // the share of the day's variance that applies within a sitting
	laterWidth            = 2.5     // and in another
	laterShrinkage        = 0.35    // more of it, since how features move together changes too
	laterTrust            = 2.1     // makes up for the flatter likelihoods of wider classes
	unknownWidth          = 3       // times the covariance between postures
	fewUnknown            = -24     // over the features in use: a few cannot tell a posture from the room around it
	laterUnknown          = -8      // in another sitting, an odd window is more likely a known posture
)

// The search, which scores the mean of each hold.
const (
	holdTrust     = 0.47
	holdTails     = 10
	holdShare     = 0.4 // of a window's variance that is left in a hold's mean
	holdSameWidth = 0.3
	holdDayWidth  = 0.9
	halfEvidence  = 4 // windows that give half of a hold's evidence
	restEvidence  = 0.4
	restFollow    = 0.7 // the share of rest's evidence that each hold of it replaces
	anyForce      = 0.4 // deviation of a posture's levels together
	mostEvidence  = 7   // of one hold against a placement
	shortestHold  = 6
	longestHold   = 100
	hysteresis    = 0.5

	movedPrior, flipPrior, farPrior = 1.5, 1.5, 1.2
	movedFloor, sameFloor           = 8, 4 // the most that a placement falls behind, beyond its prior
	sameLead                        = 3    // the most that the band as trained leads the same placement in another sitting
	restartFloor                    = 4    // and the most that it does after a restart

	gains, noises         = 13, 17 // the gains are a third of an octave apart
	noiseStep             = 1.6    // in power
	gainPrior, noisePrior = 3, 9
	conditionFloor        = 2.2
)

// Drawing the classes towards what is seen. A doubt is the number of holds at which
// a class has moved half of the way, and a misfit is a mean square in day's spreads.
const (
	learnedHold                                = 30 // the shortest that is learnt from
	clearMargin                                = 1  // by which its class must lead, on average
	rememberedHolds                            = 4
	sameDoubt, laterDoubt, restDoubt           = 2.6, 1.6, 1.4
	sharedDoubt                                = 0.8 // of the shift that all classes share
	forceKept                                  = 0.4 // of a class's change of overall level
	sameMisfit, laterMisfit, repetitionsMisfit = 1.3, 4.7, 0.2
)

// Refitting and teaching.
const (
	reaction                    = 14 // after a cue, before the muscles have followed
	fewestTaught, taughtWindows = 10, 400
	freshCovariance             = 0.38 // the least share of the new examples in a covariance
	changeVariance              = 0.08 // along the line from the old mean to the new
)
