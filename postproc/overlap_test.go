package postproc_test

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func TestDropOverlaps(t *testing.T) {
	at := func(label emg.Label, start, end int64) emg.Decision {
		return emg.Decision{Label: label, Span: emg.Span{Start: start, End: end}}
	}
	in := []emg.Decision{at(1, 0, 10), at(emg.Rest, 5, 30), at(2, 9, 15), at(3, 10, 20), at(emg.Unknown, 12, 18)}
	stage := postproc.DropOverlaps()
	got, err := emg.Collect(stage, in...)
	if want := []emg.Decision{in[0], in[1], in[3]}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if got, err := emg.Collect(stage, in[4]); err != nil || len(got) != 1 {
		t.Errorf("after Flush: got %v, %v; want %v", got, err, in[4])
	}
	_, err = emg.Collect(stage, at(-2, 0, 1))
	testkit.IsError(t, err, emg.ErrLabel)
	testkit.NoAllocs(t, stage, in...)
}
