package main

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// No setting of Personal was chosen on the people of the last of these.
var epnSets = []struct{ protocol, dir string }{
	{"myo10", "myo10"}, {"epn-study", filepath.Join("epn-study", "testingJSON")}, {"epn-unseen", filepath.Join("epn-study", "trainingJSON")},
}

// joinedSuite plays the test trials of each person of the EPN sets as one stream, and
// each as a stream of its own. It is for a recogniser that emits once for each movement.
func joinedSuite(ctx context.Context, o options, r *report) error {
	for _, set := range epnSets {
		people, err := o.subjects(set.dir)
		if err == nil && o.recogniser.discrete && o.wants(set.protocol) {
			err = o.each(ctx, r, people, func(ctx context.Context, s subject) ([]result, error) {
				figures, err := o.joined(ctx, s)
				return []result{{set.protocol, s.name, figures}}, err
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readEPN returns a person's training trials, and their test trials in the order of play.
func (o options) readEPN(s subject) (training, testing []emg.Trial, _ error) {
	people, err := epn.ReadDir(s.path, epn.Options{})
	if err != nil {
		return nil, nil, err
	}
	given := make(map[emg.Label]int)
	training = slices.DeleteFunc(people[0].Training, func(t emg.Trial) bool {
		given[t.Label]++
		return given[t.Label] > o.repetitions
	})
	return training, o.shuffled(s.name, slices.DeleteFunc(people[0].Testing, func(t emg.Trial) bool { return t.Label == emg.Unknown })), nil
}

func (o options) joined(ctx context.Context, s subject) ([]figure, error) {
	training, trials, err := o.readEPN(s)
	if err != nil {
		return nil, err
	}
	m, err := o.recogniser.train(ctx, training)
	if err != nil {
		return nil, err
	}
	var whole, single eval.StreamScore
	if err := scoreBySpans(&whole, m, trials); err != nil {
		return nil, err
	}
	for _, trial := range trials {
		if err := scoreBySpans(&single, m, []emg.Trial{trial}); err != nil {
			return nil, err
		}
	}
	return []figure{
		{"joined", 100 * whole.HitRate()}, {"one by one", 100 * single.HitRate()},
		{"extra", float64(whole.Repeats)}, {"false in rest", float64(whole.False)},
	}, nil
}

// scoreBySpans plays trials as one stream. Some end within their gesture, so a
// decision belongs to the trial that holds the middle of its span.
func scoreBySpans(s *eval.StreamScore, m recognize.Model, trials []emg.Trial) error {
	decisions, err := emg.Collect(m.Stage(), signalsOf(trials)...)
	decisions = slices.DeleteFunc(decisions, func(d emg.Decision) bool { return !d.Label.IsGesture() })
	end := int64(0)
	for _, t := range trials {
		end += int64(t.Len())
		n := 0
		for n < len(decisions) && (decisions[n].Span.Start+decisions[n].Span.End)/2 < end {
			n++
		}
		switch {
		case t.Label == emg.Rest:
			s.False += n
		case n > 0 && decisions[0].Label == t.Label:
			s.Hits, s.Repeats = s.Hits+1, s.Repeats+n-1
		default:
			s.Misses++
		}
		decisions = decisions[n:]
	}
	return err
}
