// Package storetest tests that a kind of model can be saved, and that the files of
// earlier releases still open.
package storetest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

// A Probe returns what a model makes of a fixed input, as numbers.
type Probe[T any] func(model T) ([]float64, error)

// Check tests a small model that was trained on synthetic data:
//
//   - saved and loaded, it gives the same numbers bit for bit, and the same file;
//   - testdata/v1/name.semg opens, and gives the numbers in name.json beside it;
//   - with any one value of that file changed, it neither panics nor takes much
//     memory.
//
// With SEMG_NEW_FIXTURES set it writes the two files if they are missing. It never
// replaces them: they stand for the files that users have. So the probe's input
// must not change either; draw it from testkit.Rand, or keep it in a file.
func Check[T any](t *testing.T, name string, model T, probe Probe[T]) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		want, err := probe(model)
		testkit.NoError(t, err)
		if len(slices.Compact(slices.Clone(want))) < 2 {
			t.Fatalf("the probe gives %v, which tells no two models apart", want)
		}
		file := Bytes(t, model)
		loaded, got := open(t, file, probe)
		testkit.AllNear(t, "after loading", got, want, 0, 0)
		if !bytes.Equal(Bytes(t, loaded), file) {
			t.Error("the loaded model saves as another file")
		}

		file, want = fixture(t, name, file, want)
		_, got = open(t, file, probe)
		testkit.AllNear(t, "from the version 1 file", got, want, 1e-4, 1e-6)
		checkMutants(t, file, probe)
	})
}

// Bytes returns the file of a model.
func Bytes(tb testing.TB, model any) []byte {
	tb.Helper()
	var file bytes.Buffer
	testkit.NoError(tb, store.Save(&file, model))
	return file.Bytes()
}

func open[T any](t *testing.T, file []byte, probe Probe[T]) (T, []float64) {
	t.Helper()
	model, err := store.Load[T](bytes.NewReader(file))
	testkit.NoError(t, err)
	numbers, err := probe(model)
	testkit.NoError(t, err)
	return model, numbers
}

// fixture returns the kept file and numbers of a name, which start as those given.
func fixture(t *testing.T, name string, file []byte, numbers []float64) (kept []byte, recorded []float64) {
	t.Helper()
	base := filepath.Join("testdata", "v1", name)
	if _, err := os.Stat(base + ".semg"); errors.Is(err, fs.ErrNotExist) {
		if os.Getenv("SEMG_NEW_FIXTURES") == "" {
			t.Fatalf("%v; if the kind is new, run the test once with SEMG_NEW_FIXTURES=1", err)
		}
		text, err := json.Marshal(numbers)
		testkit.NoError(t, errors.Join(err, os.MkdirAll(filepath.Dir(base), 0o777)))
		testkit.NoError(t, errors.Join(os.WriteFile(base+".semg", file, 0o666), os.WriteFile(base+".json", append(text, '\n'), 0o666)))
	}
	kept, err := os.ReadFile(base + ".semg")
	testkit.NoError(t, err)
	text, err := os.ReadFile(base + ".json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &recorded))
	return kept, recorded
}

// Vectors returns the probe that joins what apply makes of five fixed vectors.
func Vectors[T any](columns int, apply func(model T, dst, x []float64) ([]float64, error)) Probe[T] {
	return func(model T) (numbers []float64, err error) {
		for x := range slices.Chunk(testkit.Noise(testkit.Rand(1), 5, columns, 1).Data, columns) {
			y, err := apply(model, nil, x)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, y...)
		}
		return numbers, nil
	}
}

// Decisions returns the label, confidence and span of each decision that a stage
// draws from a signal.
func Decisions(stage emg.Stage[emg.Signal, emg.Decision], signal emg.Signal) (numbers []float64, err error) {
	err = emg.Run(stage, signal, func(d emg.Decision) error {
		numbers = append(numbers, float64(d.Label), d.Confidence, float64(d.Span.Start), float64(d.Span.End))
		return nil
	})
	return numbers, err
}

// Must returns a model, and panics if making it failed.
func Must[T any](model T, err error) T {
	if err != nil {
		panic(err)
	}
	return model
}

// Refused fails the test unless saving a model writes nothing, and gives an
// emg.ErrConfig that has every phrase.
func Refused(tb testing.TB, model any, phrases ...string) {
	tb.Helper()
	var file bytes.Buffer
	testkit.IsError(tb, store.Save(&file, model), emg.ErrConfig, phrases...)
	if file.Len() > 0 {
		tb.Errorf("%d bytes of a %T were written", file.Len(), model)
	}
}

// Each returns the probe that joins what another makes of each of some models.
func Each[T any](probe Probe[T]) Probe[[]T] {
	return func(models []T) (numbers []float64, failure error) {
		for _, model := range models {
			some, err := probe(model)
			numbers, failure = append(numbers, some...), errors.Join(failure, err)
		}
		return numbers, failure
	}
}
