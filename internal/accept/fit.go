package accept

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
)

// The thresholds are set to let this many false commands an hour through in everyday
// life. Behind a gate, it takes two of them in a row to give one.
const (
	plainBudget      = 250
	backgroundBudget = 5
	gatedBudget      = 10
	// vetoed is the share of right commands that each of the two bounds may refuse.
	vetoed = 0.01
)

// Examples are the bursts that some streams have weighed.
type Examples struct {
	Right    []Evidence // named rightly
	Wrong    []Evidence // named wrongly, in trials of a gesture or of rest
	Everyday []Evidence // in Idle of everyday activity
	Idle     time.Duration
}

// Merge adds other's examples to x.
func (x *Examples) Merge(other Examples) {
	x.Right, x.Wrong = append(x.Right, other.Right...), append(x.Wrong, other.Wrong...)
	x.Everyday, x.Idle = append(x.Everyday, other.Everyday...), x.Idle+other.Idle
}

// Fit returns the rule for the bursts of models without a background, and with one.
// The weights are those of a logistic regression.
func Fit(plain, background Examples) (r Rule, err error) {
	if r.Plain.Weights, err = plain.weights(); err != nil {
		return r, err
	}
	// A command must pass the plain test too, which has these two costs.
	if r.Background.Weights, err = background.weights(Weak, Rival); err != nil {
		return r, err
	}
	r.MostNovelty = plain.bound(Evidence.novelty)
	r.MostBackground = background.bound(func(e Evidence) float64 { return e.Costs[Background] })
	r.Plain.Threshold = plain.threshold(r.Plain.Weights, plainBudget)
	r.Background.Threshold = background.threshold(r.Background.Weights, backgroundBudget)
	r.GatedGain = r.Background.Threshold - background.threshold(r.Background.Weights, gatedBudget)
	return r, nil
}

// Midway returns the mean of two rules.
func (r Rule) Midway(other Rule) Rule {
	r.Plain, r.Background = r.Plain.midway(other.Plain), r.Background.midway(other.Background)
	r.MostNovelty, r.MostBackground = (r.MostNovelty+other.MostNovelty)/2, (r.MostBackground+other.MostBackground)/2
	r.GatedGain = (r.GatedGain + other.GatedGain) / 2
	return r
}

func (t Test) midway(other Test) Test {
	floats.Add(t.Weights[:], other.Weights[:])
	floats.Scale(0.5, t.Weights[:])
	t.Threshold = (t.Threshold + other.Threshold) / 2
	return t
}

// bound returns the value that all but a few of the right commands keep within.
func (x *Examples) bound(value func(Evidence) float64) float64 {
	return stat.Quantile(1-vetoed, stat.Empirical, sorted(x.Right, value), nil)
}

// threshold returns one that lies between the last everyday burst that a budget has
// room for and the next.
func (x *Examples) threshold(weights Costs, perHour float64) float64 {
	margins := sorted(x.Everyday, Test{Weights: weights}.Margin)
	first := len(margins) - int(math.Round(perHour*x.Idle.Hours()))
	return (margins[max(0, first-1)] + margins[min(max(0, first), len(margins)-1)]) / 2
}

func sorted(bursts []Evidence, value func(Evidence) float64) []float64 {
	values := make([]float64, len(bursts))
	for i, e := range bursts {
		values[i] = value(e)
	}
	slices.Sort(values)
	return values
}

// weights fits the log-odds that a burst is right by Newton's method, and returns the
// weights of the costs as multiples of that of the standing. Those unused are 0.
func (x *Examples) weights(unused ...Cost) (weights Costs, _ error) {
	const (
		terms = int(costs) + 2 // with the standing and a constant
		ridge = 0.1            // holds the weight of a cost that is always 0
		steps = 25
	)
	if len(x.Right) == 0 || len(x.Everyday) == 0 {
		return weights, fmt.Errorf("%w: %d right commands and %d everyday bursts; some of each are needed", emg.ErrEmpty, len(x.Right), len(x.Everyday))
	}
	bursts, w := slices.Concat(x.Right, x.Wrong, x.Everyday), make([]float64, terms)
	for range steps {
		gradient, hessian := floats.ScaleTo(make([]float64, terms), ridge, w), mat.NewSymDense(terms, nil)
		for i := range terms {
			hessian.SetSym(i, i, ridge)
		}
		for i, e := range bursts {
			row := slices.Concat(e.Costs[:], []float64{e.Standing, 1})
			for _, c := range unused {
				row[c] = 0
			}
			p, truth := 1/(1+math.Exp(-floats.Dot(w, row))), 0.0
			if i < len(x.Right) {
				truth = 1
			}
			floats.AddScaled(gradient, p-truth, row)
			hessian.SymRankOne(hessian, p*(1-p), mat.NewVecDense(terms, row))
		}
		var step mat.VecDense
		if err := step.SolveVec(hessian, mat.NewVecDense(terms, gradient)); err != nil {
			return weights, err
		}
		floats.Sub(w, step.RawVector().Data)
	}
	standing := w[costs]
	if !(standing > 0) {
		return weights, errors.New("the right commands stand out no more than the other bursts")
	}
	floats.ScaleTo(weights[:], -1/standing, w[:costs])
	return weights, nil
}
