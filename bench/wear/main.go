// Command wear scores a recogniser as it is worn: on unbroken streams, on another
// day, with the band turned, and through faults. The protocols are in
// docs/control.md and docs/personal.md. Without -data it runs those of held postures
// on synthetic people.
//
//	go run ./bench/wear -data DIR
//	go run ./bench/wear -data DIR -recogniser hudgins -run 'same|later' -json
//	go run ./bench/wear -data DIR -recogniser personal -holdout
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"

	"github.com/semg-go/semg/internal/accept"
)

// options is what a protocol is run with.
type options struct {
	data       string // "" for synthetic people
	recogniser recogniser
	protocols  *regexp.Regexp
	people     *regexp.Regexp
	seed       uint64

	// These are for the protocols of short gestures.
	tolerance   float64
	repetitions int
	curve       string
	rules       []accept.Rule // by fold, or nil for the default
}

// A suite runs those of its protocols that are asked for, and adds to a report.
type suite func(ctx context.Context, o options, r *report) error

var suites = []suite{daysSuite, shiftSuite, otherBandsSuite, commandsSuite, joinedSuite}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "wear:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var o options
	flags := flag.NewFlagSet("wear", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&o.data, "data", "", "the `folder` that holds myo-days, myo-shift and the other sets (default: synthetic people)")
	name := flags.String("recogniser", recognisers[0].name, "one of "+recogniserNames())
	protocols := flags.String("run", ".*", "the protocols whose whole names match this `regexp`")
	people := flags.String("people", "", "only the people whose names hold a match of this `regexp`")
	flags.Uint64Var(&o.seed, "seed", 1, "of the order in which trials are joined")
	flags.Float64Var(&o.tolerance, "tolerance", 1, "of the personal recogniser on myo-disco")
	flags.IntVar(&o.repetitions, "trials", discoTaught, "to train on, of each short gesture; from 1 to 5")
	flags.StringVar(&o.curve, "curve", "", "draw the background protocol's hits against its false commands in this `file`")
	holdOut := flags.Bool("holdout", false, "score the personal recogniser under acceptance rules that are fitted to other people, and print them")
	asJSON := flags.Bool("json", false, "print one JSON object, with each person's figures")
	each := flags.Bool("each", false, "put each person's figures in the table too")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; give a folder with -data", flags.Arg(0))
	}
	if o.repetitions < 1 || o.repetitions > discoTaught {
		return fmt.Errorf("-trials %d: give from 1 to %d", o.repetitions, discoTaught)
	}
	if *holdOut && *name != "personal" {
		return errors.New("-holdout needs -recogniser personal")
	}
	var errs [3]error
	o.recogniser, errs[0] = findRecogniser(*name)
	o.protocols, errs[1] = regexp.Compile("^(?:" + *protocols + ")$")
	o.people, errs[2] = regexp.Compile(*people)
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}

	if *holdOut {
		var err error
		if o.rules, err = o.holdOut(ctx, stderr); err != nil {
			return err
		}
	}

	r := &report{Recogniser: *name, Synthetic: o.data == "", Seed: o.seed}
	for _, suite := range suites {
		if err := suite(ctx, o, r); err != nil {
			return err
		}
	}
	if len(r.Protocols) == 0 {
		return errors.New("nothing was scored; check that -data holds the sets, and that -run and -people match")
	}
	if *asJSON {
		return r.writeJSON(stdout)
	}
	return r.writeTable(stdout, *each)
}

// wants reports whether any of the protocols is asked for.
func (o options) wants(protocols ...string) bool {
	return slices.ContainsFunc(protocols, o.protocols.MatchString)
}
