package train

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// eventful returns a run that uses every part of a checkpoint, and stops early.
func eventful() (Config, Source) {
	return Config{
		Architecture: small(nn.Standardize{}, nn.Dense{Units: 5}, nn.BatchNorm{}, nn.Dropout{Probability: 0.3}, nn.LSTM{Units: 3}),
		Epochs:       20, BatchSize: 3, LearningRate: 0.2, Momentum: 0.7, Decay: 0.01, DropEvery: 2, DropFactor: 0.9,
		Validation: noise(testkit.Rand(1), 4, 9), Patience: 3,
	}, drawn(9, 4, 3)
}

func saved(tb testing.TB, c *Checkpoint) []byte {
	tb.Helper()
	var file bytes.Buffer
	testkit.NoError(tb, c.Write(&file))
	return file.Bytes()
}

func TestEveryCheckpointResumesBitForBit(t *testing.T) {
	for _, optimizer := range []Optimizer{Adam, SGD} {
		c, source := eventful()
		var checkpoints []*Checkpoint
		var epochs []Epoch
		c.Optimizer, c.SaveEvery, c.Report = optimizer, 2, func(e Epoch) { epochs = append(epochs, e) }
		c.Save = func(c *Checkpoint) error {
			checkpoints = append(checkpoints, c)
			return nil
		}
		want := trained(t, c, source)
		wantEpochs, last := epochs, saved(t, checkpoints[len(checkpoints)-1])
		if len(epochs) == c.Epochs || len(checkpoints) != 2*len(epochs) {
			t.Fatalf("%d checkpoints in %d epochs", len(checkpoints), len(epochs))
		}
		for i, checkpoint := range slices.Clone(checkpoints) {
			var err error
			c.Resume, err = ReadCheckpoint(bytes.NewReader(saved(t, checkpoint)))
			testkit.NoError(t, err)
			epochs = nil
			if !reflect.DeepEqual(trained(t, c, source), want) || !slices.Equal(epochs, wantEpochs[checkpoint.Epochs():]) ||
				!bytes.Equal(saved(t, checkpoints[len(checkpoints)-1]), last) {
				t.Errorf("optimizer %d: checkpoint %d leads elsewhere", optimizer, i)
			}
		}
	}
}

func TestACancelledRunResumesAndGoesFurther(t *testing.T) {
	c, source := eventful()
	c.Patience, c.Epochs = 0, 4
	want := trained(t, c, source)
	for _, stop := range []int{4, 6} { // within an epoch, and before its validation
		c := c
		ctx, cancel := context.WithCancel(t.Context())
		var latest *Checkpoint
		c.Epochs = 3
		c.Progress = func(done, _ int) {
			if done == stop {
				cancel()
			}
		}
		c.Save = func(c *Checkpoint) error {
			latest = c
			return nil
		}
		_, err := c.TrainSource(ctx, source)
		cancel()
		if testkit.IsError(t, err, context.Canceled); latest.state.Steps != int64(stop) {
			t.Errorf("the checkpoint is of step %d, want %d", latest.state.Steps, stop)
		}
		if c.Resume, c.Epochs = latest, 4; !reflect.DeepEqual(trained(t, c, source), want) {
			t.Errorf("resuming from step %d leads elsewhere", stop)
		}
	}
}

func TestBadCheckpointsAreRefused(t *testing.T) {
	c, source := eventful()
	var first *Checkpoint
	full := errors.New("the disk is full")
	c.Save = func(c *Checkpoint) error {
		first = c
		return full
	}
	_, err := c.TrainSource(t.Context(), source)
	testkit.IsError(t, err, full)

	file := saved(t, first)
	for i := range file {
		flipped := slices.Clone(file)
		flipped[i] ^= 0x80
		for _, damaged := range [][]byte{flipped, file[:i]} {
			_, err := ReadCheckpoint(bytes.NewReader(damaged))
			testkit.IsError(t, err, nn.ErrFormat)
		}
	}
	c.Resume, c.LearningRate = first, 0.1
	_, err = c.TrainSource(t.Context(), source)
	testkit.IsError(t, err, emg.ErrConfig, "settings", "Start")
}
