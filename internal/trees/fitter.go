package trees

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/internal/trees/internal/gradsum"
)

// A fitter is the workspace that fits one regression tree to gradients.
type fitter struct {
	config Boosting
	bins   *binned
	summer summer

	// The configuration in fixed point.
	l2, minChild float64

	out         *output
	features    []int // those that the tree may use, ascending
	rows, spare []int32
	histograms  []gradsum.Histogram // one for each level of calls to grow
	nodes       []Node
}

// A region is a node yet to be grown.
type region struct {
	node, depth int
	rows        []int32
	total       gradsum.Sum
}

// A binCut is a way to split a region: the bins up to one go left.
type binCut struct {
	feature, bin int
	left         gradsum.Sum
	gain         float64
}

// leastGain is XGBoost's bound under which a gain counts as rounding error.
const leastGain = 1e-6

func newFitter(config Boosting, bins *binned, cores int) *fitter {
	n := len(bins.columns[0])
	return &fitter{
		config:   config,
		bins:     bins,
		summer:   summer{bins: bins, cores: cores},
		l2:       config.L2 * unit,
		minChild: config.MinChildWeight * unit,
		rows:     make([]int32, n),
		spare:    make([]int32, n),
	}
}

// fit returns a tree for the gradients of out, and adds it to out.
func (f *fitter) fit(ctx context.Context, out *output, seed uint64) ([]Node, error) {
	f.out, f.nodes = out, append(f.nodes[:0], Node{})
	f.draw(seed)
	h := f.histogram(0)
	if err := f.summer.build(ctx, h, out.gradients, f.rows); err != nil {
		return nil, err
	}
	if err := f.grow(ctx, region{rows: f.rows, total: h.Total()}, h, 1); err != nil {
		return nil, err
	}
	return slices.Clone(f.nodes), nil
}

// draw chooses the rows and features of a new tree. Rows that are left out lose
// their gradients but stay, since their predictions need the tree too.
func (f *fitter) draw(seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for i := range f.rows {
		f.rows[i] = int32(i)
	}
	if f.config.ExampleShare < 1 {
		for i := range f.out.gradients {
			if rng.Float64() >= f.config.ExampleShare {
				f.out.gradients[i] = gradsum.Gradient{}
			}
		}
	}
	width := len(f.bins.columns)
	f.features = rng.Perm(width)[:max(1, int(f.config.FeatureShare*float64(width)))]
	slices.Sort(f.features)
}

func (f *fitter) histogram(level int) gradsum.Histogram {
	if level == len(f.histograms) {
		f.histograms = append(f.histograms, make(gradsum.Histogram, len(f.bins.columns)))
	}
	return f.histograms[level]
}

// grow grows a region, whose histogram is h, to its leaves. Only the smaller
// child of a split is summed; the larger takes what remains of h and goes on in
// the same call, so levels are few however deep the tree.
func (f *fitter) grow(ctx context.Context, r region, h gradsum.Histogram, level int) error {
	for {
		c := f.bestCut(h, r.total)
		if c.gain <= leastGain || c.gain*f.out.scale*f.out.scale < f.config.MinGain {
			f.settle(r)
			return nil
		}
		small, large := f.split(r, c)
		if small.depth == f.config.MaxDepth {
			f.settle(small)
			f.settle(large)
			return nil
		}
		child := f.histogram(level)
		if err := f.summer.build(ctx, child, f.out.gradients, small.rows); err != nil {
			return err
		}
		h.AddScaled(-1, child)
		if err := f.grow(ctx, small, child, level+1); err != nil {
			return err
		}
		r = large
	}
}

// bestCut returns the cut of most gain. Ties go to the lowest feature and bin.
func (f *fitter) bestCut(h gradsum.Histogram, total gradsum.Sum) (best binCut) {
	if float64(total.H) < 2*f.minChild {
		return best
	}
	whole := f.score(total)
	top := whole
	for _, feature := range f.features {
		var left gradsum.Sum
		for bin, cell := range h[feature][:len(f.bins.thresholds[feature])] {
			left = left.Plus(cell)
			right := total.Minus(left)
			if cell.H == 0 || float64(left.H) < f.minChild {
				continue
			}
			if float64(right.H) < f.minChild {
				break
			}
			if score := f.score(left) + f.score(right); score > top {
				top, best = score, binCut{feature, bin, left, (score - whole) / unit}
			}
		}
	}
	return best
}

func (f *fitter) score(s gradsum.Sum) float64 {
	g := float64(s.G)
	return g * g / (float64(s.H) + f.l2)
}

// split makes a test of a region's node, and returns its children.
func (f *fitter) split(r region, c binCut) (small, large region) {
	f.out.gains[c.feature] += c.gain * f.out.scale * f.out.scale
	f.out.splits[c.feature]++
	next := len(f.nodes)
	f.nodes[r.node] = Node{Value: f.bins.thresholds[c.feature][c.bin], Feature: int32(c.feature), Next: int32(next)}
	f.nodes = append(f.nodes, Node{}, Node{})

	n := partitionRows(r.rows, f.spare, f.bins.columns[c.feature], uint8(c.bin))
	left := region{next, r.depth + 1, r.rows[:n], c.left}
	right := region{next + 1, r.depth + 1, r.rows[n:], r.total.Minus(c.left)}
	if len(right.rows) < n {
		return right, left
	}
	return left, right
}

// settle makes a leaf of a region.
func (f *fitter) settle(r region) {
	var value float64
	if h := float64(r.total.H); h >= f.minChild { // only a root can be lighter
		value = -f.config.LearningRate * float64(r.total.G) / (h + f.l2)
	}
	value = max(-maxStep, min(value, maxStep)) * f.out.scale
	f.nodes[r.node] = vote(f.out.index, value)
	f.out.add(value, r.rows)
}
