package emgplot_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

func TestTradeoffShowsSettingsAndBounds(t *testing.T) {
	p, err := emgplot.Tradeoff([]eval.OperatingPoint{
		{Setting: 0.25, HitRate: 0.6, Bound: 2.4},
		{Setting: 0.75, HitRate: 0.85, FalsePerHour: 12, Bound: 19},
		{Setting: 1.5, HitRate: 0.96, FalsePerHour: 280, Bound: 306},
	})
	testkit.NoError(t, err)
	path := filepath.Join(t.TempDir(), "curve.svg")
	testkit.NoError(t, emgplot.Save(path, p))
	picture, err := os.ReadFile(path)
	testkit.NoError(t, err)
	// Only the last bound reaches the mark for 300.
	for _, word := range []string{"0.25", "0.75", "1.5", "0", "3", "30", "300", "60", "false commands an hour"} {
		if !strings.Contains(string(picture), ">"+word+"<") {
			t.Errorf("the picture lacks %q", word)
		}
	}
	for cause, curve := range map[error][]eval.OperatingPoint{
		emg.ErrEmpty: nil, emg.ErrNonFinite: {{Bound: math.Inf(1)}}, emg.ErrConfig: {{HitRate: 85}},
	} {
		_, err := emgplot.Tradeoff(curve)
		testkit.IsError(t, err, cause)
	}
}
