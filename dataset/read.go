package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// ReadFile reads a whole recording. It recognises the file by its content, as
// one of the [FileFormat] values, gzipped or not.
//
// Counters, clocks, labels and motion sensors are left out of the signal, and
// the [Header] lists them. A file that can be read in more than one way gives
// an error that wraps [ErrAmbiguous] and names the option that settles it.
func ReadFile(path string, opt Options) (*Recording, error) {
	return readWhole(opt, func(opt Options) (*Reader, error) { return openFile(path, opt) })
}

// Read is [ReadFile] for a stream.
func Read(r io.Reader, opt Options) (*Recording, error) {
	budget, err := input.NewBudget(input.Limits(opt.Limits))
	if err := cmp.Or(err, needed("reader", r)); err != nil {
		return nil, err
	}
	first := &rewinder{r: r, budget: budget, keeps: len(opt.Targets) > 0}
	content := io.Reader(first)
	return readWhole(opt, func(opt Options) (*Reader, error) {
		if first.used {
			content = io.MultiReader(&first.kept, r)
		}
		reader, err := newReader(content, new(format.File), opt)
		first.used, first.keeps = true, err == nil && reader.chosen.TargetsApart
		return reader, err
	})
}

// A rewinder keeps what it reads, for as long as a second pass may need it.
type rewinder struct {
	r           io.Reader
	budget      *input.Budget
	kept        bytes.Buffer
	keeps, used bool
}

func (w *rewinder) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	if w.keeps {
		if err := w.budget.Reserve(int64(n), 2); err != nil {
			return 0, err
		}
		w.kept.Write(p[:n])
	}
	return n, err
}

// readWhole reads the file a second time for targets of another rate.
func readWhole(opt Options, open func(Options) (*Reader, error)) (*Recording, error) {
	r, err := open(opt)
	if err != nil {
		return nil, err
	}
	rec, err := r.collect()
	if err := errors.Join(err, r.Close()); err != nil {
		return nil, err
	}
	if !r.chosen.TargetsApart {
		return rec, nil
	}
	opt.Columns, opt.Targets, opt.Rate, opt.Unit = opt.Targets, nil, 0, ""
	targets, err := readWhole(opt, open)
	if err != nil {
		return nil, fmt.Errorf("the columns of Options.Targets: %w", err)
	}
	rec.Targets, rec.TargetColumns = targets.Signal, targets.Channels
	rec.Left = slices.DeleteFunc(rec.Left, func(c Column) bool { return c.Reason == column.AsTargets })
	for _, w := range targets.Warnings {
		if !slices.Contains(rec.Warnings, w) {
			rec.Warnings = append(rec.Warnings, w)
		}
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
	rec := new(Recording)
	var data, targets [][]float64
	var labels [][]emg.Label
	for b, err := range r.Blocks(r.step()) {
		if err != nil {
			return nil, err
		}
		size := 8 * (len(b.Signal.Data) + len(b.Targets.Data) + len(b.Labels))
		for _, e := range b.Events {
			size += eventBytes + len(e.Text)
		}
		if err := r.file.Budget.Reserve(int64(size), 1); err != nil {
			return nil, r.named(err)
		}
		data, labels = append(data, slices.Clone(b.Signal.Data)), append(labels, slices.Clone(b.Labels))
		rec.Signal, rec.Targets, rec.Events = b.Signal, b.Targets, append(rec.Events, b.Events...)
		targets = append(targets, slices.Clone(b.Targets.Data))
	}
	rec.Targets.Data = slices.Concat(targets...)
	rec.Header, rec.Signal.Data, rec.Labels = r.Header(), slices.Concat(data...), slices.Concat(labels...)
	return rec, nil
}
