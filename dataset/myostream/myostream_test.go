package myostream_test

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestErrors(t *testing.T) {
	text := func(s string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(s)} }
	good := text("1,2,3,4,5,6,7,8,0\n")
	for _, c := range []struct {
		files  fstest.MapFS
		cause  error
		phrase string
	}{
		{fstest.MapFS{"curated.txt": good}, dataset.ErrMissing, "no sittings"},
		{fstest.MapFS{"a/1.txt": good, "a/1.csv": good}, dataset.ErrFormat, "same class"},
		{fstest.MapFS{"a/1.txt": text("1,2,3,4,5,6,7,8,2\n")}, emg.ErrLabel, "a/1.txt"},
		{fstest.MapFS{"a/1.txt": text("1,2,3,4,5,6,7,8\n")}, emg.ErrRagged, "line 1"},
		{fstest.MapFS{"a/1.txt": text("0.5,2,3,4,5,6,7,8,1\n")}, dataset.ErrFormat, "0.5"},
	} {
		dir := t.TempDir()
		testkit.NoError(t, os.CopyFS(dir, c.files))
		_, err := myostream.ReadDir(dir, myostream.Options{})
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

// The collectors' protocol is a minute a class, with a change every five seconds.
func TestRealRecordings(t *testing.T) {
	sittings, err := myostream.ReadDir(testkit.Shared(t, "data/myo-stream"), myostream.Options{})
	testkit.NoError(t, err)
	if len(sittings) != 2 || sittings[1].Name != "10101-2" || len(sittings[1].Recordings) != 8 {
		t.Fatalf("got %d sittings, want 2 of 8 recordings", len(sittings))
	}
	for i, r := range sittings[1].Recordings {
		if int(r.Label) != i || len(r.Cues) != min(i, 1)*6 || !testkit.Near(r.Duration().Seconds(), 60, 0.05, 0) {
			t.Errorf("recording %d is of %v, with %d cues in %v", i, r.Label, len(r.Cues), r.Duration())
		}
	}
}
