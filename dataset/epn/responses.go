package epn

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/semg-go/semg/emg"
)

// Response is what a model makes of one testing trial.
type Response struct {
	Class emg.Label // of the whole trial
	// Decisions has one for each window, in order. The middle of its span, which
	// counts from the start of the trial, is its time point, written from 1.
	Decisions []emg.Decision
	Elapsed   []time.Duration // the processing time of each decision
}

// Responses gathers the file responses.json, from which the public evaluator of
// EMG-EPN-612 scores the trials whose labels are withheld. The zero value is
// ready to use.
type Responses struct{ people object }

// Add adds a response for each of a person's testing trials, in their order. It
// keeps no reference to its arguments. An error leaves r as it was.
func (r *Responses) Add(p Person, responses []Response) error {
	switch {
	case r == nil:
		return fmt.Errorf("%w: the Responses are nil", emg.ErrConfig)
	case p.Cohort == TrainingCohort:
		return fmt.Errorf("%w: %v would be scored as the other %s; add only people of testingJSON", emg.ErrConfig, p, p.Name)
	case slices.ContainsFunc(r.people, func(m member) bool { return m.key == p.Name }):
		return fmt.Errorf("%w: %s has been added already", emg.ErrConfig, p.Name)
	case len(responses) != len(p.Testing):
		return fmt.Errorf("%w: %d responses for the %d testing trials of %v", emg.ErrLength, len(responses), len(p.Testing), p)
	}
	var classes, labels, points, seconds object
	for i, response := range responses {
		if err := response.validate(); err != nil {
			return fmt.Errorf("%v, trial %d: %w", p, i, err)
		}
		n := len(response.Decisions)
		l, t, s := make([]string, n), make([]int64, n), make([]float64, n)
		for k, d := range response.Decisions {
			l[k], t[k], s[k] = jsonClasses[d.Label], timePoint(d), response.Elapsed[k].Seconds()
		}
		key := "idx_" + strconv.Itoa(i)
		add(&classes, key, jsonClasses[response.Class])
		add(&labels, key, l)
		add(&points, key, t)
		add(&seconds, key, s)
	}
	r.people = append(r.people, member{p.Name, object{
		{"class", classes.encode()}, {"vectorOfLabels", labels.encode()},
		{"vectorOfTimePoints", points.encode()}, {"vectorOfProcessingTime", seconds.encode()},
	}.encode()})
	return nil
}

// WriteTo writes the file.
func (r *Responses) WriteTo(w io.Writer) (int64, error) {
	if w == nil {
		return 0, fmt.Errorf("%w: the writer is nil", emg.ErrConfig)
	}
	if r == nil || len(r.people) == 0 {
		return 0, fmt.Errorf("%w: no person has been added to the responses", emg.ErrEmpty)
	}
	n, err := w.Write(object{{"testing", r.people.encode()}}.encode())
	return int64(n), err
}

// timePoint is the middle of a span, counting samples from 1 as the authors do.
func timePoint(d emg.Decision) int64 { return d.Span.Start + d.Span.Len()/2 + 1 }

func (r Response) validate() error {
	if len(r.Decisions) == 0 {
		return fmt.Errorf("%w: no decisions", emg.ErrEmpty)
	}
	if len(r.Elapsed) != len(r.Decisions) {
		return fmt.Errorf("%w: %d processing times for %d decisions", emg.ErrLength, len(r.Elapsed), len(r.Decisions))
	}
	labels, before := []emg.Label{r.Class}, int64(0)
	for i, d := range r.Decisions {
		if timePoint(d) <= before {
			return fmt.Errorf("%w: decision %d has the span %v, whose middle is not after sample %d", emg.ErrConfig, i, d.Span, before)
		}
		labels, before = append(labels, d.Label), timePoint(d)
	}
	for _, label := range labels {
		if label < 0 || int(label) >= len(jsonClasses) {
			return fmt.Errorf("%w: %v; the evaluator knows only rest and the gestures 1 to 5", emg.ErrLabel, label)
		}
	}
	return nil
}

// An object is a JSON object that keeps its order. A map would put idx_10 before
// idx_2, and a reader that goes by position would score the wrong trials.
type object []member

type member struct {
	key   string
	value json.RawMessage
}

func add[T string | []string | []int64 | []float64](o *object, key string, value T) {
	text, _ := json.Marshal(value) // only a number that is not finite could fail
	*o = append(*o, member{key, text})
}

func (o object) encode() json.RawMessage {
	members := make([][]byte, len(o))
	for i, m := range o {
		key, _ := json.Marshal(m.key) // any string can be encoded
		members[i] = slices.Concat(key, []byte(":"), m.value)
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}"))
}
