package cohort

import (
	"fmt"
	"strings"

	"github.com/semg-go/semg/classify/eval"
)

// Score is percentages from 0 to 100.
type Score struct {
	Accuracy         float64 `json:"accuracy"`
	BalancedAccuracy float64 `json:"balanced_accuracy"`
}

// Subject is one person's score.
type Subject struct {
	Name string `json:"name"`
	Score
	Tested int `json:"tested"` // examples
}

// Scores is each person's score and their mean, in which everyone weighs the
// same.
type Scores struct {
	Score
	Subjects  []Subject `json:"subjects"`
	Synthetic bool      `json:"synthetic"`
	// Pooled is the sum of everyone's predictions.
	Pooled eval.Confusion `json:"-"`
}

// Add scores the predictions for one more person.
func (s *Scores) Add(name string, c *eval.Confusion) {
	s.Subjects = append(s.Subjects, Subject{name, Score{100 * c.Accuracy(), 100 * c.BalancedAccuracy()}, c.Total()})
	s.Pooled.Merge(c)
	var sum Score
	for _, subject := range s.Subjects {
		sum.Accuracy += subject.Accuracy
		sum.BalancedAccuracy += subject.BalancedAccuracy
	}
	n := float64(len(s.Subjects))
	s.Score = Score{sum.Accuracy / n, sum.BalancedAccuracy / n}
}

// Table returns the scores as text, under a line that tells the set-up.
func (s *Scores) Table(setup string) string {
	data := "recorded"
	if s.Synthetic {
		data = "synthetic"
	}
	width := len("person")
	for _, subject := range s.Subjects {
		width = max(width, len(subject.Name))
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s, on %s data.\n\n%-*s  accuracy  balanced   tested\n", setup, data, width, "person")
	for _, subject := range s.Subjects {
		fmt.Fprintf(&b, "%-*s  %7.1f%%  %7.1f%%  %7d\n", width, subject.Name, subject.Accuracy, subject.BalancedAccuracy, subject.Tested)
	}
	fmt.Fprintf(&b, "%-*s  %7.1f%%  %7.1f%%\n", width, "mean", s.Accuracy, s.BalancedAccuracy)
	return b.String()
}
