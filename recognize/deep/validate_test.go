package deep

import (
	"testing"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

func TestRecipesValidate(t *testing.T) {
	type recipe interface{ Validate() error }
	patient := BaronaCNN()
	patient.Training.Patience = 2
	validated := patient
	validated.Validation = new(epn.Pool)
	for _, r := range []recipe{General(), QuickGeneral(), GeneralRecipe{}, BaronaCNNLSTM(), validated, Mendes(), Hye()} {
		testkit.NoError(t, r.Validate())
	}
	for phrase, r := range map[string]recipe{
		"no Network":      VectorRecipe{},
		"Epochs -1":       VectorRecipe{Network: recognize.HyeNetwork, Training: train.Config{Epochs: -1}},
		"Patience needs":  patient,
		"EpochSize of -1": MendesRecipe{Network: recognize.MendesCNN, EpochSize: -1},
		"stride of -1ns":  MendesRecipe{Network: recognize.MendesCNN, Preset: recognize.Mendes{Stride: -1}},
	} {
		testkit.IsError(t, r.Validate(), emg.ErrConfig, phrase)
	}
	_, err := General().TrainSeq(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty, "nil")
}
