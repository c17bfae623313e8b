package eval_test

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestConfusion(t *testing.T) {
	c, err := eval.Compare([]emg.Label{1, 1, 1, 7}, []emg.Label{1, 7, emg.Unknown, 7})
	testkit.NoError(t, err)
	if c.Total() != 4 || c.Accuracy() != 0.5 || c.Count(1, 7) != 1 || c.Count(7, 1) != 0 {
		t.Errorf("total %d, accuracy %v:\n%v", c.Total(), c.Accuracy(), c)
	}
	if got := c.Labels(); !slices.Equal(got, []emg.Label{emg.Unknown, 1, 7}) {
		t.Errorf("labels %v", got)
	}

	var sum eval.Confusion
	if sum.Accuracy() != 0 || sum.Total() != 0 || len(sum.Labels()) != 0 {
		t.Errorf("the zero value is not empty:\n%v", &sum)
	}
	sum.Merge(c)
	sum.Merge(c)
	sum.Add(2, 2)
	if sum.Count(1, 7) != 2 || sum.Accuracy() != 5.0/9 || c.Total() != 4 {
		t.Errorf("merged:\n%v", &sum)
	}
}

func TestCompareErrors(t *testing.T) {
	_, err := eval.Compare([]emg.Label{1, 2}, []emg.Label{1})
	testkit.IsError(t, err, emg.ErrLength, "1 predictions for 2")
	_, err = eval.Compare(nil, nil)
	testkit.IsError(t, err, emg.ErrEmpty)
}
