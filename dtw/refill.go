package dtw

import (
	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/emg"
)

// refiller keeps the lanes of a query's batches busy. All lanes are in the same
// row, which lets a batch drop the columns that none needs. So an abandoned lane
// takes a candidate that has come as far: after 8, 16, 32 and so on rows, a batch
// that is left with few live lanes parks them, and a later one takes them in.
type refiller struct {
	lots [][]parked // for each of those rows
	held []int      // the series in each lane, or -1
}

type parked struct {
	series int
	row    lanes.Row
}

// refills reports whether the series that are waiting were loaded for a batch that
// refills its lanes. In a narrow band, moving a lane takes as long as finishing it.
func (q *query) refills(s *screen) bool {
	t := &q.batcher
	return t.opt.Bound > 0 && t.asGiven && s.shortest == s.longest && t.n >= 64 && len(s.values) >= 8*t.width &&
		q.layBatch(q.batchSeries) && t.lags[0]+t.lags[1] >= 32 && q.loadAsGiven(q.batchSeries)
}

// sweepRefilling sweeps the loaded batch and offers its results. It parks lanes only
// if more batches are to come.
func (q *query) sweepRefilling(series []emg.Signal, more bool) {
	t, b := &q.batcher, &q.batcher.double
	startBatch(t, b, q.batchSeries)
	for q.held = append(q.held[:0], q.waiting...); len(q.held) < t.width; {
		q.held = append(q.held, -1)
	}
	for top, lot := 0, 0; top < t.n; top += boundedRows {
		if top == boundedRows<<lot && top <= t.n/2 {
			if q.exchange(lot, series, more) {
				return
			}
			lot++
		}
		if !b.Sweep(t.window.from, t.window.to, top, min(top+boundedRows, t.n)) {
			return
		}
	}
	for lane, total := range b.Totals(t.longest-1, t.longest) {
		if d := t.opt.finish(total, t.n+t.longest); total <= b.Limit[lane] && d <= t.opt.Bound {
			q.offer(Neighbor{q.held[lane], d})
		}
	}
}

// exchange gives the abandoned lanes the candidates of a lot or, if that would
// still leave many idle, parks the live ones there and reports that it did.
func (q *query) exchange(lot int, series []emg.Signal, mayPark bool) bool {
	b := &q.batcher.double
	if lot == len(q.lots) {
		q.lots = append(q.lots, nil)
	}
	waiting, live := q.lots[lot], 0
	for lane, i := range q.held {
		if i >= 0 && b.Live(lane) {
			live++
		} else {
			q.held[lane] = -1
		}
	}
	park := mayPark && 2*live <= len(q.held) && 4*(live+len(waiting)) <= 3*len(q.held)
	for lane, i := range q.held {
		switch last := len(waiting) - 1; {
		case park && i >= 0:
			if len(waiting) == cap(waiting) {
				waiting = append(waiting, parked{})
			}
			waiting = waiting[:last+2]
			waiting[last+1].series = i
			lanes.Park(b, lane, &waiting[last+1].row)
		case !park && i < 0 && last >= 0:
			q.held[lane] = waiting[last].series
			lanes.Resume(b, lane, series[q.held[lane]].Data, &waiting[last].row)
			waiting = waiting[:last]
		}
	}
	q.lots[lot] = waiting
	return park
}

// unpark empties the lots, and appends their series to dst.
func (r *refiller) unpark(dst []int32) []int32 {
	for lot, waiting := range r.lots {
		for _, p := range waiting {
			dst = append(dst, int32(p.series))
		}
		r.lots[lot] = waiting[:0]
	}
	return dst
}
