package eval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
)

// maxCount keeps a mistyped count of examples or of runs from exhausting memory.
const maxCount = 1 << 27

// RandomHoldout returns the fold that tests a random fraction of n examples: the
// nearest whole number of them, leaving at least one on each side.
//
// Neighbouring samples and windows are near copies, so on those a random split
// overstates what a model will do on a new recording. Prefer [HoldoutGroups].
func RandomHoldout(n int, fraction float64, seed uint64) (Fold, error) {
	if n < 2 {
		return Fold{}, fmt.Errorf("%w: %d examples, and a split needs 2", emg.ErrTooShort, n)
	}
	if n > maxCount {
		return Fold{}, fmt.Errorf("%w: %d examples; split at most %d", emg.ErrConfig, n, maxCount)
	}
	return StratifiedHoldout(make([]emg.Label, n), fraction, seed)
}

// StratifiedHoldout is [RandomHoldout] within each class, so both sides have the
// classes in the same proportions. Every class needs two examples.
func StratifiedHoldout(labels []emg.Label, fraction float64, seed uint64) (Fold, error) {
	if !(fraction > 0 && fraction < 1) {
		return Fold{}, fmt.Errorf("%w: testing a fraction %v of the examples; it must be above 0 and below 1", emg.ErrConfig, fraction)
	}
	sizes, err := classSizes(labels, 1, "both training and testing")
	if err != nil {
		return Fold{}, err
	}
	order := shuffled(len(labels), seed)
	return split(Pick(labels, order), func(label emg.Label, rank int) bool {
		tested := int(math.Round(fraction * float64(sizes[label])))
		return rank < min(max(tested, 1), sizes[label]-1)
	}).through(order), nil
}

// ShuffledKFold is [KFold] on the examples in a random order: stratified, and
// with the flaw of [RandomHoldout].
func ShuffledKFold(labels []emg.Label, k int, seed uint64) ([]Fold, error) {
	order := shuffled(len(labels), seed)
	folds, err := KFold(Pick(labels, order), k)
	for i, fold := range folds {
		folds[i] = fold.through(order)
	}
	return folds, err
}

func shuffled(n int, seed uint64) []int { return rand.New(rand.NewPCG(seed, 0)).Perm(n) }

// through maps a fold of indices into order to the fold of the examples that they name.
func (f Fold) through(order []int) Fold {
	f = Fold{Train: Pick(order, f.Train), Test: Pick(order, f.Test)}
	slices.Sort(f.Train)
	slices.Sort(f.Test)
	return f
}
