package recognize

import (
	"cmp"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

// The envelope and the spectrogram are part of what this kind means. To change one
// is to need a new kind.
func init() { store.Register("recognize.barona", saveBarona, savedBarona.load) }

type savedBarona struct {
	Format        emg.Format    `store:"format"`
	Classes       emg.Classes   `store:"classes"`
	Window        time.Duration `store:"window"`
	Stride        time.Duration `store:"stride"`
	Network       *nn.Network   `store:"network"`
	MinConfidence float64       `store:"min_confidence"`
}

func saveBarona(m *BaronaModel) (savedBarona, error) {
	if !m.trained() {
		return savedBarona{}, errUntrainedBarona
	}
	b := m.preset
	window, stride := cmp.Or(b.Window, 1500*time.Millisecond), cmp.Or(b.Stride, 150*time.Millisecond)
	return savedBarona{m.format, b.Classes, window, stride, m.network, b.minConfidence()}, nil
}

func (s savedBarona) load() (*BaronaModel, error) {
	return Barona{s.Classes, s.Window, s.Stride, cmp.Or(s.MinConfidence, -1)}.Model(s.Format, s.Network)
}
