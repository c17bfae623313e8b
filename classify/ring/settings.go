package ring

// The settings were chosen on half of the people of docs/control.md. Levels are
// natural logarithms of amplitude, evidence is in nats, and times are in windows.

// How far a class's mean moves from one sitting to the next, as deviations.
var daySpread = [kinds]float64{0.3, 0.13, 0.1, 0.06} // of each kind of feature

const (
	forceSpread = 0.22 // of all levels together
	sideSpread  = 0.08 // of one side of the arm against the other
	mixSpread   = 0.04 // as a share of the covariance between postures
)

// The classes that score each window.
const (
	ownShare     = 0.5  // of a class's covariance; the rest is the pooled one
	shrinkage    = 0.05 // of the covariances between features
	holdForce    = 0.15 // deviation of all levels together, added to each posture
	tails        = 10   // degrees of freedom of the Student distribution
	sameWidth    = 0.15 // the share of the day's variance that applies within a sitting
	laterWidth   = 1.2  // and in another
	laterTrust   = 1.2  // makes up for the flatter likelihoods of wider classes
	unknownWidth = 2    // times the covariance between postures
	laterUnknown = -8   // in another sitting, an odd window is more likely a known posture
)

// The search, which scores the mean of each hold.
const (
	holdTrust     = 0.5
	holdTails     = 10
	holdShare     = 0.3 // of a window's variance that is left in a hold's mean
	holdSameWidth = 0.4
	holdDayWidth  = 1
	halfEvidence  = 4 // windows that give half of a hold's evidence
	restEvidence  = 0.5
	mostEvidence  = 8 // of one hold against a placement
	shortestHold  = 6
	longestHold   = 100
	hysteresis    = 0.5

	movedPrior, flipPrior, farPrior = 3, 1.5, 1
	movedFloor, sameFloor           = 10, 4 // the most that a placement falls behind, beyond its prior
	restartFloor                    = 4     // and the most that it does after a restart

	gains, noises         = 13, 9 // a third of an octave apart; 2.5 times the power apart
	gainPrior, noisePrior = 5, 8
	conditionFloor        = 4
)

// Drawing the classes towards what is seen. A doubt is the number of holds at which
// a class has moved half of the way, and a misfit is a mean square in day's spreads.
const (
	learnedHold                                = 30 // the shortest that is learnt from
	clearMargin                                = 3  // by which its class must lead, on average
	rememberedHolds                            = 4
	sameDoubt, laterDoubt, restDoubt           = 3, 2, 1.5
	taughtDoubt                                = 0.35
	sharedDoubt                                = 1.25 // of the shift that all classes share
	forceKept                                  = 0.5  // of a class's change of overall level
	sameMisfit, laterMisfit, repetitionsMisfit = 0.8, 5, 0.25
	reaction                                   = 14 // after a cue, before the muscles have followed
)

// Refitting.
const (
	freshCovariance = 0.3 // the least share of the new examples in a covariance
	changeVariance  = 0.1 // along the line from the old mean to the new
)
