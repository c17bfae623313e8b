package dtw

import (
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// screen is what an index keeps to rule series out on vectors.
//
// A sketch of a series is its two end samples and the means of a few segments
// between them. Its cost to a query's envelope is LB_Kim joined with a coarse
// LB_Keogh, and its cost to the query's sketch says which series to try first.
type screen struct {
	separable
	shortest, longest int
	energy            float64     // the greatest
	scales            []float64   // of each segment's means, so that they count as its samples do
	sketches          []float64   // packed for lanes.Sketches
	values            [][]float64 // of each series, projected
	// Each series' envelope for a query of its own length, if all have the same
	// length and the band is narrow enough for one to matter.
	envelopes []lanes.Envelope
}

// large reports whether the series are too many to stay in the cache.
func (s *screen) large() bool {
	return len(s.values)*s.channels >= 1<<17/s.longest && len(s.values) >= 256
}

// newScreen returns nil where outlines serve better, or are all that can serve.
func newScreen(series []emg.Signal, opt *Options) *screen {
	channels := series[0].Channels
	s := &screen{separable: opt.separable(channels), shortest: math.MaxInt}
	for _, one := range series {
		s.shortest, s.longest = min(s.shortest, one.Len()), max(s.longest, one.Len())
	}
	m, level := s.longest, opt.Kernel.level()
	left, right, banded := opt.Constraint.enclose(m, s.shortest, m)
	if !opt.batches(channels) || s.shortest < 4 || !banded && s.shortest < m || banded && rootsRuleBatchesOut(opt, m, channels, left, right) {
		return nil
	}
	for _, one := range series {
		var p projector
		values := p.project(one, opt)
		s.values, s.energy = append(s.values, values), max(s.energy, lanes.Energy(level, values, values))
	}
	if !moderate(s.energy) {
		return nil
	}
	s.setSketches()
	if banded && s.shortest == m && left < m/2 {
		s.setEnvelopes(level, left)
	}
	return s
}

// rootsRuleBatchesOut reports a Euclidean cost of several channels, which only
// outlines bound tightly, on series for which batches would not make up for that.
func rootsRuleBatchesOut(opt *Options, m, channels, left, right int) bool {
	p := problem{opt: *opt, level: opt.Kernel.level()}
	w := p.work(m, m, channels, left, right)
	return w.root && w.batch(int(2*w.perVector)) > 1.5*w.perVector*w.single()
}

// segment returns the samples of segment k in a series of m.
func (s *screen) segment(k, m int) (from, to int) {
	return 1 + k*(m-2)/len(s.scales), 1 + (k+1)*(m-2)/len(s.scales)
}

func (s *screen) setSketches() {
	segments := 16
	if s.large() {
		segments = 40 // a tighter sketch spares slow reads
	}
	s.scales = make([]float64, min(segments, (s.shortest-2)/2))
	for k := range s.scales {
		from, to := s.segment(k, s.shortest)
		if s.shortest < s.longest {
			from, to = 0, (s.shortest-2)/len(s.scales)
		}
		if s.scales[k] = float64(to - from); s.mode != wavefront.Abs {
			s.scales[k] = math.Sqrt(s.scales[k])
		}
	}
	sketch := make([]lanes.Range, (len(s.scales)+2)*s.channels)
	s.sketches = scratch.Aligned(s.sketches, ceilDiv(len(s.values), lanes.Group)*lanes.Group*len(sketch))
	for i, values := range s.values {
		s.sketch(sketch, values)
		for k, r := range sketch {
			s.sketches[(i/lanes.Group*len(sketch)+k)*lanes.Group+i%lanes.Group] = r.Value
		}
	}
}

// sketch sets the values of dst, and the ranges of its two ends.
func (s *screen) sketch(dst []lanes.Range, values []float64) {
	channels, m := s.channels, len(values)/s.channels
	for c := range channels {
		first, last := values[c], values[len(values)-channels+c]
		dst[c], dst[channels+c] = lanes.Range{Low: first, High: first, Value: first}, lanes.Range{Low: last, High: last, Value: last}
	}
	from := 1
	for k, scale := range s.scales {
		_, to := s.segment(k, max(m, 2))
		scale /= float64(max(to-from, 1))
		for c := range channels {
			sum := 0.0
			for i := from*channels + c; i < min(to, m)*channels; i += channels {
				sum += values[i]
			}
			dst[(k+2)*channels+c].Value = sum * scale
		}
		from = to
	}
}

func (s *screen) setEnvelopes(level cpu.Level, radius int) {
	var e lanes.Envelope
	size := s.longest * s.channels
	packed := scratch.Aligned[float64](nil, 2*size*len(s.values))
	for _, values := range s.values {
		e.Set(level, values, s.channels, s.longest, radius, radius)
		kept := lanes.Envelope{Low: packed[:size], High: packed[size : 2*size]}
		copy(kept.Low, e.Low)
		copy(kept.High, e.High)
		s.envelopes, packed = append(s.envelopes, kept), packed[2*size:]
	}
}

// screening is the memory of a query that a screen answers.
type screening struct {
	projector
	values       []float64 // of the query, projected
	envelope     lanes.Envelope
	ranges       []lanes.Range
	bounds, keys []float64
	round        rounding
	samples      int     // of the query and the longest series
	ceiling      float64 // the greatest lower bound that does not rule a series out
	filters      [2]filter

	survivors, order []int32
	waiting          []int // for a batch to fill
	batchSeries      []emg.Signal
}

// filter keeps the account of a lower bound, in cycles.
type filter struct{ price, reward, balance float64 }

// newFilter gives a bound that may pay the credit for a few tries.
func newFilter(price, reward float64) filter {
	if reward < 1.5*price {
		return filter{}
	}
	return filter{price, reward, 8 * price}
}

// pays reports whether the bound has so far saved what it has cost.
func (f *filter) pays() bool { return f.balance > 0 }

func (f *filter) note(ruledOut bool) bool {
	if f.balance -= f.price; ruledOut {
		f.balance += f.reward
	}
	return ruledOut
}

func (s *screen) search(q *query, series []emg.Signal) error {
	if err := s.bound(q, series); err != nil {
		return err
	}
	seed := -1
	for i, least := 0, math.Inf(1); i < len(series); i++ {
		if q.keys[i] < least && i != q.skip {
			seed, least = i, q.keys[i]
		}
	}
	if seed < 0 {
		return nil
	}
	if err := q.try(seed, &series[seed]); err != nil {
		return err
	}
	s.tighten(q)
	err := s.measure(q, series, q.rank(len(series), seed))
	// What is still parked starts again. It is too few to be parked once more.
	if q.order = q.unpark(q.order[:0]); err != nil {
		return err
	}
	return s.measure(q, series, q.order)
}

// measure takes some series through the bounds and the batches.
func (s *screen) measure(q *query, series []emg.Signal, order []int32) error {
	q.waiting = q.waiting[:0]
	for at, i := range order {
		if s.rulesOut(q, int(i)) {
			continue
		}
		if q.waiting = append(q.waiting, int(i)); len(q.waiting) >= q.batcher.width {
			if err := s.flush(q, series, len(order)-at > (3+len(q.lots))*q.batcher.width); err != nil {
				return err
			}
		}
	}
	return s.flush(q, series, false)
}

// bound sets the coarse bound and the key of every series.
func (s *screen) bound(q *query, series []emg.Signal) error {
	t, level := &q.batcher, q.problem.level
	size := len(s.sketches) / ((len(s.scales) + 2) * s.channels)
	q.bounds, q.keys = scratch.Aligned(q.bounds, size), scratch.Aligned(q.keys, size)
	q.values, q.samples, q.filters = q.project(t.query, &t.opt), t.n+s.longest, [2]filter{}
	left, right, banded := t.opt.Constraint.enclose(t.n, s.shortest, s.longest)
	if !banded {
		if err := q.problem.window.set(&t.opt.Constraint, t.n, s.longest); err != nil {
			return q.try(0, &series[0])
		}
		left, right = q.problem.window.lags()
	}
	energy := max(s.energy, lanes.Energy(level, q.values, q.values))
	if q.round = s.rounding(&t.opt, q.samples, energy); !moderate(energy) {
		clear(q.bounds)
		clear(q.keys)
		q.round = rounding{share: 1}
		return nil
	}

	q.envelope.Set(level, q.values, s.channels, s.longest, right, left)
	q.ranges = scratch.Resize(q.ranges, (len(s.scales)+2)*s.channels)
	s.sketch(q.ranges, q.values)
	s.setRanges(q, left+right)
	lanes.Sketches(level, q.bounds, q.keys, s.sketches, q.ranges, s.mode)

	size = s.longest * s.channels
	w := q.problem.work(t.n, s.longest, s.channels, left, right)
	// An abandoned distance takes about half its time.
	price, reward := 50+float64(size)/2, min(w.single(), w.batch(t.width)/float64(t.width))/2
	if q.filters[0] = newFilter(price, reward); s.large() {
		price *= 4 // no batch would read the envelopes from memory
	}
	if s.envelopes != nil && t.n == s.longest {
		q.filters[1] = newFilter(price, reward)
	}
	return nil
}

// setRanges puts the query's envelope over each segment in its sketch.
func (s *screen) setRanges(q *query, band int) {
	e, channels := &q.envelope, s.channels
	for k, scale := range s.scales {
		from, to := s.segment(k, s.shortest)
		if s.shortest < s.longest {
			_, to = s.segment(k, s.longest)
		}
		for c := range channels {
			last := (to-1)*channels + c
			low, high := e.Low[last], e.High[last]
			// Each sample of the envelope covers the band, so a few cover the segment.
			for i := from*channels + c; i < last; i += (band + 1) * channels {
				low, high = min(low, e.Low[i]), max(high, e.High[i])
			}
			r := &q.ranges[(k+2)*channels+c]
			r.Low, r.High = low*scale, high*scale
		}
	}
}

func (s *screen) tighten(q *query) { q.ceiling = s.ceiling(&q.batcher.opt, q.samples, q.round) }

// rank returns the series but the seed that their coarse bounds do not rule out,
// in the order of their keys to within a quarter of an octave.
func (q *query) rank(count, seed int) []int32 {
	const buckets = 48
	q.survivors = scratch.Resize(q.survivors, count)
	kept := 0
	for i, bound := range q.bounds[:count] {
		if q.survivors[kept] = int32(i); bound <= q.ceiling {
			kept++
		}
	}
	q.survivors = slices.DeleteFunc(q.survivors[:kept], func(i int32) bool { return int(i) == seed || int(i) == q.skip })
	if len(q.survivors) <= q.batcher.width {
		return q.survivors
	}
	least := math.Inf(1)
	for _, i := range q.survivors {
		if key := q.keys[i]; key < least && key > 0 {
			least = key
		}
	}
	first := int(math.Float64bits(least) >> 50)
	bucket := func(i int32) int { return min(max(int(math.Float64bits(q.keys[i])>>50)-first, 0), buckets-1) }
	var starts [buckets + 1]int32
	for _, i := range q.survivors {
		starts[bucket(i)+1]++
	}
	for b := range buckets {
		starts[b+1] += starts[b]
	}
	q.order = scratch.Resize(q.order, len(q.survivors))
	for _, i := range q.survivors {
		b := bucket(i)
		q.order[starts[b]] = i
		starts[b]++
	}
	return q.order
}

// rulesOut tries the coarse bound, and then LB_Keogh each way for as long as it pays.
func (s *screen) rulesOut(q *query, i int) bool {
	if q.bounds[i] > q.ceiling {
		return true
	}
	if q.ceiling > math.MaxFloat64 {
		return false
	}
	above := func(f *filter, values []float64, e *lanes.Envelope) bool {
		return f.note(lanes.Gaps(q.problem.level, values, e.Low, e.High, s.mode, q.ceiling) > q.ceiling)
	}
	return q.filters[0].pays() && above(&q.filters[0], s.values[i], &q.envelope) ||
		q.filters[1].pays() && above(&q.filters[1], q.values, &s.envelopes[i])
}

// flush measures the series that are waiting. More says that many are to come.
func (s *screen) flush(q *query, series []emg.Signal, more bool) error {
	if len(q.waiting) == 0 {
		return nil
	}
	q.batchSeries = q.batchSeries[:0]
	for _, i := range q.waiting {
		q.batchSeries = append(q.batchSeries, series[i])
	}
	if q.refills(s) {
		q.sweepRefilling(series, more)
		q.waiting = q.waiting[:0]
	}
	distances := q.batcher.distances[:]
	batched := len(q.waiting) > 0 && q.batch(distances, q.batchSeries)
	for lane, i := range q.waiting {
		if batched {
			q.offer(Neighbor{i, distances[lane]})
		} else if err := q.try(i, &series[i]); err != nil {
			return err
		}
	}
	q.waiting = q.waiting[:0]
	s.tighten(q)
	return nil
}
