package segment

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// trainingBaseline checks the trials, and returns b with a Rest. If it has
// none, that comes from the rest trials, or from all if there are none.
func trainingBaseline(b Baseline, g gauge, trials []emg.Trial) (Baseline, error) {
	if len(trials) == 0 {
		return b, fmt.Errorf("%w: no trials", emg.ErrEmpty)
	}
	var (
		format    emg.Format
		rest, all []emg.Signal
	)
	for i, trial := range trials {
		err := trial.Validate()
		if err == nil {
			err = admit(&format, trial.Signal)
		}
		if err != nil {
			return b, fmt.Errorf("trial %d: %w", i, err)
		}
		if all = append(all, trial.Signal); trial.Label == emg.Rest {
			rest = append(rest, trial.Signal)
		}
	}
	if len(b.Rest) > 0 {
		return b, b.validate(format)
	}
	if len(rest) == 0 {
		rest = all
	}
	return b.fit(g, rest)
}

// fixed returns b without following.
func (b Baseline) fixed() Baseline { return Baseline{Rest: b.Rest, Rate: b.Rate} }

// truth says whether a span of a trial is active. It is not ok for one that lies
// across an end of the trial's gesture.
func truth(trial emg.Trial, span emg.Span) (active, ok bool) {
	if trial.Label == emg.Rest || trial.Active.Empty() {
		return trial.Label != emg.Rest, true
	}
	inside := span.Intersect(trial.Active)
	return !inside.Empty(), inside.Empty() || inside == span
}

// checkBothKinds reports examples that are all rest or all activity.
func checkBothKinds(rest, active int) error {
	if rest == 0 || active == 0 {
		return fmt.Errorf("%w: the trials give %d examples of rest and %d of activity; both are needed, each a window long",
			emg.ErrEmpty, rest, active)
	}
	return nil
}
