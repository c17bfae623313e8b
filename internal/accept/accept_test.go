package accept_test

import (
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/testkit"
)

func TestMargins(t *testing.T) {
	rule := accept.Rule{
		Plain: accept.Test{Weights: accept.Costs{accept.Busy: 2, accept.Rival: 0.25, accept.Distance: 0.5}, Threshold: 0.5}, MostNovelty: 3,
		Background: accept.Test{Weights: accept.Costs{accept.Background: 3}, Threshold: 1}, GatedGain: 0.25, MostBackground: 2,
	}
	e := accept.Evidence{Standing: 2, Costs: accept.Costs{accept.Busy: 0.25, accept.Rival: -1, accept.Distance: 1, accept.Background: 0.5}}
	sure := e
	sure.Standing = 100
	testkit.AllNear(t, "margins", []float64{
		rule.Margin(e, 1), rule.Margin(e, math.E), rule.Margin(sure, 1), rule.Margin(sure, 1/math.E),
		rule.BackgroundMargin(e, 1, false), rule.BackgroundMargin(e, 1, true), rule.BackgroundMargin(e, 1/math.E, false), rule.BackgroundMargin(sure, 1, true),
	}, []float64{0.75, 1.25, 3, 2, -0.5, -0.25, -3.5, 1.5}, 0, 1e-12)
}

// drawn returns two hours of bursts whose log-odds of being right are three times their margin.
func drawn(truth accept.Test) accept.Examples {
	x, rng := accept.Examples{Idle: 2 * time.Hour}, testkit.Rand(1)
	for range 8000 {
		e := accept.Evidence{Standing: rng.NormFloat64()}
		for c := range e.Costs {
			e.Costs[c] = rng.NormFloat64()
		}
		switch {
		case rng.Float64() < 1/(1+math.Exp(-3*truth.Margin(e))):
			x.Right = append(x.Right, e)
		case e.Costs[accept.Duration] > 0:
			x.Wrong = append(x.Wrong, e)
		default:
			x.Everyday = append(x.Everyday, e)
		}
	}
	return x
}

func passing(bursts []accept.Evidence, margin func(accept.Evidence) float64) (n float64) {
	for _, e := range bursts {
		if margin(e) >= 0 {
			n++
		}
	}
	return n
}

func TestFitFindsTheWeightsAndKeepsToItsBudgets(t *testing.T) {
	truths := [2]accept.Test{
		{Weights: accept.Costs{0.5, 1, 0, -0.5, 0.25, 0.75, 1, 0}, Threshold: 0.5},
		{Weights: accept.Costs{0, 0.5, 1, 0, 0, 0, 0.25, 0.75}, Threshold: -0.5},
	}
	plain, background := drawn(truths[0]), drawn(truths[1])
	r, err := accept.Fit(plain, background)
	testkit.NoError(t, err)
	testkit.AllNear(t, "plain", r.Plain.Weights[:], truths[0].Weights[:], 0, 0.07)
	testkit.AllNear(t, "background", r.Background.Weights[:], truths[1].Weights[:], 0, 0.07)
	if w := r.Background.Weights; w[accept.Weak] != 0 || w[accept.Rival] != 0 {
		t.Errorf("the background's test has the weights %v", w)
	}
	testkit.AllNear(t, "false commands in two hours", []float64{
		passing(plain.Everyday, r.Plain.Margin),
		passing(background.Everyday, r.Background.Margin),
		passing(background.Everyday, func(e accept.Evidence) float64 { return r.Background.Margin(e) + r.GatedGain }),
	}, []float64{500, 10, 20}, 0, 0)
	r.Plain.Threshold, r.Background.Threshold = -100, -100
	testkit.AllNear(t, "right commands within the bounds", []float64{
		passing(plain.Right, func(e accept.Evidence) float64 { return r.Margin(e, 1) }) / float64(len(plain.Right)),
		passing(background.Right, func(e accept.Evidence) float64 { return r.BackgroundMargin(e, 1, false) }) / float64(len(background.Right)),
	}, []float64{0.99, 0.99}, 0, 0.001)

	_, err = accept.Fit(plain, accept.Examples{Right: plain.Right})
	testkit.IsError(t, err, emg.ErrEmpty, "0 everyday bursts")
	plain.Right, plain.Everyday = plain.Everyday, plain.Right
	if _, err = accept.Fit(plain, background); err == nil {
		t.Error("commands that stand out less than other bursts are fitted")
	}
}

func TestMidway(t *testing.T) {
	rule := func(x float64) accept.Rule {
		return accept.Rule{
			Plain: accept.Test{Weights: accept.Costs{x, 2 * x}, Threshold: 3 * x}, MostNovelty: 4 * x,
			Background: accept.Test{Weights: accept.Costs{accept.Background: 5 * x}, Threshold: 6 * x}, GatedGain: 7 * x, MostBackground: 8 * x,
		}
	}
	if got := rule(1).Midway(rule(5)); got != rule(3) {
		t.Errorf("got %v", got)
	}
}
