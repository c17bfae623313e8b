package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestInspectWritesATableOfMuscles(t *testing.T) {
	dir, noise := t.TempDir(), testkit.Noise(testkit.Rand(1), 4000, 2, 1000)
	var text strings.Builder
	text.WriteString("=biceps,triceps\n")
	for i := range noise.Len() {
		sample := noise.Sample(i)
		if i/1000 == 2 {
			sample[0] *= 10
		}
		fmt.Fprintf(&text, "%.4f,%.4f\n", sample[0], sample[1])
	}
	source, table := filepath.Join(dir, "arm.csv"), filepath.Join(dir, "table.csv")
	testkit.NoError(t, os.WriteFile(source, []byte(text.String()), 0o666))
	semg(t, "", "inspect", "-rate", "1000", "-table", table, "-heartbeat", "-plot", dir, "-plot-type", "svg", source)

	rows := storetest.Must(csv.NewReader(strings.NewReader(string(storetest.Must(os.ReadFile(table))))).ReadAll())
	if len(rows) != 3 || rows[1][0] != "'=biceps" || strings.Join(rows[2][:6], ",") != "triceps,,0,,,0" {
		t.Fatalf("got %q", rows)
	}
	got := map[string]float64{}
	for i, name := range rows[0] {
		got[name], _ = strconv.ParseFloat(rows[1][i], 64)
	}
	testkit.AllNear(t, "biceps", []float64{got["bursts"], got["first_onset_s"], got["last_offset_s"], got["snr_db"]}, []float64{1, 2, 3, 20}, 0.03, 0)
	for _, name := range []string{"bursts", "envelopes", "fatigue"} {
		if !strings.Contains(string(storetest.Must(os.ReadFile(filepath.Join(dir, name+".svg")))), "triceps") {
			t.Errorf("the picture of %s names no muscle", name)
		}
	}
	for phrase, args := range map[string][]string{
		"the recording itself": {"-rate", "1000", "-table", source}, "-mains": {"-mains", "0"}, "needs raw EMG": {"-rate", "20", "-table", table},
	} {
		if status, _, stderr := call(t.Context(), "", append(append([]string{"inspect"}, args...), source)...); status == 0 || !strings.Contains(stderr, phrase) {
			t.Errorf("%q: status %d: %s", args, status, stderr)
		}
	}
}
