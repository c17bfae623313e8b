package train

import (
	"errors"
	"fmt"
	"hash"
	"hash/fnv"
	"slices"

	"github.com/chewxy/hm"
	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/semg-go/semg/internal/scratch"
)

// A value is a gorgonia.Value that holds one row of some width for each example.
// The graph knows it by a nominal shape, so that one graph serves batches of any
// size.
type value struct {
	width   int
	data    []float32
	readers int // operations that take it
	unread  int // those that have yet to, in this run
}

var valueType = gorgonia.TensorType{Dims: 2, Of: tensor.Float32}

func (v *value) Shape() tensor.Shape        { return tensor.Shape{2, v.width + 2} }
func (v *value) Size() int                  { return len(v.data) }
func (v *value) Data() any                  { return v.data }
func (*value) Dtype() tensor.Dtype          { return tensor.Float32 }
func (*value) Uintptr() uintptr             { return 0 }
func (v *value) MemSize() uintptr           { return uintptr(len(v.data)) * tensor.Float32.Size() }
func (v *value) Format(f fmt.State, _ rune) { _, _ = fmt.Fprintf(f, "rows of %d", v.width) }

// memory lends values their data from when they are made until they are last
// read. The latest to come back goes out first, while it is still cached.
type memory struct {
	rows int
	free map[int][][]float32 // by width
}

func (m *memory) lend(v *value) {
	var data []float32
	if free := m.free[v.width]; len(free) > 0 {
		data, m.free[v.width] = free[len(free)-1], free[:len(free)-1]
	}
	v.data, v.unread = scratch.Aligned(data, m.rows*v.width), v.readers
}

// release takes back the data of v unless it is still to be read.
func (m *memory) release(v *value) {
	if v.unread == 0 && v.data != nil {
		m.free[v.width], v.data = append(m.free[v.width], v.data), nil
	}
}

// An op is a gorgonia.SDOp made of two functions.
type op struct {
	name   string // unique in its graph
	memory *memory
	in     []*value
	out    *value
	run    func(out []float32, in []*value)

	// derive returns a gradient for each input that differentiable marks.
	derive         func(inputs gorgonia.Nodes, output, gradient *gorgonia.Node) (gorgonia.Nodes, error)
	differentiable []bool
}

var _ gorgonia.SDOp = (*op)(nil)

func (o *op) Do(inputs ...gorgonia.Value) (gorgonia.Value, error) {
	for i, v := range inputs {
		if v != o.in[i] {
			return nil, errors.New("train: Gorgonia confused two nodes of the graph")
		}
	}
	o.memory.lend(o.out)
	o.run(o.out.data, o.in)
	for _, v := range o.in {
		v.unread--
		o.memory.release(v)
	}
	o.memory.release(o.out)
	return o.out, nil
}

func (o *op) SymDiff(inputs gorgonia.Nodes, output, gradient *gorgonia.Node) (gorgonia.Nodes, error) {
	return o.derive(inputs, output, gradient)
}

func (o *op) DiffWRT(int) []bool                                    { return o.differentiable }
func (o *op) Arity() int                                            { return len(o.in) }
func (o *op) InferShape(...gorgonia.DimSizer) (tensor.Shape, error) { return o.out.Shape(), nil }
func (*op) ReturnsPtr() bool                                        { return false }
func (*op) CallsExtern() bool                                       { return false }
func (*op) OverwritesInput() int                                    { return -1 }
func (o *op) String() string                                        { return o.name }
func (o *op) WriteHash(h hash.Hash)                                 { h.Write([]byte(o.name)) }

func (o *op) Hashcode() uint32 {
	h := fnv.New32a()
	o.WriteHash(h)
	return h.Sum32()
}

func (o *op) Type() hm.Type { return hm.NewFnType(slices.Repeat([]hm.Type{valueType}, len(o.in)+1)...) }
