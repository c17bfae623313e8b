// Command guard times each hot path beside its plain baseline, on one core and
// with each vector kernel that the machine has. It prints the ratios and exits
// with status 1 if one is under its recorded floor.
//
// The floors are about three quarters of what the Zen 5 machine of
// docs/performance.md reaches, or for DTW's short series what it promises. Run it
// on a machine that is otherwise idle.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/semg-go/semg/bench/internal/timing"
	"github.com/semg-go/semg/internal/cpu"
)

// A path is a piece of work, done our way and the plain way.
type path struct {
	name string
	// floors has the least acceptable ratio with each kernel family. Families
	// without one are timed but cannot fail.
	floors floors
	// prepare makes the inputs. It is called with the family already active.
	prepare func() (ours, baseline func() error, err error)
}

type floors map[cpu.Level]float64

// paths is filled by the other files, one for each area.
var paths []path

var errSlow = errors.New("a ratio is under its floor")

func main() {
	pattern := flag.String("run", "", "time only the paths whose name matches this `regexp`")
	budget := flag.Duration("time", 300*time.Millisecond, "how long to time each path")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if err := run(os.Stdout, paths, *pattern, *budget); err != nil {
		fmt.Fprintln(os.Stderr, "guard:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, all []path, pattern string, budget time.Duration) error {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(p path) bool { return !match.MatchString(p.name) })
	if len(chosen) == 0 {
		return fmt.Errorf("no path matches %q", pattern)
	}
	levels := cpu.Levels()
	if len(levels) > 1 {
		levels = levels[1:]
	}
	const row = "%-40s %-8v %9s %9s %7s %6s %s\n"
	if _, err := fmt.Fprintf(out, row, "path", "kernel", "ours", "baseline", "ratio", "floor", ""); err != nil {
		return err
	}
	var verdict error
	for _, p := range chosen {
		for _, level := range slices.Backward(levels) {
			seconds, err := p.time(level, budget)
			if err != nil {
				return fmt.Errorf("%s: %w", p.name, err)
			}
			ratio, floor, mark := seconds[1]/seconds[0], "-", ""
			if least, ok := p.floors[level]; ok {
				if floor = fmt.Sprint(least); ratio < least {
					mark, verdict = "SLOW", errSlow
				}
			}
			_, err = fmt.Fprintf(out, row, p.name, level, timing.Format(seconds[0]), timing.Format(seconds[1]),
				fmt.Sprintf("%.1f", ratio), floor, mark)
			if err != nil {
				return err
			}
		}
	}
	return verdict
}

func (p path) time(level cpu.Level, budget time.Duration) ([]float64, error) {
	defer cpu.Use(level)()
	ours, baseline, err := p.prepare()
	if err != nil {
		return nil, err
	}
	return timing.Best(budget, ours, baseline)
}
