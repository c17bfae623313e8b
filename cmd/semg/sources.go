package main

import (
	"context"
	"flag"
	"fmt"
	"strings"

	_ "github.com/semg-go/semg/dataset/xlsx" // workbooks
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"

	// The kinds of source.
	_ "github.com/semg-go/semg/dataset/synth"
	_ "github.com/semg-go/semg/device/cyton"
	_ "github.com/semg-go/semg/device/lsl"
	_ "github.com/semg-go/semg/device/myo"
	_ "github.com/semg-go/semg/device/serial"
	_ "github.com/semg-go/semg/device/socket"
	_ "github.com/semg-go/semg/device/trigno"
)

func sourceHelp() string {
	text := "A SOURCE is a file, - for lines of text on standard input, or one of these:\n\n"
	for _, kind := range device.Kinds() {
		name := kind.Name + ":" + kind.Address
		if len(name) > 16 {
			name += "\n" + strings.Repeat(" ", 18)
		}
		text += fmt.Sprintf("  %-16s %s\n", name, kind.Summary)
	}
	return text
}

func sourcesCommand() cli.Command {
	return cli.Command{
		Name: "sources", Summary: "List the ports and sensors that can be seen from this machine.",
		Help: sourceHelp() + "\nExample:\n  semg sources", Action: sourcesAction{},
	}
}

type sourcesAction struct{}

func (sourcesAction) Flags(*flag.FlagSet) {}

type sourceList struct {
	Sources []string `json:"sources"`
}

func (l sourceList) String() string {
	var lines []string
	for _, name := range l.Sources {
		lines = append(lines, cli.Printable(name))
	}
	return strings.Join(lines, "\n")
}

func (sourcesAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	names, err := input.List(ctx)
	if err != nil {
		env.Notef("%v", err)
	}
	return sourceList{names}, ctx.Err()
}
