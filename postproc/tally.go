package postproc

import (
	"cmp"
	"slices"

	"github.com/semg-go/semg/emg"
)

// tally sums decisions by label, in ascending order of label. Its size is
// bounded by the number of classes, however long a gesture lasts.
type tally []support

// support is the decisions for one label.
type support struct {
	label      emg.Label
	count      int64
	confidence float64 // summed
	span       emg.Span
}

// add counts d, and returns the support that its label now has.
func (t *tally) add(d emg.Decision) support {
	i, found := slices.BinarySearchFunc(*t, d.Label, func(s support, label emg.Label) int {
		return cmp.Compare(s.label, label)
	})
	if !found {
		*t = slices.Insert(*t, i, support{label: d.Label})
	}
	s := &(*t)[i]
	s.count++
	s.confidence += d.Confidence
	s.span = s.span.Union(d.Span)
	return *s
}

// winner returns the result of a vote over a tally that is not empty.
func (t tally) winner(v Vote) emg.Decision {
	standing := t[:1] // unknown sorts before rest
	if i := slices.IndexFunc(t, func(s support) bool { return s.label.IsGesture() }); i >= 0 {
		standing = t[i:]
	}
	best, total := standing[0], int64(0)
	for _, s := range standing {
		total += s.count
		if v == Poll && s.count > best.count {
			best = s
		}
	}
	return emg.Decision{Label: best.label, Confidence: best.confidence / float64(total), Span: best.span}
}
