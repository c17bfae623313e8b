package clitest

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

// Inspected is what a report on a file shares with an independent reader's.
type Inspected struct {
	Rate     float64
	Channels int
	Samples  int
	MeanAbs  []float64 `json:"mean_abs"`
}

// InspectsSharedFiles holds a program's report on each real file against the expected
// one. Its arguments are the path, and the rate if the file states none.
func InspectsSharedFiles(t *testing.T, inspect func(t *testing.T, args ...string) Inspected) {
	for _, folder := range []string{"data/formats/", "data/exports/"} {
		content, err := os.ReadFile(testkit.Shared(t, folder+"expected.json"))
		testkit.NoError(t, err)
		var all map[string]struct {
			Inspected
			StatesRate bool `json:"file_states_rate"`
		}
		testkit.NoError(t, json.Unmarshal(content, &all))
		for name, want := range all {
			t.Run(name, func(t *testing.T) {
				args := []string{testkit.Shared(t, folder+name)}
				if !want.StatesRate {
					args = append(args, "-rate", fmt.Sprint(want.Rate))
				}
				got := inspect(t, args...)
				if got.Rate != want.Rate || got.Channels != want.Channels || got.Samples != want.Samples {
					t.Fatalf("got %+v, want %+v", got, want.Inspected)
				}
				testkit.AllNear(t, "mean absolute value", got.MeanAbs, want.MeanAbs, 1e-8, 0)
			})
		}
	}
}
