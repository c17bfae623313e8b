package main

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestInspectFilesOfDevices(t *testing.T) {
	clitest.InspectsSharedFiles(t, func(t *testing.T, args ...string) clitest.Inspected {
		return decode[clitest.Inspected](t, semg(t, "", append([]string{"inspect", "-json"}, args...)...))
	})
}

func TestConvertKeepsUnitsAndEvents(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.NoError(t, os.WriteFile("in.csv", []byte("a (mV),b (uV),marker\n1,2,\n-3,4,go\n2,-1,\n"), 0o600))
	for name, events := range map[string]int{"out.edf": 1, "out.csv": 0} {
		report := semg(t, "", "convert", "-json", "-rate", "100", "-unit", "uV", "in.csv", name)
		out, err := dataset.ReadFile(name, dataset.Options{})
		testkit.NoError(t, err)
		testkit.AllNear(t, name, out.Signal.Data, []float64{1000, 2, -3000, 4, 2000, -1}, 0, 0)
		if !slices.Equal(append(out.Names(), out.Units()...), []string{"a", "b", "uV", "uV"}) || len(out.Events) != events ||
			strings.Contains(report, "events are not written") != (events == 0) {
			t.Errorf("%s: got %+v with the events %v, and the report %s", name, out.Channels, out.Events, report)
		}
	}
}

func TestConvertBareSamples(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.NoError(t, os.WriteFile("in.bin", []byte{9, 1, 0, 0xff, 0xfe}, 0o600))
	got := semg(t, "", "convert", "-rate", "10", "-raw-channels", "2", "-raw-type", "uint16", "-raw-big-endian", "-raw-skip", "1", "in.bin", "-")
	if !strings.HasSuffix(got, "\n256,65534\n") {
		t.Errorf("got %q", got)
	}
}
