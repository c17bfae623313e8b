package epn_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var classes = emg.Classes{"relax", "fist", "wave_in", "wave_out", "fingers_spread", "double_tap"}

// Every class file of the tests has two trials, of three and four samples, and
// every value in it is different.
func count(label, trial, sample, channel int) int {
	return label*37 + trial*32 + sample*8 + channel - 128
}

// matFile is laid out like the originals: doubles stored as int16, among other fields.
func matFile(label int) []byte {
	b := mattest.Little
	var trials [][]byte
	for trial := range 2 {
		var stored []int16
		for c := range 8 {
			for i := range 3 + trial {
				stored = append(stored, int16(count(label, trial, i, c)))
			}
		}
		trials = append(trials, mattest.Doubles(b, "", []int32{int32(3 + trial), 8}, stored...))
	}
	return b.File(b.Text("note", "first"), b.Compressed(b.Struct("dataGesture", []string{"date", "gesture", "emg", "pose"},
		b.Array("", 3, []int32{1, 1}), b.Text("", classes[label]), b.Cell("", trials...), b.Cell(""))))
}

const header = "ChannelOne,ChannelTwo,ChannelThree,ChannelFour,ChannelFive,ChannelSix,ChannelSeven,ChannelEight\n"

func csvFile(label int) []byte {
	text := []byte(header)
	for trial, name := range []string{"TrialOne", "TrialTwo"} {
		text = fmt.Appendln(text, name)
		for i := range 3 + trial {
			for c, end := range ",,,,,,,\n" {
				text = fmt.Appendf(text, "%d.0%c", count(label, trial, i, c), end)
			}
		}
	}
	return text
}

// folder returns the files of people, given by their paths.
func folder(ext string, people ...string) fstest.MapFS {
	write := map[string]func(int) []byte{"mat": matFile, "csv": csvFile}[ext]
	fsys := fstest.MapFS{}
	for _, dir := range people {
		for label, class := range classes {
			file := &fstest.MapFile{Data: write(label)}
			name := filepath.Base(dir) + "_" + class + "." + ext
			fsys[dir+"/training/"+name] = file
			if label > 0 {
				fsys[dir+"/testing/"+name] = file
			}
		}
	}
	return fsys
}

func readAll(fsys fs.FS) ([]epn.Person, error) {
	var people []epn.Person
	for p, err := range epn.People(fsys, epn.Options{}) {
		if err != nil {
			return nil, err
		}
		people = append(people, p)
	}
	return people, nil
}

// checkPeople holds people against what folder writes.
func checkPeople(t *testing.T, people []epn.Person, err error, names ...string) {
	t.Helper()
	testkit.NoError(t, err)
	if len(people) != len(names) {
		t.Fatalf("got %d people, want %q", len(people), names)
	}
	for i, p := range people {
		if p.Name != names[i] || !slices.Equal(p.Classes, classes) || len(p.Training) != 12 || len(p.Testing) != 10 {
			t.Fatalf("got %q with classes %q and %d + %d trials", p.Name, p.Classes, len(p.Training), len(p.Testing))
		}
		for k, trial := range p.Training {
			checkTrial(t, trial, k/2, k%2)
		}
		for k, trial := range p.Testing {
			checkTrial(t, trial, 1+k/2, k%2)
		}
	}
}

func checkTrial(t *testing.T, got emg.Trial, label, trial int) {
	t.Helper()
	if got.Label != emg.Label(label) || got.Format() != (emg.Format{Channels: 8, Rate: 200}) {
		t.Fatalf("got label %d in format %v, want label %d", got.Label, got.Format(), label)
	}
	want := make([]float64, (3+trial)*8)
	for k := range want {
		want[k] = float64(count(label, trial, k/8, k%8)) / 128
	}
	testkit.AllNear(t, classes[label], got.Data, want, 0, 0)
}

func TestLayoutsAmongStrayFiles(t *testing.T) {
	for _, ext := range []string{"mat", "csv"} {
		fsys := folder(ext, "data/s10", "data/s2", "data/S3")
		for _, stray := range []string{
			".DS_Store", "notes.txt", "docs/training/plan.pdf", "data/s2/training/._s2_fist." + ext,
			"data/s2/training/~$s2_fist.csv", "data/s2/testing/s2_fist.png", "data/s2/testing/summary.csv",
			"data/s2/testing/old/s2_fist.mat", "data/s2/userInfo.mat", "__MACOSX/data/s2/training/s2_fist.mat",
		} {
			fsys[stray] = &fstest.MapFile{Data: []byte("stray")}
		}
		people, err := readAll(fsys)
		checkPeople(t, people, err, "s2", "S3", "s10")
	}
}

func TestLetterCase(t *testing.T) {
	fsys := fstest.MapFS{}
	for name, file := range folder("mat", "s1") {
		fsys[strings.ToUpper(name)] = file
	}
	people, err := readAll(fsys)
	checkPeople(t, people, err, "S1")
}

func TestMATGoesBeforeItsCSVTwin(t *testing.T) {
	fsys := folder("mat", "s1")
	fsys["s1/training/s1_fist.csv"] = &fstest.MapFile{}
	people, err := readAll(fsys)
	checkPeople(t, people, err, "s1")
}

func TestZip(t *testing.T) {
	fsys := folder("mat", "s1")
	fsys["s1.zip"] = &fstest.MapFile{Data: treetest.Zip(t, fsys)} // beside what it unpacks to
	fsys["s2.zip"] = &fstest.MapFile{Data: treetest.Zip(t, folder("mat", "download/s2"))}
	people, err := readAll(fsys)
	checkPeople(t, people, err, "s1", "s2")
}

func TestReadDir(t *testing.T) {
	dir := t.TempDir()
	testkit.NoError(t, os.CopyFS(dir, folder("csv", "s_1", "s_2")))
	people, err := epn.ReadDir(dir, epn.Options{})
	checkPeople(t, people, err, "s_1", "s_2")
	people, err = epn.ReadDir(filepath.Join(dir, "s_2"), epn.Options{})
	checkPeople(t, people, err, "s_2")

	if links := t.TempDir(); os.Symlink(filepath.Join(dir, "s_1"), filepath.Join(links, "linked")) == nil {
		people, err = epn.ReadDir(links, epn.Options{})
		checkPeople(t, people, err, "linked")
	}

	_, err = epn.ReadDir(filepath.Join(dir, "absent"), epn.Options{})
	testkit.IsError(t, err, fs.ErrNotExist, "absent")
	_, err = epn.ReadDir(filepath.Join(dir, "s_1", "testing"), epn.Options{})
	testkit.IsError(t, err, dataset.ErrMissing, dir, "no people")
	_, err = epn.ReadDir(filepath.Join(dir, "s_1", "testing", "s_1_fist.csv"), epn.Options{})
	testkit.IsError(t, err, emg.ErrConfig, "is a file")
	_, err = epn.ReadDir(dir, epn.Options{Limits: dataset.Limits{FileBytes: 200}})
	testkit.IsError(t, err, dataset.ErrLimit, "s_1_relax.csv", "FileBytes")
	_, err = epn.ReadDir(dir, epn.Options{Limits: dataset.Limits{MemoryBytes: 200}})
	testkit.IsError(t, err, dataset.ErrLimit, "s_1_relax.csv", "MemoryBytes")
}

func TestIncompletePerson(t *testing.T) {
	for gone, phrase := range map[string]string{
		"s1/training/s1_relax":  "s1/training has no file for the class relax",
		"s1/testing/s1_wave_in": "s1/testing has no file for the class wave_in",
		"s1/testing":            "no folder s1/testing",
		"s1/training":           "no folder s1/training",
	} {
		fsys := folder("mat", "s1", "s2")
		maps.DeleteFunc(fsys, func(name string, _ *fstest.MapFile) bool { return strings.HasPrefix(name, gone) })
		var names []string
		var errs []error
		for p, err := range epn.People(fsys, epn.Options{}) {
			names, errs = append(names, p.Name), append(errs, err)
		}
		testkit.IsError(t, errs[0], dataset.ErrMissing, phrase)
		if !slices.Equal(names, []string{"", "s2"}) || errs[1] != nil {
			t.Errorf("the loop did not go on to s2: got %q, %v", names, errs)
		}
	}
}

func TestTwoFilesForAClass(t *testing.T) {
	fsys := folder("mat", "s1")
	fsys["s1/testing/s9_fist.mat"] = &fstest.MapFile{Data: matFile(1)}
	_, err := readAll(fsys)
	testkit.IsError(t, err, dataset.ErrFormat, "s1_fist.mat", "s9_fist.mat")
}

// readWithFist reads a person whose training file for the fist has this content.
func readWithFist(ext string, content []byte) ([]epn.Person, error) {
	fsys := folder(ext, "s1")
	fsys["s1/training/s1_fist."+ext] = &fstest.MapFile{Data: content}
	return readAll(fsys)
}

func TestBadMAT(t *testing.T) {
	b := mattest.Little
	holding := func(emg []byte) []byte { return b.File(b.Struct("dataGesture", []string{"emg"}, emg)) }
	matrix := func(rows, columns int32, v float64) []byte {
		return mattest.Doubles(b, "", []int32{rows, columns}, slices.Repeat([]float64{v}, int(rows*columns))...)
	}
	for _, c := range []struct {
		file   []byte
		cause  error
		phrase string
	}{
		{matFile(2), emg.ErrLabel, "named for fist but says that it holds wave_in"},
		{b.File(b.Text("other", "x")), dataset.ErrMissing, `no variable "dataGesture"`},
		{b.File(b.Struct("dataGesture", nil)), dataset.ErrMissing, `no field "emg"`},
		{holding(b.Cell("")), emg.ErrEmpty, "the class fist has no trials"},
		{holding(matrix(3, 8, 1)), dataset.ErrFormat, "dataGesture.emg is a 3x8 double array"},
		{holding(b.Cell("", matrix(3, 8, 1), matrix(0, 0, 0))), emg.ErrEmpty, "dataGesture.emg{2}"},
		{holding(b.Cell("", matrix(3, 8, 1), matrix(8, 3, 1))), emg.ErrChannels, "trial 2"},
		{holding(b.Cell("", matrix(3, 8, math.NaN()))), emg.ErrNonFinite, "trial 1"},
	} {
		_, err := readWithFist("mat", c.file)
		testkit.IsError(t, err, c.cause, "s1/training/s1_fist.mat", c.phrase)
	}
}

func TestTruncatedMAT(t *testing.T) {
	file, fsys := matFile(0), folder("mat", "s1")
	for n := range file {
		fsys["s1/training/s1_relax.mat"] = &fstest.MapFile{Data: file[:n]}
		if _, err := readAll(fsys); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("cut to %d bytes: got %v", n, err)
		}
	}
}

func TestMyo10(t *testing.T) {
	dir := testkit.Shared(t, "data/myo10")
	if testing.Short() {
		dir = filepath.Join(dir, "s01")
	}
	people, err := epn.ReadDir(dir, epn.Options{})
	testkit.NoError(t, err)
	for _, p := range people {
		if len(p.Training) != 30 || len(p.Testing) != 150 {
			t.Fatalf("%s has %d + %d trials", p.Name, len(p.Training), len(p.Testing))
		}
	}
	// From scipy.io.loadmat: the sum of |counts[i,c]| * (i%7 + c + j) over the
	// trials j of s01, training first.
	const want = 747597145.0
	var got float64
	for j, trial := range slices.Concat(people[0].Training, people[0].Testing) {
		for k, v := range trial.Data {
			got += math.Abs(v) * 128 * float64(k/8%7+k%8+j)
		}
	}
	if got != want {
		t.Errorf("got a weighted sum of %.0f, want %.0f", got, want)
	}
}
