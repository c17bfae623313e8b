package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/dtw/elastic"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// NearestDTW configures a vote among the trials that are nearest by dynamic time
// warping. It takes signals in place of feature vectors, and they may differ in
// length. It compares them whole, so filter and cut them first.
type NearestDTW struct {
	Neighbors int // trials that vote; 0 means 1
	// DTW defines the distance. Trials beyond its Bound do not vote, so a Bound
	// rejects gestures that are like none.
	DTW dtw.Options
	// Measure, if set, is the distance in place of DTW, of which only Bound may then
	// be set. Every trial is measured.
	Measure elastic.Measure
}

// Validate reports a field that is out of range.
func (n NearestDTW) Validate() error {
	if n.Neighbors < 0 {
		return fmt.Errorf("%w: %d neighbours; use 1 or more", emg.ErrConfig, n.Neighbors)
	}
	if n.Measure == nil {
		return n.DTW.Validate()
	}
	if rest := (dtw.Options{Bound: n.DTW.Bound}); !reflect.DeepEqual(n.DTW, rest) {
		return fmt.Errorf("%w: a Measure takes the place of DTW; set only its Bound", emg.ErrConfig)
	}
	return cmp.Or(n.DTW.Validate(), n.Measure.Validate())
}

// Train indexes a copy of the trials, which may be of one class.
func (n NearestDTW) Train(ctx context.Context, trials []emg.Trial) (*NearestDTWModel, error) {
	if err := cmp.Or(n.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	signals, labels := make([]emg.Signal, len(trials)), make([]emg.Label, len(trials))
	for i, trial := range trials {
		signals[i], labels[i] = trial.Signal, trial.Label
	}
	index, err := n.index(signals)
	if err != nil {
		return nil, err
	}
	if n.Neighbors > len(trials) {
		return nil, fmt.Errorf("%w: %d neighbours among %d trials; lower Neighbors or add trials", emg.ErrConfig, n.Neighbors, len(trials))
	}
	return &NearestDTWModel{index: index, neighbors: max(n.Neighbors, 1), labels: labels}, nil
}

// A neighborIndex finds the nearest of some series, as [dtw.Index] does.
type neighborIndex interface {
	Nearest(dst []dtw.Neighbor, query emg.Signal, k int) ([]dtw.Neighbor, error)
	Len() int
}

func (n NearestDTW) index(series []emg.Signal) (neighborIndex, error) {
	if n.Measure == nil {
		return dtw.NewIndex(series, n.DTW)
	}
	x := &measuredIndex{Measure: n.Measure}
	if !math.IsInf(n.DTW.Bound, 1) {
		x.Bound = n.DTW.Bound
	}
	for _, s := range series {
		x.Series = append(x.Series, s.Clone())
	}
	return x, x.validate()
}

// measuredIndex measures a query against every series.
type measuredIndex struct {
	Measure elastic.Measure `store:"measure"`
	Series  []emg.Signal    `store:"series"`
	Bound   float64         `store:"bound,optional"`
}

func (x *measuredIndex) validate() error {
	if x.Measure == nil {
		return fmt.Errorf("%w: no measure", emg.ErrConfig)
	}
	_, err := dtw.NewIndex(x.Series, dtw.Options{Bound: x.Bound})
	return err
}

func (x *measuredIndex) Len() int { return len(x.Series) }

func (x *measuredIndex) Nearest(dst []dtw.Neighbor, query emg.Signal, k int) ([]dtw.Neighbor, error) {
	dst = dst[:0]
	for i, s := range x.Series {
		d, err := x.Measure.Distance(query, s)
		if err != nil {
			return nil, fmt.Errorf("the query and series %d: %w", i, err)
		}
		at := len(dst)
		for at > 0 && dst[at-1].Distance > d {
			at--
		}
		if at < k && (x.Bound == 0 || d <= x.Bound) {
			dst = slices.Insert(dst[:min(len(dst), k-1)], at, dtw.Neighbor{Index: i, Distance: d})
		}
	}
	return dst, nil
}

// NearestDTWModel is a trained [NearestDTW]. It is immutable and safe to share.
type NearestDTWModel struct {
	index     neighborIndex
	neighbors int
	labels    []emg.Label // of each trial
	nearest   scratch.Pool[[]dtw.Neighbor]
}

// Classify returns the class with the most votes, and of several the one with the
// nearest trial. The confidence is its votes over Neighbors; one under
// minConfidence gives emg.Rest, and 0 accepts any. If no trial is within the
// Bound, the signal is emg.Unknown with confidence 1.
func (m *NearestDTWModel) Classify(s emg.Signal, minConfidence float64) (emg.Decision, error) {
	if m == nil || m.index == nil {
		return emg.Decision{}, errUntrained("NearestDTW")
	}
	if !(minConfidence >= 0 && minConfidence <= 1) {
		return emg.Decision{}, fmt.Errorf("%w: minimum confidence %v is outside [0, 1]", emg.ErrConfig, minConfidence)
	}
	buf := m.nearest.Get()
	defer m.nearest.Put(buf)
	*buf = slices.Grow(*buf, m.neighbors)
	nearest, err := m.index.Nearest(*buf, s, m.neighbors)
	if err != nil {
		return emg.Decision{}, err
	}
	d := emg.Decision{Label: emg.Unknown, Confidence: 1, Span: emg.Span{End: int64(s.Len())}}
	most := 0
	for i, n := range nearest {
		label, votes := m.labels[n.Index], 0
		for _, other := range nearest[i:] {
			if m.labels[other.Index] == label {
				votes++
			}
		}
		if votes > most {
			most, d.Label, d.Confidence = votes, label, float64(votes)/float64(m.neighbors)
		}
	}
	if d.Confidence < minConfidence {
		d.Label = emg.Rest
	}
	return d, nil
}

// Stage returns the stage that applies Classify to each window.
func (m *NearestDTWModel) Stage(minConfidence float64) emg.Stage[emg.Window, emg.Decision] {
	return emg.Map(func(w emg.Window) (emg.Decision, error) {
		d, err := m.Classify(w.Signal, minConfidence)
		d.Span = d.Span.Shift(w.Start)
		return d, err
	})
}
