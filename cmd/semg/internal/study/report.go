package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
)

// A Report is the result of a test. Its percentages are from 0 to 100.
type Report struct {
	Trials    int      `json:"trials"`
	Folds     int      `json:"folds"`    // 0 if a saved model was tested
	Accuracy  float64  `json:"accuracy"` // trial by trial
	Classes   []string `json:"classes"`
	Confusion [][]int  `json:"confusion"` // a row for each true class, a column for each decided one
	Stream    Stream   `json:"stream"`
	Advice    []string `json:"advice"`
	Warnings  []string `json:"warnings"`

	Counts *eval.Confusion `json:"-"`
	Names  emg.Classes     `json:"-"`
}

// Stream is the scores of the trials when they are played as one stream.
type Stream struct {
	Gestures       int      `json:"gestures"`
	Hits           float64  `json:"hits"` // the percentage whose first command was right
	Wrong          int      `json:"wrong"`
	Repeats        int      `json:"repeats"`
	False          int      `json:"false"`
	IdleSeconds    float64  `json:"idle_seconds"`
	FalsePerMinute float64  `json:"false_per_minute"`
	DelaySeconds   float64  `json:"delay_seconds"`  // the median, from the prompt
	Held           *float64 `json:"held,omitempty"` // the percentage of time in the right state
}

func (t *tally) report(set Set, folds int) *Report {
	c, s := &t.confusion, t.stream
	r := &Report{
		Trials: c.Total(), Folds: folds, Accuracy: 100 * c.Accuracy(), Warnings: append([]string{}, set.Warnings...), Counts: c,
		Stream: Stream{
			Gestures: s.Hits + s.Misses, Hits: 100 * s.HitRate(), Wrong: s.Wrong, Repeats: s.Repeats, False: s.False,
			IdleSeconds: s.Idle.Seconds(), FalsePerMinute: s.FalsePerMinute(), DelaySeconds: s.MedianDelay().Seconds(),
		},
	}
	if t.held {
		r.Stream.Held = new(100 * s.Held())
	}
	for _, name := range set.Classes {
		r.Names = append(r.Names, cli.Printable(name))
	}
	labels := c.Labels()
	if len(labels) > 0 && labels[0] == emg.Unknown {
		labels = append(labels[1:], emg.Unknown)
	}
	for _, truth := range labels {
		row := make([]int, len(labels))
		for i, decided := range labels {
			row[i] = c.Count(truth, decided)
		}
		r.Classes, r.Confusion = append(r.Classes, set.Classes.Name(truth)), append(r.Confusion, row)
	}
	r.Advice = advise(c, s.StreamScore, set.Classes)
	return r
}

// advise says what to do about the commonest mistakes.
func advise(c *eval.Confusion, s eval.StreamScore, names emg.Classes) []string {
	type mistake struct {
		count  int
		advice string
	}
	var mistakes []mistake
	add := func(count int, format string, args ...any) {
		if count > 0 {
			mistakes = append(mistakes, mistake{count, fmt.Sprintf(format, args...)})
		}
	}
	gestures := slices.DeleteFunc(c.Labels(), func(l emg.Label) bool { return !l.IsGesture() })
	for i, a := range gestures {
		for _, b := range gestures[:i] {
			n := c.Count(a, b) + c.Count(b, a)
			add(n, "“%s” and “%s” were confused in %s. Make them more unlike, or replace one with a gesture that uses other muscles.", names.Name(b), names.Name(a), count(n, "trial"))
		}
		n := c.Count(a, emg.Rest)
		add(n, "“%s” was taken for rest in %s. Make it more firmly, or move the sensor over the muscles that it uses.", names.Name(a), count(n, "trial"))
		n = c.Count(a, emg.Unknown)
		add(n, "“%s” was not recognised in %s. Make it the same way each time, and record more repetitions.", names.Name(a), count(n, "trial"))
	}
	add(s.False, "Rest and background gave %s. Redo any rest trial in which you moved. For the personal recogniser, record a minute of background.", count(s.False, "false command"))
	slices.SortStableFunc(mistakes, func(a, b mistake) int { return cmp.Compare(b.count, a.count) })
	advice := []string{}
	for _, m := range mistakes[:min(len(mistakes), 4)] {
		advice = append(advice, m.advice)
	}
	if len(advice) == 0 && 10*s.Misses > s.Hits+s.Misses {
		advice = append(advice, "The trials are told apart, but in a stream some gestures were missed. Relax fully between gestures, and go straight into each.")
	}
	return advice
}

func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprint(n, " ", thing, "s")
}

func (r *Report) String() string {
	how, s := "with the saved model", r.Stream
	if r.Folds > 0 {
		how = fmt.Sprintf("each held out of training, in %d folds by repetition", r.Folds)
	}
	lines := []string{
		fmt.Sprintf("%.1f%% of %d trials right, %s\n", r.Accuracy, r.Trials, how),
		r.Counts.Table(r.Names),
		fmt.Sprintf("As one stream: %.1f%% of %d gestures got the right command first, a median of %.2f s after the prompt.", s.Hits, s.Gestures, s.DelaySeconds),
		fmt.Sprintf("Commands: %d wrong, %d repeated, and %d false in %.0f s of rest and background.", s.Wrong, s.Repeats, s.False, s.IdleSeconds),
	}
	if s.Held != nil {
		lines = append(lines, fmt.Sprintf("The state was right %.1f%% of the time.", *s.Held))
	}
	for _, advice := range r.Advice {
		lines = append(lines, "Advice: "+cli.Printable(advice))
	}
	for _, warning := range r.Warnings {
		lines = append(lines, "Warning: "+cli.Printable(warning))
	}
	return strings.Join(lines, "\n")
}
