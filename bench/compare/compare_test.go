package compare_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

type variantFunc func(a, b emg.Signal) (float64, error)

func (variantFunc) Name() string                                { return "mine" }
func (variantFunc) Exact() dtw.Options                          { return dtw.Options{Cost: dtw.Squared} }
func (f variantFunc) Distance(a, b emg.Signal) (float64, error) { return f(a, b) }

func point(label emg.Label, v float64) emg.Trial {
	return emg.Trial{Signal: emg.Signal{Data: []float64{v}, Channels: 1, Rate: 200}, Label: label}
}

var brief = compare.Options{Time: 20 * time.Millisecond}

func TestRunMeasuresErrorAccuracyAndMemory(t *testing.T) {
	var memory []byte
	absolute := variantFunc(func(a, b emg.Signal) (float64, error) {
		if memory == nil {
			memory = make([]byte, 1<<20)
		}
		return math.Abs(a.Data[0] - b.Data[0]), nil
	})
	tasks := []compare.Task{
		{References: []emg.Trial{point(1, 0), point(2, 4)}, Queries: []emg.Trial{point(1, 0), point(2, 2)}},
		{References: []emg.Trial{point(2, 1)}, Queries: []emg.Trial{point(2, 2), point(2, 0)}},
	}
	results, err := compare.Run(t.Context(), []compare.Variant{absolute}, tasks, brief)
	testkit.NoError(t, err)
	// The gaps are 0, 4, 2, 2, 1 and 1, and the tie at 2 goes to the wrong class.
	r := results[0]
	testkit.AllNear(t, "errors, accuracy and cells", []float64{r.MeanError, r.MaxError, r.Accuracy, r.Seconds * r.CellsPerSecond},
		[]float64{(75 + 50 + 50) / 5, 75, 75, 1}, 1e-12, 0)
	if r.Bytes < 1<<20 || r.Bytes > 1<<21 {
		t.Errorf("%d bytes, want about %d", r.Bytes, 1<<20)
	}
}

func TestBuiltinVariantsAreExactOrNotAsTheirNamesSay(t *testing.T) {
	rng := testkit.Rand(1)
	task := compare.Task{
		References: []emg.Trial{{Signal: testkit.Noise(rng, 90, 3, 200)}, {Signal: testkit.Noise(rng, 100, 3, 200)}},
		Queries:    []emg.Trial{{Signal: testkit.Noise(rng, 100, 3, 200)}},
	}
	results, err := compare.Run(t.Context(), compare.Builtin(), []compare.Task{task}, brief)
	testkit.NoError(t, err)
	most := map[string]float64{}
	for _, r := range results {
		most[r.Name] = r.MaxError
	}
	exact := []string{"textbook loop", "path", "pruned", "cosine cost", "cost function"}
	for _, kernel := range dtw.Kernels() {
		exact = append(exact, kernel.String()+" float64", kernel.String()+" float32")
	}
	for _, name := range exact {
		if percent, ok := most[name]; !ok || percent > 1e-3 {
			t.Errorf("%s: present %v, error %v%%", name, ok, percent)
		}
	}
	for _, name := range []string{"fastdtw 1", "derivative", "relaxed 20", "subsequence", "lb_keogh"} {
		if most[name] < 0.1 {
			t.Errorf("%s: error only %v%%", name, most[name])
		}
	}
	if len(most) != len(results) || !testkit.Near(most["spring"], most["subsequence"], 1e-9, 0) {
		t.Errorf("names repeat, or the two searches differ: %v", results)
	}
}

func TestRunErrors(t *testing.T) {
	good := []compare.Task{{References: []emg.Trial{point(1, 0)}, Queries: []emg.Trial{point(1, 1)}}}
	run := func(ctx context.Context, tasks []compare.Task, variants ...compare.Variant) error {
		_, err := compare.Run(ctx, variants, tasks, brief)
		return err
	}
	constant := func(d float64, err error) variantFunc {
		return func(_, _ emg.Signal) (float64, error) { return d, err }
	}
	ctx, errBroken := t.Context(), errors.New("broken")
	testkit.IsError(t, run(ctx, good), emg.ErrEmpty, "variants")
	testkit.IsError(t, run(ctx, good, constant(1, nil), nil), emg.ErrConfig, "variant 1")
	testkit.IsError(t, run(ctx, nil, lockstep{}), emg.ErrEmpty, "tasks")
	testkit.IsError(t, run(ctx, append(good, compare.Task{}), lockstep{}), emg.ErrEmpty, "task 1")
	bad := []compare.Task{{References: good[0].References, Queries: []emg.Trial{point(1, math.NaN())}}}
	testkit.IsError(t, run(ctx, bad, lockstep{}), emg.ErrNonFinite, "trial 1")
	testkit.IsError(t, run(ctx, good, constant(0, errBroken)), errBroken, "mine")
	testkit.IsError(t, run(ctx, good, constant(math.NaN(), nil)), emg.ErrNonFinite, "mine")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	testkit.IsError(t, run(cancelled, good, lockstep{}), context.Canceled)
}

func TestFormats(t *testing.T) {
	results := compare.Results{
		{Name: "slow", Seconds: 5e-4, CellsPerSecond: 2e8, Bytes: 5200, Accuracy: 90},
		{Name: "quick, rough", Seconds: 2e-5, CellsPerSecond: 5e9, Bytes: 100, MeanError: 0.25, MaxError: 112.5, Accuracy: 87.5},
	}
	table := strings.Split(results.String(), "\n")
	if got := strings.Join(strings.Fields(table[2]), " "); got != "quick, rough 20µs 25.0 5000 0.1 0.25 112.5 87.5" {
		t.Errorf("the row is %q", got)
	}
	var csv strings.Builder
	testkit.NoError(t, results.WriteCSV(&csv))
	const want = `name,seconds,cells_per_second,bytes,mean_error,max_error,accuracy
slow,0.0005,2e+08,5200,0,0,90
"quick, rough",2e-05,5e+09,100,0.25,112.5,87.5
`
	if csv.String() != want {
		t.Errorf("got\n%s", &csv)
	}
}

func TestGesturesAreCutAndCounted(t *testing.T) {
	trials, err := (&synth.Person{Gestures: 1}).Trials(3, 5*time.Second)
	testkit.NoError(t, err)
	for perClass, want := range [][]emg.Label{{0, 0, 0, 1, 1, 1}, {0, 1}, {0, 0, 1, 1}} {
		got, err := compare.Gestures(trials, perClass)
		testkit.NoError(t, err)
		if !slices.EqualFunc(got, want, func(g emg.Trial, l emg.Label) bool { return g.Label == l && l.IsGesture() == (g.Len() < 1000) }) {
			t.Errorf("%d of each class: got %d trials, want the labels %v and only gestures cut", perClass, len(got), want)
		}
	}
	_, err = compare.Gestures(trials, -1)
	testkit.IsError(t, err, emg.ErrConfig)
	_, err = compare.Gestures([]emg.Trial{point(1, 0)}, 0)
	testkit.IsError(t, err, emg.ErrTooShort, "trial 0")
}

func TestNilWriterIsAnError(t *testing.T) {
	testkit.IsError(t, compare.Results{}.WriteCSV(nil), emg.ErrConfig, "nil")
}
