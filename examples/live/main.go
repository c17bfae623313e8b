// Command live classifies samples with a saved model as they arrive on standard
// input, one line of text each, and prints each decision as a line of JSON.
// Damaged lines and faulty channels are noted on standard error.
//
//	go run ./examples/live                            # a synthetic wearer
//	sensor | go run ./examples/live -model FILE
//	go run ./examples/live -model FILE -data RECORDING
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/live"
	"github.com/semg-go/semg/recognize"
)

func main() { program(os.Stdin).Main() }

func program(stdin io.Reader) cli.Program {
	return cli.Program{
		Name:    "live",
		Summary: "Classifies the samples on standard input with a saved model, and prints a line of JSON for each decision.",
		Data:    "`recording` to read in place of standard input",
		Example: &example{stdin: stdin},
	}
}

type example struct {
	stdin io.Reader
	model string
	lines device.Lines
	scale live.Scale

	source device.Source // of -data
}

func (e *example) Flags(flags *flag.FlagSet) {
	flags.StringVar(&e.model, "model", "", "`file` of any saved recogniser (default: one for a synthetic wearer, who also gives the samples)")
	e.scale.Flag(flags)
	flags.IntVar(&e.lines.Leading, "leading", 0, "`cells` to ignore before the channels")
	flags.IntVar(&e.lines.Trailing, "trailing", 0, "`cells` to ignore after the channels")
	flags.IntVar(&e.lines.Skip, "skip", 0, "`lines` to drop at the start")
	flags.BoolVar(&e.lines.DecimalComma, "decimal-comma", false, "read 1,5 as 1.5")
}

// A decision is one line of the output.
type decision struct {
	Name       string    `json:"name"`
	Label      emg.Label `json:"label"`
	Confidence float64   `json:"confidence"` // from 0 to 1
	Start      float64   `json:"start"`      // seconds from the first sample
	End        float64   `json:"end"`
}

// report is the output with -json, which waits for the end.
type report struct {
	Decisions []decision `json:"decisions"`
	Synthetic bool       `json:"synthetic"`
}

func (r *report) String() string { return fmt.Sprint(r.Decisions) }

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	if err := e.scale.Validate(); err != nil {
		return nil, err
	}
	model, input, err := e.open(ctx, env)
	if err != nil {
		return nil, err
	}
	if e.source != nil {
		defer e.source.Close() //nolint:errcheck // it is only read
	}
	r, rate := &report{Decisions: []decision{}, Synthetic: e.model == ""}, model.Format().Rate
	opening := opening{signal: emg.Signal{Channels: model.Format().Channels, Rate: rate}}
	repair := live.Repair(e.scale, func(f filter.Fault) { env.Notef("%v", f) })
	for d, err := range input(emg.Then3(repair, emg.Tap(opening.addSamples), model.Stage())) {
		if err != nil {
			return nil, err
		}
		opening.addDecision(d)
		o := device.NewOutput(d, model.Classes(), rate)
		line := decision{o.Gesture, o.Label, o.Confidence, o.Start, o.End}
		if env.JSON {
			r.Decisions = append(r.Decisions, line)
		} else if err := json.NewEncoder(env.Stdout).Encode(line); err != nil {
			return nil, err
		}
	}
	if opening.signal.Len() == 0 {
		return nil, errors.New(expected(model))
	}
	if e.model != "" {
		env.Data = e.model // the picture is of no synthetic data
	}
	err = env.Plot("stream", "The first minute", func() (*plot.Plot, error) {
		return emgplot.Channels(opening.signal, emgplot.Marks{Decisions: opening.decisions, Classes: model.Classes()})
	})
	if !env.JSON {
		return nil, err
	}
	return r, err
}

func expected(model recognize.Model) string {
	return fmt.Sprintf("no samples came; the model takes lines of %d numbers, and -leading and -trailing skip other cells", model.Format().Channels)
}

// An opening keeps the first minute of a stream, to draw.
type opening struct {
	signal    emg.Signal
	decisions []emg.Decision
}

func (o *opening) addSamples(block emg.Signal) {
	o.signal.Data = append(o.signal.Data, block.Slice(0, int(60*o.signal.Rate)-o.signal.Len()).Data...)
}

func (o *opening) addDecision(d emg.Decision) {
	if d.Span.End <= int64(o.signal.Len()) {
		o.decisions = append(o.decisions, d)
	}
}
