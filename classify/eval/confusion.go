package eval

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/semg-go/semg/emg"
)

// Confusion counts how often each class was taken for each other. The zero
// value is empty and ready, and it takes any labels. A nil one is empty and stays so.
type Confusion struct {
	counts map[outcome]int
}

type outcome struct{ truth, predicted emg.Label }

// Compare counts each of predicted against the truth at the same index.
func Compare(truth, predicted []emg.Label) (*Confusion, error) {
	if err := validatePredictions(truth, predicted); err != nil {
		return nil, err
	}
	c := new(Confusion)
	for i := range truth {
		c.Add(truth[i], predicted[i])
	}
	return c, nil
}

// Add counts one prediction.
func (c *Confusion) Add(truth, predicted emg.Label) { c.add(outcome{truth, predicted}, 1) }

// Merge adds the counts of other to c.
func (c *Confusion) Merge(other *Confusion) {
	for o, n := range other.all() {
		c.add(o, n)
	}
}

func (c *Confusion) all() map[outcome]int {
	if c == nil {
		return nil
	}
	return c.counts
}

func (c *Confusion) add(o outcome, n int) {
	if c == nil {
		return
	}
	if c.counts == nil {
		c.counts = make(map[outcome]int)
	}
	c.counts[o] += n
}

// Count returns how often truth was taken for predicted.
func (c *Confusion) Count(truth, predicted emg.Label) int {
	return c.all()[outcome{truth, predicted}]
}

// Total returns the number of predictions.
func (c *Confusion) Total() int { return c.sum(func(outcome) bool { return true }) }

// Accuracy returns the fraction of predictions that were right, or 0 if there
// were none.
func (c *Confusion) Accuracy() float64 {
	right := c.sum(func(o outcome) bool { return o.truth == o.predicted })
	return fraction(right, c.Total())
}

func (c *Confusion) sum(include func(outcome) bool) int {
	total := 0
	for o, n := range c.all() {
		if include(o) {
			total += n
		}
	}
	return total
}

// Labels returns the classes that were true or predicted, in ascending order.
func (c *Confusion) Labels() []emg.Label {
	var labels []emg.Label
	for o := range c.all() {
		labels = append(labels, o.truth, o.predicted)
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// Table returns the counts as lines of aligned text, with a row for each true
// class and a column for each of Labels. The names may be nil.
func (c *Confusion) Table(names emg.Classes) string {
	labels := c.Labels()
	cells := []byte(`true \ predicted` + "\t")
	for _, predicted := range labels {
		cells = fmt.Appendf(cells, "  %s\t", names.Name(predicted))
	}
	for _, truth := range labels {
		if c.sum(func(o outcome) bool { return o.truth == truth }) == 0 {
			continue
		}
		cells = fmt.Appendf(cells, "\n%s\t", names.Name(truth))
		for _, predicted := range labels {
			cells = fmt.Appendf(cells, "  %d\t", c.Count(truth, predicted))
		}
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 0, ' ', tabwriter.AlignRight)
	_, _ = w.Write(append(cells, '\n')) // a Builder cannot fail
	_ = w.Flush()
	return text.String()
}

// String returns the Table without class names.
func (c *Confusion) String() string { return c.Table(nil) }
