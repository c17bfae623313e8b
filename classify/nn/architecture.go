package nn

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Architecture describes a network without its weights. It can be saved and
// restored with encoding/json.
type Architecture struct {
	Input Shape
	// Layers end with one value for each class, usually from a [Dense].
	Layers Layers
}

// Shape is the extent of an input. The value at row y, column x and channel c
// is at (y*Width+x)*Channels+c, and a field of 0 counts as 1. So a window of a
// signal is {Width: samples, Channels: channels}, and a vector of features is
// {Channels: features}.
type Shape struct{ Height, Width, Channels int }

// Validate reports the first layer that is out of range or does not fit its
// input.
func (a Architecture) Validate() error {
	_, err := a.compile()
	return err
}

// Parameters returns the number of values that training learns. It leaves out
// measured means and variances.
func (a Architecture) Parameters() (int, error) {
	plan, err := a.compile()
	if err != nil {
		return 0, err
	}
	n := 0
	for _, array := range plan.Arrays() {
		if array.Role.Learned() {
			n += array.Len
		}
	}
	return n, nil
}

// A Layer is a value of one of the layer types of this package.
//
// A layer with weights keeps them under its Name, as in "Name.weight". An empty
// Name stands for the layer's index, counted from 0 as by torch.nn.Sequential.
// Inside [Branches] and [Residual] that is a path, such as "3.1.0" for the first
// layer of the second branch of layer 3.
type Layer interface {
	build(b *builder, in int) (out int)
}

// Layers is layers that follow one another.
type Layers []Layer

// kinds has every type of layer.
var kinds = []Layer{
	Dense{}, Conv1D{}, Conv2D{}, LSTM{},
	MaxPool1D{}, MaxPool2D{}, AvgPool1D{}, AvgPool2D{}, GlobalAvgPool{},
	Center{}, Standardize{}, BatchNorm{}, CrossChannelNorm{},
	ReLU{}, Tanh{}, Dropout{}, Branches{}, Residual{},
}

// kindOf returns the name of l's type, or an error if it is not among kinds.
func kindOf(l Layer) (string, error) {
	if !slices.ContainsFunc(kinds, func(kind Layer) bool { return reflect.TypeOf(kind) == reflect.TypeOf(l) }) {
		return "", fmt.Errorf("%w: a layer of type %T; use a value such as nn.ReLU{}", emg.ErrConfig, l)
	}
	return reflect.TypeOf(l).Name(), nil
}

func (a Architecture) clone() Architecture { return Architecture{a.Input, a.Layers.clone()} }

func (ls Layers) clone() Layers {
	ls = slices.Clone(ls)
	for i, l := range ls {
		switch l := l.(type) {
		case Residual:
			ls[i] = Residual{l.Layers.clone(), l.Shortcut.clone()}
		case Branches:
			branches := make(Branches, len(l))
			for j, branch := range l {
				branches[j] = branch.clone()
			}
			ls[i] = branches
		}
	}
	return ls
}
