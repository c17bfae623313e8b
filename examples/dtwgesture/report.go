package main

import (
	"fmt"
	"strings"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
)

// report is the result for the flags' set-up and, with -table, for the paper's.
type report struct {
	result
	Synthetic bool  `json:"synthetic"`
	Seeds     int   `json:"seeds"`
	Table     []row `json:"table,omitempty"`

	classes emg.Classes
}

// result is how one set-up did.
type result struct {
	Accuracy float64   `json:"accuracy"` // the mean over Subjects
	Subjects []subject `json:"subjects"`
	setup
}

// subject is how a set-up did for one person, over all the seeds.
type subject struct {
	Name       string    `json:"name"`
	Accuracy   float64   `json:"accuracy"`
	Thresholds []float64 `json:"thresholds"` // one for each seed

	confusion eval.Confusion
}

// row is a set-up of the paper, with the accuracy that it reports for its own
// people.
type row struct {
	result
	PaperTable    int     `json:"paper_table"`
	PaperAccuracy float64 `json:"paper_accuracy"`
}

func (r *result) add(s subject) {
	s.Accuracy = 100 * s.confusion.Accuracy()
	r.Subjects = append(r.Subjects, s)
	sum := 0.0
	for _, s := range r.Subjects {
		sum += s.Accuracy
	}
	r.Accuracy = sum / float64(len(r.Subjects))
}

// confusion returns the sum over people and seeds.
func (r *result) confusion() *eval.Confusion {
	all := new(eval.Confusion)
	for _, s := range r.Subjects {
		all.Merge(&s.confusion)
	}
	return all
}

func (r *report) String() string {
	width := len("person")
	for _, s := range r.Subjects {
		width = max(width, len(s.Name))
	}
	data := "recorded"
	if r.Synthetic {
		data = "synthetic"
	}

	var b strings.Builder
	fmt.Fprintf(&b, "Window %d, tune %v, vote %v, hidden %d, on %s data.\n", r.Window, r.Tune, r.Vote, r.Hidden, data)
	if r.HoldsOut {
		fmt.Fprintf(&b, "The first %d test trials of each gesture validate, and are not scored.\n", heldOut)
	}
	fmt.Fprintf(&b, "\nTest trials, summed over people and seeds (%d):\n%s\n", r.Seeds, r.confusion().Table(r.classes))
	fmt.Fprintf(&b, "%-*s  accuracy  threshold for each seed\n", width, "person")
	for _, s := range r.Subjects {
		fmt.Fprintf(&b, "%-*s  %7.1f%%  %v\n", width, s.Name, s.Accuracy, s.Thresholds)
	}
	fmt.Fprintf(&b, "%-*s  %7.1f%%\n", width, "mean", r.Accuracy)

	if len(r.Table) > 0 {
		fmt.Fprintf(&b, "\nThe paper's set-ups on this %s data. Its own figures are for other people.\n", data)
		b.WriteString("table  window  tune     vote   hidden  held out  accuracy  paper\n")
	}
	for _, row := range r.Table {
		fmt.Fprintf(&b, "%5d  %6d  %-7v  %-5v  %6d  %8d  %7.1f%%  %4.1f%%\n",
			row.PaperTable, row.Window, row.Tune, row.Vote, row.Hidden, row.holdout(), row.Accuracy, row.PaperAccuracy)
	}
	return b.String()
}
