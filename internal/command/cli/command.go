package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// A Command is one of the things that the semg command does.
type Command struct {
	Name     string
	Operands string // such as "SOURCE [DIR]", where a bracketed one may be left out
	Summary  string // one line
	Help     string // what follows the usage line, with examples
	Plots    bool   // whether it takes -plot
	Action   Example
}

// Run runs the command and returns its exit status: 2 for a wrong command line, 130
// if it was interrupted, and 1 for any other failure. Flags may follow operands.
func (c Command) Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	env, name := Env{Stdin: stdin, Stdout: stdout, stderr: stderr}, "semg "+c.Name
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&env.JSON, "json", false, "print JSON, with percentages from 0 to 100")
	if c.Plots {
		env.plotFlags(flags)
	}
	c.Action.Flags(flags)

	var err error
	env.Args, err = parse(flags, args)
	most := len(strings.Fields(c.Operands))
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, _ = fmt.Fprintf(stdout, "%s\n\nUsage: %s [flags] %s\n\n%s\n\nFlags:\n", c.Summary, name, c.Operands, strings.TrimSpace(c.Help))
		flags.SetOutput(stdout)
		flags.PrintDefaults()
		return 0
	case err != nil:
		err = usageError{err}
	case len(env.Args) > most || len(env.Args) < most-strings.Count(c.Operands, "["):
		err = Usagef("it takes %s, and was given %q", cmp.Or(c.Operands, "no operands"), env.Args)
	default:
		env.Data = strings.Join(env.Args[:min(len(env.Args), 1)], "")
		err = env.report(ctx, c.Action)
	}
	return env.status(ctx, name, err, 130)
}

// parse sets the flags wherever they stand before a "--", and returns the operands.
func parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}

// Printable keeps the control characters of a file or a sensor off the terminal. It
// returns a dash for no text.
func Printable(text string) string {
	return cmp.Or(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text), "-")
}
