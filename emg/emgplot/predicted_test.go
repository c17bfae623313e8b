package emgplot_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

func TestPredicted(t *testing.T) {
	truth, predicted := [][]float64{{-2, 7}, {40, 7}, {3, 7}}, [][]float64{{0, 7}, {90, 7}, {1, 7}}
	p, err := emgplot.Predicted(truth, predicted, 20, []string{"wrist", "grip"})
	testkit.NoError(t, err)
	path := filepath.Join(t.TempDir(), "p.svg")
	testkit.NoError(t, emgplot.Save(path, p))
	svg, err := os.ReadFile(path)
	testkit.NoError(t, err)
	for _, text := range []string{"wrist (-2 to 40)", "grip (7 to 7)", ">true<", ">predicted<"} {
		if !strings.Contains(string(svg), text) || strings.Contains(string(svg), "NaN") {
			t.Errorf("the picture lacks %q, or has a NaN", text)
		}
	}

	_, err = emgplot.Predicted(truth, predicted[:2], 20, nil)
	testkit.IsError(t, err, emg.ErrLength, "2 predictions")
	_, err = emgplot.Predicted(truth, predicted, 0, nil)
	testkit.IsError(t, err, emg.ErrRate)
	_, err = emgplot.Predicted(truth, [][]float64{{0, math.NaN()}}, 20, nil)
	testkit.IsError(t, err, emg.ErrNonFinite)
}
