package ucr_test

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/ucr"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func ExampleRead() {
	series, err := ucr.Read(strings.NewReader("@classLabel true walk run\n@data\n1,2,?:4,5,6:walk\n7,8:9,10:run\n"))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range series {
		fmt.Println(s.Class, s.Channels, s.Data)
	}
	// Output:
	// walk 2 [1 4 2 5 NaN 6]
	// run 2 [7 9 8 10]
}

func TestTexts(t *testing.T) {
	for text, want := range map[string]string{
		"2\t0.5\tNaN\t3\tNaN\tNaN\r\n1\t1\t2\t3\t4\t5\r\n":         "2 [0.5 NaN 3] 1 [1 2 3 4 5]",
		"\ufeff  1.0000000e+00  2.5e-01 -1\n -1.0000000e+00 3 4\n": "1 [0.25 -1] -1 [3 4]",
		"1\t0,5\t2,25\n":     "1 [0.5 2.25]",
		"a,1,,3\n,,,\nb,4\n": "a [1 NaN 3] b [4]",
		"#x\n%y\n@CLASSLABEL True Up down\n@Data\n\n1, 2 : up\n3,NaN:down \n": "Up [1 2] down [3 NaN]",
		"@classLabel false\n@data\n1:2\n":                                     " [1 2]",
		"@targetLabel true\n@equalLength false\n@data\n1,2:0.5\n3:7\n":        "0.5 [1 2] 7 [3]",
	} {
		series, err := ucr.Read(strings.NewReader(text))
		var got []string
		for _, s := range series {
			got = append(got, fmt.Sprint(s.Class, " ", s.Data))
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestBadTextsNameTheirCause(t *testing.T) {
	const header = "@classLabel true a b\n@equalLength true\n@data\n1,2:a\n"
	for _, c := range []struct {
		text   string
		cause  error
		phrase string
	}{
		{"", emg.ErrEmpty, "no series"},
		{header + "1,2:c", dataset.ErrFormat, `line 5: dataset: malformed input: the line ends in "c"`},
		{header + "1,2", dataset.ErrFormat, "classes"},
		{header + "1,x:a", dataset.ErrFormat, `value 2 is "x"`},
		{header + "1,Inf:a", dataset.ErrFormat, "finite"},
		{header + "1:a", dataset.ErrFormat, "1 samples"},
		{header + "1,2:3,4:a", dataset.ErrFormat, "2 channels"},
		{header + "1,2:3:a", emg.ErrRagged, "channel 1"},
		{"@dimensions 2\n" + header, dataset.ErrFormat, "1 channels"},
		{"@seriesLength x\n", dataset.ErrFormat, "count"},
		{"@timeStamps true\n", dataset.ErrUnsupported, "time stamps"},
		{"@relation x\n", dataset.ErrUnsupported, "ARFF"},
		{"@univariate true\n1,2\n", dataset.ErrFormat, "@data"},
		{"1\t2\t3\n1\t2\t3\n1\t2", dataset.ErrTruncated, "last line"},
		{"1\tNaN\n", emg.ErrEmpty, "line 1"},
		{"label\tfirst\n", dataset.ErrFormat, "first"},
	} {
		_, err := ucr.Read(strings.NewReader(c.text))
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := ucr.Read(nil)
	testkit.IsError(t, err, emg.ErrConfig, "nil")
}

func TestSetsAreFoundLabelledAndFilled(t *testing.T) {
	dir := t.TempDir()
	write := func(name, text string) {
		testkit.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	_, err := ucr.ReadSet(dir)
	testkit.IsError(t, err, fs.ErrNotExist, "NAME_TRAIN")
	write("B/B_TRAIN.ts", "@classLabel true 10 9 x\n@data\n?,1,?,?,7,?:0,1,2,3,4,5:10\n1:2:9\n")
	_, err = ucr.ReadSet(dir)
	testkit.IsError(t, err, fs.ErrNotExist, "lacks its test file")
	write("B/B_TEST.ts", "@classLabel true 10 9 x\n@data\n1:2:x\n")
	write("B/B_TRAIN.tsv", "1\t2\n")
	write("B/B_TEST.tsv", "1\t2\n")

	set, err := ucr.ReadSet(dir)
	testkit.NoError(t, err)
	labels := []emg.Label{set.Training[0].Label, set.Training[1].Label, set.Testing[0].Label}
	if set.Name != "B" || set.Filled != 4 || !slices.Equal(set.Classes, []string{"9", "10", "x"}) || !slices.Equal(labels, []emg.Label{2, 1, 3}) {
		t.Errorf("got %+v", set)
	}
	testkit.AllNear(t, "filled", set.Training[0].Data, []float64{1, 0, 1, 1, 3, 2, 5, 3, 7, 4, 7, 5}, 1e-15, 0)

	write("A_TRAIN.tsv", "1\t2\n")
	write("A_TEST.tsv", "@classLabel true 1\n@data\n?:1\n")
	_, err = ucr.ReadSet(dir)
	testkit.IsError(t, err, dataset.ErrAmbiguous, "2 sets")
	_, err = ucr.ReadSet(filepath.Join(dir, "A_TRAIN.tsv"))
	testkit.IsError(t, err, emg.ErrEmpty, "A_TEST.tsv, series 1")
}

// The counts are those of the archives' own tables.
func TestRealSets(t *testing.T) {
	files, err := ucr.Find(testkit.Shared(t, "data/ucr"))
	testkit.NoError(t, err)
	var got []string
	for _, file := range files {
		set, err := ucr.ReadSet(file)
		testkit.NoError(t, err)
		longest := slices.MaxFunc(slices.Concat(set.Training, set.Testing), func(a, b emg.Trial) int { return a.Len() - b.Len() })
		got = append(got, fmt.Sprint(set.Name, " ", len(set.Training), len(set.Testing), len(set.Classes), longest.Len(), longest.Channels))
	}
	want := []string{"ArrowHead 36 175 3 251 1", "BasicMotions 40 40 4 100 6", "GunPoint 50 150 2 150 1", "ItalyPowerDemand 67 1029 2 24 1", "PickupGestureWiimoteZ 50 50 10 361 1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	read := func(name string) ([]ucr.Series, error) {
		text, err := os.ReadFile(testkit.Shared(t, name))
		testkit.NoError(t, err)
		return ucr.Read(strings.NewReader(string(text)))
	}
	ts, err := read("data/ucr/GunPoint/GunPoint_TRAIN.ts")
	testkit.NoError(t, err)
	if tsv, err := read("data/ucr/GunPoint_TRAIN.tsv"); err != nil || !reflect.DeepEqual(ts, tsv) {
		t.Errorf("the two formats differ: %v", err)
	}
}
