package descent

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

// A Pool of workers spreads batches over the cores. It cuts each batch into shards,
// which keeps the activations in cache and their memory bounded. Cores that get no
// shard help within the layers. The cuts depend on the plan and the batch alone, and
// the shards are summed in order, so the number of cores changes nothing.
type Pool struct {
	plan      *layer.Plan
	learns    []bool // for each node
	loss      Loss
	newGraph  GraphMaker
	ShardRows int
	// normalized is the fewest values for each example in a channel that is
	// normalised by the batch, which then cannot be cut; or 0.
	normalized int
	workers    []worker
}

type worker struct {
	graph    Graph
	gradient []float32
	runner   *layer.Runner
	loss     Loss
}

func newPool(plan *layer.Plan, learns []bool, l Loss, newGraph GraphMaker) *Pool {
	p := &Pool{plan: plan, learns: learns, loss: l, newGraph: newGraph}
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
	p.ShardRows = int(min(enough/activations+1, maxRows))
	return p
}

// Shards returns the number for a batch: a power of two if the items allow, as
// counts of cores tend to be.
func (p *Pool) Shards(b Batch) int {
	return min(len(b), 1<<bits.Len(uint((b.rows()-1)/p.ShardRows)))
}

// Learn sets gradient to that of a batch's mean loss.
func (p *Pool) Learn(ctx context.Context, gradient []float32, b Batch, seed uint64) (Tally, error) {
	shards := p.Shards(b)
	if p.normalized > 0 {
		if shards = 1; p.normalized == 1 && b.rows() == 1 {
			return Tally{}, fmt.Errorf("%w: batch normalisation cannot learn from a batch of one example; raise BatchSize", emg.ErrConfig)
		}
	}
	var weight float64
	for _, it := range b {
		for _, target := range it.targets {
			weight += p.loss.weight(target)
		}
	}
	return p.spread(ctx, b, shards, func(w *worker, shard Batch, i, cores int) (t Tally, err error) {
		if w.graph == nil {
			if w.graph, err = p.newGraph(p.plan, p.learns, p.loss); err != nil {
				return Tally{}, err
			}
		}
		pass := w.graph.Shared()
		pass.Training, pass.Seed, pass.Workers = true, mix(seed+uint64(i)), cores
		if i == 0 {
			return w.graph.Run(gradient, shard, 1/weight)
		}
		w.gradient = scratch.Aligned(w.gradient, len(gradient))
		return w.graph.Run(w.gradient, shard, 1/weight)
	}, func(w *worker) { f32.Add(gradient, gradient, w.gradient) })
}

// evaluate scores a batch as package nn would predict it.
func (p *Pool) evaluate(ctx context.Context, b Batch) (Tally, error) {
	return p.spread(ctx, b, p.Shards(b), func(w *worker, shard Batch, _, cores int) (Tally, error) {
		if w.runner == nil {
			w.runner, w.loss = layer.NewRunner(p.plan), p.loss
		}
		w.runner.Workers = cores
		shard.Describe(&w.runner.Pass)
		shard.Gather(w.runner.Input())
		return w.loss.Measure(nil, w.runner.Run(), shard, 0), nil
	}, func(*worker) {})
}

// spread runs work on each of n shards, and then merge for all but the first,
// one at a time and in order.
func (p *Pool) spread(ctx context.Context, b Batch, n int,
	work func(w *worker, shard Batch, i, cores int) (Tally, error), merge func(*worker),
) (total Tally, err error) {
	workers := parallel.Workers(n)
	p.workers = slices.Grow(p.workers, max(0, workers-len(p.workers)))[:max(workers, len(p.workers))]
	cores := max(1, runtime.GOMAXPROCS(0)/workers)
	turn, next := sync.NewCond(new(sync.Mutex)), 0
	// Each job that starts must take its turn, so they watch ctx themselves.
	err = parallel.For(context.WithoutCancel(ctx), n, workers, nil, func(id, i int) error {
		w, t, err := &p.workers[id], Tally{}, ctx.Err()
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
