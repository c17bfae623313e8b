package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/recognize"
)

var commandProtocols = []string{"plain", "background", "wake"}

// commandsSuite runs the protocols of commands in everyday life on myo-disco, and
// draws the trade-off if that is asked for.
func commandsSuite(ctx context.Context, o options, r *report) error {
	people, err := o.subjects("myo-disco")
	if err != nil || o.recogniser.name != "personal" || !o.wants(commandProtocols...) {
		return err
	}
	people = slices.DeleteFunc(people, func(s subject) bool { return !o.people.MatchString(s.name) })
	totals, err := o.scoreCommands(ctx, r, people, commandProtocols, o.tolerance)
	if err != nil {
		return err
	}
	for _, protocol := range commandProtocols {
		if total := totals[protocol]; total.Idle > 0 {
			bound, err := total.FalsePerHourBound(0.95)
			if err != nil {
				return err
			}
			figures := []figure{{"commands", float64(total.False)}, {"hours", total.Idle.Hours()}, {"hourly", total.FalsePerHour()}, {"95% bound", bound}}
			r.add(result{protocol + " in all", "all", figures})
		}
	}
	if o.curve == "" || len(people) == 0 || !o.wants("background") {
		return nil
	}
	curve, err := eval.Tradeoff(ctx, []float64{0.7, 0.85, 1, 1.15, 1.3, 1.5}, func(tolerance float64) (eval.StreamScore, error) {
		totals, err := o.scoreCommands(ctx, new(report), people, []string{"background"}, tolerance)
		return totals["background"], err
	})
	if err != nil {
		return err
	}
	picture, err := emgplot.Tradeoff(curve)
	if err != nil {
		return err
	}
	return emgplot.Save(o.curve, picture)
}

// scoreCommands reports each person's figures. It returns, by protocol, everyone's
// hits on day 1 and false commands in everyday life.
func (o options) scoreCommands(ctx context.Context, r *report, people []subject, protocols []string, tolerance float64) (map[string]eval.StreamScore, error) {
	scores := make([]map[string]eval.StreamScore, len(people))
	err := o.each(ctx, r, people, func(ctx context.Context, s subject) (results []result, _ error) {
		d, err := readDisco(s.path)
		if err != nil {
			return nil, err
		}
		own := make(map[string]eval.StreamScore)
		scores[slices.Index(people, s)] = own
		for _, protocol := range protocols {
			if !o.wants(protocol) {
				continue
			}
			preset, trials := d.training(protocol, o.repetitions)
			preset.Tolerance = tolerance
			m, err := preset.Train(ctx, trials)
			if err != nil {
				return nil, err
			}
			var figures []figure
			if figures, own[protocol], err = (commandTest{o, d, s.name, m, preset.Wake != emg.Rest}).run(); err != nil {
				return nil, err
			}
			results = append(results, result{protocol, s.name, figures})
		}
		return results, nil
	})
	totals := make(map[string]eval.StreamScore)
	for _, own := range scores {
		for protocol, score := range own {
			total := totals[protocol]
			total.Merge(score)
			totals[protocol] = total
		}
	}
	return totals, err
}

// A commandTest plays one person's recordings to a model.
type commandTest struct {
	options
	*disco
	name  string
	model recognize.Model
	wake  bool
}

func (t commandTest) run() (figures []figure, total eval.StreamScore, _ error) {
	var ignored, delay float64
	for i, part := range discoParts {
		s, err := playCommands(t.model, t.sequence(t.parts[i]))
		if err != nil {
			return nil, total, err
		}
		figures = append(figures, figure{part, 100 * s.HitRate()})
		if i == 0 {
			total.Hits, total.Misses = s.Hits, s.Misses
			ignored, delay = 100*float64(s.ignored)/float64(s.untaught), float64(s.MedianDelay().Milliseconds())
		}
	}
	follows := math.NaN()
	if !t.wake {
		s, err := playCommands(t.model, t.following())
		if err != nil {
			return nil, total, err
		}
		follows = 100 * s.HitRate()
	}
	for _, recording := range t.everyday {
		s, err := playCommands(t.model, []emg.Trial{{Signal: recording}})
		if err != nil {
			return nil, total, err
		}
		total.False, total.Idle = total.False+s.False, total.Idle+recording.Duration()
	}
	return append(figures, figure{"follows", follows}, figure{"hourly", total.FalsePerHour()}, figure{"ignored", ignored}, figure{"delay", delay}), total, nil
}

// sequence returns a trial of rest, and then each gesture's trial joined to one of
// rest. With a wake gesture, that comes before each command, and the untaught are left out.
func (t commandTest) sequence(part []emg.Trial) []emg.Trial {
	part = t.shuffled(t.name, part)
	rests, snaps := labelled(part, emg.Rest), labelled(part, discoSnap)
	trials := []emg.Trial{rests[0]}
	for _, trial := range part {
		if trial.Label == emg.Rest || t.wake && trial.Label > discoCommands {
			continue
		}
		if t.wake {
			trials = append(trials, emg.Trial{Signal: snaps[len(trials)/2%len(snaps)].Signal})
		}
		trial.Active = activity(trial.Signal)
		trial.Data = slices.Concat(trial.Data, rests[len(trials)%len(rests)].Data)
		trials = append(trials, trial)
	}
	return trials
}

// following returns the commands of day 1, each cut at its onset and put straight
// after 3 s of everyday activity.
func (t commandTest) following() (trials []emg.Trial) {
	for _, trial := range t.sequence(t.parts[0]) {
		if trial.Label == emg.Rest || trial.Label > discoCommands {
			continue
		}
		n, length := len(trials)/2, emg.Samples(3*time.Second, trial.Rate)
		recording := t.everyday[n%len(t.everyday)]
		from := n / len(t.everyday) * length % max(1, recording.Len()-length)
		trial.Signal, trial.Active = trial.Slice(int(trial.Active.Start), trial.Len()), trial.Active.Shift(-trial.Active.Start)
		trials = append(trials, emg.Trial{Signal: recording.Slice(from, from+length)}, trial)
	}
	return trials
}

// activity returns the span of the 100 ms windows, from first to last, whose RMS is
// over 30% of the highest. The recordings mark no onsets or ends.
func activity(s emg.Signal) emg.Span {
	size := emg.Samples(100*time.Millisecond, s.Rate)
	levels := make([]float64, max(1, s.Len()-size+1))
	for i := range levels {
		levels[i] = floats.Norm(s.Slice(i, i+size).Data, 2)
	}
	least := 0.3 * slices.Max(levels)
	loud := func(level float64) bool { return level >= least }
	first := slices.IndexFunc(levels, loud)
	slices.Reverse(levels)
	return emg.Span{Start: int64(first), End: int64(s.Len() - slices.IndexFunc(levels, loud) - size/2)}
}

// A commandScore has delays from the end of each hit's Active span.
type commandScore struct {
	eval.StreamScore
	untaught, ignored int // trials, and those of them that gave no command
}

// playCommands plays trials as one stream, in blocks of 50 ms.
func playCommands(m recognize.Model, trials []emg.Trial) (s commandScore, err error) {
	stage := m.Stage()
	for _, trial := range trials {
		var (
			commands []emg.Label
			seen, at int64
		)
		keep := func(d emg.Decision) error {
			if d.Label.IsGesture() {
				if commands = append(commands, d.Label); len(commands) == 1 {
					at = seen
				}
			}
			return nil
		}
		for block := range trial.Blocks(emg.Samples(50*time.Millisecond, trial.Rate)) {
			seen += int64(block.Len())
			if err := stage.Process(block, keep); err != nil {
				return s, fmt.Errorf("a trial of class %v: %w", trial.Label, err)
			}
		}
		switch {
		case trial.Label == emg.Rest:
			s.False += len(commands)
		case trial.Label > discoCommands:
			if s.untaught++; len(commands) == 0 {
				s.ignored++
			}
		case len(commands) > 0 && commands[0] == trial.Label:
			s.Hits, s.Delays = s.Hits+1, append(s.Delays, emg.Duration(at-trial.Active.End, trial.Rate))
		default:
			s.Misses++
		}
	}
	return s, nil
}

func labelled(trials []emg.Trial, label emg.Label) []emg.Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool { return t.Label != label })
}
