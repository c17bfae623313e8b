package nn

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
)

func init() {
	layer.Compile = func(a interface{ Validate() error }) (*layer.Plan, error) { return a.(Architecture).compile() }
}

// These keep a mistyped size from exhausting memory or overflowing an int.
const (
	maxValues  = 1 << 24 // in one layer's output
	maxWeights = 1 << 27
	maxNodes   = 1 << 14
	maxNesting = 32
)

func (a Architecture) compile() (*layer.Plan, error) {
	b := &builder{plan: new(layer.Plan), where: "the input", names: map[string]bool{}}
	in := layer.Shape{Height: cmp.Or(a.Input.Height, 1), Width: cmp.Or(a.Input.Width, 1), Channels: cmp.Or(a.Input.Channels, 1)}
	b.sequence(a.Layers, b.add(nil, in))
	if b.err != nil {
		return nil, b.err
	}
	if out := b.shape(len(b.plan.Nodes) - 1); len(b.plan.Nodes) == 1 || out.Positions() > 1 || out.Channels < 2 {
		return nil, fmt.Errorf("%w: the layers end in %+v; end with a Dense of one unit for each of two classes or more", emg.ErrConfig, out)
	}
	return b.plan, nil
}

// A builder turns layers into the nodes of a plan. After its first error it adds
// nothing more, and any node stands in for a result.
type builder struct {
	plan  *layer.Plan
	err   error
	path  []string // the position of the layer being built
	where string   // that layer, for an error
	name  string   // and its name, if it has weights
	names map[string]bool
}

// require records an error unless ok, and reports whether all is still well.
func (b *builder) require(ok bool, format string, args ...any) bool {
	if !ok && b.err == nil {
		b.err = fmt.Errorf("%w: %s: %s", emg.ErrConfig, b.where, fmt.Sprintf(format, args...))
	}
	return b.err == nil
}

// fits requires positive dimensions whose product is at most limit.
func (b *builder) fits(what string, limit int, dims ...int) bool {
	n := 1.0
	for _, d := range dims {
		b.require(d > 0, "%s of size %v; sizes must be positive", what, dims)
		n *= float64(d)
	}
	return b.require(n <= float64(limit), "%s of size %v is too large", what, dims)
}

func (b *builder) shape(node int) layer.Shape { return b.plan.Nodes[node].Shape }

func (b *builder) sequence(layers Layers, in int) int {
	for i, l := range layers {
		if !b.require(len(b.path) < 2*maxNesting, "layers are nested over %d deep", maxNesting) {
			break
		}
		b.path = append(b.path, strconv.Itoa(i))
		position := strings.Join(b.path, ".")
		if kind, err := kindOf(l); err != nil {
			b.err = fmt.Errorf("%w, at %s", err, position)
		} else {
			b.where, b.name = fmt.Sprintf("layer %s (%s)", position, kind), ""
			in = l.build(b, in)
		}
		b.path = b.path[:len(b.path)-1]
	}
	return in
}

// branch builds branch i of the present layer.
func (b *builder) branch(i int, layers Layers, in int) int {
	where := b.where
	b.path = append(b.path, strconv.Itoa(i))
	out := b.sequence(layers, in)
	b.path, b.where, b.name = b.path[:len(b.path)-1], where, ""
	return out
}

// named names the present layer, which has weights.
func (b *builder) named(name string) {
	if b.name = cmp.Or(name, strings.Join(b.path, ".")); name != "" {
		b.where = fmt.Sprintf("layer %q", name)
	}
	b.require(!b.names[b.name], "another layer has the name %q", b.name)
	b.names[b.name] = true
}

func (b *builder) add(op layer.Op, out layer.Shape, inputs ...int) int {
	if !b.fits("a shape", maxValues, out.Height, out.Width, out.Channels) ||
		!b.require(len(b.plan.Nodes) < maxNodes, "more than %d layers", maxNodes) {
		return 0
	}
	b.plan.Nodes = append(b.plan.Nodes, layer.Node{Name: b.name, Op: op, Inputs: inputs, Shape: out})
	return len(b.plan.Nodes) - 1
}

// array gives the latest node an array. For channels, see layer.Array.
func (b *builder) array(name string, role layer.Role, channels int, dims ...int) {
	if !b.fits("an array", maxWeights-b.plan.Len, dims...) {
		return
	}
	a := layer.Array{Layer: b.name, Name: b.name + "." + name, Dims: dims, Role: role, Offset: b.plan.Len, Len: 1, Channels: channels}
	for _, d := range dims {
		a.Len *= d
	}
	const line = 16 // each array begins on a cache line
	b.plan.Len += (a.Len + line - 1) / line * line
	node := &b.plan.Nodes[len(b.plan.Nodes)-1]
	node.Arrays = append(node.Arrays, a)
}

// weightAndBias gives the latest node the arrays of a dense or convolutional layer.
func (b *builder) weightAndBias(noBias bool, channels int, dims ...int) {
	b.array("weight", layer.Weight, channels, dims...)
	if !noBias {
		b.array("bias", layer.Bias, 0, dims[0])
	}
}

func vector(n int) layer.Shape { return layer.Shape{Height: 1, Width: 1, Channels: n} }
