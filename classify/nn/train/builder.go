package train

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"gorgonia.org/gorgonia"

	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/layer"
)

// building guards the globals that Gorgonia changes while it builds a graph.
var building sync.Mutex

// newGraph returns the graph in which the marked nodes of a plan learn.
func newGraph(plan *layer.Plan, learns []bool, l descent.Loss) (descent.Graph, error) {
	building.Lock()
	defer building.Unlock()
	// Gorgonia takes nodes with the same 32-bit hash for one. Other names give
	// other hashes.
	for attempt := 0; ; attempt++ {
		b := &builder{
			graph: &graph{memory: memory{free: map[int][][]float32{}}, loss: l},
			expr:  gorgonia.NewGraph(), attempt: attempt, values: map[*gorgonia.Node]*value{},
		}
		if err := b.build(plan, learns); err != nil {
			return nil, fmt.Errorf("train: building the graph: %w", err)
		}
		hashes := map[uint32]bool{}
		for node := range b.values {
			hashes[node.Hashcode()] = true
		}
		if len(hashes) == b.nodes {
			b.machine = gorgonia.NewTapeMachine(b.expr)
			return b.graph, nil
		}
	}
}

type builder struct {
	*graph
	expr           *gorgonia.ExprGraph
	attempt, nodes int
	values         map[*gorgonia.Node]*value
	layers         []forward
	nothing        *gorgonia.Node // a scalar; see contribute
}

// forward is a node of the plan as a node of the graph.
type forward struct {
	node          *gorgonia.Node
	needsGradient bool
	consumers     int
	contributions []contribution
}

// A contribution is what one input of one consumer adds to a node's gradient.
type contribution struct {
	consumer, input int
	gradient        *gorgonia.Node
}

func (b *builder) build(plan *layer.Plan, learns []bool) error {
	b.nothing = gorgonia.NewScalar(b.expr, gorgonia.Float32, gorgonia.WithName("nothing"), gorgonia.WithValue(float32(0)))
	b.layers = make([]forward, len(plan.Nodes))
	b.input = &value{width: plan.Input().Len()}
	var err error
	if b.layers[0].node, err = b.variable(b.input); err != nil {
		return err
	}
	var wanted gorgonia.Nodes
	for i := 1; i < len(plan.Nodes); i++ {
		var weights *gorgonia.Node
		if learns[i] {
			// The layer holds the weights. This node lets Gorgonia see what depends on them.
			if weights, err = b.variable(new(value)); err != nil {
				return err
			}
			wanted = append(wanted, weights)
		}
		if err := b.addLayer(i, &plan.Nodes[i], weights); err != nil {
			return err
		}
	}
	logits := b.layers[len(b.layers)-1].node
	g := b.graph
	slope, err := b.apply(&op{run: func(out []float32, in []*value) {
		g.tally = g.loss.Measure(out, in[0].data, g.batch, g.scale)
	}}, plan.Classes(), logits)
	if err != nil {
		return err
	}
	_, err = gorgonia.Backpropagate(gorgonia.Nodes{logits}, gorgonia.Nodes{slope}, wanted)
	return err
}

func (b *builder) name() string {
	b.nodes++
	return fmt.Sprintf("node%d_%d", b.nodes, b.attempt)
}

func (b *builder) variable(v *value) (*gorgonia.Node, error) {
	node := gorgonia.NewMatrix(b.expr, gorgonia.Float32, gorgonia.WithName(b.name()), gorgonia.WithShape(v.Shape()...))
	b.values[node] = v
	return node, gorgonia.Let(node, v)
}

// apply adds an operation whose rows have some width.
func (b *builder) apply(o *op, width int, inputs ...*gorgonia.Node) (*gorgonia.Node, error) {
	o.name, o.memory, o.out = b.name(), &b.memory, &value{width: width}
	if o.differentiable == nil {
		o.differentiable = make([]bool, len(inputs))
	}
	for _, in := range inputs {
		b.values[in].readers++
		o.in = append(o.in, b.values[in])
	}
	node, err := gorgonia.ApplyOp(o, inputs...)
	b.values[node] = o.out
	return node, err
}

// runForward returns the work of an op whose first inputs are those of a call.
func runForward(o layer.Op, c *layer.Call) func([]float32, []*value) {
	return func(out []float32, in []*value) {
		for i := range c.Inputs {
			c.Inputs[i] = in[i].data
		}
		c.Y = out
		o.Forward(c)
	}
}

// addLayer adds node i of the plan, which learns unless weights is nil.
func (b *builder) addLayer(i int, n *layer.Node, weights *gorgonia.Node) (err error) {
	c := &layer.Call{Pass: &b.Pass, Node: i, Frozen: weights == nil, Inputs: make([][]float32, len(n.Inputs))}
	o := &op{run: runForward(n.Op, c)}
	var inputs gorgonia.Nodes
	for _, in := range n.Inputs {
		b.layers[in].consumers++
		inputs, o.differentiable = append(inputs, b.layers[in].node), append(o.differentiable, b.layers[in].needsGradient)
	}
	if weights != nil {
		inputs, o.differentiable = append(inputs, weights), append(o.differentiable, true)
	}
	o.derive = func(inputs gorgonia.Nodes, _, gradient *gorgonia.Node) (gorgonia.Nodes, error) {
		return b.derive(n, c, len(inputs), gradient)
	}
	b.layers[i].needsGradient = slices.Contains(o.differentiable, true)
	b.layers[i].node, err = b.apply(o, n.Shape.Len(), inputs...)
	return err
}

// derive returns the gradients of a layer's inputs, and then of its weights.
func (b *builder) derive(n *layer.Node, c *layer.Call, arity int, gradient *gorgonia.Node) (gradients gorgonia.Nodes, err error) {
	if self := &b.layers[c.Node]; self.consumers > 1 {
		if gradient, err = b.sum(self.contributions); err != nil {
			return nil, err
		}
	}
	gradients = make(gorgonia.Nodes, arity)
	for which, in := range n.Inputs {
		if !b.layers[in].needsGradient && c.Frozen {
			continue
		}
		back, err := b.addBackward(n, c, which, gradient)
		if err != nil {
			return nil, err
		}
		if b.layers[in].needsGradient {
			gradients[which] = b.contribute(in, contribution{c.Node, which, back})
		}
		if !c.Frozen { // a layer with weights has one input, and finds both gradients at once
			gradients[arity-1] = back
		}
	}
	return gradients, nil
}

// addBackward adds the operation that finds the gradient of one of a layer's
// inputs. It takes the input and the output only if it reads them, which keeps
// them in memory until then.
func (b *builder) addBackward(n *layer.Node, c *layer.Call, which int, gradient *gorgonia.Node) (*gorgonia.Node, error) {
	g, in, reads, width := b.graph, b.layers[n.Inputs[which]], gorgonia.Nodes{gradient}, 0
	if n.Op.Reads().Input {
		reads = append(reads, in.node)
	}
	if n.Op.Reads().Output {
		reads = append(reads, b.layers[c.Node].node)
	}
	if in.needsGradient {
		width = b.values[in.node].width
	}
	return b.apply(&op{run: func(out []float32, in []*value) {
		c.Which, c.DY, c.DX = which, in[0].data, out // out is nil at a width of 0
		if !c.Frozen {
			c.Grads = n.Views(g.gradient)
		}
		n.Op.Backward(c)
	}}, width, reads...)
}

// contribute returns what Gorgonia is to take as a term of a layer's gradient.
// It would add several terms with a plain loop, in an order that varies from
// graph to graph. So it gets scalars to add, and the real terms wait for sum.
func (b *builder) contribute(to int, c contribution) *gorgonia.Node {
	if b.layers[to].consumers == 1 {
		return c.gradient
	}
	b.layers[to].contributions = append(b.layers[to].contributions, c)
	return b.nothing
}

func (b *builder) sum(contributions []contribution) (*gorgonia.Node, error) {
	slices.SortFunc(contributions, func(p, q contribution) int { return cmp.Or(p.consumer-q.consumer, p.input-q.input) })
	var terms gorgonia.Nodes
	for _, p := range contributions {
		terms = append(terms, p.gradient)
	}
	c := &layer.Call{Pass: &b.Pass, Inputs: make([][]float32, len(terms))}
	return b.apply(&op{run: runForward(layer.Sum{}, c)}, b.values[terms[0]].width, terms...)
}
