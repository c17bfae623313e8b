package dataset_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/myostream"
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

func TestTrialsByAnyField(t *testing.T) {
	dir := trialFolder(t, "a/day1/fist-low.csv", "a/day02/fist-high.csv", "b/day2/rest-LOW.csv")
	set := expectTrials(t, dir, "{subject}/day{day}/{class}-{Level}.csv", at200Hz, "0 a 1 0", "1 a 1 0", "2 b 0 0")
	levels, err := set.Field("level")
	testkit.NoError(t, err)
	expectAll(t, "levels", levels, "low", "high", "LOW")

	later, err := set.Where("day", "2")
	testkit.NoError(t, err)
	expectAll(t, "subjects", later.Subjects, "a", "b")
	values, groups, err := later.GroupBy("level")
	testkit.NoError(t, err)
	expectAll(t, "values", values, "high", "LOW")
	expectAll(t, "first values", []float64{groups[0].Trials[0].Data[0], groups[1].Trials[0].Data[0]}, 1, 2)
	expectAll(t, "classes", groups[1].Classes, "rest", "fist")

	testkit.IsError(t, errOf(set.Where("day", "3")), dataset.ErrMissing, `"02"`)
	testkit.IsError(t, errOf(set.Field("arm")), emg.ErrConfig, `"level"`)
	set.Trials = set.Trials[1:]
	testkit.IsError(t, errOf(set.Where("day", "1")), emg.ErrLength)
}

// labelledFile has a sample for each word, whose value is its index.
func labelledFile(labels string) []byte {
	text := []byte("emg,angle,label\n")
	for i, label := range strings.Fields(labels) {
		text = fmt.Appendf(text, "%d,%d,%s\n", i, -i, strings.Trim(label, "?"))
	}
	return text
}

func TestTrialsFromLabelledSamples(t *testing.T) {
	for _, c := range []struct {
		files   map[string]string
		pattern string
		classes emg.Classes
		want    string // each trial's class, label and repetition, first sample, length and active span
	}{
		{map[string]string{"a": "0 0 2 2 0 0 0 1 2 0"}, "*", nil, "2=2#0 0+5[2,4) 1=1#0 5+3[2,3) 2=2#1 8+2[0,1) "},
		{map[string]string{"a": "0 1 0 ? 0 1", "b": "0 0"}, "*", emg.Classes{"rest", "fist"}, "fist=1#0 0+3[1,2) fist=1#1 4+2[1,2) rest=0#0 0+2[0,0) "},
		{map[string]string{"a": "rest open rest", "b": "Fist open", "c": "rest"}, "*", nil, "open=2#0 0+3[1,2) Fist=1#0 0+1[0,1) open=2#0 1+1[0,1) rest=0#0 0+1[0,0) "},
		{map[string]string{"fist": "0 1 0 0 1", "open": "1 1", "rest": "0"}, "{class}", nil, "fist=1#0 0+3[1,2) fist=1#1 3+2[1,2) open=2#0 0+2[0,0) rest=0#0 0+1[0,0) "},
	} {
		files := map[string][]byte{}
		for name, labels := range c.files {
			files[name] = labelledFile(labels)
		}
		set, err := dataset.ReadTrials(folderOf(t, files), c.pattern, dataset.TrialOptions{Classes: c.classes, File: dataset.Options{Rate: 1, Targets: []string{"angle"}}})
		testkit.NoError(t, err)
		classes, err := set.Field("class")
		testkit.NoError(t, err)
		got := ""
		for i, trial := range set.Trials {
			got += fmt.Sprintf("%s=%d#%d %v+%d%v ", classes[i], int(trial.Label), set.Repetitions[i], trial.Data[0], trial.Len(), trial.Active)
			if targets := set.Targets[i]; targets.Len() != trial.Len() || targets.Data[0] != -trial.Data[0] {
				t.Errorf("trial %d has the targets %v", i, targets.Data)
			}
		}
		if got != c.want {
			t.Errorf("%v:\ngot  %s\nwant %s", c.files, got, c.want)
		}
	}
}

func TestTrialsOfMyoStreamMatchItsCues(t *testing.T) {
	dir := testkit.Shared(t, "data/myo-stream/10101-1")
	sittings, err := myostream.ReadDir(dir, myostream.Options{})
	testkit.NoError(t, err)
	var got, want []string
	for _, r := range sittings[0].Recordings {
		for _, cue := range r.Cues {
			want = append(want, fmt.Sprint(cue.Label, cue.Span.Len()))
		}
	}
	set, err := dataset.ReadTrials(dir, "{class}.txt", at200Hz)
	testkit.NoError(t, err)
	for _, trial := range set.Trials[1:] { // after that of rest
		got = append(got, fmt.Sprint(trial.Label, trial.Active.Len()))
	}
	expectAll(t, "cues", got, want...)
}
