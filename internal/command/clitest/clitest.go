// Package clitest runs the example programs in tests.
package clitest

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/testkit"
)

func run(tb testing.TB, p cli.Program, args []string) (status int, stdout, stderr string) {
	tb.Helper()
	var out, errs strings.Builder
	status = p.Run(tb.Context(), args, &out, &errs)
	return status, out.String(), errs.String()
}

// Text returns what p prints, and ends the test if p fails.
func Text(tb testing.TB, p cli.Program, args ...string) string {
	tb.Helper()
	status, stdout, stderr := run(tb, p, args)
	if status != 0 {
		tb.Fatalf("%v: status %d: %s", args, status, stderr)
	}
	return stdout
}

// JSON returns what p prints with -json, and ends the test if p fails.
func JSON[T any](tb testing.TB, p cli.Program, args ...string) T {
	tb.Helper()
	var out T
	testkit.NoError(tb, json.Unmarshal([]byte(Text(tb, p, append([]string{"-json"}, args...)...)), &out))
	return out
}

// Fails fails the test unless p exits with the status, prints no report, and has
// the phrase in its error.
func Fails(tb testing.TB, p cli.Program, status int, phrase string, args ...string) {
	tb.Helper()
	got, stdout, stderr := run(tb, p, args)
	if got != status || stdout != "" || !strings.Contains(stderr, phrase) {
		tb.Errorf("%v: status %d, stdout %q, stderr %q; want %d and %q", args, got, stdout, stderr, status, phrase)
	}
}

// Drew fails the test unless dir holds just the named files, in order of name, and
// none is too small to be a picture.
func Drew(tb testing.TB, dir string, names ...string) {
	tb.Helper()
	entries, err := os.ReadDir(dir)
	testkit.NoError(tb, err)
	var found []string
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Size() > 1000 {
			found = append(found, entry.Name())
		}
	}
	if !slices.Equal(found, names) {
		tb.Errorf("the pictures are %v, want %v", found, names)
	}
}
