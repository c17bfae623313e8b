package deep

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
)

// Validate reports a field that is out of range, whatever the trials.
func (r GeneralRecipe) Validate() error {
	if r.Networks < 0 || r.Epochs < 0 {
		return fmt.Errorf("%w: %d networks of %d epochs; neither may be negative", emg.ErrConfig, r.Networks, r.Epochs)
	}
	return cmp.Or(r.Preset.Validate(), r.Augmentation.validate())
}

// Validate reports a field that is missing or out of range, whatever the trials.
func (r BaronaRecipe) Validate() error {
	if r.Validation != nil {
		r.Training.Validation, r.Training.Patience = train.Source{}, min(r.Training.Patience, 0) // the pool serves
	}
	return cmp.Or(validateTraining(r.Network != nil, r.Training, r.EpochSize), r.Preset.Validate(), r.Augmentation.validate())
}

// Validate reports a field that is missing or out of range, whatever the trials.
func (r MendesRecipe) Validate() error {
	return cmp.Or(validateTraining(r.Network != nil, r.Training, r.EpochSize), r.Preset.Validate(), r.Augmentation.validate())
}

// Validate reports a field that is missing or out of range, whatever the examples.
func (r VectorRecipe) Validate() error { return validateTraining(r.Network != nil, r.Training, 0) }

func validateTraining(hasNetwork bool, c train.Config, epochSize int) error {
	if !hasNetwork {
		return fmt.Errorf("%w: the recipe has no Network; start from one that this package returns", emg.ErrConfig)
	}
	if epochSize < 0 {
		return fmt.Errorf("%w: an EpochSize of %d; it must not be negative", emg.ErrConfig, epochSize)
	}
	// The true architecture depends on the data.
	c.Architecture = nn.Architecture{Layers: nn.Layers{nn.Dense{Units: max(len(c.Outputs), 2)}}}
	return c.Validate()
}
