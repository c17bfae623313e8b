// Command onsets measures how exactly each detector of package segment finds the
// start of a gesture, on synthetic people or on the marked trials of EMG-EPN-612.
// It prints one table, whose method is in docs/detectors.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
)

func main() {
	data := flag.String("data", "", "a `folder` of EMG-EPN-612 people (default: synthetic data)")
	training := flag.Bool("training", false, "score the training trials, to choose settings without the reported ones")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "onsets: unexpected argument %q; give a folder with -data\n", flag.Arg(0))
		os.Exit(2)
	}
	people, source := synthetic(4), "synthetic data"
	if *data != "" {
		people, source = recorded(*data), *data
	}
	if err := run(context.Background(), os.Stdout, people, source, *training); err != nil {
		fmt.Fprintln(os.Stderr, "onsets:", err)
		os.Exit(1)
	}
}

func synthetic(people uint64) iter.Seq2[epn.Person, error] {
	return func(yield func(epn.Person, error) bool) {
		for seed := range people {
			wearer, p := synth.Person{Seed: seed}, epn.Person{Name: fmt.Sprint("person ", seed)}
			var err error
			if p.Training, err = wearer.Trials(5, 5*time.Second); err == nil {
				p.Testing, err = wearer.Trials(10, 5*time.Second)
			}
			if !yield(p, err) {
				return
			}
		}
	}
}

func recorded(path string) iter.Seq2[epn.Person, error] {
	return func(yield func(epn.Person, error) bool) {
		sources, err := epn.Find(path)
		if err != nil {
			yield(epn.Person{}, err)
		}
		for _, s := range sources {
			if !yield(s.Read(epn.Options{})) {
				return
			}
		}
	}
}

func run(ctx context.Context, out io.Writer, people iter.Seq2[epn.Person, error], source string, onTraining bool) error {
	scores, count := make([]score, len(entrants)), 0
	for p, err := range people {
		if err != nil {
			return err
		}
		training, scored := marked(p.Training), marked(p.Testing)
		if onTraining {
			scored = training
		}
		if len(scored) == 0 {
			continue
		}
		count++
		for i, e := range entrants {
			if err := e.score(ctx, &scores[i], training, scored); err != nil {
				return fmt.Errorf("%v, %s: %w", p, e.name, err)
			}
		}
	}
	if scores[0].gestures == 0 {
		return fmt.Errorf("%w: no trial to score in %s has a marked gesture", emg.ErrEmpty, source)
	}
	table := fmt.Sprintf("%s: %d people, %d gestures, %d trials of rest\n\n%s", source, count, scores[0].gestures, scores[0].rests, header)
	for i, e := range entrants {
		table += scores[i].row(e.name)
	}
	_, err := io.WriteString(out, table)
	return err
}

// marked returns the trials of rest and those with a true span.
func marked(trials []emg.Trial) []emg.Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t emg.Trial) bool { return t.Label != emg.Rest && t.Active.Empty() })
}
