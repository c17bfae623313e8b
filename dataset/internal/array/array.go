// Package array reads the recordings in MAT and NumPy files: it finds the array
// that holds the signal, and those that describe it.
package array

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// A reader gives a matrix as a table, together with the vectors of its
// file that have an element for each sample.
type reader struct {
	src *format.File
	column.Selection
	described column.Table
	left      int64      // samples
	width     int        // columns of the matrix
	matrix    elements   // gives samples
	rows      []float64  // those that are next
	vectors   []variable // the columns after those of the matrix
	opened    []elements // those of them that are chosen
	table     []float64
	values    []float64
}

// openArray reads a signal, with what the other variables of its file tell of it.
func openArray(s *format.File, name string, signal variable, vars []variable) (*format.Table, error) {
	if err := signal.expectSignal(); err != nil {
		return nil, err
	}
	r := &reader{src: s}
	if err := r.openMatrix(signal); err != nil {
		return nil, err
	}
	columns, err := s.NewColumns(int64(r.width), column.Column{})
	if err != nil {
		return nil, err
	}
	unnamed := columns
	for _, f := range signal.fields {
		for range f.Count {
			unnamed[0].Name, unnamed = f.Name, unnamed[1:]
		}
	}
	if r.width == 1 && signal.fields == nil {
		columns[0] = column.Column{Name: signal.path, Role: column.Signal}
	}
	if err := describeChannels(s, columns, signal, vars); err != nil {
		return nil, err
	}
	if vars, err = r.splitTargets(signal, vars); err != nil {
		return nil, err
	}
	if columns, err = r.addVectors(columns, signal, vars); err != nil {
		return nil, err
	}
	r.described.Columns = columns
	return &format.Table{Format: name, Table: &r.described, Start: r.start}, r.profile(signal)
}

func (r *reader) start(chosen column.Selection) (format.Decoder, error) {
	if r.Selection = chosen; r.Pace.Step == 0 {
		r.Pace.Column = -1
	}
	r.src.Declare(float64(r.left), chosen)
	return format.Batches(chosen, r.next), r.openVectors()
}

// profile sums up the first values of the columns, as for a text.
func (r *reader) profile(signal variable) error {
	t := &r.described
	t.Rows = len(r.rows) / r.width
	t.Profile(r.rows, r.width)
	for j := 0; j < r.width && signal.role() == column.EMG; j++ {
		if t.Columns[j].Name == "" || r.width == 1 {
			t.Columns[j].Role = column.EMG
		}
	}
	for i, v := range r.vectors {
		if c := &t.Columns[r.width+i]; v.open != nil && (c.Role == column.Clock || c.Role == column.Label) {
			values, err := v.first(int64(t.Rows))
			if err != nil {
				return err
			}
			for row, v := range values {
				c.Add(v, row)
			}
			if c.Role == column.Label && c.Fraction {
				c.Role, c.Reason = column.Other, "its numbers are not whole, as labels are"
			}
		}
	}
	return nil
}

// shape returns the samples and the columns of v, and whether the file has all
// of one column before the next.
func shape(s *format.File, v variable) (samples, width int64, byColumn bool, err error) {
	const fewestAcross = 100 // samples, to be told from the channels of an electrode grid
	dims := v.dims
	if len(dims) != 2 || s.Layout == format.DetectLayout {
		dims = slices.DeleteFunc(slices.Clone(dims), func(d int64) bool { return d == 1 })
	}
	switch {
	case v.fields != nil && v.len == slices.Max(append(slices.Clip(dims), 1)):
		for _, f := range v.fields {
			width += int64(f.Count)
		}
		return v.len, width, false, nil
	case len(dims) > 2 || v.fields != nil:
		return 0, 0, false, fmt.Errorf("%w: %s has too many dimensions; save each trial as a matrix of its own", input.ErrUnsupported, v)
	case len(dims) < 2:
		return v.len, 1, false, nil
	case s.Layout == format.SamplesInRows, s.Layout == format.DetectLayout && dims[0] > dims[1]:
		return dims[0], dims[1], v.columnMajor, nil
	case s.Layout == format.DetectLayout && (dims[1] < fewestAcross || dims[1]/4 < dims[0]):
		return 0, 0, false, fmt.Errorf("%w: the rows of %s could be samples or channels; set Options.Layout", input.ErrAmbiguous, v)
	case s.Layout == format.DetectLayout:
		s.Warnf("each row of %s is read as a channel; Options.Layout can say otherwise", v)
	}
	return dims[1], dims[0], !v.columnMajor, nil
}

// openMatrix reads the first samples, which bear out the declared width before
// anything is allocated for it.
func (r *reader) openMatrix(v variable) error {
	samples, width, byColumn, err := shape(r.src, v)
	if err != nil {
		return err
	}
	held := width
	if byColumn {
		held = v.len
	}
	if err := r.src.Budget.Check(held, 16); err != nil { // twice, as it grows
		return fmt.Errorf("%s: %w", v, err)
	}
	next, err := v.open()
	if err != nil {
		return err
	}
	r.left, r.width = samples, int(width)
	switch {
	case v.fields != nil:
		r.matrix = next
	case byColumn:
		if r.matrix, err = acrossColumns(next, samples, width); err != nil {
			return err
		}
	default:
		r.matrix = func(dst []float64, n int64) ([]float64, error) { return next(dst, n*width) }
	}
	r.rows, err = r.matrix(nil, r.step())
	return err
}

// acrossColumns reads a whole matrix that is stored by column, and gives its rows.
func acrossColumns(next elements, samples, width int64) (elements, error) {
	all, err := next(nil, samples*width)
	var row int64
	return func(dst []float64, n int64) ([]float64, error) {
		for end := min(row+n, samples); row < end; row++ {
			for c := range width {
				dst = append(dst, all[c*samples+row])
			}
		}
		return dst, nil
	}, err
}

func (r *reader) step() int64 {
	return min(r.left, int64(max(1, format.BatchValues/r.width)))
}

// splitTargets replaces each matrix that Options.Targets names by its columns, in
// the variables and in that option.
func (r *reader) splitTargets(signal variable, vars []variable) ([]variable, error) {
	var names []string
	for _, name := range r.src.Targets {
		i := slices.IndexFunc(vars, func(v variable) bool { return v.is(name) && v.path != signal.path && v.nearness(signal) >= 0 })
		if i < 0 {
			names = append(names, name)
			continue
		}
		v := vars[i]
		if err := cmp.Or(v.expectSignal(), r.src.Budget.Reserve(v.len, 16)); err != nil {
			return nil, err
		}
		switch {
		case v.isVector() && v.len == r.left:
			names = append(names, v.path)
			continue
		case len(v.dims) != 2 || v.fields != nil || !slices.Contains(v.dims, r.left):
			return nil, fmt.Errorf("%w: Options.Targets names %s, but the signal has %d samples", emg.ErrLength, v, r.left)
		}
		all, err := v.first(v.len)
		width := v.len / r.left
		if err := cmp.Or(err, r.src.Budget.Reserve(width, 1024)); err != nil {
			return nil, err
		}
		start, stride := int64(1), width
		if (v.dims[0] == r.left) == v.columnMajor {
			start, stride = r.left, 1
		}
		for c := range width {
			one := variable{path: fmt.Sprintf("%s %d", v.path, c+1), what: v.what, dims: []int64{r.left}, len: r.left}
			one.open = func() (elements, error) {
				var row int64
				return func(dst []float64, n int64) ([]float64, error) {
					for end := min(row+n, one.len); row < end; row++ {
						dst = append(dst, all[c*start+row*stride])
					}
					return dst, nil
				}, nil
			}
			vars, names = append(vars, one), append(names, one.path)
		}
	}
	r.src.Targets = names
	return vars, nil
}

// addVectors adds a column for each vector that runs beside the signal.
func (r *reader) addVectors(columns []column.Column, signal variable, vars []variable) ([]column.Column, error) {
	s, labels := r.src, r.src.LabelColumn
	for _, v := range vars {
		if v.path == signal.path || v.open == nil && v.texts == nil || !v.isVector() || v.nearness(signal) < 0 {
			continue
		}
		switch {
		case v.len == r.left:
			r.vectors = append(r.vectors, v)
		case v.is(labels):
			return nil, fmt.Errorf("%w: Options.LabelColumn names %s, but the signal has %d samples", input.ErrFormat, v, r.left)
		case v.len > max(1, int64(r.width)) && v.role() == column.Label:
			s.Warnf("%s is not read as labels, as the signal has %d samples", v, r.left)
		}
	}
	// Ninapro's restimulus is its stimulus, moved to where the muscle was active.
	if i := slices.IndexFunc(r.vectors, func(v variable) bool { return v.is("restimulus") }); i >= 0 {
		r.vectors[0], r.vectors[i] = r.vectors[i], r.vectors[0]
		r.described.NoRate = " (Ninapro DB1 has 100 Hz, DB5 200 Hz and most others 2000 Hz)"
	}
	more, err := s.NewColumns(int64(len(r.vectors)), column.Column{})
	if err != nil {
		return nil, err
	}
	for i, v := range r.vectors {
		c := column.Column{Name: v.path, Role: v.role(), Rate: columns[0].Rate}
		if v.is(labels) {
			s.LabelColumn = v.path
		}
		if v.isY() && r.width > 1 {
			c.Role = column.Label
		} else if c.Role == column.EMG || c.Role == column.Signal {
			c.Role, c.Reason = column.Other, "another variable than the signal"
		}
		more[i] = c
	}
	return append(columns, more...), nil
}

// openVectors opens those that are chosen, and numbers their columns anew so
// that the others take no room.
func (r *reader) openVectors() error {
	chosen := []*int{&r.Label, &r.Pace.Column}
	for i := range r.Channels {
		chosen = append(chosen, &r.Channels[i])
	}
	for _, j := range chosen {
		if *j < r.width {
			continue
		}
		var next elements
		var err error
		if v := r.vectors[*j-r.width]; v.texts != nil && j == &r.Label {
			next, err = textLabels(r.src, v)
		} else if err = v.expectSignal(); err == nil {
			next, err = v.open()
		}
		if err != nil {
			return err
		}
		*j, r.opened = r.width+len(r.opened), append(r.opened, next)
	}
	return nil
}

func (r *reader) next(b *format.Block) (err error) {
	n, width, table := len(r.rows)/r.width, r.width+len(r.opened), r.rows
	if len(r.opened) > 0 {
		r.table = slices.Grow(r.table[:0], n*width)[:n*width]
		table = r.table
		for i := range n {
			copy(table[i*width:], r.rows[i*r.width:][:r.width])
		}
	}
	for k, next := range r.opened {
		if r.values, err = next(r.values[:0], int64(n)); err != nil {
			return err
		}
		for i, v := range r.values {
			table[i*width+r.width+k] = v
		}
	}
	for i := 0; i < n && r.Pace.Step > 0; i++ {
		if !r.Pace.OnTime(table[i*width+r.Pace.Column]) {
			if err := r.Pace.Broken(fmt.Sprint("sample ", b.Start+int64(i)), r.src.Warnf); err != nil {
				return err
			}
		}
	}
	if err := r.src.AppendRows(b, r.Selection, table, width); err != nil {
		return err
	}
	if r.left -= int64(n); r.left == 0 {
		return io.EOF
	}
	r.rows, err = r.matrix(r.rows[:0], r.step())
	return err
}

// textLabels gives the label of each string of v, and names the classes.
func textLabels(s *format.File, v variable) (elements, error) {
	texts, err := v.texts()
	labelOf, numbers := s.Labeler(), make([]float64, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		var label emg.Label
		label, err = labelOf([]byte(strings.TrimSpace(texts[i])))
		numbers[i] = float64(label)
	}
	return heldElements(numbers), err
}
