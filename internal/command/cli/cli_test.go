package cli_test

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/cli"
)

// echo reports its -data flag, or fails as told.
type echo struct {
	Data string `json:"data"`
	fail string
}

func (e *echo) String() string            { return "data " + e.Data }
func (e *echo) Flags(flags *flag.FlagSet) { flags.StringVar(&e.fail, "fail", "", "how to fail") }

func (e *echo) Run(_ context.Context, env cli.Env) (cli.Report, error) {
	e.Data = env.Data
	progress := env.Progress("steps")
	for done := range 30 {
		progress(done+1, 30)
	}
	return e, map[string]error{
		"usage":  cli.Usagef("bad %s", "flag"),
		"data":   errors.New("bad file"),
		"cancel": context.Canceled,
	}[e.fail]
}

func TestRun(t *testing.T) {
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"-data here", 0, "data here\n", "steps: 3 of 30\nsteps: 6 of 30\n"},
		{"-json -data here", 0, `{"data":"here"}` + "\n", "steps: 30 of 30\n"},
		{"-help", 0, "", "how to fail"},
		{"-nope", 2, "", "echo: flag provided but not defined: -nope"},
		{"-data=", 2, "", "the path is empty"},
		{"stray", 2, "", `"stray"`},
		{"-fail usage", 2, "", "echo: bad flag\n"},
		{"-json -fail data", 1, "", "echo: bad file\n"},
		{"-fail cancel", 1, "", "echo: interrupted\n"},
	} {
		var stdout, stderr strings.Builder
		status := cli.Program{Name: "echo", Example: new(echo)}.Run(t.Context(), strings.Fields(c.args), &stdout, &stderr)
		if status != c.status || stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.stderr) {
			t.Errorf("%s: status %d, stdout %q, stderr %q", c.args, status, &stdout, &stderr)
		}
	}
}
