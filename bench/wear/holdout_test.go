package main

import (
	"context"
	"io"
	"regexp"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestNobodyIsScoredUnderARuleThatSawThem(t *testing.T) {
	var (
		people  []subject
		lessons []lesson
	)
	for n := range 12 {
		people = append(people, subject{n: n})
		lessons = append(lessons, lesson{fold: people[n].fold(), training: []emg.Trial{{Label: emg.Label(1 << n)}}})
	}
	// Each rule is a bit for each person whom it saw.
	rules := storetest.Must(fitFolds(lessons, func(seen []lesson) (r accept.Rule, _ error) {
		for _, l := range seen {
			r.MostNovelty += float64(l.training[0].Label)
		}
		return r, nil
	}, io.Discard))
	o := options{rules: rules, people: regexp.MustCompile("")}
	testkit.NoError(t, o.each(t.Context(), new(report), people, func(ctx context.Context, s subject) ([]result, error) {
		if seen := int(accept.From(ctx).Rule.MostNovelty); seen>>s.n&1 == 1 || seen>>((s.n+2)%10)&1 == 0 {
			t.Errorf("person %d is scored under a rule that saw %012b", s.n, seen)
		}
		return nil, nil
	}))
}

func TestBurstsAreSortedByTheirTrials(t *testing.T) {
	person := synth.Person{Seed: 1, Gestures: 3}
	training, played := storetest.Must(person.Trials(3, 3*time.Second)), storetest.Must(person.Trials(1, 3*time.Second))
	as := func(label emg.Label, trials ...emg.Trial) emg.Trial {
		return emg.Trial{Signal: joined(trials), Label: label}
	}
	l := lesson{
		training: training[:9], // without the third gesture
		streams: [][]emg.Trial{
			{played[0], played[1], played[3], as(2, played[1], played[2], played[1])},
			{as(emg.Rest, played[2]), played[2]},
		},
		everyday: []emg.Signal{joined(played[:3])},
	}
	x := storetest.Must(l.examples(t.Context(), accept.Default))
	if len(x.Right) != 3 || len(x.Wrong) != 2 || len(x.Everyday) != 2 || x.Idle != 9*time.Second {
		t.Errorf("%d right, %d wrong, and %d in %v of everyday life", len(x.Right), len(x.Wrong), len(x.Everyday), x.Idle)
	}
}
