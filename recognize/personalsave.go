package recognize

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

// A file holds the settings and the trials, and loading trains on them again.
func init() { store.Register("recognize.personal", savePersonal, savedPersonal.load) }

type savedPersonal struct {
	// Version is 2. The first release wrote none, and so takes this file for a newer one.
	Version   int           `store:"version,optional"`
	Classes   emg.Classes   `store:"classes"`
	Early     time.Duration `store:"early"`
	Tolerance float64       `store:"tolerance"`
	Trials    []emg.Trial   `store:"trials"`
	Fresh     int           `store:"fresh,optional"`
	Wake      emg.Label     `store:"wake,optional"`
	Awake     time.Duration `store:"awake,optional"`
	Toggle    bool          `store:"toggle,optional"`
	NoRing    bool          `store:"no_ring,optional"`

	// The first release also saved what it had learnt. That is read and passed over.
	Detector segment.Detector   `store:"detector,optional"`
	Gestures []savedGesture     `store:"gestures,optional"`
	LDA      *classify.LDAModel `store:"lda,optional"`
	Spread   float64            `store:"spread,optional"`
}

const personalVersion = 2

type savedGesture struct {
	Label  emg.Label    `store:"label"`
	Effort float64      `store:"effort"`
	Bursts []savedBurst `store:"bursts"`
}

type savedBurst struct {
	Envelope   emg.Signal `store:"envelope"`
	Covariance []float64  `store:"covariance"`
}

func savePersonal(m *PersonalModel) (savedPersonal, error) {
	if !m.trained() {
		return savedPersonal{}, errUntrainedPersonal
	}
	p := m.preset
	if p.Wake != emg.Rest && !p.Toggle {
		p.Awake = cmp.Or(p.Awake, personalAwake)
	}
	return savedPersonal{
		Version: personalVersion, Classes: p.Classes, Early: p.Early, Tolerance: cmp.Or(p.Tolerance, 1),
		Trials: m.trials, Fresh: m.fresh, Wake: p.Wake, Awake: p.Awake, Toggle: p.Toggle, NoRing: p.NoRing,
	}, nil
}

func (s savedPersonal) load() (*PersonalModel, error) {
	if s.Version > personalVersion {
		return nil, fmt.Errorf("%w: a personal model of version %d", store.ErrNewer, s.Version)
	}
	if s.Fresh < 0 || s.Fresh > len(s.Trials) {
		return nil, fmt.Errorf("%w: %d fresh trials among %d", emg.ErrConfig, s.Fresh, len(s.Trials))
	}
	p := Personal{Classes: s.Classes, Early: s.Early, Tolerance: s.Tolerance, Wake: s.Wake, Awake: s.Awake, Toggle: s.Toggle, NoRing: s.NoRing}
	return p.train(context.Background(), s.Trials, s.Fresh)
}
