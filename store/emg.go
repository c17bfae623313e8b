package store

import (
	"cmp"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/deferred"
)

// Package emg imports nothing of this module, so its types are registered here.

type savedFormat struct {
	Channels int     `store:"channels"`
	Rate     float64 `store:"rate"`
}

type savedSliding struct {
	Size   int `store:"size"`
	Stride int `store:"stride"`
}

type savedSignal struct {
	Data     []float64 `store:"data"`
	Channels int       `store:"channels"`
	Rate     float64   `store:"rate"`
}

type savedTrial struct {
	Signal emg.Signal `store:"signal"`
	Label  emg.Label  `store:"label"`
	Start  int64      `store:"active_start,optional"`
	End    int64      `store:"active_end,optional"`
}

type kinds struct{}

func init() { deferred.Add(kinds{}) }

func (kinds) RegisterKinds() {
	Register("emg.format", nil,
		func(s savedFormat) (emg.Format, error) { return emg.Format(s), emg.Format(s).Validate() })
	Register("emg.sliding",
		func(s emg.Sliding) (savedSliding, error) { return savedSliding{s.Size, cmp.Or(s.Stride, s.Size)}, nil },
		func(s savedSliding) (emg.Sliding, error) { return emg.Sliding(s), emg.Sliding(s).Validate() })
	Register("emg.signal", nil,
		func(s savedSignal) (emg.Signal, error) { return emg.Signal(s), emg.Signal(s).ValidateShape() })
	Register("emg.trial",
		func(t emg.Trial) (savedTrial, error) {
			return savedTrial{t.Signal, t.Label, t.Active.Start, t.Active.End}, nil
		},
		func(s savedTrial) (emg.Trial, error) {
			return emg.Trial{Signal: s.Signal, Label: s.Label, Active: emg.Span{Start: s.Start, End: s.End}}, nil
		})
}
