package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/scratch"
)

// cross sweeps one strip and notes the ends that lie in it. In the row above,
// the columns from liveTo on exceed the limit.
func (s *sweeper[T]) cross(st strip, liveTo int) {
	keep := keepNone
	if st.bottom == s.n && s.relax.EndB > 0 {
		keep = keepLastRow
		s.lastRow = scratch.Resize(s.lastRow, s.m)
		wavefront.Fill(s.lastRow, T(math.Inf(1)))
	}
	s.begin(st, keep)
	if !s.diesOut(liveTo) {
		for i := max(s.top, s.n-1-s.relax.EndA); i < s.bottom && s.to == s.m; i++ {
			s.advance(s.kernel.StepsTo(i-s.top, s.m-1))
			// Among equal ends, the one that leaves out least wins.
			if total := float64(*s.kernel.Total(i - s.top)); total <= s.end.total {
				s.end = cell{i, s.m - 1, total}
			}
		}
		s.advance(s.kernel.StepsTo(s.bottom-1-s.top, s.to-1))
	}
	for j := s.m - 2; keep == keepLastRow && j >= s.m-1-s.relax.EndB; j-- {
		if total := float64(s.lastRow[j]); total < s.end.total || total == s.end.total && s.end.i < s.n-1 {
			s.end = cell{s.n - 1, j, total}
		}
	}
	s.kernel.Edge[pad+s.from-1] = s.border(s.bottom - 1)
}

// begin starts the kernel on a strip.
func (s *sweeper[T]) begin(st strip, keep recording) {
	k := &s.kernel
	s.strip, s.recording = st, keep
	k.Begin(s.depth, s.from)
	if k.Cost == nil {
		k.LoadRows(s.a.Data[s.top*s.a.Channels:])
	}
	steps := s.to - s.from + s.lanes - 1
	if len(s.warpWeights) > 0 {
		k.Weigh(s.warpWeights, s.top, steps)
	}
	if keep == keepAll {
		s.cells = scratch.Aligned(s.cells, steps*k.Height())
	}

	s.plainFrom, s.plainTo = 0, steps
	if w := s.allowed; len(w.from) > 0 {
		k.Limit(w.from[s.top:s.bottom], w.to[s.top:s.bottom])
		if last := w.from[s.bottom-1]; last > s.from {
			s.plainFrom = last - s.from + s.lanes - 1
		}
		if first := w.to[s.top]; first < s.to {
			s.plainTo = first - s.from
		}
	}
}

// border returns the total just left of the strip in row i: 0 if a path may
// begin diagonally below it.
func (s *sweeper[T]) border(i int) T {
	if s.from == 0 && i < s.relax.StartA {
		return 0
	}
	return T(math.Inf(1))
}

// diesOut sweeps beyond the live columns of the row above, and reports whether
// the whole wavefront then rose above the limit. If so, the strip is cut there.
func (s *sweeper[T]) diesOut(liveTo int) bool {
	if math.IsInf(float64(s.limit), 1) {
		return false
	}
	stride := max(s.kernel.Height()/2, 16)
	for step := max(liveTo-s.from, 0) + stride; step < s.to-s.from; step += stride {
		s.advance(step)
		if s.kernel.Exceeds(s.limit) {
			s.to = s.from + step - (s.lanes - 1)
			return true
		}
	}
	return false
}

// advance sweeps until the strip has taken so many steps, masking only those
// that touch the side of the window.
func (s *sweeper[T]) advance(to int) {
	k := &s.kernel
	for step := k.Step(); step < to; step = k.Step() {
		mode, stop := s.mode|wavefront.Mask, to
		switch {
		case step >= s.plainFrom && step < s.plainTo:
			mode, stop = s.mode, min(to, s.plainTo)
		case step < s.plainFrom && s.plainFrom < s.plainTo:
			stop = min(to, s.plainFrom)
		}
		if step < s.lanes && s.from == 0 && s.top < s.relax.StartA {
			// Paths may begin in these rows. They enter from the left border, on
			// which one lane stands before each of the first steps.
			for row := step * s.depth; row < (step+1)*s.depth; row++ {
				*k.Total(row) = s.border(s.top + row)
			}
			stop = step + 1
		}
		switch s.recording {
		case keepNone:
			k.Advance(stop, mode, nil)
		case keepAll:
			k.Advance(stop, mode, s.cells[step*k.Height():])
		case keepLastRow:
			s.advanceLastRow(stop, mode)
		}
	}
}

// advanceLastRow takes a few steps towards stop and keeps the matrix's last row.
func (s *sweeper[T]) advanceLastRow(stop int, mode wavefront.Mode) {
	const batch = 16 // steps whose cells fit in the cache
	k, row := &s.kernel, s.n-1-s.top
	start, lag := k.Step(), k.StepsTo(row, 0)-1
	stop = min(stop, start+batch)
	s.cells = scratch.Aligned(s.cells, batch*k.Height())
	k.Advance(stop, mode, s.cells)
	first := max(start-lag, s.from)
	at := k.Cell(row, first) - start*k.Height()
	for j := first; j < stop-lag; j++ {
		s.lastRow[j] = s.cells[at]
		at += k.Height()
	}
}
