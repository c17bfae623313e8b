// Command peers times semg beside NumPy, SciPy, scikit-learn, XGBoost and other
// Python libraries, on the same input and one thread each. It is not needed to
// build or test. On Debian, the peers come from
//
//	apt-get install python3-scipy python3-sklearn python3-xgboost python3-torch python3-pandas libopenblas0-pthread
package main

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"time"

	"github.com/semg-go/semg/bench/internal/timing"
)

// A contest is a piece of work that semg and a Python library both do.
type contest struct {
	name string
	peer string // the library, for the table
	// script names a file in this folder, without .py, and function one of its
	// functions. That takes the folder of the inputs and returns the work to time.
	script, function string
	// prepare saves the inputs for the peer and returns our side of the work.
	prepare func(in inputs) (ours func() error, err error)
}

// contests is filled by the other files, one for each area.
var contests []contest

func main() {
	pattern := flag.String("run", "", "time only the contests whose name matches this `regexp`")
	python := flag.String("python", "/usr/bin/python3", "the `interpreter` that has the peers")
	data := flag.String("data", "", "a Ninapro DB1 `file` for the classifiers' contests; synthetic data if empty")
	budget := flag.Duration("time", time.Second, "how long to time each side; each runs at least once")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if err := run(*pattern, *python, *data, *budget); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run(pattern, python, data string, budget time.Duration) error {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	if *scores {
		return compareScores(match.MatchString, python)
	}
	const row = "%-32s %-14s %9s %9s %7s\n"
	fmt.Printf(row, "contest", "peer", "ours", "theirs", "ratio")
	ran := false
	for _, c := range contests {
		if !match.MatchString(c.name) {
			continue
		}
		ours, theirs, err := c.time(python, data, budget)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Printf(row, c.name, c.peer, timing.Format(ours), timing.Format(theirs), fmt.Sprintf("%.2f", theirs/ours))
		ran = true
	}
	if !ran {
		return fmt.Errorf("no contest matches %q", pattern)
	}
	return nil
}

func (c contest) time(python, data string, budget time.Duration) (ours, theirs float64, err error) {
	dir, err := os.MkdirTemp("", "peers")
	if err != nil {
		return 0, 0, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a leftover temporary folder spoils no result
	work, err := c.prepare(inputs{dir: dir, data: data})
	if err != nil {
		return 0, 0, err
	}
	seconds, err := timing.Best(budget, work)
	if err != nil {
		return 0, 0, err
	}
	theirs, err = c.timePeer(python, dir, budget)
	return seconds[0], theirs, err
}
