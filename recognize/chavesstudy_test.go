package recognize_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// Each set-up differs from the one before in one field, so that anything which
// the study wrongly reuses shows.
func TestChavesStudyAgreesWithTrainAndClassify(t *testing.T) {
	p := smallPerson()
	training, test := record(t, p, 3, 2*time.Second), record(t, p, 2, 5*time.Second)
	validation, scored := eval.Pick(test, []int{0, 2, 4}), eval.Pick(test, []int{1, 3, 5})
	study, err := recognize.NewChavesStudy(training, test)
	testkit.NoError(t, err)

	config := quick
	for step, change := range []func(){
		func() {},
		func() { config.Seed = 1 },
		func() { config.Hidden = 3 },
		func() { config.Window = time.Second },
		func() { config.Window = 0 },
		func() { config.Vote = postproc.FirstLabel },
		func() { config.Thresholds = []float64{15, 12} },
		func() { config.Tuning = recognize.TuneCV },
		func() { config.Tuning = recognize.TuneHoldout },
	} {
		change()
		model, got, err := study.Evaluate(t.Context(), config, 1)
		testkit.NoError(t, err)

		alone := config
		if config.Tuning == recognize.TuneHoldout {
			alone.Validation = validation
		}
		decisions := decideAll(t, train(t, alone, training), scored)
		var want eval.Confusion
		for i, d := range decisions {
			want.Add(scored[i].Label, d.Label)
		}
		if got.String() != want.String() || !slices.Equal(decideAll(t, model, scored), decisions) {
			t.Errorf("step %d: the study differs from Train; got\n%vwant\n%v", step, got, &want)
		}
	}
}

func TestChavesStudyOutlivesItsErrors(t *testing.T) {
	p := smallPerson()
	training, test := record(t, p, 3, 2*time.Second), record(t, p, 2, 5*time.Second)
	_, err := recognize.NewChavesStudy(training, nil)
	testkit.IsError(t, err, emg.ErrEmpty, "no test trials")
	_, _, err = new(recognize.ChavesStudy).Evaluate(t.Context(), quick, 0)
	testkit.IsError(t, err, emg.ErrConfig, "NewChavesStudy")

	study, err := recognize.NewChavesStudy(training, test)
	testkit.NoError(t, err)
	_, _, err = study.Evaluate(t.Context(), quick, 2)
	testkit.IsError(t, err, emg.ErrTooShort, "test trials", "holding out 2")
	_, _, err = study.Evaluate(t.Context(), recognize.Chaves{Tuning: recognize.TuneHoldout}, 0)
	testkit.IsError(t, err, emg.ErrConfig, "holding out 0")
	_, _, err = study.Evaluate(t.Context(), recognize.Chaves{Validation: test}, 0)
	testkit.IsError(t, err, emg.ErrConfig, "Validation")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := recognize.Chaves{Stride: quick.Stride, Progress: func(int, int) { cancel() }}
	_, _, err = study.Evaluate(ctx, config, 0)
	testkit.IsError(t, err, context.Canceled)

	_, confusion, err := study.Evaluate(t.Context(), config, 0)
	testkit.NoError(t, err)
	if confusion.Total() != len(test) {
		t.Errorf("%d trials scored, want %d", confusion.Total(), len(test))
	}
}
