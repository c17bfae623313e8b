package ninapro_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestExercisesAreJoined(t *testing.T) {
	restarting := database(ninapro.DB7, 1)
	restarting["S1_E2_A1.mat"] = protocol(12, 1, 23).file()
	db1, db5, db7 := emg.Format{Channels: 10, Rate: 100}, emg.Format{Channels: 16, Rate: 200}, emg.Format{Channels: 12, Rate: 2000}
	for _, c := range []struct {
		files     treetest.Files
		movements ninapro.Movements
		format    emg.Format
		want      string // the database, exercises and number of classes, and the first class
	}{
		{database(ninapro.DB1, 1), ninapro.AllMovements, db1, "DB1 ABC 53 index flexion"},
		{database(ninapro.DB5, 1), ninapro.AllMovements, db5, "DB5 ABC 53 index flexion"},
		{database(ninapro.DB7, 1), ninapro.AllMovements, db7, "DB7 BC 41 thumb up"},
		{restarting, ninapro.AllMovements, db7, "DB7 BC 41 thumb up"},
		{database(ninapro.DB5, 1), ninapro.ExercisesBC, db5, "DB5 BC 41 thumb up"},
		{database(ninapro.DB1, 1), ninapro.ExerciseA, db1, "DB1 A 13 index flexion"},
		{database(ninapro.DB7, 1), ninapro.ExerciseB, db7, "DB7 B 18 thumb up"},
		{database(ninapro.DB7, 1), ninapro.ExerciseC, db7, "DB7 C 24 large diameter grasp"},
	} {
		p := mustRead(t, c.files, ninapro.Options{Movements: c.movements})
		exercises := ""
		for _, r := range p.Recordings {
			exercises += r.Exercise.String()
			if r.Format() != c.format || r.Sample(7)[3] != 703 {
				t.Errorf("%s: got %v and the sample %v", c.want, r.Format(), r.Sample(7))
			}
		}
		if got := fmt.Sprint(p.Database, " ", exercises, " ", len(p.Classes), " ", p.Classes[1]); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
		if distinct := slices.Compact(slices.Sorted(slices.Values(p.Classes))); len(distinct) != len(p.Classes) {
			t.Errorf("%s: a name repeats in %q", c.want, p.Classes)
		}
		trials := p.Trials()
		if len(trials) != 2*(len(p.Classes)-1) {
			t.Errorf("%s: got %d trials", c.want, len(trials))
		}
		for i, trial := range trials {
			if trial.Label != emg.Label(1+i/2) || trial.Repetition != 1+i%2 {
				t.Fatalf("%s: trial %d is repetition %d of %d", c.want, i, trial.Repetition, trial.Label)
			}
		}
	}
}

func TestLabelsDoNotDependOnTheOtherFiles(t *testing.T) {
	p := mustRead(t, treetest.Files{"S1_A1_E3.mat": protocol(10, 1, 23).file()}, ninapro.Options{})
	if label := p.Trials()[0].Label; label != 30 || p.Classes[label] != "large diameter grasp" {
		t.Errorf("exercise C starts with class %d, %s", label, p.Classes[label])
	}
}

func TestSHAP(t *testing.T) {
	for _, db := range []ninapro.Database{ninapro.DB5, ninapro.DB7} {
		p := mustRead(t, database(db, 1), ninapro.Options{Movements: ninapro.SHAP})
		equal(t, "classes", p.Classes, "rest", "large diameter grasp", "writing tripod grasp", "power sphere grasp",
			"prismatic pinch grasp", "lateral grasp", "extension type grasp")
		var want, got []int // the samples that are kept
		for _, class := range []int{18, 26, 27, 31, 34, 36} {
			for i := range 2 * period {
				want = append(want, (class-18)*2*period+i)
			}
		}
		for s := range p.Samples() {
			if label := 1 + len(got)/period/2; s.Label != emg.Rest && s.Label != emg.Label(label) {
				t.Fatalf("%v: got label %d, want %d", db, s.Label, label)
			}
			got = append(got, int(s.Values[0]/100))
		}
		equal(t, "samples", got, want...)
		for _, trial := range p.Trials() {
			if trial.Len() != period {
				t.Errorf("%v: a trial of %d samples", db, trial.Len())
			}
		}
	}
}

func TestTracks(t *testing.T) {
	v := variables{}.signal(12, 10)
	v.column("stimulus", 0, 1, 1, 0, 0, 1, 1, 0, 2, 2, 0, 0).column("repetition", 0, 1, 1, 0, 0, 2, 2, 0, 1, 1, 0, 0)
	v.column("restimulus", 0, 0, 1, 1, 0, 0, 1, 0, 0, 2, 2, 0).column("rerepetition", 9, 9, 1, 1, 0, 0, 2, 9, 9, 1, 1, 9)
	for track, want := range map[ninapro.Track]ninapro.Recording{
		ninapro.Refined: {Labels: []emg.Label{0, 0, 1, 1, 0, 0, 1, 0, 0, 2, 2, 0}, Repetitions: []int{1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1}},
		ninapro.Cued:    {Labels: []emg.Label{0, 1, 1, 0, 0, 1, 1, 0, 2, 2, 0, 0}, Repetitions: []int{1, 1, 1, 2, 2, 2, 2, 1, 1, 1, 1, 1}},
		ninapro.Agreed:  {Labels: []emg.Label{0, -1, 1, -1, 0, -1, 1, 0, -1, 2, -1, 0}, Repetitions: []int{1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1}},
	} {
		got := mustRead(t, treetest.Files{"S1_A1_E1.mat": v.file()}, ninapro.Options{Track: track}).Recordings[0]
		equal(t, "labels", got.Labels, want.Labels...)
		equal(t, "repetitions", got.Repetitions, want.Repetitions...)
	}
}

func TestArmbands(t *testing.T) {
	for armband, from := range map[ninapro.Armband]float64{ninapro.UpperArmband: 300, ninapro.LowerArmband: 308} {
		r := mustRead(t, database(ninapro.DB5, 1), ninapro.Options{Armband: armband}).Recordings[0]
		equal(t, "sample 3", r.Sample(3), from, from+1, from+2, from+3, from+4, from+5, from+6, from+7)
	}
}

func TestFilesFoldersAndArchives(t *testing.T) {
	files := database(ninapro.DB5, 2)
	files["s2.zip"] = treetest.Zip(t, files.FS()) // beside what it unpacks to
	files["more/s10.zip"] = treetest.Zip(t, database(ninapro.DB5, 10).FS())
	files["db1/s3_a1_e2 (1).MAT"] = protocol(10, 1, 17).file()
	files["db1/S2_A1_E1.mat"] = protocol(10, 1, 12).file()
	for _, stray := range []string{"README.txt", "s2/._S2_E1_A1.mat", "results.mat", "S2_E1_A1.csv", "__MACOSX/S9_E1_A1.mat"} {
		files[stray] = []byte("stray")
	}
	dir := files.Write(t)
	for path, want := range map[string][]string{
		".":               {"S2 DB1 1", "S2 DB5 3", "S3 DB1 1", "S10 DB5 3"},
		"s2":              {"S2 DB5 3"},
		"more/s10.zip":    {"S10 DB5 3"},
		"s2/S2_E2_A1.mat": {"S2 DB5 1"},
	} {
		people, err := ninapro.ReadDir(filepath.Join(dir, path), ninapro.Options{})
		testkit.NoError(t, err)
		var got []string
		for _, p := range people {
			got = append(got, fmt.Sprint(p.Name, " ", p.Database, " ", len(p.Recordings)))
		}
		equal(t, path, got, want...)
	}

	_, err := ninapro.Find(filepath.Join(dir, "absent"))
	testkit.IsError(t, err, fs.ErrNotExist, "absent")
	_, err = ninapro.Find(filepath.Join(dir, "results.mat"))
	testkit.IsError(t, err, dataset.ErrMissing, "results.mat", "named like")
	_, err = ninapro.Source{}.Read(ninapro.Options{})
	testkit.IsError(t, err, emg.ErrConfig)
}

func TestDatabaseSettlesDoubt(t *testing.T) {
	for _, c := range []struct {
		files treetest.Files
		db    ninapro.Database
	}{
		{treetest.Files{"S1_E1_A1.mat": protocol(10, 1, 12).file()}, ninapro.DB1},
		{treetest.Files{"S1_A1_E1.mat": protocol(16, 1, 12).file()}, ninapro.DB5},
		{treetest.Files{"S1_E1_A1.mat": protocol(12, 1, 17).column("inclin", 0).file()}, ninapro.DB7},
	} {
		_, err := first(c.files, ninapro.Options{})
		testkit.IsError(t, err, dataset.ErrUnsupported, "Options.Database", c.db.String())
		if p := mustRead(t, c.files, ninapro.Options{Database: c.db}); p.Database != c.db {
			t.Errorf("got %v, want %v", p.Database, c.db)
		}
	}
}

func TestBadFile(t *testing.T) {
	const name = "S1_A1_E1.mat"
	good := func() variables {
		return variables{}.signal(2, 10).column("restimulus", 0, 1).column("rerepetition", 0, 1)
	}
	with := func(name string, element []byte) variables {
		v := good()
		v[name] = element
		return v
	}
	nan := mat.Array("emg", 6, []int32{2, 10}, mat.Element(9, slices.Repeat([]byte{0xff}, 160)))
	for _, c := range []struct {
		vars   variables
		opt    ninapro.Options
		cause  error
		phrase string
	}{
		{with("emg", nil), ninapro.Options{}, dataset.ErrMissing, `no variable "emg"`},
		{good(), ninapro.Options{Track: ninapro.Agreed}, dataset.ErrMissing, `no variable "stimulus"`},
		{with("emg", mat.Text("emg", "x")), ninapro.Options{}, dataset.ErrFormat, "char array"},
		{with("emg", nan), ninapro.Options{}, emg.ErrNonFinite, "sample 0"},
		{good().signal(0, 10), ninapro.Options{}, emg.ErrEmpty, "emg has no samples"},
		{good().signal(2, 14), ninapro.Options{}, dataset.ErrUnsupported, "14 channels"},
		{good(), ninapro.Options{Database: ninapro.DB7}, emg.ErrChannels, "DB7 has 12"},
		{good().column("frequency", 2000), ninapro.Options{}, emg.ErrRate, "states 2000 Hz"},
		{good(), ninapro.Options{Armband: ninapro.UpperArmband}, emg.ErrConfig, "only DB5"},
		{good().column("restimulus", 1, 1, 1, 1), ninapro.Options{}, emg.ErrLength, "emg has 2 samples"},
		{good().column("restimulus", 1, 13), ninapro.Options{}, emg.ErrLabel, "1 to 13 do not fit exercise A"},
		{good().column("restimulus", 1, 1.5), ninapro.Options{}, emg.ErrLabel, "1.5 at sample 1"},
		{good().column("restimulus", -1, 1), ninapro.Options{}, emg.ErrLabel, "-1 at sample 0"},
		{good().column("rerepetition", 0, math.NaN()), ninapro.Options{}, emg.ErrLabel, "rerepetition is NaN"},
		{good().column("restimulus", 0, 0), ninapro.Options{}, emg.ErrEmpty, "no movement"},
		{good().column("rerepetition", 1, 0), ninapro.Options{}, dataset.ErrFormat, "during a movement"},
		{good(), ninapro.Options{Limits: dataset.Limits{FileBytes: 200}}, dataset.ErrLimit, "FileBytes"},
	} {
		_, err := first(treetest.Files{name: c.vars.file()}, c.opt)
		testkit.IsError(t, err, c.cause, name, c.phrase)
	}

	file := good().file()
	for n := range file {
		if _, err := first(treetest.Files{name: file[:n]}, ninapro.Options{}); err == nil {
			t.Fatalf("a file cut to %d bytes is read", n)
		}
	}
}

func TestBadPerson(t *testing.T) {
	db7 := func(name string, v variables) treetest.Files {
		files := database(ninapro.DB7, 1)
		maps.Copy(files, treetest.Files{name: v.file()})
		return files
	}
	for _, c := range []struct {
		files  treetest.Files
		opt    ninapro.Options
		cause  error
		phrase string
	}{
		{db7("b/S1_E1_A1.mat", protocol(16, 1, 12)), ninapro.Options{}, dataset.ErrFormat, "both exercise 1 of S1"},
		{db7("S1_E3_A1.mat", protocol(16, 1, 23)), ninapro.Options{}, dataset.ErrFormat, "one database"},
		{db7("S1_E3_A1.mat", protocol(12, 41, 49)), ninapro.Options{}, dataset.ErrUnsupported, "no E3"},
		{db7("S1_E2_A1.mat", protocol(12, 10, 30)), ninapro.Options{}, emg.ErrLabel, "10 to 30"},
		{database(ninapro.DB7, 1), ninapro.Options{Movements: ninapro.ExerciseA}, dataset.ErrMissing, "exercise A"},
		{database(ninapro.DB7, 1), ninapro.Options{Database: 2}, emg.ErrConfig, "Database 2"},
		{database(ninapro.DB7, 1), ninapro.Options{Movements: -1}, emg.ErrConfig, "Movements"},
		{database(ninapro.DB7, 1), ninapro.Options{Track: 3}, emg.ErrConfig, "Track"},
		{database(ninapro.DB7, 1), ninapro.Options{Armband: 3}, emg.ErrConfig, "Armband"},
	} {
		_, err := first(c.files, c.opt)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestPeopleGoesOnPastAnError(t *testing.T) {
	files := database(ninapro.DB7, 2)
	files["S1_E1_A1.mat"] = nil
	var got []string
	for p, err := range ninapro.People(files.FS(), ninapro.Options{}) {
		got = append(got, fmt.Sprint(p.Name, err == nil))
	}
	equal(t, "people", got, "false", "S2true")
}
