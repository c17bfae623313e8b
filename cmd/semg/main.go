// Command semg leads from a sensor or a file to a working model, with no program of
// your own. "semg serve" does it all in a browser, and "semg help" lists the rest.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/semg-go/semg/internal/command/cli"
)

func main() { os.Exit(run(cli.Interruptible(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func commands() []cli.Command {
	return []cli.Command{serveCommand(), sourcesCommand(), inspectCommand(), convertCommand(), recordCommand(), trainCommand(), testCommand(), runCommand()}
}

// run returns the exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) > 1 && args[0] == "help" {
		args = []string{args[1], "-help"}
	}
	if len(args) == 0 {
		_, _ = io.WriteString(stderr, overview())
		return 2
	}
	for _, c := range commands() {
		if c.Name == args[0] {
			return c.Run(ctx, args[1:], stdin, stdout, stderr)
		}
	}
	if name := strings.TrimLeft(args[0], "-"); name == "help" || name == "h" {
		_, _ = io.WriteString(stdout, overview())
		return 0
	}
	_, _ = fmt.Fprintf(stderr, "semg: there is no command %q; \"semg help\" lists them\n", args[0])
	return 2
}

func overview() string {
	text := "semg leads from an EMG sensor or a file to a working model.\n\nUsage: semg COMMAND [flags] [operands]\n\n"
	for _, c := range commands() {
		text += fmt.Sprintf("  %-8s %s\n", c.Name, c.Summary)
	}
	return text + "\n" + sourceHelp() + `
With no sensor at hand, try "semg serve", or:

  semg record -gestures fist,open synth:speed=20 trials
  semg test trials
  semg train -out me.semg trials
  semg run -model me.semg synth:gestures=2

"semg help COMMAND" has the flags and examples of each. The exit status is 0 for success,
1 for a failure, 2 for a wrong command line and 130 for work that Ctrl-C cut short.
`
}
