// Package cohort is what the examples on Ninapro share: the people, recorded or
// synthetic, the repetitions that are held out, and the scores.
package cohort

import (
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
)

// DataHelp describes the -data flag.
const DataHelp = "`path` of a Ninapro DB1, DB5 or DB7 file, or of a folder or zip archive of them"

// Cohort says where the people come from.
type Cohort struct {
	Options   ninapro.Options // for recordings
	Synthetic Synthetic       // for want of them
}

// Each reads one person at a time from env.Data, or makes two up if that is
// empty, and gives each to visit.
func (c Cohort) Each(ctx context.Context, env cli.Env, visit func(ninapro.Person) error) error {
	count, read := 2, c.Synthetic.person
	if env.Data == "" {
		env.Notef("The data is synthetic; -data runs on recordings.")
	} else {
		sources, err := ninapro.Find(env.Data)
		if err != nil {
			return err
		}
		count, read = len(sources), func(i int) (ninapro.Person, error) { return sources[i].Read(c.Options) }
	}
	progress := env.Progress("people")
	for i := range count {
		if err := ctx.Err(); err != nil {
			return err
		}
		person, err := read(i)
		if err != nil {
			return err
		}
		if err := visit(person); err != nil {
			return fmt.Errorf("%s: %w", person.Name, err)
		}
		progress(i+1, count)
	}
	return nil
}

// ByRepetition returns Ninapro's usual split, given the repetition of each
// example. It tests repetitions 2, 5 and 7, or those of them that were recorded.
func ByRepetition(repetitions []int) (eval.Fold, error) {
	test := slices.DeleteFunc([]int{2, 5, 7}, func(r int) bool { return !slices.Contains(repetitions, r) })
	if len(test) == 0 {
		return eval.Fold{}, fmt.Errorf("%w: no example is of repetition 2, 5 or 7, which are the ones tested", emg.ErrEmpty)
	}
	return eval.HoldoutGroups(repetitions, test...)
}
