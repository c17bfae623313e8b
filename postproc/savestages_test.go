package postproc_test

import (
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/postproc"
)

func TestSavedStagesOpen(t *testing.T) {
	type step interface {
		Stage() emg.Stage[emg.Decision, emg.Decision]
	}
	labels := emg.Signal{Data: []float64{0, 1, 1, 2, 1, 1, 1, 1, 0, 1, 0, 0, 2, 2, 2, 2, 0, 0}, Channels: 1, Rate: 1}
	read := emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: emg.Label(w.Data[0]), Confidence: float64(w.Start%4+1) / 4, Span: w.Span()}, nil
	})
	storetest.Check(t, "stages", []step{
		postproc.Majority{}, postproc.Latch{On: 2}, postproc.Rejection{MinConfidence: 0.6, Fallback: emg.Unknown},
		postproc.Refractory{Samples: 3, Extend: true}, postproc.ModeFilter{Gap: 2}, postproc.NonCausalModeFilter{},
		postproc.Voting{Vote: postproc.FirstLabel, Gap: 2},
	}, storetest.Each(func(s step) ([]float64, error) {
		return storetest.Decisions(emg.Then3(emg.Sliding{Size: 1}.Stage(), read, s.Stage()), labels)
	}))
	storetest.Check(t, "smoothing", postproc.Smoothing{Size: 2}, func(s postproc.Smoothing) ([]float64, error) {
		means, err := emg.Collect(s.Stage(), emg.Vector{Values: []float64{9, 9}}, emg.Vector{Values: []float64{1, 0}}, emg.Vector{Values: []float64{0, 4}})
		if err != nil {
			return nil, err
		}
		return means[2].Values, nil
	})
	storetest.Refused(t, postproc.Majority{Size: -1}, "negative")
	storetest.Refused(t, postproc.Rejection{Fallback: 3}, "fallback")
}
