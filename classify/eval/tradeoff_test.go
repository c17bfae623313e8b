package eval_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// At the bound, so few false commands have the chance 1-confidence.
func TestFalsePerHourBoundIsPoissons(t *testing.T) {
	for _, count := range []int{0, 1, 13, 401, 20_000} {
		for _, confidence := range []float64{0.5, 0.95, 0.999} {
			s := eval.StreamScore{False: count, Idle: 75 * time.Minute}
			bound, err := s.FalsePerHourBound(confidence)
			testkit.NoError(t, err)
			mean, chance := 1.25*bound, 0.0
			for k := range count + 1 {
				logFactorial, _ := math.Lgamma(float64(k + 1))
				chance += math.Exp(float64(k)*math.Log(mean) - mean - logFactorial)
			}
			if !testkit.Near(chance, 1-confidence, 1e-6, 0) || !testkit.Near(s.FalsePerHour(), float64(count)/1.25, 1e-12, 0) {
				t.Errorf("%d in 75 minutes is %v an hour, and at its bound of %v for %v has the chance %v", count, s.FalsePerHour(), bound, confidence, chance)
			}
		}
	}
}

func TestTradeoffRejects(t *testing.T) {
	for _, confidence := range []float64{0, 1, 95, math.NaN()} {
		_, err := eval.StreamScore{Idle: time.Hour}.FalsePerHourBound(confidence)
		testkit.IsError(t, err, emg.ErrConfig, "such as 0.95")
	}
	_, err := eval.StreamScore{False: -1, Idle: time.Hour}.FalsePerHourBound(0.9)
	testkit.IsError(t, err, emg.ErrConfig, "-1 false")

	var failure error
	score := func(float64) (eval.StreamScore, error) { return eval.StreamScore{}, failure }
	_, err = eval.Tradeoff(t.Context(), []float64{2}, score)
	testkit.IsError(t, err, emg.ErrEmpty, "setting 2", "no idle time")
	failure = errors.New("unreadable")
	_, err = eval.Tradeoff(t.Context(), []float64{2}, score)
	testkit.IsError(t, err, failure, "setting 2")
	_, err = eval.Tradeoff(t.Context(), nil, score)
	testkit.IsError(t, err, emg.ErrEmpty, "no settings")
	_, err = eval.Tradeoff(t.Context(), []float64{2}, nil)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = eval.Tradeoff(ctx, []float64{2}, score)
	testkit.IsError(t, err, context.Canceled)
}

func ExampleTradeoff() {
	// An hour of a made-up signal: two gestures, and two twitches between them.
	recording := emg.Signal{Data: make([]float64, 3600), Channels: 1, Rate: 1}
	recording.Data[100], recording.Data[200], recording.Data[300], recording.Data[400] = 9, 2, 6, 4
	truth := []emg.Decision{{Label: 1, Span: emg.Span{Start: 100, End: 101}}, {Label: 1, Span: emg.Span{Start: 400, End: 401}}}

	ctx := context.Background()
	curve, err := eval.Tradeoff(ctx, []float64{1, 3, 7}, func(threshold float64) (eval.StreamScore, error) {
		stage := emg.Map(func(sample emg.Signal) (d emg.Decision, _ error) {
			if sample.Data[0] > threshold {
				d.Label = 1
			}
			return d, nil
		})
		return eval.StreamTest{}.Run(ctx, stage, recording, truth)
	})
	if err != nil {
		fmt.Println(err)
	}
	for _, p := range curve {
		fmt.Printf("over %v: %.0f%% hit, %.0f false an hour, under %.1f\n", p.Setting, 100*p.HitRate, p.FalsePerHour, p.Bound)
	}
	// Output:
	// over 7: 50% hit, 0 false an hour, under 3.0
	// over 3: 100% hit, 1 false an hour, under 4.7
	// over 1: 100% hit, 2 false an hour, under 6.3
}
