package postproc

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
)

// Smoothing replaces class scores or continuous outputs by their mean over the latest
// few windows, or over as many as there have been. A sure window thus outweighs
// doubtful ones, which it cannot in a [Majority]. It goes between classify.ScoreStage
// and classify.DecideStage, or after regress.Stage.
//
// The delay is (Size-1)/2 vectors.
type Smoothing struct {
	Size int // vectors in the mean; 0 means 5
}

// Validate reports a negative Size.
func (s Smoothing) Validate() error {
	if s.Size < 0 {
		return fmt.Errorf("%w: smoothing over %d vectors; Size must not be negative", emg.ErrConfig, s.Size)
	}
	return nil
}

// Delay returns how far the means lag vectors that come a stride apart.
func (s Smoothing) Delay(stride time.Duration) time.Duration {
	return time.Duration(max(cmp.Or(s.Size, 5)-1, 0)) * stride / 2
}

// Stage returns the smoothing for one stream. For each vector it emits one at
// once, of the same span.
func (s Smoothing) Stage() emg.Stage[emg.Vector, emg.Vector] { return &smoother{Smoothing: s} }

type smoother struct {
	Smoothing
	recent []float64 // the latest vectors, end to end
	mean   []float64 // empty before the first
}

func (s *smoother) Process(v emg.Vector, emit func(emg.Vector) error) error {
	if len(v.Values) == 0 {
		return fmt.Errorf("%w: a vector without scores", emg.ErrEmpty)
	}
	n := cmp.Or(len(s.mean), len(v.Values))
	if err := cmp.Or(s.Validate(), emg.ValidateVector(v.Values, n)); err != nil {
		return err
	}
	if len(s.recent)/n == cmp.Or(s.Size, 5) {
		s.recent = append(s.recent[:0], s.recent[n:]...)
	}
	s.recent, s.mean = append(s.recent, v.Values...), s.mean[:0]
	// Summing afresh keeps rounding errors from building up over a long stream.
	for class := range n {
		sum := 0.0
		for i := class; i < len(s.recent); i += n {
			sum += s.recent[i]
		}
		s.mean = append(s.mean, sum/float64(len(s.recent)/n))
	}
	return emit(emg.Vector{Values: s.mean, Span: v.Span})
}

func (s *smoother) Flush(func(emg.Vector) error) error {
	s.recent, s.mean = s.recent[:0], s.mean[:0]
	return nil
}
