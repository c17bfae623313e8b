package serve

import (
	"encoding/binary"
	"math"

	"github.com/semg-go/semg/emg"
)

const (
	columnRate   = 100 // a second
	scopeColumns = 6 * columnRate
)

// A scope keeps the lowest and the highest value of each channel in each hundredth of
// the last six seconds, which is all that a page can draw at any rate.
type scope struct {
	format  emg.Format
	ring    []float32 // by column, channel, and low or high
	columns int64     // finished
	samples int64
	open    []float64 // the column in progress
}

func newScope(f emg.Format) *scope {
	s := &scope{format: f, ring: make([]float32, scopeColumns*2*f.Channels), open: make([]float64, 2*f.Channels)}
	s.restart(nil)
	return s
}

// restart begins a column at the last sample of the one before, so that they join.
func (s *scope) restart(last []float64) {
	for c := range s.format.Channels {
		s.open[2*c], s.open[2*c+1] = math.Inf(1), math.Inf(-1)
	}
	s.include(last)
}

// include skips NaN, so a column with nothing but lost samples has a low above its high.
func (s *scope) include(sample []float64) {
	for c, v := range sample {
		if v < s.open[2*c] {
			s.open[2*c] = v
		}
		if v > s.open[2*c+1] {
			s.open[2*c+1] = v
		}
	}
}

func (s *scope) add(block emg.Signal) {
	for i := range block.Len() {
		s.include(block.Sample(i))
		s.samples++
		due := int64(float64(s.samples) * columnRate / s.format.Rate)
		for s.columns = max(s.columns, due-scopeColumns); s.columns < due; s.columns++ {
			column := s.column(s.columns)
			for j, v := range s.open {
				column[j] = float32(v)
			}
			s.restart(block.Sample(i))
		}
	}
}

func (s *scope) column(n int64) []float32 {
	return s.ring[int(n%scopeColumns)*len(s.open):][:len(s.open)]
}

// A position is how much of which scope a page has been sent.
type position struct {
	scope  *scope
	column int64
}

// A trace is some columns of a scope.
type trace struct {
	Fresh    bool   `json:"fresh"` // they do not follow those that were sent before
	Channels int    `json:"channels"`
	Columns  []byte `json:"columns"` // as in the ring, in little-endian order
}

// since returns the columns after a position, or nil if there are none, and advances that.
func (s *scope) since(seen *position) *trace {
	t, from := &trace{Channels: s.format.Channels}, seen.column
	if oldest := max(s.columns-scopeColumns, 0); seen.scope != s || from < oldest {
		t.Fresh, from = true, oldest
	}
	if from == s.columns {
		return nil
	}
	t.Columns = make([]byte, 0, int(s.columns-from)*4*len(s.open))
	for n := from; n < s.columns; n++ {
		for _, v := range s.column(n) {
			t.Columns = binary.LittleEndian.AppendUint32(t.Columns, math.Float32bits(v))
		}
	}
	*seen = position{s, s.columns}
	return t
}
