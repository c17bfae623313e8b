package ninapro

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// targets returns the variables of continuous values that o asks for.
func (o Options) targets() (names []string) {
	if o.Glove {
		names = append(names, "glove")
	}
	if o.Force {
		names = append(names, "force")
	}
	return names
}

// readTargets fills in what opt asks for, once the signal is trimmed.
func (r *Recording) readTargets(vars variables, opt Options) error {
	for _, name := range opt.targets() {
		a, ok := vars[name]
		if !ok {
			r.Warnings = append(r.Warnings, fmt.Sprintf("the file has no %s", name))
			continue
		}
		if _, err := vars.matrix(name); err != nil {
			return err
		}
		if a.Dims[0] != r.Len() {
			return fmt.Errorf("%w: %s is a %s, but emg has %d samples", emg.ErrLength, name, a.Describe(), r.Len())
		}
		if s := (emg.Signal{Data: a.Numbers, Channels: a.Dims[1], Rate: r.Rate}); name == "glove" {
			r.Glove = s
		} else {
			r.Force = s
		}
	}
	return nil
}

// trim cuts the signal and some variables to the shortest of them, since a track may lack
// its last sample. One that differs from the signal by more than a sample and more than
// 1% is left for the reader to refuse.
func (r *Recording) trim(vars variables, names []string) {
	n, shortest := r.Len(), r.Len()
	axes := map[string]int{} // along which each variable has its samples
	for _, name := range names {
		a := vars[name]
		if len(a.Dims) != 2 || len(a.Numbers) == 0 {
			continue
		}
		axis := 0
		if a.Dims[0] == 1 {
			axis = 1
		}
		if length := a.Dims[axis]; max(length-n, n-length) <= max(1, n/100) {
			axes[name], shortest = axis, min(shortest, length)
			if length != n {
				r.Warnings = append(r.Warnings, fmt.Sprintf("%s has %d samples and emg %d; the longer is trimmed at its end", name, length, n))
			}
		}
	}
	r.Signal = r.Slice(0, shortest)
	for name, axis := range axes {
		a := vars[name]
		a.Numbers = a.Numbers[:len(a.Numbers)/a.Dims[axis]*shortest]
		a.Dims = slices.Clone(a.Dims)
		a.Dims[axis] = shortest
		vars[name] = a
	}
}
