package semg_test

import (
	"context"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/regress"
	"github.com/semg-go/semg/segment"
)

// countdown is a context that ends once it has been asked a number of times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func newCountdown(n int64) *countdown {
	c := &countdown{Context: context.Background()}
	c.left.Store(n)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

type training func(context.Context) error

func on[In, Model any](in In, train func(context.Context, In) (Model, error)) training {
	return func(ctx context.Context) error {
		_, err := train(ctx, in)
		return err
	}
}

// heeds fails the test unless the training asks its context so many times or more,
// and returns its error whether it ends at once or halfway.
func (train training) heeds(t *testing.T, checks int64) {
	whole := newCountdown(math.MaxInt64)
	testkit.NoError(t, train(whole))
	asked := math.MaxInt64 - whole.left.Load()
	if asked < checks {
		t.Errorf("it asks its context %d times, want %d or more", asked, checks)
	}
	for _, n := range []int64{0, asked / 2} {
		if err := train(newCountdown(n)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a context that ends after %d of %d checks gives %v", n, asked, err)
		}
	}
}

func noiseSet(examples, features int) (set classify.Set) {
	noise := testkit.Noise(testkit.Rand(1), examples, features, 1)
	for i := range examples {
		set.Add(noise.Sample(i), emg.Label(i%2))
	}
	return set
}

func TestTrainingHeedsItsContext(t *testing.T) {
	trials, err := (&synth.Person{Seed: 1, Gestures: 2}).Trials(4, 2*time.Second)
	testkit.NoError(t, err)
	set, series := noiseSet(40, 3), []emg.Signal{trials[0].Slice(0, 30), trials[1].Slice(0, 30), trials[2].Slice(0, 30)}
	postures, err := (&synth.Person{Seed: 1, Gestures: 2}).Postures(2, 3*time.Second)
	testkit.NoError(t, err)
	curves, ridge := regress.Set{Vectors: set.Vectors, Targets: set.Vectors}, recognize.Motion{Regressor: regress.TrainerOf(regress.Ridge{}.Train)}
	for name, train := range map[string]training{
		"dtw.KMeans":        on(series, dtw.KMeans{K: 2}.Fit),
		"recognize.Chain":   on(trials, recognize.Chain{}.Train),
		"recognize.Control": on(postures, recognize.Control{}.Train),
		"recognize.Motion":  on([]recognize.MotionRecording{{Signal: trials[0].Signal, Targets: trials[1].Signal}}, ridge.Train),
		"recognize.Motion of directions": on(postures, func(ctx context.Context, trials []emg.Trial) (*recognize.MotionModel, error) {
			return ridge.TrainDirections(ctx, trials, nil)
		}),
		"reduce.NMF":           on([][]float64{{1, 2, 3}, {3, 1, 0}, {2, 2, 5}, {0, 4, 1}}, reduce.NMF{Components: 2}.Fit),
		"regress.Boosting":     on(curves, regress.Boosting{Rounds: 3}.Train),
		"regress.ExtraTrees":   on(curves, regress.ExtraTrees{Trees: 3}.Train),
		"regress.Forest":       on(curves, regress.Forest{Trees: 3}.Train),
		"regress.KNN":          on(curves, regress.KNN{}.Train),
		"regress.Network":      on(curves, regress.Network{Epochs: 3}.Train),
		"regress.Pipeline":     on(curves, regress.Pipeline{}.Train),
		"regress.Ridge":        on(curves, regress.Ridge{}.Train),
		"classify.Columns":     on(set.Vectors, classify.Columns{0}.Fit),
		"classify.KNN":         on(set, classify.KNN{}.Train),
		"classify.LDA":         on(set, classify.LDA{}.Train),
		"classify.NearestDTW":  on(trials, classify.NearestDTW{}.Train),
		"classify.Pipeline":    on(set, classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}}.Train),
		"classify.QDA":         on(set, classify.QDA{}.Train),
		"classify.SVM":         on(set, classify.SVM{}.Train),
		"classify.Shallow":     on(set, classify.Shallow{MaxIterations: 20}.Train),
		"classify.Standardize": on(set.Vectors, classify.Standardize),
		"dtw.DBA":              on(series, dtw.DBA{}.Fit),
		"dtw.KMedoids":         on(series, dtw.KMedoids{K: 2}.Fit),
		"feature.Medoids":      on(trials, feature.Medoids{}.Train),
		"recognize.Chaves":     on(trials, recognize.Chaves{}.Train),
		"recognize.Hudgins":    on(trials, recognize.Hudgins{}.Train),
		"recognize.Hye":        on(trials, recognize.Hye{}.Train),
		"recognize.Personal":   on(trials, recognize.Personal{}.Train),
		"reduce.ICA":           on(set.Vectors, reduce.ICA{}.Fit),
		"reduce.PCA":           on(set.Vectors, reduce.PCA{}.Fit),
		"reduce.TSNE":          on(set.Vectors, reduce.TSNE{}.Fit),
		"segment.Genetic":      on(trials, segment.Genetic{}.Train),
		"segment.KNN":          on(trials, segment.KNN{}.Train),
		"tree.Boosting":        on(set, tree.Boosting{Rounds: 3}.Train),
		"tree.CART":            on(set, tree.CART{}.Train),
		"tree.ExtraTrees":      on(set, tree.ExtraTrees{Trees: 3}.Train),
		"tree.Forest":          on(set, tree.Forest{Trees: 3}.Train),
	} {
		t.Run(name, func(t *testing.T) { train.heeds(t, 1) })
	}
}

// A large decomposition is cubic, so it must ask for each row of its matrix.
func TestLargeDecompositionsHeedTheirContext(t *testing.T) {
	if testing.Short() {
		t.Skip("large matrices")
	}
	const size = 260
	trials, err := (&synth.Person{Seed: 1, Channels: 256}).Trials(1, 4*time.Second)
	testkit.NoError(t, err)
	for i := range trials {
		trials[i].Active = emg.Span{}
	}
	set := noiseSet(size+2, size)
	for name, train := range map[string]training{
		"Hudgins on 256 channels": on(trials, recognize.Hudgins{}.Train),
		"LDA":                     on(set, classify.LDA{}.Train),
		"QDA":                     on(set, classify.QDA{Shrinkage: 0.5}.Train),
		"PCA":                     on(set.Vectors, reduce.PCA{}.Fit),
	} {
		t.Run(name, func(t *testing.T) { train.heeds(t, 2*size) })
	}
}

// This covers the trainers that the tables above lack, such as those of networks,
// whose own packages cancel them in the middle of an epoch.
func TestNoTrainerDropsItsContext(t *testing.T) {
	trains, found := regexp.MustCompile(`^(Train|Fit|Refit|Adapt)`), 0
	for name := range folders(t) {
		paths, err := filepath.Glob(filepath.Join(name, "*.go"))
		testkit.NoError(t, err)
		for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			testkit.NoError(t, err)
			for _, declaration := range file.Decls {
				if f, ok := declaration.(*ast.FuncDecl); ok && trains.MatchString(f.Name.Name) && takesContext(f) {
					if found++; !mentions(f.Body, "ctx") || mentions(f.Body, "Background") {
						t.Errorf("%s of %s does not use its context", f.Name.Name, path)
					}
				}
			}
		}
	}
	if found < 30 {
		t.Errorf("found only %d trainers", found)
	}
}

func takesContext(f *ast.FuncDecl) bool {
	return len(f.Type.Params.List) > 0 && mentions(f.Type.Params.List[0].Type, "Context")
}

func mentions(node ast.Node, name string) bool {
	for n := range ast.Preorder(node) {
		if id, ok := n.(*ast.Ident); ok && id.Name == name {
			return true
		}
	}
	return false
}
