package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func archiveJSON[T any](t *testing.T, c config) (r T) {
	c.archive, c.json = true, true
	var out strings.Builder
	testkit.NoError(t, c.run(t.Context(), &out, nil))
	testkit.NoError(t, json.Unmarshal([]byte(out.String()), &r))
	return r
}

// The figures are those that Dau and others (2018) publish.
func TestArchiveErrorRates(t *testing.T) {
	for name, want := range map[string][]float64{
		"GunPoint": {.0867, .0867, .0933, 0}, "ItalyPowerDemand": {.0447, .0447, .0496, 0}, "ArrowHead": {.2000, .2000, .2971, 0},
	} {
		if testing.Short() && name != "ItalyPowerDemand" {
			continue
		}
		r := archiveJSON[setErrors](t, config{data: testkit.Shared(t, "data/ucr/"+name)})
		testkit.AllNear(t, name, []float64{r.Euclidean, r.Learned, r.Full, float64(r.Band)}, want, 0, 5e-5)
	}
}

// In one set a peak of 2 or 3 tells the class wherever it lies, which takes a band
// of one sample. In the other its position does, which any warping hides.
func twoSets(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"Height_TRAIN.tsv": "a 0 2 0 0\na 0 0 2 0\nb 0 3 0 0\nb 0 0 3 0\nb 0 3 3 0\n", "Height_TEST.tsv": "a 0 2 2 0\nb 0 0 3 0\n",
		"=Where_TRAIN.tsv": "a 0 2 0 0\na 0 3 0 0\nb 0 0 2 0\nb 0 0 3 0\n", "=Where_TEST.tsv": "a 0 2 0 0\nb 0 0 2 0\n",
	} {
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

func TestFolderOfSets(t *testing.T) {
	dir := twoSets(t)
	r := archiveJSON[archiveReport](t, config{data: dir, pattern: "^squared"})
	if len(r.Sets) != 2 || r.Sets[0].Band != 0 || r.Sets[1].Name != "Height" || r.Sets[1].Band != 1 {
		t.Fatalf("got %+v", r)
	}
	for i, want := range [][]float64{{0, 0, 0.5, 0.5}, {0.5, 0, 0, 0}, {2.75, 1.75, 2.75, 2.75}} {
		c := []columns{r.Sets[0].columns, r.Sets[1].columns, r.MeanRanks}[i]
		testkit.AllNear(t, "row", []float64{c.Euclidean, c.Learned, c.Full, c.Variants[0].Value}, want, 0, 1e-12)
	}

	var out strings.Builder
	testkit.NoError(t, config{data: dir, archive: true, csv: true}.run(t.Context(), &out, nil))
	if want := "name,euclidean,learned,full,band,filled\n'=Where,0,0,0.5,0,0\nHeight,0.5,0,0,1,0\nmean rank,2.25,1.5,2.25,,\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
	if table := output(t, config{data: dir, references: 1, queries: 1, whole: true}); !strings.Contains(table, "Sets: 2. Queries: 4. Pairs: 18.") {
		t.Errorf("got\n%s", table)
	}
}
