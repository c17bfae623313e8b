package recognize

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/classify"
	_ "github.com/semg-go/semg/classify/tree" // any saved model may have trees
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	_ "github.com/semg-go/semg/feature/reduce" // or a reducer
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("recognize.chaves", saveChaves, savedChaves.load)
	store.Register("recognize.continuous", saveContinuous, savedContinuous.load)
}

type savedChaves struct {
	Format        emg.Format             `store:"format"`
	Classes       emg.Classes            `store:"classes"`
	Windows       emg.Sliding            `store:"windows"`
	Detector      segment.Spectral       `store:"detector"`
	Templates     *feature.Templates     `store:"templates"`
	Network       *classify.ShallowModel `store:"network"`
	MinConfidence float64                `store:"min_confidence"`
	Vote          postproc.Vote          `store:"vote"`
	Gap           int                    `store:"gap"`
}

func saveChaves(m *ChavesModel) (savedChaves, error) {
	if !m.trained() {
		return savedChaves{}, errUntrainedChaves
	}
	return savedChaves{m.format, m.classes, m.windows, m.features.detector, m.features.templates, m.network, m.minConfidence, m.vote, m.gap}, nil
}

func (s savedChaves) load() (*ChavesModel, error) {
	if s.Gap < 0 {
		return nil, fmt.Errorf("%w: a gap of %d windows", emg.ErrConfig, s.Gap)
	}
	templates := s.Templates.Trials()
	_, err := s.Network.Scores(nil, make([]float64, len(templates)))
	return &ChavesModel{s.Format, s.Classes, s.Windows, chavesFeatures{s.Detector, s.Templates}, s.Network, s.MinConfidence, s.Vote, s.Gap},
		cmp.Or(err, s.Format.Match(templates[0].Format()), validateMinConfidence(s.MinConfidence))
}

type savedContinuous struct {
	Format        emg.Format              `store:"format"`
	Classes       emg.Classes             `store:"classes"`
	Windows       emg.Sliding             `store:"windows"`
	Features      feature.Set             `store:"features,optional"`
	Pipeline      *classify.PipelineModel `store:"pipeline"`
	MinConfidence float64                 `store:"min_confidence"`
}

func saveContinuous(m *ContinuousModel) (savedContinuous, error) {
	if m.pipeline == nil {
		return savedContinuous{}, errUntrainedContinuous
	}
	return savedContinuous{m.front.format, m.classes, m.front.windows, m.front.features, m.pipeline, m.minConfidence}, nil
}

func (s savedContinuous) load() (*ContinuousModel, error) {
	return &ContinuousModel{frontEnd{s.Format, s.Windows, s.Features}, s.Classes, s.Pipeline, s.MinConfidence},
		validateMinConfidence(s.MinConfidence)
}
