// Package accept is the rule by which the personal recogniser takes a burst for a
// command, and the means to fit that rule to recordings.
package accept

import (
	"context"
	"math"

	"github.com/semg-go/semg/emg"
)

// A Cost is one thing that speaks against a burst being a command.
type Cost int

// The costs.
const (
	Duration   Cost = iota // the logarithm of its ratio to the gesture's usual, either way
	Busy                   // the logarithm of one more than the recent bursts that were no command
	Unrest                 // the share of the level just before that lay above the base
	Ending                 // 1 for a gesture that was cut from longer activity
	Weak                   // the logarithm of the gesture's usual effort over its own, if that is less
	Rival                  // the logarithm of the distance to the gesture over that to the next
	Distance               // the logarithm of that to the gesture, in spreads
	Background             // the logarithm of the distance to the gesture over that to the background
	costs
)

// Costs has a value, or a weight, for each [Cost].
type Costs [costs]float64

// Evidence is what is known of a burst once its gesture has been named.
type Evidence struct {
	Standing float64 // the logarithm of its peak over its base
	Costs    Costs
}

// novelty is how unlike its gesture a burst is. It may drift further where no other is near.
func (e Evidence) novelty() float64 { return e.Costs[Distance] + e.Costs[Rival] }

// A Test passes a burst that stands out by Threshold more than it costs.
type Test struct {
	Weights   Costs
	Threshold float64
}

// Margin returns by how much a burst passes, or fails if that is negative.
func (t Test) Margin(e Evidence) float64 {
	margin := e.Standing - t.Threshold
	for c, weight := range t.Weights {
		margin -= weight * e.Costs[c]
	}
	return margin
}

// A Rule has the tests that a command must pass.
type Rule struct {
	Plain       Test
	MostNovelty float64
	// With a background there is a second test, whose threshold is lower by GatedGain
	// behind a wake gesture.
	Background     Test
	GatedGain      float64
	MostBackground float64 // of the cost of that name
}

// Default is the rule that `go run ./bench/wear -data DIR -recogniser personal -holdout`
// fits to all its people.
var Default = Rule{
	Plain:          Test{Weights: Costs{0.37, 1.29, 0.85, 0.95, 0.66, 1.64, 0.83, 0}, Threshold: 0.19},
	MostNovelty:    0.67,
	Background:     Test{Weights: Costs{0.69, 0.88, 1.21, 0.48, 0, 0, 2.87, 1.67}, Threshold: 0.07},
	GatedGain:      0.54,
	MostBackground: 0.46,
}

// Margin returns by how much a burst passes the tests that need no background.
// Its distance to its gesture is divided by the tolerance, but not in [Rival]: no
// tolerance makes two gestures more or less alike.
func (r Rule) Margin(e Evidence, tolerance float64) float64 {
	e = e.tolerate(tolerance)
	return min(r.Plain.Margin(e), r.MostNovelty-e.novelty())
}

// BackgroundMargin is Margin for the other tests.
func (r Rule) BackgroundMargin(e Evidence, tolerance float64, gated bool) float64 {
	e = e.tolerate(tolerance)
	margin := r.Background.Margin(e)
	if gated {
		margin += r.GatedGain
	}
	return min(margin, r.MostBackground-e.Costs[Background])
}

func (e Evidence) tolerate(factor float64) Evidence {
	e.Costs[Distance] -= math.Log(factor)
	e.Costs[Background] -= math.Log(factor)
	return e
}

// A Tuning replaces the default rule in a model, so that another can be fitted or scored.
type Tuning struct {
	Rule Rule
	// Observe, unless it is nil, is told of each burst that the model's streams weigh.
	Observe func(emg.Decision, Evidence)
}

type tuningKey struct{}

// With returns a context under which personal models are trained with t. That keeps
// the rule out of the public API.
func With(ctx context.Context, t Tuning) context.Context {
	return context.WithValue(ctx, tuningKey{}, t)
}

// From returns the tuning of a context, or the default rule.
func From(ctx context.Context) Tuning {
	if t, ok := ctx.Value(tuningKey{}).(Tuning); ok {
		return t
	}
	return Tuning{Rule: Default}
}
