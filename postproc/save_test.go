package postproc_test

import (
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/postproc"
)

func TestSavedProportionalOpens(t *testing.T) {
	window := emg.Signal{Data: []float64{0.1, -0.2}, Channels: 2, Rate: 200}
	storetest.Check(t, "proportional", storetest.Must(postproc.TrainProportional(storetest.Trials())), func(p postproc.Proportional) ([]float64, error) {
		return storetest.Each(func(label emg.Label) ([]float64, error) {
			strength, err := p.Strength(label, window)
			return []float64{strength}, err
		})([]emg.Label{1, 2, 3})
	})
}
