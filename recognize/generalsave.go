package recognize

import (
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/store"
)

// The frames, the stride and the making of an input are part of what this kind
// means. To change one is to need a new kind.
func init() { store.Register("recognize.general", saveGeneral, savedGeneral.load) }

type savedGeneral struct {
	Format  emg.Format    `store:"format"`
	Classes emg.Classes   `store:"classes"`
	Window  time.Duration `store:"window"`
	On      int           `store:"latch_on"`
	Off     int           `store:"latch_off"`
	Floor   float64       `store:"floor"`
	Turn    float64       `store:"turn"`
	Network *nn.Network   `store:"network"`
}

func saveGeneral(m *GeneralModel) (savedGeneral, error) {
	if !m.trained() {
		return savedGeneral{}, errUntrainedGeneral
	}
	return savedGeneral{m.format, m.preset.Classes, m.preset.Window, m.preset.Latch.On, m.preset.Latch.Off, m.floor, m.turn, m.network}, nil
}

func (s savedGeneral) load() (*GeneralModel, error) {
	m, err := General{s.Classes, s.Window, postproc.Latch{On: s.On, Off: s.Off}}.Model(s.Format, s.Floor, s.Network)
	if err != nil {
		return nil, err
	}
	if math.Abs(s.Turn) > float64(s.Format.Channels) {
		return nil, fmt.Errorf("%w: a turn of %v electrodes on a ring of %d", emg.ErrConfig, s.Turn, s.Format.Channels)
	}
	m.turn = s.Turn
	return m, nil
}
