package recognize

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/recognize/internal/templates"
	"github.com/semg-go/semg/segment"
)

// validatePersonalTrials is validateTrials that admits background of any length.
func validatePersonalTrials(role string, trials []emg.Trial, format emg.Format) error {
	if err := validateTrials(role, backgroundAsRest(trials), format, 0); err != nil {
		return err
	}
	for i, trial := range trials {
		if trial.Label != emg.Unknown && trial.Duration() < personalEarliest {
			return fmt.Errorf("%s trial %d: %w", role, i, validateTrial(trial.Signal, format, personalEarliest))
		}
	}
	return nil
}

// backgroundAsRest relabels trials for the checks that know no background.
func backgroundAsRest(trials []emg.Trial) []emg.Trial {
	trials = slices.Clone(trials)
	for i := range trials {
		if trials[i].Label == emg.Unknown {
			trials[i].Label = emg.Rest
		}
	}
	return trials
}

func cloneTrials(trials []emg.Trial) []emg.Trial {
	clones := make([]emg.Trial, len(trials))
	for i, trial := range trials {
		clones[i] = trial.Clone()
	}
	return clones
}

// filters returns the stage that repairs a stream. report may be nil.
func (p Personal) filters(report func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return emg.Then(filter.Repair{NoRing: p.NoRing}.Stage(report), filter.Dehum{KeepOffset: true}.Stage(report))
}

// clean returns a valid recording as a stream that had been running would repair
// it. The filters are warmed on its start, in whole cycles of either mains.
func (p Personal) clean(src emg.Signal) (emg.Signal, error) {
	const cycles, warmUp = 100 * time.Millisecond, 2 * time.Second
	stage, out := p.filters(nil), src
	start := src.Slice(0, emg.Samples(min(src.Duration(), warmUp).Truncate(cycles), src.Rate))
	for done := time.Duration(0); done < warmUp && start.Len() > 0; done += start.Duration() {
		if err := stage.Process(start, func(emg.Signal) error { return nil }); err != nil {
			return out, err
		}
	}
	err := emg.Run(stage, src, func(block emg.Signal) error {
		out = block // the stage is not used again
		return nil
	})
	return out, err
}

// prepare returns valid trials cleaned. One that comes again later is left empty.
func (p Personal) prepare(ctx context.Context, trials []emg.Trial) ([]emg.Trial, error) {
	clean := make([]emg.Trial, len(trials))
	return clean, parallel.For(ctx, len(trials), parallel.Workers(len(trials)), nil, func(_, i int) (err error) {
		t := trials[i]
		if slices.ContainsFunc(trials[i+1:], func(u emg.Trial) bool {
			return u.Label == t.Label && u.Active == t.Active && slices.Equal(u.Data, t.Data)
		}) {
			return nil
		}
		if t.Signal, err = p.clean(t.Signal); err != nil {
			return fmt.Errorf("labelled trial %d: %w", i, err)
		}
		clean[i] = t
		return nil
	})
}

func isRepeat(prepared emg.Trial) bool { return prepared.Data == nil }

// appendExamples appends the burst of each prepared trial of a gesture. A trial that
// is too weak to have one would not be heard on a stream either, and is passed over.
func (m *PersonalModel) appendExamples(ctx context.Context, dst []templates.Example, trials []emg.Trial, label emg.Label) ([]templates.Example, error) {
	given, before := 0, len(dst)
	for i, trial := range trials {
		if trial.Label != label {
			continue
		}
		burst, err := m.mainBurst(trial, firstStrong)
		if err != nil {
			return nil, fmt.Errorf("labelled trial %d: %w", i, err)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if given++; burst.Len() > 0 {
			dst = append(dst, templates.Example{Burst: burst, Label: label, Fresh: i >= len(trials)-m.fresh})
		}
	}
	name, found := m.preset.Classes.Name(label), len(dst)-before
	if found == 0 {
		return nil, fmt.Errorf("%w: none of the %d trials of class %s rises above rest; record it more firmly, or add trials of rest%s",
			emg.ErrEmpty, given, name, strings.Join(slices.Concat([]string{""}, m.warnings), "; "))
	}
	if found < given {
		m.warnings = append(m.warnings, fmt.Sprintf("%d of the %d trials of class %s do not rise above rest, and are passed over; record it more firmly", given-found, given, name))
	}
	if found < personalAdvised {
		m.warnings = append(m.warnings, fmt.Sprintf("class %s is learnt from %s; five would give about half the errors, or fewer", name, []string{1: "one trial", 2: "two trials"}[found]))
	}
	return dst, nil
}

// These are shares of the energy of a trial's strongest burst.
const (
	strongest = 1
	// firstStrong passes over twitches. A stream is decided by a gesture's first
	// burst, even if its release is the stronger.
	firstStrong = 0.3
)

// mainBurst returns the first burst of a clean trial that has a share of the energy
// of the strongest, as a stream would see it, or an empty one.
func (m *PersonalModel) mainBurst(trial emg.Trial, share float64) (segment.Burst, error) {
	whole := m.detector
	whole.MaxLength = personalLongest
	bursts, err := emg.Collect(whole.Stage(), trial.Signal)
	bursts = slices.DeleteFunc(bursts, func(b segment.Burst) bool {
		return !trial.Active.Empty() && trial.Active.Intersect(b.Active).Empty()
	})
	if len(bursts) == 0 {
		return segment.Burst{}, err
	}
	energies := make([]float64, len(bursts))
	for i, b := range bursts {
		for _, level := range windowLevels(b.Signal) {
			energies[i] += level * level
		}
	}
	least := share * slices.Max(energies)
	main := bursts[slices.IndexFunc(energies, func(e float64) bool { return e >= least })]
	if m.preset.Early == 0 {
		return main, nil
	}
	bursts, err = emg.Collect(m.detector.Stage(), trial.Signal)
	for _, b := range bursts {
		if !b.Active.Intersect(main.Active).Empty() && !b.Continued {
			return b, err
		}
	}
	main.Active.End = min(main.Active.End, main.Active.Start+int64(emg.Samples(m.preset.Early, main.Rate)))
	main.Window = main.Cut(emg.Span{End: main.Active.End})
	return main, err
}
