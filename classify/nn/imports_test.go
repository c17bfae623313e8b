package nn_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Gorgonia adds many megabytes to a program. Among the library's packages, only the
// two that exist to train may bring it in.
func TestOnlyTrainingLinksGorgonia(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("this needs the go command, and some time")
	}
	const module = "github.com/semg-go/semg/"
	out, err := exec.Command("go", "list", "-e", "-f", "{{.ImportPath}} {{join .Deps \" \"}}", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	links := map[string]bool{}
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(line)
		name := strings.TrimPrefix(fields[0], module)
		links[name] = slices.ContainsFunc(fields[1:], func(dep string) bool { return strings.HasPrefix(dep, "gorgonia.org/") })
		program := strings.HasPrefix(name, "examples/") || strings.HasPrefix(name, "bench/")
		if links[name] && !program && name != "classify/nn/train" && name != "recognize/deep" {
			t.Errorf("%s links Gorgonia", name)
		}
	}
	if _, listed := links["recognize"]; !listed || !links["classify/nn/train"] {
		t.Errorf("the list of imports is incomplete: %v", links)
	}
}
