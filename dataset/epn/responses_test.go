package epn_test

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func response(class emg.Label, labels ...emg.Label) epn.Response {
	r := epn.Response{Class: class}
	for i, label := range labels {
		r.Decisions = append(r.Decisions, emg.Decision{Label: label, Span: emg.Span{End: 300}.Shift(30 * int64(i))})
		r.Elapsed = append(r.Elapsed, time.Millisecond)
	}
	return r
}

func tested(name string, trials int) epn.Person {
	return epn.Person{Name: name, Cohort: epn.TestingCohort, Testing: make([]emg.Trial, trials)}
}

func TestResponsesKeepTheirOrder(t *testing.T) {
	var r epn.Responses
	for _, name := range []string{"user2", `user"10`} {
		testkit.NoError(t, r.Add(tested(name, 11), slices.Repeat([]epn.Response{response(1, 1)}, 11)))
	}
	var file strings.Builder
	n, err := r.WriteTo(&file)
	testkit.NoError(t, err)
	text := file.String()
	if n != int64(len(text)) || !json.Valid([]byte(text)) || !strings.HasPrefix(text, `{"testing":{"user2":`) ||
		!strings.Contains(text, `"idx_9":"fist","idx_10":"fist"}`) {
		t.Errorf("got %d bytes: %s", n, text)
	}
}

func TestBadResponses(t *testing.T) {
	var r epn.Responses
	_, err := r.WriteTo(io.Discard)
	testkit.IsError(t, err, emg.ErrEmpty)

	good, backwards, untimed := response(1, 0, 1), response(1, 0, 1), response(1, 0, 1)
	slices.Reverse(backwards.Decisions)
	untimed.Elapsed = nil
	trainer := tested("user1", 1)
	trainer.Cohort = epn.TrainingCohort
	for _, c := range []struct {
		person   epn.Person
		response epn.Response
		cause    error
		phrase   string
	}{
		{trainer, good, emg.ErrConfig, "trainingJSON/user1"},
		{tested("user1", 2), good, emg.ErrLength, "2 testing trials"},
		{tested("user1", 1), response(1), emg.ErrEmpty, "testingJSON/user1, trial 0"},
		{tested("user1", 1), response(6, 1), emg.ErrLabel, "6"},
		{tested("user1", 1), response(1, emg.Unknown), emg.ErrLabel, "unknown"},
		{tested("user1", 1), backwards, emg.ErrConfig, "decision 1"},
		{tested("user1", 1), untimed, emg.ErrLength, "0 processing times"},
	} {
		testkit.IsError(t, r.Add(c.person, []epn.Response{c.response}), c.cause, c.phrase)
	}
	testkit.NoError(t, r.Add(tested("user1", 1), []epn.Response{good}))
	testkit.IsError(t, r.Add(tested("user1", 1), []epn.Response{good}), emg.ErrConfig, "already")
}
