package epn_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// jsonTrial returns a trial of three samples and some further members. Sample i
// has base+8*i+c in channel c, and the channels are stored last to first.
func jsonTrial(base int, members string) string {
	var series []string
	for c := 7; c >= 0; c-- {
		series = append(series, fmt.Sprintf(`"ch%d":[%d,%d,%d]`, c+1, base+c, base+8+c, base+16+c))
	}
	return `{` + members + `"gyroscope":{"x":[-0.5,1e-3]},"myoDetection":[0,0,0],"emg":{` + strings.Join(series, ",") + `}}`
}

// jsonFile is laid out like the official files, with its trials out of order.
func jsonFile(base int) []byte {
	return []byte(`{"generalInfo":{"deviceModel":"Myo Armband","samplingFrequencyInHertz":200},` +
		`"userInfo":{"name":"user1","note":"\"}\u00f1","injured":false},` +
		`"synchronizationGesture":{"samples":{"idx_1":` + jsonTrial(0, "") + `}},"trainingSamples":{` +
		`"idx_10":` + jsonTrial(base+2, `"gestureName":"pinch","groundTruth":[1,1,0],`) +
		`,"idx_1":` + jsonTrial(base, `"gestureName":"noGesture",`) +
		`,"idx_2":` + jsonTrial(base+1, `"groundTruthIndex":[2,3],"groundTruth":[0,1,1],"gestureName":"waveIn",`) +
		`},"testingSamples":{"idx_0":` + jsonTrial(base+3, "") +
		`,"idx_1":` + jsonTrial(base+4, `"gestureName":null,"groundTruth":null,`) +
		`,"idx_2":` + jsonTrial(base+5, `"gestureName":"open",`) +
		`,"idx_3":` + jsonTrial(base+6, `"gestureName":"fist","groundTruthIndex":[3,9],`) + `}}`)
}

// checkJSONPerson holds a person against what jsonFile writes.
func checkJSONPerson(t *testing.T, p epn.Person, base int) {
	t.Helper()
	var got []string
	for k, trial := range slices.Concat(p.Training, p.Testing) {
		got = append(got, fmt.Sprint(p.Classes.Name(trial.Label), " ", trial.Active, trial.Format()))
		want := make([]float64, 24)
		for i := range want {
			want[i] = float64(base+k+i) / 128
		}
		testkit.AllNear(t, p.String(), trial.Data, want, 0, 0)
	}
	want := []string{
		"noGesture [0,0) {8 200}", "waveIn [1,3) {8 200}", "pinch [0,2) {8 200}",
		"unknown [0,0) {8 200}", "unknown [0,0) {8 200}", "open [0,0) {8 200}", "fist [2,3) {8 200}",
	}
	if len(p.Training) != 3 || !slices.Equal(got, want) {
		t.Errorf("%v: got %d training trials of %q", p, len(p.Training), got)
	}
}

func readJSON(content []byte, limits dataset.Limits) (epn.Person, error) {
	for p, err := range epn.People(treetest.Files{"user1/user1.json": content}.FS(), epn.Options{Limits: limits}) {
		return p, err
	}
	panic("People yielded neither a person nor an error")
}

func TestJSONForms(t *testing.T) {
	plain := jsonFile(-128)
	var indented bytes.Buffer
	testkit.NoError(t, json.Indent(&indented, plain, "\r", "\t"))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(plain)
	testkit.NoError(t, err)
	for _, content := range [][]byte{plain, treetest.Gzip(plain), indented.Bytes(), append([]byte("\ufeff"), plain...), wide} {
		p, err := readJSON(content, dataset.Limits{})
		testkit.NoError(t, err)
		checkJSONPerson(t, p, -128)
	}
}

func TestCohorts(t *testing.T) {
	bases := map[string]int{"trainingJSON/user2": 1, "trainingJSON/user10": 2, "testingJSON/user2": 3}
	files := treetest.Files{
		"EMG-EPN612 Dataset/trainingJSON/user2/user2.json":      jsonFile(1),
		"EMG-EPN612 Dataset/trainingJSON/user2/user2.json.gz":   treetest.Gzip(jsonFile(1)),
		"EMG-EPN612 Dataset/trainingJSON/user10/user10.json.gz": treetest.Gzip(jsonFile(2)),
		"EMG-EPN612 Dataset/testingJSON/user2/user2.json":       jsonFile(3),
		"EMG-EPN612 Dataset/testingJSON/user2/._user2.json":     nil,
		"EMG-EPN612 Dataset/testingJSON/responses.json":         nil,
	}
	files["download.zip"] = treetest.Zip(t, files.FS())
	dir := files.Write(t)
	all := []string{"trainingJSON/user2", "trainingJSON/user10", "testingJSON/user2"}
	for path, want := range map[string][]string{
		".":                                    all,
		"download.zip":                         all,
		"EMG-EPN612 Dataset":                   all,
		"EMG-EPN612 Dataset/trainingJSON":      all[:2],
		"EMG-EPN612 Dataset/testingJSON":       all[2:],
		"EMG-EPN612 Dataset/testingJSON/user2": all[2:],
		"EMG-EPN612 Dataset/trainingJSON/user10/user10.json.gz": all[1:2],
	} {
		sources, err := epn.Find(filepath.Join(dir, path))
		testkit.NoError(t, err)
		var got []string
		for _, s := range sources {
			p, err := s.Read(epn.Options{})
			testkit.NoError(t, err)
			checkJSONPerson(t, p, bases[p.String()])
			got = append(got, s.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}

func TestJSONOutsideACohort(t *testing.T) {
	people, err := readAll(treetest.Files{"ana/ana.json": jsonFile(0), "training/user3.json": jsonFile(0), "testing/x": nil}.FS())
	testkit.NoError(t, err)
	if got := fmt.Sprint(people); got != "[ana user3]" {
		t.Errorf("got %s", got)
	}
	_, err = readAll(treetest.Files{"a/user1.json": nil, "b/user1.json": nil}.FS())
	testkit.IsError(t, err, dataset.ErrFormat, "a/user1.json and b/user1.json")
	_, err = epn.Source{}.Read(epn.Options{})
	testkit.IsError(t, err, emg.ErrConfig)
}

func TestBadJSON(t *testing.T) {
	const trial = "trainingSamples: idx_2: " // whose ch1 is [51,59,67]
	for _, c := range []struct {
		old, replacement string
		cause            error
		phrase           string
	}{
		{`1":[51,59,67]`, `1":[51,59]`, emg.ErrRagged, trial + "emg: ragged input: ch2 has 3 samples but ch1 has 2"},
		{`1":[51,59,67]`, `1":[]`, emg.ErrEmpty, "no samples of ch1"},
		{`1":[51,59,67]`, `1":[51,null,67]`, emg.ErrNonFinite, trial},
		{`1":[51,59,67]`, `1":[51,1e999,67]`, emg.ErrNonFinite, trial},
		{`1":[51,59,67]`, `1":[51,"59",67]`, dataset.ErrFormat, trial + "emg: ch1: "},
		{`"ch1":[51,`, `"ch9":[51,`, emg.ErrChannels, trial},
		{`"ch1":[51,`, `"ch2":[51,`, dataset.ErrFormat, "twice"},
		{`"waveIn"`, `"up"`, emg.ErrLabel, trial},
		{`[2,3]`, `[0,3]`, emg.ErrLabel, trial},
		{`[2,3]`, `[3,2]`, emg.ErrLabel, trial},
		{`[2,3]`, `[4,5]`, emg.ErrLabel, trial},
		{`[2,3]`, `[1.5,3]`, emg.ErrLabel, trial},
		{`[2,3]`, `[2]`, emg.ErrLength, trial},
		{`"idx_10"`, `"idx_2"`, dataset.ErrFormat, trial},
		{`"idx_10"`, `"10"`, dataset.ErrFormat, `named "10"`},
		{`"testingSamples"`, `"trainingSamples"`, dataset.ErrFormat, "twice"},
		{`Samples"`, `"`, dataset.ErrMissing, "no trials"},
		{`Hertz":200`, `Hertz":500`, emg.ErrRate, "500 Hz"},
		{`72]}}}}`, `72]}}}}{}`, dataset.ErrFormat, "the end of the file"},
	} {
		_, err := readJSON(bytes.ReplaceAll(jsonFile(50), []byte(c.old), []byte(c.replacement)), dataset.Limits{})
		testkit.IsError(t, err, c.cause, "user1/user1.json", c.phrase)
	}
}

func TestCutAndDamagedJSON(t *testing.T) {
	packed := treetest.Gzip(jsonFile(0))
	for _, file := range [][]byte{jsonFile(0), packed} {
		for n := range file {
			if _, err := readJSON(file[:n], dataset.Limits{}); !errors.Is(err, dataset.ErrTruncated) {
				t.Fatalf("cut to %d bytes: got %v", n, err)
			}
		}
	}
	packed[len(packed)-8]++ // the checksum
	_, err := readJSON(packed, dataset.Limits{})
	testkit.IsError(t, err, dataset.ErrFormat, "damaged")
}

func TestJSONLimits(t *testing.T) {
	for field, limits := range map[string]dataset.Limits{
		"FileBytes": {FileBytes: 100}, "DecompressedBytes": {DecompressedBytes: 1000},
		"MemoryBytes": {MemoryBytes: 3000}, "Depth": {Depth: 4},
	} {
		_, err := readJSON(treetest.Gzip(jsonFile(0)), limits)
		testkit.IsError(t, err, dataset.ErrLimit, "user1.json", field)
	}
}

func FuzzJSON(f *testing.F) {
	f.Add(jsonFile(-128))
	f.Add(treetest.Gzip(jsonFile(0)))
	f.Add([]byte(`{"testingSamples":{"idx_1":` + jsonTrial(0, `"gestureName":"fist","groundTruthIndex":[1,2],`) + `}}`))
	f.Fuzz(func(t *testing.T, content []byte) {
		p, err := readJSON(content, dataset.Limits{DecompressedBytes: 1 << 20, MemoryBytes: 1 << 20})
		if err != nil {
			causes := []error{
				dataset.ErrFormat, dataset.ErrTruncated, dataset.ErrLimit, dataset.ErrMissing,
				emg.ErrEmpty, emg.ErrRagged, emg.ErrNonFinite, emg.ErrChannels, emg.ErrRate, emg.ErrLength, emg.ErrLabel,
			}
			if !slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) {
				t.Fatalf("an error without a cause: %v", err)
			}
		}
		for _, trial := range slices.Concat(p.Training, p.Testing) {
			testkit.NoError(t, trial.Validate())
			if trial.Channels != 8 || trial.Label < emg.Unknown || trial.Label > 5 ||
				trial.Active != trial.Active.Intersect(emg.Span{End: int64(trial.Len())}) {
				t.Fatalf("got %d channels, label %d and the span %v of %d samples", trial.Channels, trial.Label, trial.Active, trial.Len())
			}
		}
	})
}

func TestEPN612(t *testing.T) {
	people, err := epn.ReadDir(testkit.Shared(t, "data/epn612/trainingJSON/user10"), epn.Options{})
	testkit.NoError(t, err)
	p := people[0]
	if p.String() != "trainingJSON/user10" || len(p.Training) != 150 || len(p.Testing) != 150 {
		t.Fatalf("got %v with %d + %d trials", p, len(p.Training), len(p.Testing))
	}
	// From Python's json, over the trials j, training first: the sums of
	// counts[i,c] * (i%7 + c + j) and of j * (label + 3*start + 7*end).
	const wantCounts, wantTruth = -345269341, 294299422
	var counts float64
	var truth int64
	for j, trial := range slices.Concat(p.Training, p.Testing) {
		for k, v := range trial.Data {
			counts += v * 128 * float64(k/8%7+k%8+j)
		}
		truth += int64(j) * (int64(trial.Label) + 3*trial.Active.Start + 7*trial.Active.End)
	}
	if counts != wantCounts || truth != wantTruth {
		t.Errorf("got sums of %.0f and %d, want %d and %d", counts, truth, wantCounts, wantTruth)
	}
}

// BenchmarkReadJSON reads a person of the usual size, beside encoding/json
// decoding the same text into structs.
func BenchmarkReadJSON(b *testing.B) {
	type trial struct {
		GestureName string               `json:"gestureName"`
		EMG         map[string][]float64 `json:"emg"`
	}
	type file struct {
		Trials map[string]trial `json:"trainingSamples"`
	}
	rng, person := testkit.Rand(1), file{map[string]trial{}}
	for i := range 300 {
		series := map[string][]float64{}
		for c := range 8 {
			counts := make([]float64, 1000)
			for k := range counts {
				counts[k] = float64(int(10 * rng.NormFloat64()))
			}
			series[fmt.Sprint("ch", c+1)] = counts
		}
		person.Trials[fmt.Sprint("idx_", i)] = trial{"noGesture", series}
	}
	text, err := json.Marshal(person)
	testkit.NoError(b, err)

	run := func(name string, read func() error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				testkit.NoError(b, read())
			}
		})
	}
	packed := treetest.Gzip(text)
	run("plain", func() error { _, err := readJSON(text, dataset.Limits{}); return err })
	run("gzip", func() error { _, err := readJSON(packed, dataset.Limits{}); return err })
	run("encoding-json", func() error { return json.Unmarshal(text, new(file)) })
}
