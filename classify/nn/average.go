package nn

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
)

// Average returns the network whose logits are the mean of the members'. They must
// have the same input and labels, and each must end in a [Dense] whose input has the
// same height and width.
//
// The result is [Branches] of the members without their last layers, and then one
// Dense, which has the name and the order of outputs of the first member's. The other
// layers keep their names, unless one is in two members: then all lose them.
func Average(members ...*Network) (*Network, error) {
	if len(members) == 0 {
		return nil, fmt.Errorf("%w: no networks to average", emg.ErrEmpty)
	}
	first := members[0]
	var branches Branches
	for i, m := range members {
		if err := m.endsInDense(); err != nil {
			return nil, fmt.Errorf("network %d: %w", i, err)
		}
		if m.plan.Input() != first.plan.Input() {
			return nil, fmt.Errorf("%w: network %d takes %+v, but the first %+v", emg.ErrLength, i, m.plan.Input(), first.plan.Input())
		}
		if !slices.Equal(m.labels, first.labels) {
			return nil, fmt.Errorf("%w: network %d has the labels %v, but the first %v", emg.ErrLabel, i, m.labels, first.labels)
		}
		branches = append(branches, m.Architecture().Layers[:len(m.architecture.Layers)-1])
	}
	name := first.architecture.Layers[len(branches[0])].(Dense).Name
	a := Architecture{first.architecture.Input, Layers{branches, Dense{Name: name, Units: len(first.outputs)}}}
	plan, err := a.compile()
	if err != nil {
		a.Layers.clearNames()
		if plan, err = a.compile(); err != nil {
			return nil, err
		}
	}

	// The plan has the members' arrays in their order, and then those of the last layer.
	w, arrays := Weights{}, plan.Arrays()
	for _, m := range members {
		for _, own := range m.body().Arrays() {
			w[arrays[0].Name], arrays = Array{own.Dims, own.Export(m.weights)}, arrays[1:]
		}
	}
	weight, bias := meanDense(members)
	w[arrays[0].Name], w[arrays[1].Name] = Array{arrays[0].Dims, weight}, Array{arrays[1].Dims, bias}
	return New(a, first.outputs, w)
}

// meanDense returns the arrays of the layer that takes the inputs of all the members'
// last layers, and gives the mean of their outputs.
func meanDense(members []*Network) (weight, bias []float32) {
	outputs, share := members[0].outputs, 1/float32(len(members))
	rows, bias := make([][]float32, len(outputs)), make([]float32, len(outputs))
	for _, m := range members {
		arrays := m.lastArrays()
		values, inputs := arrays[0].Export(m.weights), arrays[0].Dims[1]
		for own, label := range m.outputs {
			row := slices.Index(outputs, label)
			for _, v := range values[own*inputs:][:inputs] {
				rows[row] = append(rows[row], share*v)
			}
			if len(arrays) > 1 {
				bias[row] += share * arrays[1].In(m.weights)[own]
			}
		}
	}
	return slices.Concat(rows...), bias
}

// clearNames leaves each layer with the name that stands for its index.
func (ls Layers) clearNames() {
	for i, l := range ls {
		switch l := l.(type) {
		case Residual:
			l.Layers.clearNames()
			l.Shortcut.clearNames()
		case Branches:
			for _, branch := range l {
				branch.clearNames()
			}
		default:
			copied := reflect.New(reflect.TypeOf(l)).Elem()
			if copied.Set(reflect.ValueOf(l)); copied.FieldByName("Name").IsValid() {
				copied.FieldByName("Name").SetZero()
				ls[i] = copied.Interface().(Layer)
			}
		}
	}
}

func (n *Network) endsInDense() error {
	if err := n.ready(); err != nil {
		return err
	}
	last := n.architecture.Layers[len(n.architecture.Layers)-1]
	if _, ok := last.(Dense); !ok {
		return fmt.Errorf("%w: the network ends in a %T; it must end in an nn.Dense", emg.ErrConfig, last)
	}
	return nil
}

// body returns the plan without its last node.
func (n *Network) body() *layer.Plan { return &layer.Plan{Nodes: n.plan.Nodes[:len(n.plan.Nodes)-1]} }

// lastArrays returns the weight of the last layer and, if it has one, its bias.
func (n *Network) lastArrays() []layer.Array { return n.plan.Nodes[len(n.plan.Nodes)-1].Arrays }
