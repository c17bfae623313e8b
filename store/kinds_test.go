package store_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	_ "github.com/semg-go/semg/device" // for its kinds
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

// moduleKinds has those of device, recognize and all that they import, and none of a test.
var moduleKinds = store.Kinds()

// keptFiles returns the version 1 files of all packages. Each package tests its own.
func keptFiles(tb testing.TB) (files [][]byte) {
	tb.Helper()
	for _, pattern := range []string{"../*/testdata/v1/*.semg", "../*/*/testdata/v1/*.semg"} {
		for _, path := range storetest.Must(filepath.Glob(pattern)) {
			file, err := os.ReadFile(path)
			testkit.NoError(tb, err)
			files = append(files, file)
		}
	}
	return files
}

func TestEveryKindHasAKeptFileAndIsDocumented(t *testing.T) {
	kept := map[string]bool{}
	for _, file := range keptFiles(t) {
		for v := range storetest.Parse(file).All() {
			if v.Tag == 'p' {
				kept[string(v.Data)] = true
			}
		}
	}
	manual := string(storetest.Must(os.ReadFile("../docs/model-format.md")))
	for _, kind := range moduleKinds {
		if !kept[kind] {
			t.Errorf("no file in a testdata/v1 has a %s; add one with storetest.Check", kind)
		}
		if !strings.Contains(manual, "`"+kind+"`") {
			t.Errorf("docs/model-format.md does not list %s", kind)
		}
	}
	for kind := range kept {
		if !slices.Contains(moduleKinds, kind) {
			t.Errorf("a kept file has a %s, which importing recognize does not register", kind)
		}
	}
}

func TestTheManualNamesEveryKeptField(t *testing.T) {
	words := regexp.MustCompile("`[a-z_0-9]+`").FindAllString(string(storetest.Must(os.ReadFile("../docs/model-format.md"))), -1)
	for _, file := range keptFiles(t) {
		for v := range storetest.Parse(file).All() {
			if word := "`" + v.Name + "`"; v.Name != "" && !slices.Contains(words, word) {
				t.Errorf("docs/model-format.md does not mention the field %s", v.Name)
				words = append(words, word)
			}
		}
	}
}

// FuzzLoad takes its input both as a file and as a body with the right checksum,
// and uses any model that loads.
func FuzzLoad(f *testing.F) {
	for _, file := range keptFiles(f) {
		f.Add(storetest.Body(file))
	}
	f.Add(storetest.Bytes(f, format))
	f.Add(storetest.Body(storetest.Bytes(f, sample())))
	signal := storetest.Stream().Slice(550, 1000)
	probe := func(model any) ([]float64, error) { return nil, use(model, signal) } //nolint:unparam // Survive sets the signature
	f.Fuzz(func(t *testing.T, data []byte) {
		file := storetest.File(data)
		testkit.NoError(t, storetest.Survive(data, probe))
		testkit.NoError(t, storetest.Survive(file, probe))
		testkit.NoError(t, storetest.Survive(file, storetest.Each(probe)))
		testkit.NoError(t, storetest.Survive(file, func(e everything) ([]float64, error) {
			storetest.Bytes(t, e)
			return nil, nil
		}))
	})
}

// use gives a model the inputs of the kept files.
func use(model any, signal emg.Signal) (err error) {
	short := signal.Slice(150, 190)
	switch m := model.(type) {
	case recognize.Model:
		_, err = emg.Collect(m.Stage(), signal)
	case *nn.Network:
		for _, n := range []int{48, 96} {
			_, err = emg.Collect(m.Stage(0), emg.Vector{Values: signal.Data[:n]})
		}
	case classify.Classifier:
		for _, n := range []int{3, 4} {
			_, err = classify.Predict(m, short.Data[:n], 0)
		}
	case classify.Transformer:
		for _, n := range []int{3, 4} {
			_, err = m.Transform(nil, short.Data[:n])
		}
	case *classify.NearestDTWModel:
		_, err = m.Classify(short, 0)
	case *dtw.Index:
		_, err = m.Nearest(nil, short.Slice(0, 4), 2)
	case feature.Feature:
		_, err = feature.Set{m}.Extract(nil, short)
	case segment.Detector:
		_, err = m.Spans(nil, signal)
	case segment.Gestures:
		_, err = emg.Collect(m.Stage(nil), signal)
	case staged[emg.Signal, emg.Signal]:
		_, err = emg.Collect(m.Stage(), short)
	case staged[emg.Signal, emg.Window]:
		_, err = emg.Collect(m.Stage(), signal)
	case staged[emg.Window, emg.Window]:
		_, err = emg.Collect(m.Stage(), emg.Window{Signal: short})
	case staged[emg.Window, emg.Vector]:
		_, err = emg.Collect(m.Stage(), emg.Window{Signal: short})
	}
	return err
}

type staged[In, Out any] interface{ Stage() emg.Stage[In, Out] }

// The kept feature set has these.
func init() {
	feature.Register(feature.PerChannel{Name: "first", Func: func(*feature.Analysis, int) float64 { return 0 }})
	feature.Register(feature.Custom{Names: []string{"head", "tail"}, Func: func([]float64, *feature.Analysis) error { return nil }})
}
