package recognize

import (
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("recognize.chain", saveChain, savedChain.load)
	store.Register[monitored, monitored]("recognize.monitored", nil, nil)
}

type savedChain struct {
	Format    emg.Format             `store:"format"`
	Classes   emg.Classes            `store:"classes"`
	Filters   []Filter               `store:"filters"`
	Model     Model                  `store:"model"`
	Smoothers []Smoother             `store:"smoothers,optional"`
	Decider   Decider                `store:"decider,optional"`
	Post      []Postprocessor        `store:"post"`
	Strength  *postproc.Proportional `store:"strength,optional"`
}

func saveChain(m *ChainModel) (savedChain, error) {
	if !m.trained() {
		return savedChain{}, errUntrainedChain
	}
	return savedChain{m.format, m.classes, m.parts.filters, m.model, m.parts.smoothers, m.parts.decider, m.parts.post, m.strength}, nil
}

func (s savedChain) load() (*ChainModel, error) {
	m := &ChainModel{s.Format, s.Classes, chainParts{s.Filters, s.Smoothers, s.Decider, s.Post}, s.Model, s.Strength}
	return m, m.validate()
}
