package nn

import "github.com/semg-go/semg/internal/layer"

// Dense is a fully connected layer, as torch.nn.Linear after a Flatten. Its
// arrays are weight (Units, inputs) and bias (Units). Inputs count in PyTorch's
// order: channel, row, column.
type Dense struct {
	Name   string
	Units  int
	NoBias bool
}

func (l Dense) build(b *builder, in int) int {
	b.named(l.Name)
	s := b.shape(in)
	out := b.add(&layer.Dense{In: s.Len(), Out: l.Units}, vector(l.Units), in)
	b.weightAndBias(l.NoBias, s.Channels, l.Units, s.Len())
	return out
}

// LSTM is a long short-term memory that takes one step for each input of the
// network, and so makes the network recurrent. It flattens its input as [Dense]
// does.
//
// Its arrays are those of a torch.nn.LSTM of one layer: weight_ih_l0 (4*Units,
// inputs), weight_hh_l0 (4*Units, Units), bias_ih_l0 and bias_hh_l0 (4*Units).
// It has one bias: the second, which may be absent, is added to the first on
// loading, and is saved as zeros.
type LSTM struct {
	Name  string
	Units int
}

func (l LSTM) build(b *builder, in int) int {
	b.named(l.Name)
	s, gates := b.shape(in), layer.Gates*l.Units
	out := b.add(layer.NewLSTM(s.Len(), l.Units), vector(l.Units), in)
	b.array("weight_ih_l0", layer.GateWeight, s.Channels, gates, s.Len())
	b.array("bias_ih_l0", layer.GateBias, 0, gates)
	b.array("weight_hh_l0", layer.GateWeight, 0, gates, l.Units)
	b.plan.Nodes[out].State = 2 * l.Units
	return out
}

// ReLU is the rectifier, max(x, 0).
type ReLU struct{}

func (ReLU) build(b *builder, in int) int { return b.add(layer.ReLU{}, b.shape(in), in) }

// Tanh is the hyperbolic tangent.
type Tanh struct{}

func (Tanh) build(b *builder, in int) int { return b.add(layer.Tanh{}, b.shape(in), in) }

// Dropout clears values at random in training, and scales the others to keep
// the mean. In prediction it does nothing.
type Dropout struct {
	Probability float64 // that a value is cleared, from 0 to below 1
}

func (l Dropout) build(b *builder, in int) int {
	b.require(l.Probability >= 0 && l.Probability < 1, "probability %v is outside [0, 1)", l.Probability)
	return b.add(layer.Dropout{Share: l.Probability}, b.shape(in), in)
}

// Branches gives its input to each branch and joins their channels in order.
// The branches must end in the same height and width. An empty one passes the
// input on.
type Branches []Layers

func (l Branches) build(b *builder, in int) int {
	if !b.require(len(l) > 0, "no branches") {
		return 0
	}
	outs, edges := make([]int, len(l)), []int{0}
	var joined layer.Shape
	for i, branch := range l {
		outs[i] = b.branch(i, branch, in)
		s := b.shape(outs[i])
		b.require(i == 0 || s.Height == joined.Height && s.Width == joined.Width,
			"branch %d ends in %+v, but branch 0 in %+v; pad with nn.Same", i, s, b.shape(outs[0]))
		joined = layer.Shape{Height: s.Height, Width: s.Width, Channels: joined.Channels + s.Channels}
		if edges = append(edges, joined.Channels); !b.fits("a shape", maxValues, joined.Channels) {
			return 0
		}
	}
	return b.add(&layer.Concat{Edges: edges}, joined, outs...)
}

// Residual adds the output of Layers to that of Shortcut, which is usually
// empty and then is the input itself. They count as branches 0 and 1.
type Residual struct{ Layers, Shortcut Layers }

func (l Residual) build(b *builder, in int) int {
	long, short := b.branch(0, l.Layers, in), b.branch(1, l.Shortcut, in)
	b.require(b.shape(long) == b.shape(short), "the layers end in %+v, but the shortcut in %+v", b.shape(long), b.shape(short))
	return b.add(layer.Sum{}, b.shape(long), long, short)
}
