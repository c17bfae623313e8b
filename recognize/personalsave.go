package recognize

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

// The constants that sketch and weigh a burst are part of what this kind means.
// To change one is to need a new kind.
func init() { store.Register("recognize.personal", savePersonal, savedPersonal.load) }

type savedPersonal struct {
	Classes   emg.Classes             `store:"classes"`
	Early     time.Duration           `store:"early"`
	Tolerance float64                 `store:"tolerance"`
	Trials    []emg.Trial             `store:"trials"`
	Detector  segment.DoubleThreshold `store:"detector"`
	Gestures  []savedGesture          `store:"gestures"`
	LDA       *classify.LDAModel      `store:"lda,optional"`
	Spread    float64                 `store:"spread"`
}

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
	s := savedPersonal{m.preset.Classes, m.preset.Early, cmp.Or(m.preset.Tolerance, 1), m.trials, m.detector, nil, m.classifier.lda, m.classifier.spread}
	for _, g := range m.classifier.gestures {
		saved := savedGesture{Label: g.label, Effort: g.effort}
		for _, sketch := range g.sketches {
			saved.Bursts = append(saved.Bursts, savedBurst{sketch.envelope, sketch.covariance})
		}
		s.Gestures = append(s.Gestures, saved)
	}
	return s, nil
}

func (s savedPersonal) load() (*PersonalModel, error) {
	m := &PersonalModel{
		preset: Personal{s.Classes, s.Early, s.Tolerance}, trials: s.Trials,
		detector: s.Detector, classifier: burstClassifier{lda: s.LDA, spread: s.Spread},
	}
	format, labels, err := m.preset.survey(s.Trials)
	if err != nil {
		return nil, err
	}
	if rest := s.Detector.Baseline.Rest; len(rest) != format.Channels || !(s.Spread > 0) {
		return nil, fmt.Errorf("%w: a baseline of %d channels for trials of %d, and a spread of %v", emg.ErrConfig, len(rest), format.Channels, s.Spread)
	}
	if len(s.Gestures) != len(labels) || len(labels) > 1 != (s.LDA != nil) || s.LDA != nil && !slices.Equal(s.LDA.Labels(), labels) {
		return nil, fmt.Errorf("%w: the gestures, the LDA and the trials differ in their classes", emg.ErrLabel)
	}
	m.format = format
	columns := m.sketcher().columns(format.Channels)
	for k, g := range s.Gestures {
		if g.Label != labels[k] || !(g.Effort > 0) || len(g.Bursts) < 2 {
			return nil, fmt.Errorf("%w: gesture %v has %d bursts and an effort of %v, in the place of gesture %v",
				emg.ErrConfig, g.Label, len(g.Bursts), g.Effort, labels[k])
		}
		taught := taughtGesture{label: g.Label, effort: g.Effort}
		for _, b := range g.Bursts {
			envelope := emg.Format{Channels: format.Channels, Rate: b.Envelope.Rate}
			if err := cmp.Or(b.Envelope.Validate(), envelope.Match(b.Envelope.Format()), emg.ValidateVector(b.Covariance, columns)); err != nil {
				return nil, fmt.Errorf("gesture %v: %w", g.Label, err)
			}
			taught.sketches = append(taught.sketches, sketch{envelope: b.Envelope, covariance: b.Covariance})
		}
		m.classifier.gestures = append(m.classifier.gestures, taught)
	}
	return m, nil
}
