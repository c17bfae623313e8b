package segment_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func TestValidateAgreesWithUse(t *testing.T) {
	type detector interface {
		segment.Detector
		Validate() error
	}
	noise := testkit.Noise(testkit.Rand(1), 400, 2, 200)
	for _, good := range []detector{segment.Level{}, segment.DoubleThreshold{}, segment.Variance{}, segment.KNN{}, segment.Spectral{}} {
		testkit.NoError(t, good.Validate())
		testkit.NoError(t, segment.CarryOver{Detector: good}.Validate())
	}
	for _, bad := range []detector{
		segment.Level{Threshold: math.NaN()}, segment.Level{MinChannels: -1},
		segment.DoubleThreshold{On: 2, Off: 3}, segment.DoubleThreshold{Window: -1}, segment.DoubleThreshold{Baseline: segment.Baseline{Follow: -1}},
		segment.Variance{Thresholds: []float64{1, 0}}, segment.Variance{Group: -1}, segment.Variance{Baseline: segment.Baseline{Rest: []float64{0, 0}}},
		segment.KNN{RestShare: 2}, segment.KNN{Stride: -1}, segment.Spectral{Threshold: -1}, segment.Spectral{Frame: -1},
	} {
		_, err := bad.Spans(nil, noise)
		for _, err := range []error{err, bad.Validate(), segment.CarryOver{Detector: bad}.Validate(), segment.Gestures{Detector: bad}.Validate()} {
			testkit.IsError(t, err, emg.ErrConfig)
		}
	}
	testkit.NoError(t, segment.Gestures{}.Validate())
	testkit.IsError(t, segment.CarryOver{}.Validate(), emg.ErrConfig, "nil")
}
