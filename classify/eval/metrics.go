package eval

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Rates is how well a class was found, or an average of that over classes. A
// rate with nothing to divide by is 0.
type Rates struct {
	Precision float64 // of the predictions of the class, the fraction that were right
	Recall    float64 // of the examples of the class, the fraction that were found
	F1        float64 // their harmonic mean; in an average, the average of those
	Support   int     // the examples of the class; in an average, of all classes
}

// HarmonicF1 returns the harmonic mean of Precision and Recall. For one class
// that is F1. For [Confusion.Macro] it is the other macro F1, which
// Sri-iesaranusorn and others (2021) report and which is never the lower.
func (r Rates) HarmonicF1() float64 {
	if r.Precision+r.Recall == 0 {
		return 0
	}
	return 2 * r.Precision * r.Recall / (r.Precision + r.Recall)
}

// Class returns the rates of one class. All are 0 for a label that c has not
// seen.
func (c *Confusion) Class(label emg.Label) Rates {
	right := c.Count(label, label)
	support := c.sum(func(o outcome) bool { return o.truth == label })
	predicted := c.sum(func(o outcome) bool { return o.predicted == label })
	r := Rates{Precision: fraction(right, predicted), Recall: fraction(right, support), Support: support}
	r.F1 = r.HarmonicF1()
	return r
}

// Macro returns the mean rates of the classes in Labels, as scikit-learn does. A
// class that was predicted but never true counts, with rates of 0.
func (c *Confusion) Macro() Rates { return c.average(func(int) int { return 1 }) }

// Weighted returns the mean rates of the classes, each weighted by its support.
func (c *Confusion) Weighted() Rates { return c.average(func(support int) int { return support }) }

// BalancedAccuracy returns the mean recall of the classes that have examples.
// Unlike Accuracy, it gains little from answering rest where most is rest.
func (c *Confusion) BalancedAccuracy() float64 {
	return c.average(func(support int) int { return min(support, 1) }).Recall
}

func (c *Confusion) average(weight func(support int) int) Rates {
	var mean Rates
	total := 0.0
	for _, label := range c.Labels() {
		r := c.Class(label)
		w := float64(weight(r.Support))
		mean.Precision += w * r.Precision
		mean.Recall += w * r.Recall
		mean.F1 += w * r.F1
		mean.Support += r.Support
		total += w
	}
	total = max(total, 1)
	return Rates{mean.Precision / total, mean.Recall / total, mean.F1 / total, mean.Support}
}

// ActiveError returns the fraction of predicted gestures that were wrong, or 0
// if there were none. Predictions of emg.Rest and emg.Unknown are left out,
// because a device that does nothing has nothing to undo.
func (c *Confusion) ActiveError() float64 {
	active := c.sum(func(o outcome) bool { return o.predicted.IsGesture() })
	wrong := c.sum(func(o outcome) bool { return o.predicted.IsGesture() && o.predicted != o.truth })
	return fraction(wrong, active)
}

// Instability returns how much more often the predictions of a stream change
// than the truth does, as a fraction of their number, or 0 if they change less.
// Both must be in order of time.
func Instability(truth, predicted []emg.Label) (float64, error) {
	if err := validatePredictions(truth, predicted); err != nil {
		return 0, err
	}
	return fraction(max(changes(predicted)-changes(truth), 0), len(truth)), nil
}

func changes(labels []emg.Label) int {
	n := 0
	for i := 1; i < len(labels); i++ {
		if labels[i] != labels[i-1] {
			n++
		}
	}
	return n
}

func validatePredictions(truth, predicted []emg.Label) error {
	if len(truth) != len(predicted) {
		return fmt.Errorf("%w: %d predictions for %d true labels", emg.ErrLength, len(predicted), len(truth))
	}
	if len(truth) == 0 {
		return fmt.Errorf("%w: no labels to compare", emg.ErrEmpty)
	}
	return nil
}

// fraction returns part over whole, or 0 if both are 0.
func fraction(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
