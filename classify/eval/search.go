package eval

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
)

// Search chooses among candidate parameters of type P by scoring each in several
// runs. With a run for each fold, that is cross-validation. With a run for each
// random start and BestRun set, it is multi-holdout.
//
// Among equal scores it takes the middle of the longest stretch of neighbouring
// candidates, which lies farthest from worse ones, so list them in order. What
// is still tied goes to the earlier.
type Search[P any] struct {
	Candidates []P
	Runs       int  // times that each candidate is scored; 0 means 1
	BestRun    bool // score a candidate by its best run, not by the mean of them

	// Progress counts the runs of all candidates.
	Progress emg.Progress
}

// Choice is the result of a [Search].
type Choice[P any] struct {
	Best   P
	Index  int       // of Best among the candidates
	Run    int       // the first of the runs in which Best scored highest
	Scores []float64 // of each candidate
}

// Validate reports a search that has no candidates, or too many runs.
func (s Search[P]) Validate() error {
	switch n := len(s.Candidates); {
	case n == 0:
		return fmt.Errorf("%w: the search has no candidates", emg.ErrEmpty)
	case s.Runs < 0 || max(s.Runs, 1) > maxCount/n:
		return fmt.Errorf("%w: %d runs of each candidate; use 1 to %d", emg.ErrConfig, s.Runs, maxCount/n)
	}
	return nil
}

// Run calls score for each candidate and each run from 0, on all cores at once.
// A higher score is better. The first error ends the search.
func (s Search[P]) Run(ctx context.Context, score func(candidate P, run int) (float64, error)) (Choice[P], error) {
	n, runs := len(s.Candidates), max(s.Runs, 1)
	switch err := s.Validate(); {
	case err != nil:
		return Choice[P]{}, err
	case score == nil:
		return Choice[P]{}, fmt.Errorf("%w: the score function is nil", emg.ErrConfig)
	}
	all := make([]float64, n*runs)
	err := parallel.For(ctx, len(all), parallel.Workers(len(all)), s.Progress, func(_, job int) error {
		// Workers take different candidates, so none waits for work that the
		// runs of one candidate share.
		i, run := job%n, job/n
		v, err := score(s.Candidates[i], run)
		if err == nil {
			err = validateScore(v)
		}
		if err != nil {
			return fmt.Errorf("candidate %v, run %d: %w", s.Candidates[i], run, err)
		}
		all[i*runs+run] = v
		return nil
	})
	if err != nil {
		return Choice[P]{}, err
	}

	scores := make([]float64, 0, n)
	for row := range slices.Chunk(all, runs) {
		scores = append(scores, s.combine(row))
	}
	best := middleOfBest(scores)
	row := all[best*runs:][:runs]
	return Choice[P]{Best: s.Candidates[best], Index: best, Run: slices.Index(row, slices.Max(row)), Scores: scores}, nil
}

func (s Search[P]) combine(runs []float64) float64 {
	if s.BestRun {
		return slices.Max(runs)
	}
	mean := 0.0
	for _, v := range runs {
		mean += v / float64(len(runs))
	}
	return mean
}

func validateScore(v float64) error {
	if !numeric.Finite(v) {
		return fmt.Errorf("%w: the score is %v", emg.ErrNonFinite, v)
	}
	return nil
}

// ties reports whether a score differs from the top one only by the rounding of
// their means.
func ties(score, top float64) bool { return top-score <= 1e-12*math.Abs(top) }

// middleOfBest returns the middle of the longest stretch of best scores.
func middleOfBest(scores []float64) int {
	top := slices.Max(scores)
	middle, longest, length := 0, 0, 0
	for i, v := range scores {
		if !ties(v, top) {
			length = 0
			continue
		}
		if length++; length > longest {
			middle, longest = i-length/2, length
		}
	}
	return middle
}
