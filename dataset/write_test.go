package dataset_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func written[R dataset.Rows](t *testing.T, write func(io.Writer, R, dataset.WriteOptions) error, rows R, opt dataset.WriteOptions) []byte {
	t.Helper()
	var b bytes.Buffer
	testkit.NoError(t, write(&b, rows, opt))
	return b.Bytes()
}

func TestWrittenSignalsReadBackExactly(t *testing.T) {
	rng := testkit.Rand(1)
	for _, rate := range []float64{200, 1.125, 34000.0 / 27, 1259.259} {
		for _, channels := range []int{1, 4} {
			s := testkit.Noise(rng, 40, channels, rate)
			for i := range 20 {
				s.Data[i] = math.Float64frombits(rng.Uint64() &^ (1 << 52))
			}
			copy(s.Data, []float64{math.Copysign(0, -1), math.MaxFloat64, 5e-324, 1.125, math.Inf(1), math.Inf(-1), math.NaN()})
			names := []string{`µ "a", b`, "=1+1", "#3;x", "'-y"}[:channels]
			for _, opt := range []dataset.WriteOptions{{}, {Labels: tens(), Classes: emg.Classes{"rest", "@a", "b,c"}}, {Names: names}} {
				for file, given := range map[string]float64{
					string(written(t, dataset.WriteCSV, s, opt)): 0, string(written(t, dataset.WriteNPY, s, opt)): rate,
				} {
					rec, err := dataset.Read(strings.NewReader(file), dataset.Options{Rate: given, Missing: dataset.KeepMissing})
					testkit.NoError(t, err)
					if rec.Signal.Format() != s.Format() || rec.Signal.Len() != s.Len() {
						t.Fatalf("got %d samples of %+v from %.200q", rec.Signal.Len(), rec.Signal.Format(), file)
					}
					for i, v := range s.Data {
						if got := rec.Signal.Data[i]; math.Float64bits(got) != math.Float64bits(v) && (!math.IsNaN(v) || !math.IsNaN(got)) {
							t.Fatalf("got %v, want %v", got, v)
						}
					}
					if expectAll(t, "labels", rec.Labels, opt.Labels...); opt.Names != nil {
						expectAll(t, "names", rec.Names(), opt.Names...)
					}
				}
			}
		}
	}
}

func TestWrittenFeaturesAndDecisionsReadBack(t *testing.T) {
	vectors := []emg.Vector{{Values: []float64{0.1, -2}, Span: emg.Span{End: 40}}, {Values: []float64{1e-9, 3}, Span: emg.Span{Start: 1 << 40, End: 1<<40 + 1}}}
	decisions := []emg.Decision{{Label: emg.Unknown, Confidence: 1.0 / 3, Span: vectors[0].Span}, {Label: 2, Confidence: 1, Span: vectors[1].Span}}
	var none dataset.WriteOptions
	for _, file := range [][]byte{written(t, dataset.WriteCSV, vectors, none), written(t, dataset.WriteNPY, vectors, none)} {
		rec := readEveryWay(t, file, dataset.Options{Rate: 1, Columns: []string{"1-4"}})
		expectAll(t, "vectors", rec.Signal.Data, 0, 40, 0.1, -2, 1<<40, 1<<40+1, 1e-9, 3)
	}
	for _, file := range [][]byte{written(t, dataset.WriteCSV, decisions, none), written(t, dataset.WriteNPY, decisions, none)} {
		rec := readEveryWay(t, file, dataset.Options{Rate: 1, Columns: []string{"start", "end", "confidence"}})
		expectAll(t, "decisions", rec.Signal.Data, 0, 40, 1.0/3, 1<<40, 1<<40+1, 1)
		expectAll(t, "labels", rec.Labels, emg.Unknown, 2)
	}
}

func TestWrittenMatrixIsNumPys(t *testing.T) {
	got := written(t, dataset.WriteNPY, emg.Signal{Data: sawtooth(40, 3, 1, 0), Channels: 3}, dataset.WriteOptions{})
	if want := npyFiles(t, "types.npz")["lef8C"]; !bytes.Equal(got, want) {
		t.Errorf("got %.128q, want %.128q", got, want)
	}
}

func TestFormulasStayText(t *testing.T) {
	names := []string{"=1+1", "+a", "-a", "@a", "\t=a", "a;=b", "'=a", "it's", `="a"`}
	got := written(t, dataset.WriteCSV, [][]float64{}, dataset.WriteOptions{Names: names})
	expectAll(t, "header", []string{string(got)}, "'=1+1,'+a,'-a,'@a,\"'\t=a\",\"a;=b\",''=a,it's,\"'=\"\"a\"\"\"\n")
	got = written(t, dataset.WriteCSV, []emg.Decision{{Label: 1}}, dataset.WriteOptions{Classes: emg.Classes{"", "=A1"}})
	expectAll(t, "class", []string{string(got)}, "start,end,confidence,label,class\n0,0,0,1,'=A1\n")
	rec := readEveryWay(t, got, dataset.Options{Rate: 1, Columns: []string{"confidence"}, LabelColumn: "class"})
	expectAll(t, "classes", rec.Classes, "rest", "=A1")
}

func TestWriteErrors(t *testing.T) {
	rows := [][]float64{{1, 2}, {3, 4}}
	for _, write := range []func(io.Writer, [][]float64, dataset.WriteOptions) error{dataset.WriteCSV[[][]float64], dataset.WriteNPY[[][]float64]} {
		var b bytes.Buffer
		testkit.IsError(t, write(&b, nil, dataset.WriteOptions{}), emg.ErrEmpty)
		testkit.IsError(t, write(&b, [][]float64{{1, 2}, {3}}, dataset.WriteOptions{}), emg.ErrRagged, "row 1")
		testkit.IsError(t, write(&b, rows, dataset.WriteOptions{Names: []string{"a"}}), emg.ErrLength, "Names")
		testkit.IsError(t, write(&b, rows, dataset.WriteOptions{Labels: tens()}), emg.ErrLength, "Labels")
		testkit.IsError(t, write(&b, rows, dataset.WriteOptions{Names: []string{"a", "b\n"}}), emg.ErrConfig, "one line")
		if b.Len() > 0 {
			t.Errorf("%q was written before an error", b.Bytes())
		}
		full := errors.New("the disk is full")
		r, w := io.Pipe()
		testkit.NoError(t, r.CloseWithError(full))
		testkit.IsError(t, write(w, rows, dataset.WriteOptions{}), full)
	}
	testkit.IsError(t, dataset.WriteNPY(io.Discard, rows, dataset.WriteOptions{Names: []string{"a", "a"}}), emg.ErrConfig, `"a"`)
	testkit.IsError(t, dataset.WriteCSV(io.Discard, []emg.Decision{{}}, dataset.WriteOptions{Labels: tens()}), emg.ErrConfig)
	testkit.IsError(t, dataset.WriteCSV(io.Discard, emg.Signal{Channels: 1, Rate: -1}, dataset.WriteOptions{}), emg.ErrRate)
}
