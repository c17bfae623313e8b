package nn

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/scratch"
)

// Weights is the arrays of a network by name, as in the state_dict of a PyTorch
// module. Each type of layer says which arrays it has.
type Weights map[string]Array

// Array is values in row-major order.
type Array struct {
	Shape  []int
	Values []float32
}

func (a Array) validate(name string) error {
	n := 1.0
	for _, d := range a.Shape {
		n *= float64(max(d, 0))
	}
	if n != float64(len(a.Values)) || n == 0 {
		return fmt.Errorf("%w: %s has %d values for the shape %v", emg.ErrLength, name, len(a.Values), a.Shape)
	}
	return nil
}

// secondBias returns the name of the bias that PyTorch has beside an LSTM's.
func secondBias(a layer.Array) string { return a.Layer + ".bias_hh_l0" }

// A catalog has the arrays that weights for a plan may hold, by name.
type catalog map[string]layer.Array

func catalogOf(plan *layer.Plan) catalog {
	c := catalog{}
	for _, a := range plan.Arrays() {
		if c[a.Name] = a; a.Role == layer.GateBias {
			c[secondBias(a)] = a
		}
	}
	return c
}

// ignores reports whether name is a batch normalisation's counter.
func (c catalog) ignores(name string) bool {
	owner, ok := strings.CutSuffix(name, ".num_batches_tracked")
	return ok && c[owner+".running_mean"].Role == layer.RunningMean
}

// match reports an array that no layer takes, or that has the wrong shape.
func (c catalog) match(name string, shape []int) error {
	want, ok := c[name]
	if !ok {
		return fmt.Errorf("%w: no layer has the array %q; check the layers' names", emg.ErrConfig, name)
	}
	if !slices.Equal(shape, want.Dims) {
		return fmt.Errorf("%w: layer %q needs %s of shape %v, not %v", emg.ErrLength, want.Layer, name, want.Dims, shape)
	}
	return nil
}

// check reports the first reason why w is not the weights of plan.
func (w Weights) check(plan *layer.Plan) error {
	c := catalogOf(plan)
	for _, name := range slices.Sorted(maps.Keys(w)) {
		if c.ignores(name) {
			continue
		}
		a := w[name]
		if err := cmp.Or(c.match(name, a.Shape), a.validate(name), checkValues(name, a.Values, c[name].Role)); err != nil {
			return err
		}
	}
	for _, a := range plan.Arrays() {
		if _, ok := w[a.Name]; !ok {
			return fmt.Errorf("%w: layer %q needs the array %s, of shape %v", emg.ErrConfig, a.Layer, a.Name, a.Dims)
		}
	}
	return nil
}

func checkValues(name string, values []float32, role layer.Role) error {
	for i, v := range values {
		if v*0 != 0 {
			return fmt.Errorf("%w: %v at index %d of %s", emg.ErrNonFinite, v, i, name)
		}
		if role == layer.RunningVariance && v < 0 || role == layer.InputDeviation && v <= 0 {
			return fmt.Errorf("%w: %v at index %d of %s, which must be positive", emg.ErrConfig, v, i, name)
		}
	}
	return nil
}

// vector returns checked weights as the plan lays them out.
func (w Weights) vector(plan *layer.Plan) []float32 {
	vector := scratch.Aligned[float32](nil, plan.Len)
	for _, a := range plan.Arrays() {
		a.Import(vector, w[a.Name].Values)
		if second, ok := w[secondBias(a)]; ok && a.Role == layer.GateBias {
			f32.Add(a.In(vector), a.In(vector), second.Values)
		}
	}
	return vector
}

// Weights returns a copy of the network's arrays.
func (n *Network) Weights() Weights {
	if n.ready() != nil {
		return nil
	}
	w := Weights{}
	for _, a := range n.plan.Arrays() {
		w[a.Name] = Array{slices.Clone(a.Dims), a.Export(n.weights)}
		if a.Role == layer.GateBias {
			w[secondBias(a)] = Array{slices.Clone(a.Dims), make([]float32, a.Len)}
		}
	}
	return w
}
