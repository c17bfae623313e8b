package dataset_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestAFileIsASource(t *testing.T) {
	for text, want := range map[string]string{
		"a (mV),b (mV)\n1,2\n,4\n5,6\n":      "{{2 100} [a b] [mV mV]} [1 2 NaN 4 5 6] 30ms",
		"# Sampling rate: 50 Hz\n1,2\n3,4\n": "{{2 50} [] []} [1 2 3 4] 40ms",
	} {
		path := filepath.Join(t.TempDir(), "a.csv")
		testkit.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		synctest.Test(t, func(t *testing.T) {
			source, err := device.Open(t.Context(), path, device.Options{Lines: device.Lines{Rate: 100}})
			testkit.NoError(t, err)
			start, values := time.Now(), []float64{}
			for block, err := range device.Stream(t.Context(), source, emg.Tap(func(emg.Signal) {})) {
				testkit.NoError(t, err)
				values = append(values, block.Data...)
			}
			testkit.NoError(t, errors.Join(source.Close(), source.Close()))
			if got := fmt.Sprint(source.Info(), values, time.Since(start)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

// Programs of the first release use these names.
func TestTheLiveNamesStillWork(t *testing.T) {
	frames := dataset.Frames{Channels: 1, Rate: 1000, Type: dataset.Uint8}
	var got []float64
	for block, err := range dataset.Listen(t.Context(), strings.NewReader("AB"), frames.Stage(nil)) {
		testkit.NoError(t, err)
		for replayed, err := range dataset.Replay(t.Context(), block, 1, emg.Tap(func(emg.Signal) {})) {
			testkit.NoError(t, err)
			got = append(got, replayed.Data...)
		}
	}
	testkit.AllNear(t, "samples", got, []float64{65, 66}, 0, 0)
}
