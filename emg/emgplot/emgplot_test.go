package emgplot_test

import (
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

type pair struct{ A, B int }

type counts [][]int

func (c counts) Labels() (labels []emg.Label) {
	for l := range c {
		labels = append(labels, emg.Label(l))
	}
	return labels
}

func (c counts) Count(truth, predicted emg.Label) int { return c[truth][predicted] }

var classes = emg.Classes{"still", "fist", "pinch"}

func series(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1, Rate: 1} }

// saver returns a function that saves a plot and returns its path.
func saver(t *testing.T, name string) func(*plot.Plot, error) string {
	return func(p *plot.Plot, err error) string {
		t.Helper()
		testkit.NoError(t, err)
		path := filepath.Join(t.TempDir(), name)
		testkit.NoError(t, emgplot.Save(path, p))
		return path
	}
}

func picture(t *testing.T, path string) image.Image {
	t.Helper()
	file, err := os.Open(path)
	testkit.NoError(t, err)
	img, err := png.Decode(file)
	testkit.NoError(t, err)
	testkit.NoError(t, file.Close())
	return img
}

// lightness returns that of a point, given as shares of the width and the height.
func lightness(img image.Image, x, y float64) uint8 {
	size := img.Bounds().Size()
	return color.GrayModel.Convert(img.At(int(x*float64(size.X)), int(y*float64(size.Y)))).(color.Gray).Y
}

func TestPlotsNameWhatTheyShow(t *testing.T) {
	save := saver(t, "plot.svg")
	fist := func(start int64) emg.Decision {
		return emg.Decision{Label: 1, Span: emg.Span{Start: start, End: start + 2}}
	}
	marks := emgplot.Marks{Names: []string{"flexor"}, Classes: classes, Decisions: []emg.Decision{{}, fist(0), fist(1), fist(4)}}
	for path, want := range map[string]map[string]int{
		save(emgplot.Channels(series(0, 0, 0, 0, 0, 0), marks)):                                    {"flexor": 1, "fist": 2, "still": 0},
		save(emgplot.Confusion(counts{{0, 0, 0}, {41, 977, 0}, {0, 0, 53}}, classes)):              {"still": 1, "fist": 2, "41": 1, "977": 1, "53": 1},
		save(emgplot.Scatter([][]float64{{1, 2}, {1, 2}, {1, 2}}, []emg.Label{2, -1, 2}, classes)): {"pinch": 1, "unknown": 1, "fist": 0},
		save(emgplot.Curves("epoch", "loss", emgplot.Curve{Name: "training", Y: []float64{0.5}})):  {"epoch": 1, "loss": 1, "training": 1},
		save(emgplot.Alignment(series(1, 1), series(1), []pair{{0, 0}, {1, 0}})):                   {"a": 1, "b": 1},
		save(emgplot.Spectrogram([]float64{0}, []float64{10}, time.Second)):                        {"Hz": 1},
		save(emgplot.Response(func(hz float64) complex128 { return complex(hz/100, 0) }, 1000)):    {"gain, dB": 1},
	} {
		svg, err := os.ReadFile(path)
		testkit.NoError(t, err)
		for word, n := range want {
			if got := strings.Count(string(svg), ">"+word+"</text>"); got != n {
				t.Errorf("%q appears %d times, want %d", word, got, n)
			}
		}
	}
}

func TestCellsLieWhereTheyBelong(t *testing.T) {
	save := saver(t, "plot.PNG")
	// All the power is at the higher frequency, in the first frame.
	img := picture(t, save(emgplot.Spectrogram([]float64{0, 0, 1, 0}, []float64{10, 20}, time.Second)))
	if lightness(img, 0.3, 0.2) < 250 || max(lightness(img, 0.8, 0.2), lightness(img, 0.3, 0.7), lightness(img, 0.8, 0.7)) > 5 {
		t.Error("the spectrogram is not light in its upper left quarter alone")
	}
	// Both classes are taken for the second.
	img = picture(t, save(emgplot.Confusion(counts{{0, 5}, {0, 7}}, classes)))
	if min(lightness(img, 0.3, 0.1), lightness(img, 0.3, 0.6)) < 250 || max(lightness(img, 0.9, 0.1), lightness(img, 0.9, 0.6)) > 128 {
		t.Error("the confusion matrix is not dark in its right column alone")
	}
}

func TestALongRecordingKeepsItsSpike(t *testing.T) {
	long := series(make([]float64, 100_001)...)
	long.Data[50_001] = 1
	img, darkest := picture(t, saver(t, "plot.png")(emgplot.Channels(long, emgplot.Marks{}))), uint8(255)
	for x := 0.45; x < 0.6; x += 0.0005 {
		darkest = min(darkest, lightness(img, x, 0.4))
	}
	if darkest > 200 {
		t.Error("nothing is drawn above the middle of the trace")
	}
}

func TestResponseIsInDecibels(t *testing.T) {
	p, err := emgplot.Response(func(hz float64) complex128 { return complex(0, math.Pow(10, -hz/50)) }, 200)
	testkit.NoError(t, err)
	testkit.AllNear(t, "the axes", []float64{p.X.Min, p.X.Max, p.Y.Min}, []float64{0, 100, -40}, 1e-12, 0)
}

func TestErrors(t *testing.T) {
	failure := func(_ *plot.Plot, err error) error { return err }
	one, nan := []float64{1}, math.NaN()
	for _, c := range []struct {
		err, cause error
		phrase     string
	}{
		{failure(emgplot.Channels(series(nan), emgplot.Marks{})), emg.ErrNonFinite, ""},
		{failure(emgplot.Channels(series(1), emgplot.Marks{Names: classes})), emg.ErrLength, "3 names"},
		{failure(emgplot.Alignment(series(1), series(), []pair{})), emg.ErrEmpty, ""},
		{failure(emgplot.Alignment(series(1), series(1), []pair{{0, 1}})), emg.ErrLength, "step 0"},
		{failure(emgplot.Spectrogram(one, []float64{1, 2}, 1)), emg.ErrLength, "2 frequencies"},
		{failure(emgplot.Spectrogram([]float64{1, 1}, []float64{2, 1}, 1)), emg.ErrConfig, "must rise"},
		{failure(emgplot.Spectrogram([]float64{nan}, one, 1)), emg.ErrNonFinite, ""},
		{failure(emgplot.Spectrogram(one, one, 0)), emg.ErrConfig, "stride of 0s"},
		{failure(emgplot.Response(nil, 0)), emg.ErrRate, ""},
		{failure(emgplot.Response(nil, 1)), emg.ErrConfig, "nil"},
		{failure(emgplot.Response(func(float64) complex128 { return complex(nan, 0) }, 1)), emg.ErrNonFinite, "0 Hz"},
		{failure(emgplot.Confusion(nil, nil)), emg.ErrEmpty, "no counts"},
		{failure(emgplot.Scatter([][]float64{one}, []emg.Label{1}, nil)), emg.ErrLength, "2 values"},
		{failure(emgplot.Curves("", "")), emg.ErrEmpty, "no curves"},
		{failure(emgplot.Curves("", "", emgplot.Curve{})), emg.ErrEmpty, "curve 0"},
		{failure(emgplot.Curves("", "", emgplot.Curve{X: one, Y: []float64{1, 2}})), emg.ErrRagged, "curve 0"},
		{emgplot.Save("plot.gif", plot.New()), emg.ErrConfig, ".png or .svg"},
		{emgplot.Save("plot.png", nil), emg.ErrConfig, "nil"},
	} {
		testkit.IsError(t, c.err, c.cause, c.phrase)
	}
}
