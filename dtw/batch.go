package dtw

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// batcher measures one query against many series, with a pair in each lane.
type batcher struct {
	query emg.Signal
	opt   Options // its Bound may change between batches
	n     int
	width int // of a batch; 0 if the options rule batches out
	// Whether the query and the series go into the lanes as they are, and whether
	// the query has.
	asGiven, loaded bool

	// Of the batch in hand. They are kept while its lengths stay the same.
	shortest, longest int
	window            window
	lags              [2]int // the most to the left and to the right
	fewest            int    // pairs for which a batch pays

	double lanes.Batch[float64]
	single lanes.Batch[float32]

	cells     []float64 // every row, for paths
	order     []int
	series    []emg.Signal
	distances [lanes.MaxWidth]float64
}

// aim readies the workspace for a query. It reports bad options, but leaves a bad
// query to the first pair.
func (w *Workspace) aim(query emg.Signal, opt *Options) error {
	p, t := &w.problem, &w.batcher
	if err := p.configure(opt); err != nil {
		return err
	}
	t.query, t.opt, t.n, t.width, t.loaded, t.longest = query, *opt, query.Len(), 0, false, 0
	if t.n == 0 || t.n*query.Channels != len(query.Data) || !opt.batches(query.Channels) || w.route == byWavefront || w.route == byDiagonal {
		return nil
	}
	if t.width = lanes.Width[float64](p.level); opt.Float32 {
		t.width = lanes.Width[float32](p.level)
	}
	t.asGiven = opt.asGiven() && moderate(lanes.Energy(p.level, query.Data, query.Data))
	return nil
}

// batches reports whether a batch can honour the options.
func (o *Options) batches(channels int) bool {
	return o.fixedEnds() && (!o.Independent || channels == 1)
}

// measure puts in dst the distance from the query to each series. An error names
// the first series that has one, by a noun and its index after first.
func (w *Workspace) measure(dst []float64, series []emg.Signal, noun string, first int) error {
	t := &w.batcher
	if t.width > 0 && w.measureBatches(dst, series) {
		return nil
	}
	for i := range series {
		var err error
		if dst[i], err = w.distance(&t.query, &series[i], &t.opt); err != nil {
			return fmt.Errorf("%s %d: %w", noun, first+i, err)
		}
	}
	return nil
}

// measureBatches is measure, with series of like lengths in a batch. It gives up
// at any error.
func (w *Workspace) measureBatches(dst []float64, series []emg.Signal) bool {
	t := &w.batcher
	sorted := true
	for i := 1; sorted && i < len(series); i++ {
		sorted = len(series[i].Data) >= len(series[i-1].Data)
	}
	if sorted {
		for at := 0; at < len(series); at += t.width {
			if end := min(at+t.width, len(series)); !w.measureFew(dst[at:end], series[at:end]) {
				return false
			}
		}
		return true
	}

	t.order, t.series = scratch.Resize(t.order, len(series)), scratch.Resize(t.series, t.width)
	defer clear(t.series)
	for i := range t.order {
		t.order[i] = i
	}
	slices.SortFunc(t.order, func(i, j int) int { return len(series[i].Data) - len(series[j].Data) })
	for at := 0; at < len(series); at += t.width {
		chosen := t.order[at:min(at+t.width, len(series))]
		for lane, i := range chosen {
			t.series[lane] = series[i]
		}
		if !w.measureFew(t.distances[:], t.series[:len(chosen)]) {
			return false
		}
		for lane, i := range chosen {
			dst[i] = t.distances[lane]
		}
	}
	return true
}

// measureFew measures no more series than a batch holds, by the quickest route.
func (w *Workspace) measureFew(dst []float64, series []emg.Signal) bool {
	if w.batch(dst, series) {
		return true
	}
	for i := range series {
		var err error
		if dst[i], err = w.distance(&w.batcher.query, &series[i], &w.batcher.opt); err != nil {
			return false
		}
	}
	return true
}

// batch measures no more series than a batch holds, in one. It reports false if
// that would be slower than one by one, or if anything is amiss.
func (w *Workspace) batch(dst []float64, series []emg.Signal) bool {
	t := &w.batcher
	if !w.layBatch(series) {
		return false
	}
	if t.opt.Float32 {
		return repackedBatch(w, &t.single, dst, series)
	}
	if !w.loadAsGiven(series) {
		return repackedBatch(w, &t.double, dst, series)
	}
	b, channels := &t.double, t.query.Channels
	if !sweepBatch(t, b, series) {
		wavefront.Fill(dst[:len(series)], math.Inf(1))
		return true
	}
	totals := b.Totals(t.longest-1, t.longest)
	if t.shortest == t.longest && t.opt.Bound == 0 && t.opt.Cost != RootSquared && !t.opt.Normalize {
		sum := 0.0
		for lane, total := range totals[:len(series)] {
			dst[lane], sum = total, sum+total
		}
		return isAmount(sum)
	}
	for lane := range series {
		m, total := t.longest, totals[lane]
		if t.shortest < m {
			m = len(series[lane].Data) / channels
			total = b.Totals(m-1, m)[lane]
		}
		if dst[lane] = t.opt.finish(total, t.n+m); t.opt.Bound > 0 && (total > b.Limit[lane] || dst[lane] > t.opt.Bound) {
			dst[lane] = math.Inf(1)
		} else if !isAmount(total) {
			return false
		}
	}
	return true
}

// layBatch checks the series' shapes and finds the cells that their batch covers.
// It reports whether the batch pays.
func (w *Workspace) layBatch(series []emg.Signal) bool {
	t := &w.batcher
	channels, rate, least, most := t.query.Channels, t.query.Rate, math.MaxInt, 0
	for i := range series {
		s := &series[i]
		if s.Channels != channels || s.Rate != rate && !sameRate(s.Rate, rate) || channels > 1 && len(s.Data) != most && len(s.Data)%channels != 0 {
			return false
		}
		least, most = min(least, len(s.Data)), max(most, len(s.Data))
	}
	if least == 0 || t.width == 0 {
		return false
	}
	if least != t.shortest*channels || most != t.longest*channels {
		t.shortest, t.longest = least/channels, most/channels
		t.fewest = w.layWindow()
	}
	return len(series) >= t.fewest
}

// layWindow sets the window of a batch, and returns the fewest pairs for which the
// batch pays.
func (w *Workspace) layWindow() int {
	t, c := &w.batcher, &w.batcher.opt.Constraint
	left, right, banded := c.enclose(t.n, t.shortest, t.longest)
	switch {
	case banded:
		t.window.setLags(left, right, t.n, t.longest)
	case t.shortest < t.longest || t.window.set(c, t.n, t.longest) != nil:
		return math.MaxInt
	default:
		left, right = t.window.lags()
	}
	if t.lags = [2]int{left, right}; w.route == byBatch {
		return 1
	}
	all := w.problem.work(t.n, t.longest, t.query.Channels, left, right)
	one := all
	if t.shortest < t.longest {
		m := (t.shortest + t.longest) / 2
		left, right, _ = c.lags(t.n, m)
		one, all.extras = w.problem.work(t.n, m, t.query.Channels, left, right), all.extras || c.shape != unconstrained
	}
	single := one.single()
	if !banded {
		single = one.wavefront()
	}
	fixed := all.batch(0)
	if saved := single - (all.batch(1) - fixed); saved > 0 {
		return 1 + int(min(fixed/saved, lanes.MaxWidth))
	}
	return math.MaxInt
}

// loadAsGiven puts series in the lanes if they need no scaling or transform.
func (w *Workspace) loadAsGiven(series []emg.Signal) bool {
	t := &w.batcher
	if !t.asGiven {
		return false
	}
	b, channels := &t.double, t.query.Channels
	if !t.loaded {
		b.Begin(w.problem.level, t.opt.mode(channels), channels, t.n)
		lanes.ShareRows(b, t.query.Data)
		wavefront.Fill(b.Penalty[:t.width], t.opt.Penalty)
		t.loaded = true
	}
	b.Columns(t.longest)
	if !(lanes.LoadColumns(b, series, t.shortest*channels) < 0x1p150) {
		return false
	}
	limit := t.opt.limit(t.n + t.longest)
	for lane := range series {
		b.Limit[lane] = limit
	}
	return true
}

// repackedBatch packs each pair as a sweep of its own would.
func repackedBatch[T wavefront.Float](w *Workspace, b *lanes.Batch[T], dst []float64, series []emg.Signal) bool {
	p, t := &w.problem, &w.batcher
	var shifts [lanes.MaxWidth]int
	t.loaded, p.opt.Bound = false, t.opt.Bound
	for lane, s := range series {
		if p.prepare(t.query, s) != nil {
			return false
		}
		if lane == 0 {
			b.Begin(p.level, p.mode, p.a.Channels, p.n)
			b.Columns(t.longest)
		}
		b.Load(lane, p.a.Data, p.b.Data, p.packing)
		b.Penalty[lane], b.Limit[lane], shifts[lane] = T(p.penalty()), T(p.limit()), p.shift
	}
	live := sweepBatch(t, b, series)
	for lane, s := range series {
		p.m, p.shift = s.Len(), shifts[lane]
		total := b.Totals(p.m-1, p.m)[lane]
		if !live || total > b.Limit[lane] {
			total = T(math.Inf(1))
		}
		var err error
		if dst[lane], err = p.result(float64(total)); err != nil {
			return false
		}
	}
	return true
}

// startBatch readies a loaded batch for its first row.
func startBatch[T wavefront.Float](t *batcher, b *lanes.Batch[T], series []emg.Signal) {
	for lane := len(series); lane < t.width; lane++ {
		b.Limit[lane] = -1
	}
	masked := t.shortest < t.longest && t.opt.Constraint.shape != unconstrained
	if masked || len(t.opt.WarpWeights) > 0 {
		b.Weigh(t.opt.WarpWeights, t.lags)
	}
	if masked {
		var left, right [lanes.MaxWidth]int
		for lane, s := range series {
			left[lane], right[lane], _ = t.opt.Constraint.lags(t.n, s.Len())
		}
		b.Confine(left[:len(series)], right[:len(series)])
	}
	b.Start(t.opt.Bound > 0, t.opt.Penalty > 0)
}

const boundedRows = 8

// sweepBatch sweeps a loaded batch, and reports whether any lane ended within its
// limit. Under a bound it stops every few rows to drop the columns that no lane
// needs any more.
func sweepBatch[T wavefront.Float](t *batcher, b *lanes.Batch[T], series []emg.Signal) bool {
	startBatch(t, b, series)
	rows := 256 // the scheduler cannot interrupt a kernel
	if t.opt.Bound > 0 {
		rows = boundedRows
	}
	for top := 0; top < t.n; top += rows {
		if !b.Sweep(t.window.from, t.window.to, top, min(top+rows, t.n)) && t.opt.Bound > 0 {
			return false
		}
	}
	return true
}
