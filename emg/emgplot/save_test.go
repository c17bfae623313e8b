package emgplot_test

import (
	"bytes"
	"compress/zlib"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

// texts returns the words of a plot's SVG, which must be well formed.
func texts(t *testing.T) func(*plot.Plot, error) []string {
	return func(p *plot.Plot, err error) (found []string) {
		t.Helper()
		file, err := os.ReadFile(saver(t, "plot.svg")(p, err))
		testkit.NoError(t, err)
		for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return found
			}
			testkit.NoError(t, err)
			if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
				found = append(found, string(text))
			}
		}
	}
}

func TestAnyNameGivesWellFormedSVG(t *testing.T) {
	for name, want := range map[string]string{"\xff": "\ufffd", "a\x00b": "a\ufffdb", "\x1b\uffff": "\ufffd\ufffd", `<&"µ`: `<&"µ`} {
		names := emg.Classes{name, name}
		for want, draw := range map[[2]string]func() (*plot.Plot, error){
			{want, "channel"}: func() (*plot.Plot, error) { return emgplot.Channels(series(1, 2), emgplot.Marks{Names: names[:1]}) },
			{want, "decision"}: func() (*plot.Plot, error) {
				return emgplot.Channels(series(1, 2), emgplot.Marks{Classes: names, Decisions: []emg.Decision{{Label: 1, Span: emg.Span{End: 1}}}})
			},
			{want, "class"}:  func() (*plot.Plot, error) { return emgplot.Confusion(counts{{1, 0}, {0, 1}}, names) },
			{want, "legend"}: func() (*plot.Plot, error) { return emgplot.Scatter([][]float64{{1, 2}}, []emg.Label{1}, names) },
			{want, "axis"}:   func() (*plot.Plot, error) { return emgplot.Curves(name, name, emgplot.Curve{Y: []float64{1, 2}}) },
		} {
			p, err := draw()
			if !slices.Contains(texts(t)(p, err), want[0]) {
				t.Errorf("the %s %q is not drawn as %q", want[1], name, want[0])
			}
			p.Title.Text = name
			texts(t)(p, nil)
		}
	}
}

func TestPDF(t *testing.T) {
	file, err := os.ReadFile(saver(t, "plot.PDF")(emgplot.Channels(series(1, 2), emgplot.Marks{Names: []string{"öffnen \xff 筋"}, Unit: "µV", Spans: []emg.Span{{End: 1}}})))
	testkit.NoError(t, err)
	if !bytes.HasPrefix(file, []byte("%PDF-")) || !bytes.Contains(file, []byte("/MediaBox [0 0 648.00 360.00]")) {
		t.Errorf("the file is no PDF of 9 by 5 inches: it begins %.20q", file)
	}
	var page []byte
	for _, stream := range bytes.Split(file, []byte(">>\nstream\n"))[1:] {
		if r, err := zlib.NewReader(bytes.NewReader(stream)); err == nil && page == nil {
			page, _ = io.ReadAll(r)
		}
	}
	// The shade is 0x88 grey, and text that is not ASCII is outlines in place of its bytes.
	if !bytes.Contains(page, []byte("(seconds)")) || !bytes.Contains(page, []byte("0.533 g")) || bytes.Contains(page, []byte("µ")) {
		t.Errorf("the page has garbled text or a darkened shade: %.2000s", page)
	}
}

func TestChannelsHaveAScale(t *testing.T) {
	for want, c := range map[string]struct {
		peak float64
		unit string
	}{"2 mV": {3, "mV"}, "500 µV": {700, "µV"}, "0.001": {0.0019, ""}} {
		if got := texts(t)(emgplot.Channels(series(c.peak, -c.peak), emgplot.Marks{Unit: c.unit})); !slices.Contains(got, want) {
			t.Errorf("%+v: no scale of %s among %q", c, want, got)
		}
	}
}
