// Package cli is what the example programs share: the -data, -json and -plot
// flags, progress on standard error, Ctrl-C, and the exit status.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
)

// An Example is a program's own part.
type Example interface {
	// Flags declares the flags besides the shared ones.
	Flags(flags *flag.FlagSet)
	// Run does the work, once the flags are parsed. An example that has written to
	// Env.Stdout returns no report.
	Run(ctx context.Context, env Env) (Report, error)
}

// A Report is an example's result. With -json it is encoded as one object, and
// otherwise its String is printed.
type Report interface {
	fmt.Stringer
}

// Program describes an example.
type Program struct {
	Name    string
	Summary string // the first lines of the help
	Data    string // the help for -data
	Operand string // if set, the name of an argument that stands for -data
	Example Example
}

// Main runs the program on the process's arguments and exits.
func (p Program) Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	os.Exit(p.Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// Run runs the program and returns its exit status: 2 for a wrong command line,
// 1 for any other failure. Only a report goes to stdout.
func (p Program) Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	env := Env{Stdout: stdout, stderr: stderr}
	flags := flag.NewFlagSet(p.Name, flag.ContinueOnError)
	flags.Func("data", p.Data+" (default: synthetic data)", func(path string) error {
		if env.Data = path; path == "" {
			return errors.New("the path is empty")
		}
		return nil
	})
	flags.BoolVar(&env.JSON, "json", false, "print one JSON object, with percentages from 0 to 100")
	flags.StringVar(&env.plots, "plot", "", "`folder` to draw pictures in")
	Choose(flags, &env.plotType, "plot-type", "`type` of the pictures", Option[struct{}]{Name: "png"}, Option[struct{}]{Name: "svg"}, Option[struct{}]{Name: "pdf"})
	p.Example.Flags(flags)

	flags.SetOutput(io.Discard)
	err := flags.Parse(args)
	if err == nil && p.Operand != "" && env.Data == "" && flags.NArg() > 0 {
		if err = flags.Set("data", flags.Arg(0)); err == nil {
			err = flags.Parse(flags.Args()[1:])
		}
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		env.Notef("%s\n\nUsage: %s", p.Summary, strings.TrimSpace(p.Name+" [flags] "+p.Operand))
		flags.SetOutput(stderr)
		flags.PrintDefaults()
		return 0
	case err != nil:
		err = usageError{err}
	case flags.NArg() > 0 && p.Operand != "":
		err = Usagef("unexpected argument %q; give one %s", flags.Arg(0), p.Operand)
	case flags.NArg() > 0:
		err = Usagef("unexpected argument %q; recordings are given with -data", flags.Arg(0))
	default:
		err = p.report(ctx, env)
	}

	switch {
	case err == nil:
		return 0
	case errors.As(err, new(usageError)):
		env.Notef("%s: %v\nRun with -help to list the flags.", p.Name, err)
		return 2
	case errors.Is(err, context.Canceled):
		env.Notef("%s: interrupted", p.Name)
	default:
		env.Notef("%s: %v", p.Name, err)
	}
	return 1
}

func (p Program) report(ctx context.Context, env Env) error {
	if env.plots != "" { // before the work, which may be long
		if err := os.MkdirAll(env.plots, 0o777); err != nil {
			return err
		}
	}
	report, err := p.Example.Run(ctx, env)
	if err != nil || report == nil {
		return err
	}
	if env.JSON {
		return json.NewEncoder(env.Stdout).Encode(report)
	}
	_, err = fmt.Fprintln(env.Stdout, strings.TrimRight(report.String(), "\n"))
	return err
}

type usageError struct{ error }

// Usagef returns an error in the command line.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
