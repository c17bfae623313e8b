package postproc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

type savedConfirmation struct {
	K int `store:"k"`
	N int `store:"n"`
}

type savedProportional struct {
	Rest       float64     `store:"rest"`
	Full       float64     `store:"full"`
	Gestures   []emg.Label `store:"gestures"`
	Amplitudes []float64   `store:"amplitudes"`
}

func init() {
	store.Register("postproc.proportional", saveProportional, savedProportional.load)
	store.Register("postproc.confirmation",
		func(c Confirmation) (s savedConfirmation, _ error) {
			s.K, s.N = c.counts()
			return s, nil
		},
		func(s savedConfirmation) (Confirmation, error) { return Confirmation(s), Confirmation(s).Validate() })
}

func saveProportional(p Proportional) (savedProportional, error) {
	s := savedProportional{Rest: p.Rest, Full: cmp.Or(p.Full, 1), Gestures: slices.Sorted(maps.Keys(p.ByGesture))}
	for _, label := range s.Gestures {
		s.Amplitudes = append(s.Amplitudes, p.ByGesture[label])
	}
	return s, nil
}

func (s savedProportional) load() (Proportional, error) {
	if len(s.Amplitudes) != len(s.Gestures) {
		return Proportional{}, fmt.Errorf("%w: %d amplitudes for %d gestures", emg.ErrLength, len(s.Amplitudes), len(s.Gestures))
	}
	p := Proportional{s.Rest, s.Full, make(map[emg.Label]float64)}
	for i, label := range s.Gestures {
		p.ByGesture[label] = s.Amplitudes[i]
	}
	return p, p.Validate()
}
