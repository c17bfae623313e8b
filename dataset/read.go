package dataset

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/emg"
)

// ReadFile reads a whole recording. It recognises the file by its content, as
// one of the [FileFormat] values, gzipped or not.
//
// Counters, clocks, labels and motion sensors are left out of the signal, and
// the [Header] lists them. A file that can be read in more than one way gives
// an error that wraps [ErrAmbiguous] and names the option that settles it.
func ReadFile(path string, opt Options) (*Recording, error) {
	return readAll(Open(path, opt))
}

// Read is [ReadFile] for a stream.
func Read(r io.Reader, opt Options) (*Recording, error) {
	return readAll(NewReader(r, opt))
}

func readAll(r *Reader, err error) (*Recording, error) {
	if err != nil {
		return nil, err
	}
	rec, err := r.collect()
	if err := errors.Join(err, r.Close()); err != nil {
		return nil, err
	}
	return rec, nil
}

// collect gathers the blocks and joins them once, which takes twice the memory
// of the signal at most, where a growing slice would take five times.
func (r *Reader) collect() (*Recording, error) {
	const eventBytes = 32
	if err := r.file.Budget.Check(r.file.Declared, 8); err != nil {
		return nil, r.named(fmt.Errorf("a signal of %d numbers, which a Reader can give in blocks: %w", r.file.Declared, err))
	}
	rec := &Recording{Signal: r.block.Signal}
	var data [][]float64
	var labels [][]emg.Label
	for b, err := range r.Blocks(r.step()) {
		if err != nil {
			return nil, err
		}
		size := 8 * (len(b.Signal.Data) + len(b.Labels))
		for _, e := range b.Events {
			size += eventBytes + len(e.Text)
		}
		if err := r.file.Budget.Reserve(int64(size), 1); err != nil {
			return nil, r.named(err)
		}
		data, labels = append(data, slices.Clone(b.Signal.Data)), append(labels, slices.Clone(b.Labels))
		rec.Events = append(rec.Events, b.Events...)
	}
	rec.Header, rec.Signal.Data, rec.Labels = r.Header(), slices.Concat(data...), slices.Concat(labels...)
	return rec, nil
}
