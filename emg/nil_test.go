package emg_test

import (
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func refusesNil[In, Out any](t *testing.T, s emg.Stage[In, Out]) {
	t.Helper()
	var in In
	_, err := emg.Collect(s, in)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
}

func TestNilArgumentsAreErrors(t *testing.T) {
	pass := emg.Keep(func(int) bool { return true })
	refusesNil[int, int](t, nil)
	refusesNil(t, emg.Map[int, int](nil))
	refusesNil(t, emg.Keep[int](nil))
	refusesNil(t, emg.Tap[int](nil))
	refusesNil(t, emg.Fail[int, int](nil))
	refusesNil(t, emg.MapWindows(nil))
	refusesNil(t, emg.Extract(nil))
	refusesNil(t, emg.MapVectors(nil))
	refusesNil(t, emg.Then[int, int, int](nil, pass))
	refusesNil(t, emg.Then3[int, int, int, int](pass, pass, nil))
	refusesNil(t, emg.Gate(pass, pass, nil))
	refusesNil(t, emg.SideBySidePair(nil, nil))
	testkit.IsError(t, emg.Run(pass, 1, nil), emg.ErrConfig, "nil")
	testkit.IsError(t, emg.Run(nil, 1, func(int) error { return nil }), emg.ErrConfig, "nil")
	var last error
	for _, last = range emg.Stream(pass, nil) {
		continue
	}
	testkit.IsError(t, last, emg.ErrConfig, "nil")
}
