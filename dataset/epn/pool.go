package epn

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/semg-go/semg/emg"
)

// A Pool holds the training examples of many people, for a trainer to draw by
// number in any order. It offers the same trials in two forms: single windows,
// and sequences of windows for a recurrent network.
//
// A pool copies each trial once, at one byte a value if it consists of Myo
// counts, and cuts an example only when it is drawn. Between calls of Add, any
// number of goroutines may draw from it. The zero value is an empty pool of the
// zero Labeler.
type Pool struct {
	labeler   Labeler
	format    emg.Format
	trials    []pooledTrial
	windows   []run // each of one window
	sequences []run
}

// Pool returns an empty pool that l labels.
func (l Labeler) Pool() *Pool { return &Pool{labeler: l} }

// A run is the windows [first, end) of a trial of the pool.
type run struct{ trial, first, end int }

// Add adds the examples in one person's trials, and keeps no reference to them.
// An error leaves the pool as it was.
//
// The single windows of a gesture trial are those that carry the gesture. Those
// of rest are spread evenly over the rest trials, and are as many as the
// person's rarest gesture has.
//
// The sequence of a gesture trial is its gesture windows and the margin around
// them. That of a rest trial is its first windows, as many as the person's other
// sequences have on average. A trial without such windows gives no example.
func (p *Pool) Add(trials []emg.Trial) error {
	if p == nil {
		return fmt.Errorf("%w: the Pool is nil", emg.ErrConfig)
	}
	format, added := p.format, make([]pooledTrial, len(trials))
	for i, t := range trials {
		labels, err := p.labeler.Labels(t)
		if err == nil {
			err = format.Admit(t.Signal)
		}
		if err != nil {
			return fmt.Errorf("trial %d: %w", i, err)
		}
		added[i] = pack(t.Signal, labels)
	}

	var windows, sequences, rests []run
	counts := map[emg.Label]int{}
	margin, total := max(0, cmp.Or(p.labeler.Margin, 3)), 0
	for i, t := range trials {
		labels := added[i].labels
		r := run{len(p.trials) + i, slices.Index(labels, t.Label), 0}
		if r.first < 0 {
			continue
		}
		for r.end = r.first; r.end < len(labels) && labels[r.end] == t.Label; {
			r.end++
		}
		if t.Label == emg.Rest {
			rests = append(rests, r)
			continue
		}
		windows = r.appendWindows(windows)
		counts[t.Label] += r.end - r.first
		r.first, r.end = r.first-min(margin, r.first), r.end+min(margin, len(labels)-r.end)
		sequences, total = append(sequences, r), total+r.end-r.first
	}
	if len(sequences) == 0 {
		return fmt.Errorf("%w: no window of %d samples in %d trials carries a gesture",
			emg.ErrEmpty, p.labeler.Sliding().Size, len(trials))
	}

	var restWindows []run
	usual := (total + len(sequences)/2) / len(sequences)
	for _, r := range rests {
		restWindows = r.appendWindows(restWindows)
		sequences = append(sequences, run{r.trial, 0, min(usual, r.end)})
	}
	rarest := slices.Min(slices.Collect(maps.Values(counts)))
	p.windows = append(append(p.windows, windows...), spread(restWindows, rarest)...)
	p.format, p.trials, p.sequences = format, append(p.trials, added...), append(p.sequences, sequences...)
	return nil
}

func (r run) appendWindows(windows []run) []run {
	for i := r.first; i < r.end; i++ {
		windows = append(windows, run{r.trial, i, i + 1})
	}
	return windows
}

// spread returns the middle one of each of n equal shares of all, or all if
// there are no more than n.
func spread(all []run, n int) []run {
	if len(all) <= n {
		return all
	}
	some := make([]run, n)
	for i := range some {
		some[i] = all[int64(2*i+1)*int64(len(all))/int64(2*n)]
	}
	return some
}

// Windows returns the number of single windows.
func (p *Pool) Windows() int { return len(p.windows) }

// Window puts the samples of single window i in dst, and returns them with their
// label. It is an indexing operation: i must be in range, as for a slice.
func (p *Pool) Window(dst emg.Signal, i int) (emg.Signal, emg.Label) {
	s, labels := p.draw(dst, p.windows[i])
	return s, labels[0]
}

// Sequences returns the number of sequences.
func (p *Pool) Sequences() int { return len(p.sequences) }

// Sequence puts the samples of sequence i in dst. It returns them with a label
// for each window that [Labeler.Sliding] cuts from them, which the caller must
// not change. It is an indexing operation: i must be in range, as for a slice.
func (p *Pool) Sequence(dst emg.Signal, i int) (emg.Signal, []emg.Label) {
	return p.draw(dst, p.sequences[i])
}

func (p *Pool) draw(dst emg.Signal, r run) (emg.Signal, []emg.Label) {
	t, s, width := &p.trials[r.trial], p.labeler.Sliding(), p.format.Channels
	data := t.unpack(dst.Data, r.first*s.Stride*width, ((r.end-1)*s.Stride+s.Size)*width)
	return emg.Signal{Data: data, Channels: width, Rate: p.format.Rate}, t.labels[r.first:r.end:r.end]
}

// A pooledTrial holds its values as counts if that loses nothing.
type pooledTrial struct {
	counts []int8
	values []float64   // if counts is nil
	labels []emg.Label // of its windows
}

func pack(s emg.Signal, labels []emg.Label) pooledTrial {
	counts := make([]int8, len(s.Data))
	for i, v := range s.Data {
		if counts[i] = int8(max(-1, min(v, 1-1.0/fullScale)) * fullScale); float64(counts[i])/fullScale != v {
			return pooledTrial{values: slices.Clone(s.Data), labels: labels}
		}
	}
	return pooledTrial{counts: counts, labels: labels}
}

// unpack puts the values [from, to) in dst.
func (t *pooledTrial) unpack(dst []float64, from, to int) []float64 {
	if t.counts == nil {
		return append(dst[:0], t.values[from:to]...)
	}
	dst = slices.Grow(dst[:0], to-from)[:to-from]
	for i, count := range t.counts[from:to] {
		dst[i] = float64(count) / fullScale
	}
	return dst
}
