package threedc_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// folder writes trials of one sample, whose first value is their place in names.
func folder(t *testing.T, names ...string) string {
	files, dir := fstest.MapFS{}, t.TempDir()
	for i, name := range names {
		files[strings.Replace(name, "*", "3dc_EMG_gesture_", 1)] = &fstest.MapFile{Data: fmt.Appendf(nil, "%d,1,2,3,4,5,6,7,8,9\n", i)}
	}
	testkit.NoError(t, os.CopyFS(dir, files))
	return dir
}

func TestLayout(t *testing.T) {
	dir := folder(t,
		"P10/train/EMG/*0_0.txt", "P10/test/EMG/*0_0.txt",
		"P2/Train/emg/*1_0.TXT", "P2/Train/emg/*0_10.txt", "P2/Train/emg/*0_2.txt", "P2/Train/emg/*0_2.txt.gz",
		"P2/test/EMG/*0_1.txt", "P2/test/IMU/3dc_IMU_gesture_0_1.txt")
	people, err := threedc.ReadDir(dir, threedc.Options{})
	testkit.NoError(t, err)
	var got []string
	for _, p := range people {
		for _, trial := range slices.Concat(p.Training, p.Testing) {
			got = append(got, fmt.Sprint(p.Name, " ", p.Classes.Name(trial.Label), " ", trial.Data[0]))
		}
	}
	want := []string{"P2 flexion 4", "P2 pinch 3", "P2 rest 2", "P2 radial deviation 6", "P10 rest 0", "P10 rest 1"}
	if !slices.Equal(got, want) || len(people[0].Training) != 3 {
		t.Errorf("got %q, want %q", got, want)
	}
	if one, err := threedc.Find(dir + "/P10"); err != nil || len(one) != 1 || one[0].Name != "P10" {
		t.Errorf("one person's folder gives %v, %v", one, err)
	}
}

func TestErrors(t *testing.T) {
	const train = "P/train/EMG/*0_0.txt"
	for _, c := range []struct {
		names  []string
		cause  error
		phrase string
	}{
		{[]string{"notes.txt"}, dataset.ErrMissing, "no 3DC files"},
		{[]string{train}, dataset.ErrMissing, "0 in test"},
		{[]string{train, "P/test/EMG/*0_11.txt"}, emg.ErrLabel, "class 11"},
		{[]string{train, "P/test/EMG/*0_1.txt", "P/test/EMG/*0_1.csv"}, dataset.ErrFormat, "same trial"},
	} {
		_, err := threedc.ReadDir(folder(t, c.names...), threedc.Options{})
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	dir := folder(t, train, "P/test/EMG/*0_0.txt")
	_, err := threedc.ReadDir(dir, threedc.Options{Limits: dataset.Limits{FileBytes: 5}})
	testkit.IsError(t, err, dataset.ErrLimit, "train/EMG/3dc_EMG_gesture_0_0.txt")
	testkit.NoError(t, os.WriteFile(dir+"/P/test/EMG/3dc_EMG_gesture_0_1.txt.gz", []byte("\x1f\x8b\x08"), 0o600))
	_, err = threedc.ReadDir(dir, threedc.Options{})
	testkit.IsError(t, err, dataset.ErrTruncated, "0_1.txt.gz")
}

func TestRealRecordings(t *testing.T) {
	if testing.Short() {
		t.Skip("reads real recordings")
	}
	people, err := threedc.ReadDir(testkit.Shared(t, "data/3dc/Participant2"), threedc.Options{})
	testkit.NoError(t, err)
	p := people[0]
	if len(p.Training) != 44 || len(p.Testing) != 44 || p.Training[0].Len() != 5836 { // as NumPy reads it
		t.Errorf("got %d and %d trials, the first of %d samples", len(p.Training), len(p.Testing), p.Training[0].Len())
	}
}
