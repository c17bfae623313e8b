package postproc

import (
	"cmp"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

type savedSize struct {
	Size int `store:"size"`
}

type savedLatch struct {
	On  int `store:"on"`
	Off int `store:"off"`
}

type savedRejection struct {
	MinConfidence float64   `store:"min_confidence"`
	Fallback      emg.Label `store:"fallback"`
}

type savedRefractory struct {
	Samples int  `store:"samples"`
	Extend  bool `store:"extend"`
}

type savedModeFilter struct {
	Gap int `store:"gap"`
}

type savedTrialFilter struct {
	MinCount int `store:"min_count"`
}

type savedVoting struct {
	Vote Vote `store:"vote"`
	Gap  int  `store:"gap"`
}

func init() {
	store.Register("postproc.majority",
		func(m Majority) (savedSize, error) { return savedSize{cmp.Or(m.Size, 5)}, nil },
		func(s savedSize) (Majority, error) { return valid(Majority(s)) })
	store.Register("postproc.smoothing",
		func(m Smoothing) (savedSize, error) { return savedSize{cmp.Or(m.Size, 5)}, nil },
		func(s savedSize) (Smoothing, error) { return valid(Smoothing(s)) })
	store.Register("postproc.latch",
		func(l Latch) (savedLatch, error) { return savedLatch{cmp.Or(l.On, 4), cmp.Or(l.Off, 2)}, nil },
		func(s savedLatch) (Latch, error) { return valid(Latch(s)) })
	store.Register("postproc.rejection", nil, func(s savedRejection) (Rejection, error) { return valid(Rejection(s)) })
	store.Register("postproc.refractory", nil, func(s savedRefractory) (Refractory, error) { return valid(Refractory(s)) })
	store.Register("postproc.mode_filter", nil, func(s savedModeFilter) (ModeFilter, error) { return valid(ModeFilter(s)) })
	store.Register("postproc.non_causal_mode_filter",
		func(f NonCausalModeFilter) (savedTrialFilter, error) {
			return savedTrialFilter{cmp.Or(f.Class.MinCount, 4)}, nil
		},
		func(s savedTrialFilter) (NonCausalModeFilter, error) {
			return valid(NonCausalModeFilter{TrialClass(s)})
		})
	store.Register("postproc.voting",
		func(v Voting) (savedVoting, error) { return savedVoting{v.Vote, cmp.Or(v.Gap, 1)}, nil },
		func(s savedVoting) (Voting, error) { return valid(Voting(s)) })
}

func valid[S interface{ Validate() error }](settings S) (S, error) {
	return settings, settings.Validate()
}
