// Package cli is what the semg command and the example programs share: the -data,
// -json and -plot flags, progress on standard error, Ctrl-C, and the exit status.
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
	"syscall"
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
func (p Program) Main() { os.Exit(p.Run(Interruptible(), os.Args[1:], os.Stdout, os.Stderr)) }

// Interruptible returns the context that Ctrl-C or a request to terminate ends.
func Interruptible() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	return ctx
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
	env.plotFlags(flags)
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
		err = env.report(ctx, p.Example)
	}
	return env.status(ctx, p.Name, err, 1)
}

// status tells of an error, and returns the exit status for it.
func (e Env) status(ctx context.Context, name string, err error, interrupted int) int {
	switch {
	case err == nil:
		return 0
	case errors.As(err, new(usageError)):
		e.Notef("%s: %v\nRun with -help to list the flags.", name, err)
		return 2
	case errors.Is(err, context.Canceled), ctx.Err() != nil && errors.Is(err, context.Cause(ctx)):
		e.Notef("%s: interrupted", name)
		return interrupted
	default:
		e.Notef("%s: %v", name, err)
	}
	return 1
}

func (e Env) report(ctx context.Context, example Example) error {
	if e.plots != "" { // before the work, which may be long
		if err := os.MkdirAll(e.plots, 0o777); err != nil {
			return err
		}
	}
	report, err := example.Run(ctx, e)
	if err != nil || report == nil {
		return err
	}
	if e.JSON {
		return json.NewEncoder(e.Stdout).Encode(report)
	}
	_, err = fmt.Fprintln(e.Stdout, strings.TrimRight(report.String(), "\n"))
	return err
}

type usageError struct{ error }

// Usagef returns an error in the command line.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
