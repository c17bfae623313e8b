package eval

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/semg-go/semg/emg"
)

// FalsePerHour returns the false commands in an hour of idle time, or 0 if there
// was none. Report it with [StreamScore.FalsePerHourBound].
func (s StreamScore) FalsePerHour() float64 { return 60 * s.FalsePerMinute() }

// FalsePerHourBound returns the rate that the true false commands an hour are under,
// with a confidence such as 0.95. It is the exact one-sided bound for a Poisson count
// (Garwood, 1936): none in an hour gives 3.0. False commands that come in clusters,
// or mostly from a few people, make it too low.
func (s StreamScore) FalsePerHourBound(confidence float64) (float64, error) {
	switch {
	case !(confidence > 0 && confidence < 1):
		return 0, fmt.Errorf("%w: a confidence of %v; give a fraction such as 0.95", emg.ErrConfig, confidence)
	case s.False < 0:
		return 0, fmt.Errorf("%w: %d false commands; a count is not negative", emg.ErrConfig, s.False)
	case s.Idle <= 0:
		return 0, fmt.Errorf("%w: the score has no idle time; play a recording with time between its gestures", emg.ErrEmpty)
	}
	return mathext.GammaIncRegInv(float64(s.False)+1, confidence) / s.Idle.Hours(), nil
}

// An OperatingPoint is how a recogniser does at one setting.
type OperatingPoint struct {
	Setting      float64
	HitRate      float64 // from 0 to 1
	FalsePerHour float64
	Bound        float64 // on FalsePerHour, with a confidence of 95%
}

// Tradeoff returns the curve of hits against false commands, with the fewest false
// commands first. It calls score for each setting in turn, such as a tolerance or a
// least confidence. That function runs a [StreamTest] on each recording, and merges
// the scores. emgplot.Tradeoff draws the curve.
func Tradeoff(ctx context.Context, settings []float64, score func(setting float64) (StreamScore, error)) ([]OperatingPoint, error) {
	if score == nil {
		return nil, fmt.Errorf("%w: the function that scores is nil", emg.ErrConfig)
	}
	if len(settings) == 0 {
		return nil, fmt.Errorf("%w: no settings to score", emg.ErrEmpty)
	}
	curve := make([]OperatingPoint, len(settings))
	for i, setting := range settings {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s, err := score(setting)
		if curve[i] = (OperatingPoint{Setting: setting, HitRate: s.HitRate(), FalsePerHour: s.FalsePerHour()}); err == nil {
			curve[i].Bound, err = s.FalsePerHourBound(0.95)
		}
		if err != nil {
			return nil, fmt.Errorf("setting %v: %w", setting, err)
		}
	}
	slices.SortStableFunc(curve, func(a, b OperatingPoint) int {
		return cmp.Or(cmp.Compare(a.FalsePerHour, b.FalsePerHour), cmp.Compare(a.HitRate, b.HitRate))
	})
	return curve, nil
}
