package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
)

func recordCommand() cli.Command {
	return cli.Command{
		Name: "record", Operands: "SOURCE DIR", Action: new(recordAction),
		Summary: "Prompt for gestures, and save each trial in a folder as it ends.",
		Help: `Run it again to go on after an interruption, or to add gestures or repetitions. A trial
that is flat, clipped or effortless is flagged. Nothing is overwritten: a trial that is
redone moves to DIR/removed.

Examples:
  semg record -gestures fist,open,pinch serial:/dev/ttyUSB0 trials
  semg record -redo flagged serial:/dev/ttyUSB0 trials
  semg record -redo fist_2.csv serial:/dev/ttyUSB0 trials
  semg record -gestures fist,open -background 1m synth:speed=20 trials`,
	}
}

type recordAction struct {
	file     input.File
	sensor   input.Sensor
	recorder record.Recorder
	redo     []string
}

func (a *recordAction) Flags(flags *flag.FlagSet) {
	a.file.Flags(flags)
	a.sensor.Flags(flags)
	flags.Func("gestures", "`names` of the gestures, such as fist,open (default: those of DIR)", func(list string) error {
		a.recorder.Classes = emg.Classes{"rest"}
		for name := range strings.SplitSeq(list, ",") {
			if name = strings.TrimSpace(name); name != "rest" {
				a.recorder.Classes = append(a.recorder.Classes, name)
			}
		}
		return nil
	})
	flags.IntVar(&a.recorder.Repetitions, "repetitions", 5, "`count` of trials of each gesture, and of rest")
	flags.DurationVar(&a.recorder.Hold, "hold", 3*time.Second, "`time` to hold each gesture")
	flags.DurationVar(&a.recorder.Rest, "rest", 4*time.Second, "`time` between gestures")
	flags.DurationVar(&a.recorder.Background, "background", 0, "`time` of everyday movement to record at the end")
	flags.Func("redo", "`files` of the only trials to record again, or \"flagged\"", func(list string) error {
		a.redo = append(a.redo, strings.Split(list, ",")...)
		return nil
	})
}

type recorded struct {
	Dir      string      `json:"dir"`
	Classes  emg.Classes `json:"classes"`
	Recorded int         `json:"recorded"` // this time
	Trials   int         `json:"trials"`
	Flagged  []flagged   `json:"flagged"`
}

type flagged struct {
	File  string        `json:"file"`
	Flaws []record.Flaw `json:"flaws"`
}

func (r recorded) String() string {
	text := fmt.Sprintf("Recorded %d trials; %s has %d.", r.Recorded, r.Dir, r.Trials)
	for _, f := range r.Flagged {
		text += fmt.Sprintf("\n%s is flagged %v.", f.File, f.Flaws)
	}
	if len(r.Flagged) > 0 {
		text += "\nAdd -redo flagged to record those again."
	}
	return text
}

func (a *recordAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	r := recorded{Dir: env.Args[1], Flagged: []flagged{}}
	folder, err := record.Open(r.Dir)
	if err != nil {
		return nil, err
	}
	if r.Classes = a.recorder.Classes; r.Classes == nil {
		r.Classes = folder.Classes()
	}
	if r.Classes == nil {
		return nil, cli.Usagef("name the gestures, as in -gestures fist,open")
	}
	if err := cmp.Or(a.recorder.Validate(), a.chooseRedo(folder)); err != nil {
		return nil, input.Explain(err)
	}
	if len(a.redo) == 0 || len(a.recorder.Redo) > 0 {
		if r.Recorded, err = a.record(ctx, env, folder, r.Classes); err != nil {
			if r.Recorded > 0 {
				env.Notef("%d trials are saved; run the same command to go on.", r.Recorded)
			}
			return nil, input.Explain(err)
		}
	}
	for _, e := range folder.Entries() {
		if r.Trials++; len(e.Flaws) > 0 {
			r.Flagged = append(r.Flagged, flagged{e.File, e.Flaws})
		}
	}
	return r, nil
}

func (a *recordAction) chooseRedo(folder *record.Folder) error {
	if len(a.redo) > 0 && a.recorder.Classes != nil && !slices.Equal(a.recorder.Classes, folder.Classes()) {
		return fmt.Errorf("%w: -redo cannot change the gestures; leave out -gestures", emg.ErrConfig)
	}
	for _, name := range a.redo {
		found := name == "flagged"
		for _, e := range folder.Entries() {
			if e.File == filepath.Base(name) || name == "flagged" && len(e.Flaws) > 0 {
				a.recorder.Redo, found = append(a.recorder.Redo, e.Slot), true
			}
		}
		if !found {
			return fmt.Errorf("%w: -redo %s: the folder has no such trial", emg.ErrConfig, name)
		}
	}
	return nil
}

func (a *recordAction) record(ctx context.Context, env cli.Env, folder *record.Folder, classes emg.Classes) (saved int, err error) {
	_, file := input.Path(env.Args[0])
	a.sensor.Fresh, a.sensor.Unpaced = env.Args[0] != "-", file
	source, err := a.sensor.Open(ctx, env, env.Args[0], a.file.Options(), folder.Format().Rate)
	if err != nil {
		return 0, err
	}
	defer source.Close() //nolint:errcheck // it was only read
	var shown record.Prompt
	a.recorder.Prompt = func(p record.Prompt) {
		if p.Left = (p.Left + time.Second - 1).Truncate(time.Second); p == shown {
			return
		}
		line := fmt.Sprintf("[%d/%d] %s", p.Done+1, p.Total, instruction(p, classes))
		if !env.Showf("%s  %v", line, p.Left) && (p.Phase != shown.Phase || p.Slot != shown.Slot) {
			env.Notef("%s", line)
		}
		shown = p
	}
	a.recorder.Saved = func(e record.Entry) {
		if saved++; len(e.Flaws) > 0 {
			env.Notef("Saved %s, flagged %v.", e.File, e.Flaws)
		} else {
			env.Notef("Saved %s.", e.File)
		}
	}
	err = a.recorder.Record(ctx, source, folder)
	env.Showf("")
	return saved, err
}

func instruction(p record.Prompt, classes emg.Classes) string {
	name := classes.Name(p.Label)
	if p.Label == emg.Unknown {
		name = "everyday movement, with none of the gestures"
	}
	switch p.Phase {
	case record.Ready:
		return "Get ready for " + name
	case record.Hold:
		return "NOW: " + name
	}
	return "Relax"
}
