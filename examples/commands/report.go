package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/semg-go/semg/classify/eval"
)

type report struct {
	windowScores              // the means over people
	Subjects     []subject    `json:"subjects"`
	Streams      streamScores `json:"streams"`
	Commands     []command    `json:"commands"` // of the first person's first stream
	Synthetic    bool         `json:"synthetic"`
}

type subject struct {
	Name string `json:"name"`
	windowScores
}

func (r *report) add(name string, s windowScores) {
	r.Subjects = append(r.Subjects, subject{name, s})
	n := float64(len(r.Subjects))
	r.Threshold += (s.Threshold - r.Threshold) / n
	r.KNN += (s.KNN - r.KNN) / n
	r.Accuracy += (s.Accuracy - r.Accuracy) / n
	r.Gated += (s.Gated - r.Gated) / n
}

func (r *report) String() string {
	source := "recordings"
	if r.Synthetic {
		source = "synthetic data"
	}
	lines := []string{
		"Test windows, on " + source,
		fmt.Sprintf("%-16s %19s %14s %8s %14s", "", "threshold detector", "5-NN detector", "CNN", "CNN with gate"),
	}
	row := func(name string, s windowScores) {
		lines = append(lines, fmt.Sprintf("%-16s %18.1f%% %13.1f%% %7.1f%% %13.1f%%", name, s.Threshold, s.KNN, s.Accuracy, s.Gated))
	}
	for _, s := range r.Subjects {
		row(s.Name, s.windowScores)
	}
	row("mean", r.windowScores)
	lines = append(lines, "", "Test streams",
		"without confirmation: "+r.Streams.Unconfirmed.String(),
		"with confirmation:    "+r.Streams.Confirmed.String(),
		"", fmt.Sprintf("Commands in the first stream of %s: %d", r.Subjects[0].Name, len(r.Commands)))
	for _, c := range r.Commands {
		lines = append(lines, c.String())
	}
	return strings.Join(lines, "\n")
}

type streamScore struct{ eval.StreamScore }

func (s streamScore) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Hits      int     `json:"hits"`
		Misses    int     `json:"misses"`
		Repeats   int     `json:"repeats"`
		Wrong     int     `json:"wrong"`
		False     int     `json:"false"`
		PerMinute float64 `json:"false_per_minute"`
		Delay     int64   `json:"median_delay_ms"`
	}{s.Hits, s.Misses, s.Repeats, s.Wrong, s.False, s.FalsePerMinute(), s.MedianDelay().Milliseconds()})
}
