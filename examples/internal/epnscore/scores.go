package epnscore

import (
	"fmt"
	"strings"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
)

// Score is percentages of trials, from 0 to 100.
type Score struct {
	Classification float64 `json:"classification"`
	Recognition    float64 `json:"recognition"`
}

// Subject is one person's score.
type Subject struct {
	Name string `json:"name"`
	Score
	Tested int `json:"tested"` // trials
}

// Scores is each person's score and their mean, in which everyone weighs the
// same.
type Scores struct {
	*Score             // nil until a trial is scored
	Subjects []Subject `json:"subjects"`
	// Unlabelled counts the trials that are not scored, as their class is withheld.
	Unlabelled int  `json:"unlabelled"`
	Synthetic  bool `json:"synthetic"`
}

// Add scores the responses to one more person's testing trials.
func (s *Scores) Add(p epn.Person, responses []epn.Response) error {
	var scores eval.TrialScores
	for i, trial := range p.Testing {
		if trial.Label == emg.Unknown {
			s.Unlabelled++
			continue
		}
		score, err := eval.ScoreTrial(trial, responses[i].Class, responses[i].Decisions)
		if err != nil {
			return fmt.Errorf("trial %d: %w", i+1, err)
		}
		scores = append(scores, score)
	}
	if len(scores) == 0 {
		return nil
	}
	s.Subjects = append(s.Subjects, Subject{p.Name, Score{100 * scores.Classification(), 100 * scores.Recognition()}, len(scores)})
	var sum Score
	for _, subject := range s.Subjects {
		sum.Classification += subject.Classification
		sum.Recognition += subject.Recognition
	}
	n := float64(len(s.Subjects))
	s.Score = &Score{sum.Classification / n, sum.Recognition / n}
	return nil
}

// Table returns the scores as text, under a line that tells the set-up.
func (s *Scores) Table(setup string) string {
	var b strings.Builder
	if s.Synthetic {
		fmt.Fprintf(&b, "%s, on synthetic data.\n", setup)
	} else {
		fmt.Fprintf(&b, "%s, on recorded data.\n", setup)
	}
	if s.Unlabelled > 0 {
		fmt.Fprintf(&b, "%d trials have no label, and are not scored.\n", s.Unlabelled)
	}
	if s.Score == nil {
		return b.String()
	}
	const row = "%-12s  %9.1f%%  %9.1f%%"
	fmt.Fprintf(&b, "\n%-12s  classified  recognised  trials\n", "person")
	for _, subject := range s.Subjects {
		fmt.Fprintf(&b, row+"  %6d\n", subject.Name, subject.Classification, subject.Recognition, subject.Tested)
	}
	fmt.Fprintf(&b, row+"\n", "mean", s.Classification, s.Recognition)
	return b.String()
}
