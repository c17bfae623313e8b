package recognize

import "github.com/semg-go/semg/emg"

// Model is any trained recogniser. It is immutable and safe to share. To open a
// saved one of any preset, use store.LoadFile[recognize.Model].
type Model interface {
	// Format returns the channel count and the rate that the model takes.
	Format() emg.Format
	// Classes returns the names that the model was trained with.
	Classes() emg.Classes
	// Stage returns the stage that decides on one stream.
	Stage() emg.Stage[emg.Signal, emg.Decision]
}

// A Scorer is a [Model] that also gives the probabilities behind its decisions.
type Scorer interface {
	Model
	// Labels returns the classes in ascending order. The caller must not change
	// the slice.
	Labels() []emg.Label
	// ScoreStage returns the stage that emits, for each window of one stream, a
	// probability for each of Labels.
	ScoreStage() emg.Stage[emg.Signal, emg.Vector]
}
