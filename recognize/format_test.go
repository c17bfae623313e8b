package recognize_test

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// Every kind of model has a kept file, so this holds for those to come as well.
func TestEveryModelRejectsABadBlockAndGoesOn(t *testing.T) {
	models := 0
	for _, path := range storetest.Must(filepath.Glob("testdata/v1/*.semg")) {
		model, err := store.LoadFile[recognize.Model](path)
		if errors.Is(err, store.ErrKind) {
			continue
		}
		testkit.NoError(t, err)
		models++
		t.Run(filepath.Base(path), func(t *testing.T) {
			format := model.Format()
			stream := testkit.Noise(testkit.Rand(1), 1000, format.Channels, format.Rate)
			if format == storetest.Format {
				stream = storetest.Stream().Slice(0, 1000)
			}
			huge, fast, wide := stream.Slice(0, 3).Clone(), stream.Slice(0, 3), stream.Slice(0, 0)
			huge.Data[1], fast.Rate, wide.Channels = 1e200, 5*format.Rate, format.Channels+1

			var got []emg.Decision
			keep := func(d emg.Decision) error {
				got = append(got, d)
				return nil
			}
			stage := model.Stage()
			for block := range stream.Blocks(125) {
				testkit.IsError(t, stage.Process(fast, keep), emg.ErrRate)
				testkit.IsError(t, stage.Process(wide, keep), emg.ErrChannels)
				testkit.IsError(t, stage.Process(huge, keep), emg.ErrNonFinite, "too large")
				testkit.NoError(t, stage.Process(block, keep))
			}
			testkit.NoError(t, stage.Flush(keep))
			if want := storetest.Must(emg.Collect(model.Stage(), stream)); !slices.Equal(got, want) {
				t.Errorf("got %v, want %v as without the bad blocks", got, want)
			}
		})
	}
	if models < 7 {
		t.Errorf("found only %d models", models)
	}
}
