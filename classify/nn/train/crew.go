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

// A crew spreads batches over the cores. It cuts each into shards, which keeps
// the activations in cache and their memory bounded. Cores that get no shard help
// within the layers. The cuts depend on the plan and the batch alone, and the
// shards are summed in order, so the number of cores changes nothing.
type crew struct {
	plan         *layer.Plan
	learns       []bool // for each node
	classWeights []float64
	shardRows    int
	// normalized is the fewest values for each example in a channel that is
	// normalised by the batch, which then cannot be cut; or 0.
	normalized int
	members    []member
}

type member struct {
	graph    *graph
	gradient []float32
	runner   *layer.Runner
	loss     crossEntropy
}

func newCrew(plan *layer.Plan, learns []bool, classWeights []float64) *crew {
	c := &crew{plan: plan, learns: learns, classWeights: classWeights}
	var activations int64
	for i, node := range plan.Nodes {
		activations += int64(node.Shape.Len())
		if _, ok := node.Op.(*layer.BatchNorm); ok && learns[i] && (c.normalized == 0 || node.Shape.Positions() < c.normalized) {
			c.normalized = node.Shape.Positions()
		}
	}
	// Whatever its size, a shard passes over the weights and calls each node. It
	// must have enough activations for that not to matter.
	const perWeight, perNode, maxRows = 12, 20_000, 1024
	enough := max(perWeight*int64(plan.Len), perNode*int64(len(plan.Nodes)))
	c.shardRows = int(min(enough/activations+1, maxRows))
	return c
}

// shards returns the number for a batch: a power of two if the items allow, as
// counts of cores tend to be.
func (c *crew) shards(b batch) int {
	return min(len(b), 1<<bits.Len(uint((b.rows()-1)/c.shardRows)))
}

// learn sets gradient to that of a batch's mean loss.
func (c *crew) learn(ctx context.Context, gradient []float32, b batch, seed uint64) (tally, error) {
	shards := c.shards(b)
	if c.normalized > 0 {
		if shards = 1; c.normalized == 1 && b.rows() == 1 {
			return tally{}, fmt.Errorf("%w: batch normalisation cannot learn from a batch of one example; raise BatchSize", emg.ErrConfig)
		}
	}
	var weight float64
	for _, it := range b {
		for _, target := range it.targets {
			weight += c.classWeights[target]
		}
	}
	return c.spread(ctx, b, shards, func(m *member, shard batch, i, workers int) (t tally, err error) {
		if m.graph == nil {
			if m.graph, err = newGraph(c.plan, c.learns, c.classWeights); err != nil {
				return tally{}, err
			}
		}
		m.graph.Training, m.graph.Seed, m.graph.Workers = true, mix(seed+uint64(i)), workers
		if i == 0 {
			return m.graph.run(gradient, shard, 1/weight)
		}
		m.gradient = scratch.Aligned(m.gradient, len(gradient))
		return m.graph.run(m.gradient, shard, 1/weight)
	}, func(m *member) { f32.Add(gradient, gradient, m.gradient) })
}

// evaluate scores a batch as package nn would predict it.
func (c *crew) evaluate(ctx context.Context, b batch) (tally, error) {
	return c.spread(ctx, b, c.shards(b), func(m *member, shard batch, _, workers int) (tally, error) {
		if m.runner == nil {
			m.runner, m.loss = layer.NewRunner(c.plan), crossEntropy{weights: c.classWeights}
		}
		m.runner.Workers = workers
		shard.describe(&m.runner.Pass)
		shard.gather(m.runner.Input())
		return m.loss.measure(nil, m.runner.Run(), shard, 0), nil
	}, func(*member) {})
}

// spread runs work on each of n shards, and then merge for all but the first,
// one at a time and in order.
func (c *crew) spread(ctx context.Context, b batch, n int,
	work func(m *member, shard batch, i, workers int) (tally, error), merge func(*member),
) (total tally, err error) {
	members := parallel.Workers(n)
	c.members = slices.Grow(c.members, max(0, members-len(c.members)))[:max(members, len(c.members))]
	workers := max(1, runtime.GOMAXPROCS(0)/members)
	turn, next := sync.NewCond(new(sync.Mutex)), 0
	// Each job that starts must take its turn, so they watch ctx themselves.
	err = parallel.For(context.WithoutCancel(ctx), n, members, nil, func(worker, i int) error {
		m, t, err := &c.members[worker], tally{}, ctx.Err()
		if err == nil {
			t, err = work(m, b[share(len(b), i, n):share(len(b), i+1, n)], i, workers)
		}
		turn.L.Lock()
		defer turn.L.Unlock()
		for next != i {
			turn.Wait()
		}
		if total.add(t); i > 0 && err == nil {
			merge(m)
		}
		next++
		turn.Broadcast()
		return err
	})
	return total, err
}

// share returns where part i begins when n things are divided evenly into parts.
func share(n, i, parts int) int { return int(int64(n) * int64(i) / int64(parts)) }
