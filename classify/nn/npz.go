package nn

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/npz"
)

// ErrFormat reports saved weights, layers or a checkpoint that are damaged, or
// of a kind that cannot be read.
var ErrFormat = errors.New("nn: malformed file")

// ReadWeights reads an .npz file, such as PyTorch's weights saved by
//
//	numpy.savez(path, **{k: v.numpy() for k, v in model.state_dict().items()})
//
// The file may be compressed, and may hold float32 or float64. An array that
// the architecture does not use is an error, so a file cannot claim more
// memory than the network needs. Missing arrays are left for [New] to report.
func (a Architecture) ReadWeights(r io.Reader) (Weights, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
	}
	plan, err := a.compile()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("nn: reading weights: %w", err)
	}
	entries, err := npz.List(data)
	if err != nil {
		return nil, fmt.Errorf("%w: not an .npz archive: %w", ErrFormat, err)
	}
	c, w := catalogOf(plan), Weights{}
	for _, e := range entries {
		if _, twice := w[e.Name]; twice {
			return nil, fmt.Errorf("%w: two arrays are named %s", ErrFormat, e.Name)
		}
		if c.ignores(e.Name) {
			continue
		}
		var mismatch error
		values, err := e.Read(func(shape []int) error {
			mismatch = c.match(e.Name, shape)
			return mismatch
		})
		if mismatch != nil {
			return nil, mismatch
		}
		if err != nil {
			return nil, fmt.Errorf("%w: array %q: %w", ErrFormat, e.Name, err)
		}
		w[e.Name] = Array{slices.Clone(c[e.Name].Dims), values}
	}
	return w, nil
}

// Write saves the weights as an .npz file. The same weights give the same bytes.
func (w Weights) Write(to io.Writer) error {
	if to == nil {
		return fmt.Errorf("%w: the writer is nil", emg.ErrConfig)
	}
	archive := zip.NewWriter(to)
	for _, name := range slices.Sorted(maps.Keys(w)) {
		if err := w[name].validate(name); err != nil {
			return err
		}
		if err := npz.Add(archive, name, w[name].Shape, w[name].Values); err != nil {
			return fmt.Errorf("nn: writing %s: %w", name, err)
		}
	}
	if err := archive.Close(); err != nil {
		return fmt.Errorf("nn: writing weights: %w", err)
	}
	return nil
}
