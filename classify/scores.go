package classify

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// ScoreStage returns the stage that emits the scores of each vector, one for
// each of the classifier's Labels. With [DecideStage] it makes up [Stage]; a step
// that works on scores, such as postproc.Smoothing, goes between the two.
func ScoreStage(c Classifier) emg.Stage[emg.Vector, emg.Vector] {
	return emg.MapVectors(func(dst, x []float64) ([]float64, error) {
		if c == nil {
			return nil, fmt.Errorf("%w: the classifier is nil", emg.ErrConfig)
		}
		return c.Scores(dst, x)
	})
}

// DecideStage returns the stage that decides as [Predict] does from vectors of
// scores, one for each of labels. Ties go to the earliest of them.
func DecideStage(labels []emg.Label, minConfidence float64) emg.Stage[emg.Vector, emg.Decision] {
	return Stage(scored(slices.Clone(labels)), minConfidence)
}

// scored is the classifier of vectors that are scores already.
type scored []emg.Label

func (s scored) Labels() []emg.Label                      { return s }
func (scored) Scores(dst, x []float64) ([]float64, error) { return append(dst[:0], x...), nil }
