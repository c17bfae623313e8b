package dataset_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// trialFolder has a file for each name, whose first value is its index.
func trialFolder(t *testing.T, names ...string) string {
	files := map[string][]byte{}
	for i, name := range names {
		if files[name] = fmt.Appendf(nil, "%d,5\n-3,2\n", i); filepath.Ext(name) == ".gz" {
			files[name] = treetest.Gzip(files[name])
		}
	}
	return folderOf(t, files)
}

var at200Hz = dataset.TrialOptions{File: dataset.Options{Rate: 200}}

// expectTrials wants each trial as its first value, subject, label and repetition.
func expectTrials(t *testing.T, dir, pattern string, opt dataset.TrialOptions, want ...string) *dataset.TrialSet {
	t.Helper()
	set, err := dataset.ReadTrials(dir, pattern, opt)
	testkit.NoError(t, err)
	var got []string
	for i, trial := range set.Trials {
		got = append(got, fmt.Sprintf("%v %s %d %d", trial.Data[0], set.Subjects[i], trial.Label, set.Repetitions[i]))
	}
	expectAll(t, pattern, got, want...)
	return set
}

func TestTrialsWithNumberedClasses(t *testing.T) {
	const pattern = "R_{repetition}_C_{class}.csv"
	dir := trialFolder(t, "R_10_C_0.csv", "r_2_c_03.CSV.gz", "R_0_C_3.csv", "R_0_C_3.csv.gz", "R_x_C_1.csv", "._R_0_C_3.csv")
	set := expectTrials(t, dir, pattern, at200Hz, "2  3 0", "1  3 2", "0  0 10")
	expectAll(t, "left", set.Left, filepath.Join(dir, "R_0_C_3.csv.gz"), filepath.Join(dir, "R_x_C_1.csv"))
	expectAll(t, "path", set.Paths[:1], filepath.Join(dir, "R_0_C_3.csv"))

	opt := at200Hz
	opt.Classes = emg.Classes{"3", "0"}
	expectTrials(t, dir, pattern, opt, "2  0 0", "1  0 2", "0  1 10")
	opt.Classes = emg.Classes{"", "3"}
	_, err := dataset.ReadTrials(dir, pattern, opt)
	testkit.IsError(t, err, emg.ErrLabel, "R_10_C_0.csv", "TrialOptions.Classes")
}

func TestTrialsAcrossFolders(t *testing.T) {
	dir := trialFolder(t, "all/a_1/day/a_1_wave_in_1.txt", "all/a_1/a_1_Relax_2.txt", "all/b/x/y/b_fist_1.txt", "all/b/a_1_fist_1.txt", "all/b/b_Fist_2.txt")
	const pattern = "{subject}/**/{subject}_{class}_{repetition}.*"
	want := []string{"1 a_1 0 2", "0 a_1 2 1", "4 b 1 2", "2 b 1 1"}
	expectAll(t, "classes", expectTrials(t, dir, pattern, at200Hz, want...).Classes, "Relax", "Fist", "wave_in")
	expectTrials(t, filepath.Join(dir, "all", "b"), "{subject}/{subject}_{class}_*", at200Hz, "4 b 1 0")

	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	testkit.NoError(t, archive.AddFS(os.DirFS(dir)))
	testkit.NoError(t, archive.Close())
	expectTrials(t, filepath.Join(folderOf(t, map[string][]byte{"a.zip": b.Bytes()}), "a.zip"), pattern, at200Hz, want...)
}

func TestTrialErrors(t *testing.T) {
	dir := folderOf(t, map[string][]byte{"1.csv": []byte("1,2\n0,1\n"), "2.csv": []byte("1,2,3\n0,1,2\n"), "3.txt": []byte("1,2\n0,?\n4,4\n")})
	for _, c := range []struct {
		pattern string
		cause   error
		phrase  string
	}{
		{"*.csv", emg.ErrConfig, "no {class}"},
		{"{class}{rep", emg.ErrConfig, "a word in braces"},
		{"{class}.edf", dataset.ErrMissing, "1.csv"},
		{"{class}.csv", emg.ErrChannels, "2.csv differs"},
	} {
		_, err := dataset.ReadTrials(dir, c.pattern, at200Hz)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := dataset.ReadTrials(dir, "{class}.csv", dataset.TrialOptions{})
	testkit.IsError(t, err, dataset.ErrAmbiguous, "1.csv", "Options.Rate")
}

func TestTrialsOf3DCMatchItsOwnReader(t *testing.T) {
	sources, err := threedc.Find(testkit.Shared(t, "data/3dc"))
	testkit.NoError(t, err)
	person, err := sources[0].Read(threedc.Options{})
	testkit.NoError(t, err)
	set, err := dataset.ReadTrials(testkit.Shared(t, "data/3dc/"+person.Name), "{subject}/train/EMG/*_0_{class}.txt",
		dataset.TrialOptions{File: dataset.Options{Rate: 1000}})
	testkit.NoError(t, err)
	if len(set.Trials) != len(person.Classes) || set.Subjects[0] != person.Name {
		t.Fatalf("got %d trials of %s", len(set.Trials), set.Subjects[0])
	}
	for i, want := range person.Training[:len(person.Classes)] {
		testkit.AllNear(t, set.Paths[i], append(set.Trials[i].Data, float64(set.Trials[i].Label)), append(want.Data, float64(want.Label)), 0, 0)
	}
}
