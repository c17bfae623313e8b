package dataset

import (
	"fmt"
	"io"
	"slices"
)

// An arrayReader gives a matrix as a table, together with the vectors of its
// file that have an element for each sample.
type arrayReader struct {
	src *source
	choice
	pace    pace
	left    int64      // samples
	width   int        // columns of the matrix
	matrix  elements   // gives samples
	rows    []float64  // those that are next
	vectors []variable // the columns after those of the matrix
	opened  []elements // those of them that are chosen
	table   []float64
	values  []float64
}

// openArray reads a signal, with what the other variables of its file tell of it.
func (s *source) openArray(format FileFormat, signal variable, vars []variable) (decoder, error) {
	if err := signal.expectSignal(); err != nil {
		return nil, err
	}
	r := &arrayReader{src: s}
	if err := r.openMatrix(signal); err != nil {
		return nil, err
	}
	columns, err := s.newColumns(int64(r.width), Column{})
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
		columns[0] = Column{Name: signal.path, Role: RoleSignal}
	}
	if err := s.describeChannels(columns, signal, vars); err != nil {
		return nil, err
	}
	if columns, err = r.addVectors(columns, signal, vars); err != nil {
		return nil, err
	}
	if err := r.examine(format, columns, signal); err != nil {
		return nil, err
	}
	if err := r.openVectors(); err != nil {
		return nil, err
	}
	s.declare(float64(r.left), r.choice)
	return newBatcher(r.choice, r.next), nil
}

// shape returns the samples and the columns of v, and whether the file has all
// of one column before the next.
func (s *source) shape(v variable) (samples, width int64, byColumn bool, err error) {
	const fewestAcross = 100 // samples, to be told from the channels of an electrode grid
	dims := v.dims
	if len(dims) != 2 || s.opt.Layout == DetectLayout {
		dims = slices.DeleteFunc(slices.Clone(dims), func(d int64) bool { return d == 1 })
	}
	switch {
	case v.fields != nil && v.len == slices.Max(append(slices.Clip(dims), 1)):
		for _, f := range v.fields {
			width += int64(f.Count)
		}
		return v.len, width, false, nil
	case len(dims) > 2 || v.fields != nil:
		return 0, 0, false, fmt.Errorf("%w: %s has too many dimensions; save each trial as a matrix of its own", ErrUnsupported, v)
	case len(dims) < 2:
		return v.len, 1, false, nil
	case s.opt.Layout == SamplesInRows, s.opt.Layout == DetectLayout && dims[0] > dims[1]:
		return dims[0], dims[1], v.columnMajor, nil
	case s.opt.Layout == DetectLayout && (dims[1] < fewestAcross || dims[1]/4 < dims[0]):
		return 0, 0, false, fmt.Errorf("%w: the rows of %s could be samples or channels; set Options.Layout", ErrAmbiguous, v)
	case s.opt.Layout == DetectLayout:
		s.warnf("each row of %s is read as a channel; Options.Layout can say otherwise", v)
	}
	return dims[1], dims[0], !v.columnMajor, nil
}

// openMatrix reads the first samples, which bear out the declared width before
// anything is allocated for it.
func (r *arrayReader) openMatrix(v variable) error {
	samples, width, byColumn, err := r.src.shape(v)
	if err != nil {
		return err
	}
	held := width
	if byColumn {
		held = v.len
	}
	if err := r.src.budget.Check(held, 16); err != nil { // twice, as it grows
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

func (r *arrayReader) step() int64 {
	return min(r.left, int64(max(1, batchValues/r.width)))
}

// addVectors adds a column for each vector that runs beside the signal.
func (r *arrayReader) addVectors(columns []Column, signal variable, vars []variable) ([]Column, error) {
	s, labels := r.src, r.src.opt.LabelColumn
	for _, v := range vars {
		if v.path == signal.path || v.open == nil && v.texts == nil || !v.isVector() || v.nearness(signal) < 0 {
			continue
		}
		switch {
		case v.len == r.left:
			r.vectors = append(r.vectors, v)
		case v.is(labels):
			return nil, fmt.Errorf("%w: Options.LabelColumn names %s, but the signal has %d samples", ErrFormat, v, r.left)
		case v.len > max(1, int64(r.width)) && v.role() == RoleLabel:
			s.warnf("%s is not read as labels, as the signal has %d samples", v, r.left)
		}
	}
	// Ninapro's restimulus is its stimulus, moved to where the muscle was active.
	if i := slices.IndexFunc(r.vectors, func(v variable) bool { return v.is("restimulus") }); i >= 0 {
		r.vectors[0], r.vectors[i] = r.vectors[i], r.vectors[0]
		s.noRate = " (Ninapro DB1 has 100 Hz, DB5 200 Hz and most others 2000 Hz)"
	}
	more, err := s.newColumns(int64(len(r.vectors)), Column{})
	if err != nil {
		return nil, err
	}
	for i, v := range r.vectors {
		c := Column{Name: v.path, Role: v.role(), Rate: columns[0].Rate}
		if v.is(labels) {
			s.opt.LabelColumn = v.path
		}
		if v.isTargets() && r.width > 1 {
			c.Role = RoleLabel
		} else if c.Role == RoleEMG || c.Role == RoleSignal {
			c.Role, c.Reason = RoleOther, "another variable than the signal"
		}
		more[i] = c
	}
	return append(columns, more...), nil
}

// openVectors opens those that are chosen, and numbers their columns anew so
// that the others take no room.
func (r *arrayReader) openVectors() error {
	chosen := []*int{&r.label, &r.pace.column}
	for i := range r.channels {
		chosen = append(chosen, &r.channels[i])
	}
	for _, column := range chosen {
		if *column < r.width {
			continue
		}
		var next elements
		var err error
		if v := r.vectors[*column-r.width]; v.texts != nil && column == &r.label {
			next, err = r.src.textLabels(v)
		} else if err = v.expectSignal(); err == nil {
			next, err = v.open()
		}
		if err != nil {
			return err
		}
		*column, r.opened = r.width+len(r.opened), append(r.opened, next)
	}
	return nil
}

func (r *arrayReader) next(b *Block) (err error) {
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
	for i := 0; i < n && r.pace.step > 0; i++ {
		if !r.pace.keeps(table[i*width+r.pace.column]) {
			if err := r.pace.broken(r.src, fmt.Sprint("sample ", b.Start+int64(i))); err != nil {
				return err
			}
		}
	}
	if err := r.src.appendRows(b, r.choice, table, width); err != nil {
		return err
	}
	if r.left -= int64(n); r.left == 0 {
		return io.EOF
	}
	r.rows, err = r.matrix(r.rows[:0], r.step())
	return err
}
