package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestTheReadmeHasThisProgram(t *testing.T) {
	source, err := os.ReadFile("main.go")
	testkit.NoError(t, err)
	readme, err := os.ReadFile("../../README.md")
	testkit.NoError(t, err)
	if _, program, _ := strings.Cut(string(source), "\n"); !strings.Contains(string(readme), program) {
		t.Error("README.md differs from main.go")
	}
}

func TestItNamesTheGestures(t *testing.T) {
	t.Chdir(t.TempDir())
	out, err := os.Create("out")
	testkit.NoError(t, err)
	stdout := os.Stdout
	os.Stdout = out
	main()
	os.Stdout = stdout
	testkit.NoError(t, out.Close())

	printed, err := os.ReadFile("out")
	testkit.NoError(t, err)
	if !regexp.MustCompile(`^.*synthetic.*\nopen at .*\nfist at .*\npinch at .*\n$`).Match(printed) {
		t.Errorf("it printed:\n%s", printed)
	}
}
