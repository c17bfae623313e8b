package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/recognize"
)

// A lesson is one person's training trials, and the streams that a rule learns from.
type lesson struct {
	fold     int
	training []emg.Trial
	streams  [][]emg.Trial
	everyday []emg.Signal
}

// examples plays a lesson under a rule. A trial of a gesture gives its bursts up to the
// first that is named rightly, and one of a gesture that was not taught gives none.
func (l lesson) examples(ctx context.Context, rule accept.Rule) (x accept.Examples, _ error) {
	var observe func(emg.Decision, accept.Evidence)
	m, err := recognize.Personal{}.Train(accept.With(ctx, accept.Tuning{Rule: rule, Observe: func(d emg.Decision, e accept.Evidence) { observe(d, e) }}), l.training)
	if err != nil {
		return x, err
	}
	for _, trials := range l.streams {
		end, found := int64(0), false
		var trial emg.Trial
		observe = func(d emg.Decision, e accept.Evidence) {
			for (d.Span.Start+d.Span.End)/2 >= end {
				trial, trials, found = trials[0], trials[1:], false
				end += int64(trial.Len())
			}
			switch {
			case found || trial.Label.IsGesture() && len(labelled(l.training, trial.Label)) == 0:
			case d.Label == trial.Label:
				x.Right, found = append(x.Right, e), true
			default:
				x.Wrong = append(x.Wrong, e)
			}
		}
		if _, err := emg.Collect(m.Stage(), signalsOf(trials)...); err != nil {
			return x, err
		}
	}
	observe = func(_ emg.Decision, e accept.Evidence) { x.Everyday = append(x.Everyday, e) }
	for _, recording := range l.everyday {
		if _, err := emg.Collect(m.Stage(), recording); err != nil {
			return x, err
		}
		x.Idle += recording.Duration()
	}
	return x, nil
}

// lessons returns those of the protocols plain, background, clean, noisy, later, myo10 and epn-study.
func (o options) lessons(ctx context.Context) (all []lesson, _ error) {
	for _, set := range []struct {
		dir  string
		read func(subject) ([]lesson, error)
	}{
		{"myo-disco", o.discoLessons}, {"myo-days", o.daysLessons}, {epnSets[0].dir, o.epnLessons}, {epnSets[1].dir, o.epnLessons},
	} {
		people, err := o.subjects(set.dir)
		if err != nil {
			return nil, err
		}
		for _, s := range people {
			lessons, err := set.read(s)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, fmt.Errorf("%s: %w", s.name, err)
			}
			for _, l := range lessons {
				l.fold = s.fold()
				all = append(all, l)
			}
		}
	}
	return all, nil
}

func (o options) discoLessons(s subject) (lessons []lesson, _ error) {
	d, err := readDisco(s.path)
	if err != nil {
		return nil, err
	}
	l := lesson{everyday: d.everyday}
	for _, part := range d.parts {
		l.streams = append(l.streams, commandTest{options: o, name: s.name}.sequence(part))
	}
	for _, protocol := range []string{"plain", "background"} {
		_, l.training = d.training(protocol, o.repetitions)
		lessons = append(lessons, l)
	}
	return lessons, nil
}

func (o options) daysLessons(s subject) (_ []lesson, err error) {
	w := &wearer{options: o, subject: s}
	if w.days, err = s.sittings(); err != nil {
		return nil, err
	}
	clean := w.order(0, 4, 5)
	noisy, err := alter(clean, w.faultList()[slices.Index(faultNames, "noisy")].Apply)
	later := lesson{training: w.days[0].trials(1, 5)}
	for day := 1; day < len(w.days); day++ {
		later.streams = append(later.streams, w.order(day, 1, 5))
	}
	return []lesson{{training: w.days[0].trials(1, 3), streams: [][]emg.Trial{clean, noisy}}, later}, err
}

func (o options) epnLessons(s subject) ([]lesson, error) {
	training, testing, err := o.readEPN(s)
	return []lesson{{training: training, streams: append(slices.Collect(slices.Chunk(testing, 1)), testing)}}, err
}
