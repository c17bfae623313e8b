package main

import (
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// heldOut is how many test trials of each gesture the paper keeps for validation.
const heldOut = 6

// setup is the settings that the paper varies.
type setup struct {
	Window int              `json:"window"` // samples
	Tune   recognize.Tuning `json:"tune"`
	Vote   postproc.Vote    `json:"vote"`
	Hidden int              `json:"hidden"`
	// HoldsOut says that the validation trials are left out of the test.
	HoldsOut bool `json:"holds_out"`
}

func (s setup) config(rate float64) recognize.Chaves {
	return recognize.Chaves{Window: emg.Duration(int64(s.Window), rate), Tuning: s.Tune, Vote: s.Vote, Hidden: s.Hidden}
}

func (s setup) holdout() int {
	if s.HoldsOut {
		return heldOut
	}
	return 0
}

// paperRows returns the set-ups of the paper's Tables 2 and 4, yet to be run.
func paperRows() []row {
	const (
		none, cv, holdout = recognize.TuneNone, recognize.TuneCV, recognize.TuneHoldout
		first, poll       = postproc.FirstLabel, postproc.Poll
	)
	at := func(table int, s setup, published float64) row {
		return row{result: result{setup: s}, PaperTable: table, PaperAccuracy: published}
	}
	return []row{
		at(2, setup{500, none, first, 6, false}, 90.1),
		at(2, setup{700, none, first, 6, false}, 91.5),
		at(2, setup{500, cv, first, 6, false}, 93.1),
		at(2, setup{700, cv, first, 6, false}, 96.1),
		at(2, setup{500, none, poll, 6, false}, 92.3),
		at(2, setup{700, none, poll, 6, false}, 91.8),
		at(2, setup{500, cv, poll, 6, false}, 94.9),
		at(2, setup{700, cv, poll, 6, false}, 96.5),
		at(4, setup{700, cv, poll, 8, false}, 97.0),
		at(4, setup{700, cv, poll, 8, true}, 96.9),
		at(4, setup{700, holdout, poll, 8, true}, 97.2),
	}
}
