package dataset_test

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func readMAT(t *testing.T, path string, opt dataset.MATOptions) (dataset.MATValue, error) {
	data, err := os.ReadFile(path)
	testkit.NoError(t, err)
	return dataset.ReadMAT(bytes.NewReader(data), opt)
}

func mustReadMAT(t *testing.T, path string, variables ...string) dataset.MATValue {
	file, err := readMAT(t, path, dataset.MATOptions{Variables: variables})
	testkit.NoError(t, err)
	return file
}

func ramp(n int, start, step float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = start + float64(i)*step
	}
	return x
}

// The values are those that testdata/generate.py gives to SciPy.
func TestSciPyFiles(t *testing.T) {
	for _, path := range []string{"testdata/plain.mat", "testdata/compressed.mat"} {
		file := mustReadMAT(t, path)
		session := file.Field("session")
		for i, c := range []struct {
			value dataset.MATValue
			dims  []int
			want  []float64
		}{
			{file.Field("emg"), []int{4, 3}, ramp(12, -0.5, 0.125)},
			{file.Field("cube"), []int{2, 3, 4}, ramp(24, 0, 1)},
			{file.Field("row"), []int{1, 3}, []float64{-128, 0, 127}},
			{file.Field("mask"), []int{1, 3}, []float64{1, 0, 1}},
			{file.Field("empty"), []int{0, 8}, nil},
			{session.Field("trials").Index(0), []int{3, 2}, ramp(6, 0, 1)},
			{session.Field("trials").Index(1), []int{2, 2}, ramp(4, 0, 1)},
			{session.Index(0).Field("device").Field("rate"), []int{1, 1}, []float64{200}},
			{file.Field("events").Index(1).Field("at"), []int{1, 1}, []float64{25}},
		} {
			got, err := c.value.Numbers()
			if err != nil || !slices.Equal(got, c.want) || !slices.Equal(c.value.Dims(), c.dims) {
				t.Errorf("%s, case %d: got %v of %v, %v; want %v of %v", path, i, got, c.value.Dims(), err, c.want, c.dims)
			}
		}
		for want, value := range map[string]dataset.MATValue{
			"µV":             file.Field("unit"),
			"":               file.Field("blank"),
			"flexor\nbiceps": file.Field("names"),
			"r0c1":           file.Field("grid").Index(1),
			"r1c0":           file.Field("grid").Index(3),
			"fist":           session.Field("gesture"),
			"on":             file.Field("events").Index(0).Field("what"),
		} {
			if got, err := value.Text(); err != nil || got != want {
				t.Errorf("%s: got %q, %v; want %q", path, got, err, want)
			}
		}
		for name, want := range map[string]dataset.MATKind{
			"sparse": dataset.MATOther, "complex": dataset.MATOther, "mask": dataset.MATNumeric,
			"unit": dataset.MATText, "events": dataset.MATStruct, "grid": dataset.MATCell,
		} {
			if v := file.Field(name); v.Err() != nil || v.Kind() != want {
				t.Errorf("%s: %s is of kind %v, %v; want %v", path, name, v.Kind(), v.Err(), want)
			}
		}
	}
}

func TestSignal(t *testing.T) {
	file := mustReadMAT(t, "testdata/plain.mat")
	s, err := file.Field("emg").Signal(2000)
	testkit.NoError(t, err)
	numbers, _ := file.Field("emg").Numbers()
	if s.Format() != (emg.Format{Channels: 3, Rate: 2000}) || &s.Data[0] != &numbers[0] {
		t.Errorf("got %+v, want 3 channels at 2000 Hz in the memory of the array", s)
	}
	s, err = file.Field("row").Signal(200)
	if err != nil || s.Channels != 1 || s.Len() != 3 {
		t.Errorf("a row vector gave %+v, %v", s, err)
	}
	_, err = file.Field("emg").Signal(0)
	testkit.IsError(t, err, emg.ErrRate)
}

func TestChosenVariables(t *testing.T) {
	file := mustReadMAT(t, "testdata/compressed.mat", "unit", "emg", "optional")
	if got := file.Fields(); !slices.Equal(got, []string{"emg", "unit"}) {
		t.Errorf("got variables %q", got)
	}
	testkit.IsError(t, file.Field("cube").Err(), dataset.ErrMissing, "MATOptions.Variables")
	testkit.IsError(t, file.Field("optional").Err(), dataset.ErrMissing, `"optional"`, `"cube"`, "truncated")
}

func TestLaterVariableOfANameCounts(t *testing.T) {
	b := mattest.Little
	file, err := dataset.ReadMAT(bytes.NewReader(b.File(b.Text("x", "old"), b.Text("x", "new"))), dataset.MATOptions{})
	testkit.NoError(t, err)
	if got, _ := file.Field("x").Text(); got != "new" {
		t.Errorf("got %q", got)
	}
}

func TestValueErrorsNameThePlace(t *testing.T) {
	file := mustReadMAT(t, "testdata/plain.mat")
	for _, c := range []struct {
		value  dataset.MATValue
		cause  error
		phrase string
	}{
		{file.Field("sparse"), dataset.ErrUnsupported, "sparse is a 3x3 sparse array"},
		{file.Field("complex"), dataset.ErrUnsupported, "complex double"},
		{file.Field("cube"), dataset.ErrFormat, "cube is a 2x3x4 single array"},
		{file.Field("empty"), emg.ErrEmpty, "empty has no samples"},
		{file.Field("grid").Index(5), dataset.ErrFormat, "grid{2,3} is a 1x4 char array"},
		{file.Field("grid").Index(6), dataset.ErrMissing, "no index 6"},
		{file.Field("grid").Index(-1), dataset.ErrMissing, "no index -1"},
		{file.Field("events").Field("at"), dataset.ErrFormat, "not a single struct"},
		{file.Field("events").Index(1).Field("what"), dataset.ErrFormat, "events(2).what"},
		{file.Field("emg").Index(0), dataset.ErrFormat, "not a cell or struct array"},
		{file.Field("session").Field("emg").Index(3).Field("x"), dataset.ErrMissing, `session has no field "emg"`},
		{dataset.MATValue{}, dataset.ErrMissing, "not from ReadMAT"},
	} {
		_, err := c.value.Signal(200)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := file.Field("unit").Numbers()
	testkit.IsError(t, err, dataset.ErrFormat, "not numbers")
	_, err = file.Field("emg").Text()
	testkit.IsError(t, err, dataset.ErrFormat, "not text")
}

func TestFileErrors(t *testing.T) {
	_, err := readMAT(t, "testdata/level4.mat", dataset.MATOptions{})
	testkit.IsError(t, err, dataset.ErrUnsupported, "level 4", "-v7")
	_, err = readMAT(t, "testdata/plain.mat", dataset.MATOptions{Limits: dataset.Limits{Depth: 2}})
	testkit.IsError(t, err, dataset.ErrLimit, `variable "session"`, "Limits.Depth")
}

// The shapes and the values are what scipy.io.loadmat reads from these files,
// which MATLAB wrote.
func TestNinaproFiles(t *testing.T) {
	for _, c := range []struct {
		path              string
		samples, channels int
		weighted          float64 // the sum of |emg[i,c]| * (i%7 + c)
	}{
		{"data/ninapro-db1/S1_A1_E1.mat", 101014, 10, 499681.6218},
		{"data/ninapro-db5/S1_E1_A1.mat", 130267, 16, 87667385},
	} {
		file := mustReadMAT(t, testkit.Shared(t, c.path), "emg", "restimulus")
		s, err := file.Field("emg").Signal(100)
		testkit.NoError(t, err)
		var weighted float64
		for k, v := range s.Data {
			weighted += max(v, -v) * float64(k/s.Channels%7+k%s.Channels)
		}
		if s.Len() != c.samples || s.Channels != c.channels || !testkit.Near(weighted, c.weighted, 1e-10, 0) {
			t.Errorf("%s: got %d x %d with a weighted sum of %v", c.path, s.Len(), s.Channels, weighted)
		}
		labels, err := file.Field("restimulus").Numbers()
		testkit.NoError(t, err)
		if len(labels) != c.samples || slices.Max(labels) != 12 {
			t.Errorf("%s: got %d labels up to %v", c.path, len(labels), slices.Max(labels))
		}
	}
}
