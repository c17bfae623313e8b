// Command dtwcompare runs every DTW variant and kernel on the same series. It
// gives the time for a pair, cells a second, memory, the error against exact DTW
// and the nearest-neighbour accuracy, as a table, JSON or CSV.
//
// With -archive it gives instead the error rates that the UCR archive publishes
// for each set: of the Euclidean distance, of DTW in a learned band and of DTW.
//
// Package bench/compare defines the columns, and takes variants of your own.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"time"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/emg"
)

type config struct {
	data                string
	references, queries int
	pattern             string
	budget              time.Duration
	json, csv, archive  bool
	whole               bool // a set of the archive is used whole
}

// report is the JSON output.
type report struct {
	Data      string          `json:"data"`
	Synthetic bool            `json:"synthetic"`
	People    int             `json:"people"`
	Sets      int             `json:"sets,omitempty"`
	Queries   int             `json:"queries"`
	Pairs     int             `json:"pairs"`
	Variants  compare.Results `json:"variants"`
}

func main() {
	var c config
	flag.StringVar(&c.data, "data", "", "a `folder` of people in the EPN Myo layout, or one person's; or a set of the UCR archive, or a folder of sets (default: synthetic data)")
	flag.IntVar(&c.references, "references", 3, "training trials of each class and person; 0, the default for a set, means all")
	flag.IntVar(&c.queries, "queries", 4, "test trials of each class and person; 0, the default for a set, means all")
	flag.StringVar(&c.pattern, "run", "", "run only the variants whose name matches this `regexp`")
	flag.DurationVar(&c.budget, "time", time.Second, "how long to spend on timing, in all")
	flag.BoolVar(&c.json, "json", false, "print one JSON object, with percentages from 0 to 100")
	flag.BoolVar(&c.csv, "csv", false, "print CSV")
	flag.BoolVar(&c.archive, "archive", false, "print the UCR archive's three error rates, as fractions, with those of the variants that -run names")
	flag.Parse()
	c.whole = true
	flag.Visit(func(f *flag.Flag) { c.whole = c.whole && f.Name != "references" && f.Name != "queries" })
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "dtwcompare: unexpected argument %q; recordings are given with -data\n", flag.Arg(0))
		os.Exit(2)
	}
	if err := c.run(context.Background(), os.Stdout, showProgress()); err != nil {
		fmt.Fprintln(os.Stderr, "dtwcompare:", err)
		os.Exit(1)
	}
}

// showProgress reports on standard error, once in five seconds at most.
func showProgress() emg.Progress {
	last := time.Now()
	return func(done, total int) {
		if time.Since(last) > 5*time.Second {
			last = time.Now()
			fmt.Fprintf(os.Stderr, "%d of %d\n", done, total)
		}
	}
}

func (c config) run(ctx context.Context, out io.Writer, progress emg.Progress) error {
	if c.json && c.csv {
		return errors.New("give -json or -csv, not both")
	}
	match, err := regexp.Compile(c.pattern)
	if err != nil {
		return fmt.Errorf("-run: %w", err)
	}
	variants := slices.DeleteFunc(compare.Builtin(), func(v compare.Variant) bool { return !match.MatchString(v.Name()) })
	if len(variants) == 0 {
		return fmt.Errorf("no variant matches %q", c.pattern)
	}
	if c.archive {
		if c.pattern == "" {
			variants = nil
		}
		return c.runArchive(ctx, out, variants, progress)
	}
	tasks, sets, err := c.tasks()
	if err != nil {
		return err
	}
	r, units := report{Data: cmp.Or(c.data, "synthetic"), Synthetic: c.data == "", People: len(tasks)}, "People"
	if sets {
		r.People, r.Sets, units = 0, len(tasks), "Sets"
	}
	for _, task := range tasks {
		r.Queries += len(task.Queries)
		r.Pairs += len(task.Queries) * len(task.References)
	}
	if r.Variants, err = compare.Run(ctx, variants, tasks, compare.Options{Time: c.budget, Progress: progress}); err != nil {
		return err
	}

	switch {
	case c.json:
		return json.NewEncoder(out).Encode(r)
	case c.csv:
		return r.Variants.WriteCSV(out)
	}
	_, err = fmt.Fprintf(out, "Data: %s. %s: %d. Queries: %d. Pairs: %d.\n\n%v", r.Data, units, len(tasks), r.Queries, r.Pairs, r.Variants)
	return err
}
