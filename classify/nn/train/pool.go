package train

import (
	"context"
	"fmt"
	"math/bits"
	"runtime"
	"slices"
	"sync"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// A pool of workers spreads batches over the cores. It cuts each batch into shards,
// which keeps the activations in cache and their memory bounded. Cores that get no
// shard help within the layers. The cuts depend on the plan and the batch alone, and
// the shards are summed in order, so the number of cores changes nothing.
type pool struct {
	plan      *layer.Plan
	learns    []bool // for each node
	loss      loss
	shardRows int
	// normalized is the fewest values for each example in a channel that is
	// normalised by the batch, which then cannot be cut; or 0.
	normalized int
	workers    []worker
}

type worker struct {
	graph    *graph
	gradient []float32
	runner   *layer.Runner
	loss     loss
}

func newPool(plan *layer.Plan, learns []bool, l loss) *pool {
	p := &pool{plan: plan, learns: learns, loss: l}
	var activations int64
	for i, node := range plan.Nodes {
		activations += int64(node.Shape.Len())
		if _, ok := node.Op.(*layer.BatchNorm); ok && learns[i] && (p.normalized == 0 || node.Shape.Positions() < p.normalized) {
			p.normalized = node.Shape.Positions()
		}
	}
	// Whatever its size, a shard passes over the weights and calls each node. It
	// must have enough activations for that not to matter.
	const perWeight, perNode, maxRows = 12, 20_000, 1024
	enough := max(perWeight*int64(plan.Len), perNode*int64(len(plan.Nodes)))
	p.shardRows = int(min(enough/activations+1, maxRows))
	return p
}

// shards returns the number for a batch: a power of two if the items allow, as
// counts of cores tend to be.
func (p *pool) shards(b batch) int {
	return min(len(b), 1<<bits.Len(uint((b.rows()-1)/p.shardRows)))
}

// learn sets gradient to that of a batch's mean loss.
func (p *pool) learn(ctx context.Context, gradient []float32, b batch, seed uint64) (tally, error) {
	shards := p.shards(b)
	if p.normalized > 0 {
		if shards = 1; p.normalized == 1 && b.rows() == 1 {
			return tally{}, fmt.Errorf("%w: batch normalisation cannot learn from a batch of one example; raise BatchSize", emg.ErrConfig)
		}
	}
	var weight float64
	for _, it := range b {
		for _, target := range it.targets {
			weight += p.loss.weight(target)
		}
	}
	return p.spread(ctx, b, shards, func(w *worker, shard batch, i, cores int) (t tally, err error) {
		if w.graph == nil {
			if w.graph, err = newGraph(p.plan, p.learns, p.loss); err != nil {
				return tally{}, err
			}
		}
		w.graph.Training, w.graph.Seed, w.graph.Workers = true, mix(seed+uint64(i)), cores
		if i == 0 {
			return w.graph.run(gradient, shard, 1/weight)
		}
		w.gradient = scratch.Aligned(w.gradient, len(gradient))
		return w.graph.run(w.gradient, shard, 1/weight)
	}, func(w *worker) { f32.Add(gradient, gradient, w.gradient) })
}

// evaluate scores a batch as package nn would predict it.
func (p *pool) evaluate(ctx context.Context, b batch) (tally, error) {
	return p.spread(ctx, b, p.shards(b), func(w *worker, shard batch, _, cores int) (tally, error) {
		if w.runner == nil {
			w.runner, w.loss = layer.NewRunner(p.plan), p.loss
		}
		w.runner.Workers = cores
		shard.describe(&w.runner.Pass)
		shard.gather(w.runner.Input())
		return w.loss.measure(nil, w.runner.Run(), shard, 0), nil
	}, func(*worker) {})
}

// spread runs work on each of n shards, and then merge for all but the first,
// one at a time and in order.
func (p *pool) spread(ctx context.Context, b batch, n int,
	work func(w *worker, shard batch, i, cores int) (tally, error), merge func(*worker),
) (total tally, err error) {
	workers := parallel.Workers(n)
	p.workers = slices.Grow(p.workers, max(0, workers-len(p.workers)))[:max(workers, len(p.workers))]
	cores := max(1, runtime.GOMAXPROCS(0)/workers)
	turn, next := sync.NewCond(new(sync.Mutex)), 0
	// Each job that starts must take its turn, so they watch ctx themselves.
	err = parallel.For(context.WithoutCancel(ctx), n, workers, nil, func(id, i int) error {
		w, t, err := &p.workers[id], tally{}, ctx.Err()
		if err == nil {
			t, err = work(w, b[share(len(b), i, n):share(len(b), i+1, n)], i, cores)
		}
		turn.L.Lock()
		defer turn.L.Unlock()
		for next != i {
			turn.Wait()
		}
		if total.add(t); i > 0 && err == nil {
			merge(w)
		}
		next++
		turn.Broadcast()
		return err
	})
	return total, err
}

// share returns where part i begins when n things are divided evenly into parts.
func share(n, i, parts int) int { return int(int64(n) * int64(i) / int64(parts)) }
