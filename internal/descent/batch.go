package descent

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/parallel"
)

// An item is a drawn example or sequence.
type item struct {
	values  []float32
	targets []int // the right output, or the row of Loss.Targets, at each step
}

// A Batch holds the items of one step, in the order that they were asked for.
type Batch []item

func (b Batch) rows() (n int) {
	for _, it := range b {
		n += len(it.targets)
	}
	return n
}

// Describe sets the rows and the sequences of a pass.
func (b Batch) Describe(p *layer.Pass) {
	p.Rows, p.Ends = 0, p.Ends[:0]
	for _, it := range b {
		p.Rows += len(it.targets)
		p.Ends = append(p.Ends, p.Rows)
	}
}

// Gather copies the values of all items to dst.
func (b Batch) Gather(dst []float32) {
	for _, it := range b {
		dst = dst[copy(dst, it.values):]
	}
}

// A loader draws batches, in memory that it reuses.
type loader struct {
	inputs  int
	outputs []emg.Label
	targets int // rows of Loss.Targets
	batch   Batch
	drawers []*drawer
}

// draw returns the items with the given numbers. They last until the next call.
func (l *loader) draw(ctx context.Context, s Source, numbers []int, seed uint64) (Batch, error) {
	for len(l.batch) < len(numbers) {
		l.batch = append(l.batch, item{})
	}
	workers := parallel.Workers(len(numbers))
	for len(l.drawers) < workers {
		d := &drawer{loader: l}
		d.rng, d.emit = rand.New(&d.random), d.add
		l.drawers = append(l.drawers, d)
	}
	err := parallel.For(ctx, len(numbers), workers, nil, func(worker, i int) error {
		return l.drawers[worker].draw(&l.batch[i], s, numbers[i], seed)
	})
	return l.batch[:len(numbers)], err
}

// each draws all of a source in order, in batches of at most size items.
func (l *loader) each(ctx context.Context, s Source, size int, seed uint64, use func(Batch) error) error {
	var numbers []int
	for i := range s.Len {
		if numbers = append(numbers, i); len(numbers) < size && i < s.Len-1 {
			continue
		}
		b, err := l.draw(ctx, s, numbers, seed)
		if err != nil {
			return err
		}
		if err := use(b); err != nil {
			return err
		}
		numbers = numbers[:0]
	}
	return nil
}

// A drawer is the workspace in which one goroutine of a loader draws items.
type drawer struct {
	loader *loader
	random rand.PCG
	rng    *rand.Rand
	emit   func([]float64, emg.Label) error

	item *item
	err  error // the first from emit, in case Draw drops it
}

func (d *drawer) draw(dst *item, s Source, number int, seed uint64) error {
	*dst = item{dst.values[:0], dst.targets[:0]}
	d.item, d.err = dst, nil
	d.random.Seed(seed, mix(uint64(number)))
	err := s.Draw(number, d.rng, d.emit)
	if err = cmp.Or(d.err, err); err == nil && len(dst.targets) == 0 {
		err = fmt.Errorf("%w: no example was drawn", emg.ErrEmpty)
	}
	if err != nil {
		return fmt.Errorf("item %d: %w", number, err)
	}
	return nil
}

func (d *drawer) add(x []float64, label emg.Label) error {
	it, n := d.item, d.loader.inputs
	it.values = slices.Grow(it.values, n)[:len(it.values)+n]
	d.err = cmp.Or(d.err, layer.Narrow(it.values[len(it.values)-n:], x))
	target, err := d.loader.target(label)
	it.targets, d.err = append(it.targets, target), cmp.Or(d.err, err)
	return d.err
}

func (l *loader) target(label emg.Label) (int, error) {
	if l.targets > 0 {
		if label < 0 || int(label) >= l.targets {
			return 0, fmt.Errorf("%w: no row %d among the %d of Targets", emg.ErrLabel, int(label), l.targets)
		}
		return int(label), nil
	}
	if target := slices.Index(l.outputs, label); target >= 0 {
		return target, nil
	}
	return 0, fmt.Errorf("%w: class %v is not among the outputs %v", emg.ErrLabel, label, l.outputs)
}
