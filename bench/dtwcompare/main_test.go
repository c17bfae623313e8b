package main

import (
	"encoding/csv"
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/internal/testkit"
)

func output(t *testing.T, c config) string {
	c.pattern, c.budget = "^band|^lb_kim", 20*time.Millisecond
	var out strings.Builder
	testkit.NoError(t, c.run(t.Context(), &out, nil))
	return out.String()
}

func TestSyntheticRunInEachFormat(t *testing.T) {
	table := output(t, config{references: 2, queries: 1})
	for _, phrase := range []string{"synthetic", "Pairs: 60", "accuracy", "band 20", "lb_kim"} {
		if !strings.Contains(table, phrase) {
			t.Errorf("no %q in\n%s", phrase, table)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(output(t, config{references: 1, queries: 1, csv: true}))).ReadAll()
	if err != nil || len(rows) != 3 || rows[1][0] != "band 20" {
		t.Errorf("got %v, %v", rows, err)
	}
	var r report
	testkit.NoError(t, json.Unmarshal([]byte(output(t, config{references: 1, queries: 1, json: true})), &r))
	if !r.Synthetic || r.Queries != 5 || len(r.Variants) != 2 || r.Variants[1].MeanError < 90 {
		t.Errorf("got %+v", r)
	}
}

func TestRealRecordings(t *testing.T) {
	if testing.Short() {
		t.Skip("reads real recordings")
	}
	var r report
	c := config{data: testkit.Shared(t, "data/myo10"), references: 3, queries: 2, json: true}
	testkit.NoError(t, json.Unmarshal([]byte(output(t, c)), &r))
	// Guessing among five gestures gets 20%.
	if r.Synthetic || r.People != 6 || r.Pairs != 6*18*10 || r.Variants[0].Accuracy < 60 {
		t.Errorf("got %+v", r)
	}
}

func TestBadFlags(t *testing.T) {
	for phrase, c := range map[string]config{
		"not both":    {json: true, csv: true},
		"-run":        {pattern: "("},
		"no variant":  {pattern: "nothing"},
		"-queries -1": {queries: -1},
		"-1s":         {references: 1, queries: 1, budget: -time.Second},
		"absent":      {data: filepath.Join(t.TempDir(), "absent")},
	} {
		var out strings.Builder
		if err := c.run(t.Context(), &out, nil); err == nil || !strings.Contains(err.Error(), phrase) || out.Len() > 0 {
			t.Errorf("%+v: got the error %v and the output %q, want only an error with %q", c, err, &out, phrase)
		}
	}
}
