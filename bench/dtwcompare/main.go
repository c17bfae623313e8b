// Command dtwcompare runs every DTW variant and kernel on the same series. It
// gives the time for a pair, cells a second, memory, the error against exact DTW
// and the nearest-neighbour accuracy, as a table, JSON or CSV.
//
// Package bench/compare defines the columns, and takes variants of your own.
package main

import (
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
	json, csv           bool
}

// report is the JSON output.
type report struct {
	Data      string          `json:"data"`
	Synthetic bool            `json:"synthetic"`
	People    int             `json:"people"`
	Queries   int             `json:"queries"`
	Pairs     int             `json:"pairs"`
	Variants  compare.Results `json:"variants"`
}

func main() {
	var c config
	flag.StringVar(&c.data, "data", "", "a `folder` of people in the EPN Myo layout, or one person's (default: synthetic data)")
	flag.IntVar(&c.references, "references", 3, "training trials of each class and person; 0 means all")
	flag.IntVar(&c.queries, "queries", 4, "test trials of each class and person; 0 means all")
	flag.StringVar(&c.pattern, "run", "", "run only the variants whose name matches this `regexp`")
	flag.DurationVar(&c.budget, "time", time.Second, "how long to spend on timing, in all")
	flag.BoolVar(&c.json, "json", false, "print one JSON object, with percentages from 0 to 100")
	flag.BoolVar(&c.csv, "csv", false, "print CSV")
	flag.Parse()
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
			fmt.Fprintf(os.Stderr, "%d of %d variants\n", done, total)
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
	tasks, err := c.tasks()
	if err != nil {
		return err
	}
	r := report{Data: c.data, Synthetic: c.data == "", People: len(tasks)}
	if r.Synthetic {
		r.Data = "synthetic"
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
	_, err = fmt.Fprintf(out, "Data: %s. People: %d. Queries: %d. Pairs: %d.\n\n%v", r.Data, r.People, r.Queries, r.Pairs, r.Variants)
	return err
}
