package nn

import (
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// ScoreStage returns the stage that emits the scores of each vector, one for
// each of Labels. A recurrent network keeps its state from vector to vector,
// until Flush.
func (n *Network) ScoreStage() emg.Stage[emg.Vector, emg.Vector] { return &scorer{network: n} }

// Stage returns the stage that decides on each vector as classify.Stage does,
// and keeps a recurrent network's state as ScoreStage does.
func (n *Network) Stage(minConfidence float64) emg.Stage[emg.Vector, emg.Decision] {
	return emg.Then(n.ScoreStage(), classify.Stage(scored(n.Labels()), minConfidence))
}

type scorer struct {
	network *Network
	run     run
	scores  []float64
}

func (s *scorer) Process(v emg.Vector, emit func(emg.Vector) error) error {
	if err := s.network.ready(); err != nil {
		return err
	}
	scores, err := s.run.step(s.network, s.scores, v.Values)
	if err != nil {
		return err
	}
	s.scores = scores
	numeric.Softmax(scores, scores)
	return emit(emg.Vector{Values: scores, Span: v.Span})
}

func (s *scorer) Flush(func(emg.Vector) error) error {
	if s.run.stream != nil {
		s.run.stream.Reset()
	}
	return nil
}

// scored is the classifier of vectors that are scores already.
type scored []emg.Label

func (s scored) Labels() []emg.Label                      { return s }
func (scored) Scores(dst, x []float64) ([]float64, error) { return append(dst[:0], x...), nil }
