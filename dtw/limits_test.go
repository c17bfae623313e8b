package dtw_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestHugeCountsNameTheirLimit(t *testing.T) {
	a, b := series(1, 2, 3), series(1, 3)
	all := []emg.Signal{a, b}
	for _, huge := range []int{1 << 30, math.MaxInt} {
		_, err := dtw.KMedoids{Starts: huge}.Fit(t.Context(), all)
		testkit.IsError(t, err, emg.ErrConfig, "Starts", "at most 1048576")
		_, err = dtw.KMedoids{K: huge}.Fit(t.Context(), all)
		testkit.IsError(t, err, emg.ErrConfig, "of 2 series")
		_, err = dtw.Distance(a, b, dtw.Options{WarpWeights: dtw.LogisticWeights(huge, 0.1)})
		testkit.IsError(t, err, emg.ErrConfig, "LogisticWeights", "at most 16777216")
	}
	_, err := dtw.Pairwise(t.Context(), make([]emg.Signal, 1<<17), dtw.Options{}, nil)
	testkit.IsError(t, err, dtw.ErrLimit, "at most")
}

// These counts only bound the work, so a huge one costs nothing.
func TestHugeBoundsCostNothing(t *testing.T) {
	const huge = math.MaxInt
	a, b := series(1, 2, 3), series(1, 3)
	index, err := dtw.NewIndex([]emg.Signal{a, b}, dtw.Options{Constraint: dtw.Band(huge)})
	testkit.NoError(t, err)
	if got, err := index.Nearest(nil, a, huge); err != nil || len(got) != 2 {
		t.Errorf("Nearest: %v, %v", got, err)
	}
	if got, err := dtw.BestMatches(nil, b, a, huge, dtw.Options{}); err != nil || len(got) == 0 {
		t.Errorf("BestMatches: %v, %v", got, err)
	}
	if got, err := dtw.FastDistance(a, b, huge, dtw.Options{}); err != nil || got != 1 {
		t.Errorf("FastDistance: %v, %v", got, err)
	}
	if got := distance(t, a, b, dtw.Options{Relax: dtw.Relax{StartA: huge, EndA: huge, StartB: huge, EndB: huge}}); got != 1 {
		t.Errorf("Relax: %v", got)
	}
	_, err = dtw.DBA{MaxIterations: huge}.Fit(t.Context(), []emg.Signal{a, b})
	testkit.NoError(t, err)
}

// Every method of a nil pointer gets usable series and numbers, and zero for the rest.
func TestNilReceiversDoNotPanic(t *testing.T) {
	usable := map[reflect.Type]reflect.Value{}
	for _, v := range []any{series(1, 2, 3), []emg.Signal{series(1, 2)}, 1, 1.0} {
		usable[reflect.TypeOf(v)] = reflect.ValueOf(v)
	}
	for _, receiver := range []any{(*dtw.Workspace)(nil), (*dtw.Index)(nil), new(dtw.Index), (*dtw.Envelope)(nil), new(dtw.Envelope)} {
		for method, call := range reflect.ValueOf(receiver).Methods() {
			var args []reflect.Value
			for in := range call.Type().Ins() {
				arg, ok := usable[in]
				if !ok {
					arg = reflect.Zero(in)
				}
				args = append(args, arg)
			}
			results := call.Call(args)
			err, failed := results[len(results)-1].Interface().(error)
			if _, works := receiver.(*dtw.Workspace); works && failed {
				t.Errorf("%T.%s: %v", receiver, method.Name, err)
			}
		}
	}
}

func TestValidateAgreesWithUse(t *testing.T) {
	bad := dtw.Options{Penalty: -1}
	for _, c := range []interface{ Validate() error }{
		dtw.DBA{MaxIterations: -1}, dtw.DBA{DTW: bad}, dtw.DBA{DTW: dtw.Options{Bound: 1}},
		dtw.KMeans{Starts: 1 << 30}, dtw.KMeans{DTW: bad},
		dtw.Search{Template: series(1), MinLength: 3, MaxLength: 2}, dtw.Search{Template: series(1), MinLength: -1},
		dtw.Options{Step: 9}, dtw.Options{Step: dtw.Symmetric2, Float32: true}, dtw.Options{Constraint: dtw.BandPercent(101)}, dtw.Options{Constraint: dtw.SlantedBand(-1)},
		dtw.KMedoids{K: -1}, dtw.KMedoids{DTW: bad},
		dtw.Spring{Template: series(1)}, dtw.Spring{Template: series(1), Threshold: 1, DTW: bad},
	} {
		testkit.IsError(t, c.Validate(), emg.ErrConfig)
	}
	for _, c := range []interface{ Validate() error }{dtw.DBA{}, dtw.KMeans{}, dtw.Search{Template: series(1)}, dtw.KMedoids{}, dtw.Spring{Template: series(1), Threshold: 1}} {
		testkit.NoError(t, c.Validate())
	}
}
