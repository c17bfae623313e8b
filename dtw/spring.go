package dtw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
)

// Spring spots a template in a live stream, with no activity detector (Sakurai,
// Faloutsos and Yamamuro, 2007). Its time for a sample and its memory are
// proportional to the template's length.
//
// A stretch within Threshold is held as long as one that overlaps it may still
// do better, and is replaced if one does. Matches therefore come in order, do not
// overlap, and come some samples after their end.
type Spring struct {
	Template  emg.Signal
	Threshold float64 // the greatest [Distance] that is a match; it must be set
	// DTW may set Cost, CostFunc, Weights and Penalty. The other options that
	// change a distance or how it is computed are errors.
	DTW Options
}

// Validate reports a template, a threshold or an option that cannot be used.
func (s Spring) Validate() error {
	stage := spotter{threshold: s.Threshold}
	return stage.configure(s.Template, s.DTW)
}

// Stage returns the stage that takes blocks of any size and emits the matches.
// Flush emits the one that is still held. The stage has a copy of the template.
func (s Spring) Stage() emg.Stage[emg.Signal, Match] {
	stage := &spotter{threshold: s.Threshold, template: s.Template.Format()}
	stage.configErr = stage.configure(s.Template.Clone(), s.DTW.clone())
	return stage
}

// trace is the best path to a cell: its total and where in the stream it began.
type trace struct {
	total float64
	start int64
}

// column has a trace for each sample of the template, at the stream's latest.
type column []trace

func (c column) reset() {
	for i := range c {
		c[i] = trace{total: math.Inf(1)}
	}
}

// advance moves the column on to a sample of the stream. Ties go as in Align.
func (c column) advance(costs []float64, penalty float64, position int64) {
	diagonal, up := c[0], trace{costs[0], position}
	c[0] = up
	for i := 1; i < len(c); i++ {
		left, best := c[i], diagonal
		if total := up.total + penalty; total < best.total {
			best = trace{total, up.start}
		}
		if total := left.total + penalty; total < best.total {
			best = trace{total, left.start}
		}
		best.total += costs[i]
		diagonal, up, c[i] = left, best, best
	}
}

type spotter struct {
	problem   problem // the template against itself, for its transform and its units
	table     costTable
	template  emg.Format
	threshold float64
	penalty   float64
	configErr error

	format emg.Format
	seen   int64
	held   trace
	end    int64 // of the held match; 0 if there is none
	// The paths that began after the last match emitted, and after the one held.
	// The paper keeps only the first column, and erases the paths that overlap a
	// match. Those may have hidden better ones than remain, and the next match's
	// distance is then too high.
	all, later        column
	costs, directions []float64
}

func (s *spotter) configure(template emg.Signal, opt Options) error {
	if !isAmount(s.threshold) || s.threshold == 0 {
		return fmt.Errorf("%w: Threshold %v must be finite and positive", emg.ErrConfig, s.threshold)
	}
	p := &s.problem
	if err := cmp.Or(opt.refuse("SPRING", needFixedEnds|optBound|optFloat32|optVectorKernel), p.configure(&opt)); err != nil {
		return err
	}
	like := template
	if !slices.ContainsFunc(template.Data, func(v float64) bool { return v != 0 }) {
		like = template.Clone() // silence says nothing of the stream's units
		wavefront.Fill(like.Data, 1)
	}
	if err := p.set(template, like); err != nil {
		return fmt.Errorf("template: %w", err)
	}
	s.table.load(p, p.a)
	s.penalty = math.Ldexp(opt.Penalty, p.shift)
	s.all, s.later, s.costs = make(column, p.n), make(column, p.n), make([]float64, p.n)
	s.all.reset()
	return nil
}

func (s *spotter) Process(block emg.Signal, emit func(Match) error) error {
	if err := s.admit(block); err != nil {
		return err
	}
	var err error
	for i := range block.Len() {
		s.fillCosts(block.Slice(i, i+1))
		s.all.advance(s.costs, s.penalty, s.seen)
		if s.end > 0 {
			s.later.advance(s.costs, s.penalty, s.seen)
		}
		s.seen++
		for s.hold(); s.settled(); s.hold() {
			if match := s.release(); err == nil { // after an error, only keep the position
				err = emit(match)
			}
		}
	}
	return err
}

func (s *spotter) Flush(emit func(Match) error) error {
	var err error
	for ; s.end > 0; s.hold() {
		if match := s.release(); err == nil {
			err = emit(match)
		}
	}
	s.format, s.seen = emg.Format{}, 0
	s.all.reset()
	return err
}

// admit checks a block before any of it joins the stream.
func (s *spotter) admit(block emg.Signal) error {
	if s.configErr != nil {
		return s.configErr
	}
	format := s.format
	if err := format.Admit(block); err != nil {
		return err
	}
	want := emg.Format{Channels: s.template.Channels, Rate: cmp.Or(s.template.Rate, format.Rate)}
	if err := want.Match(format); err != nil {
		return fmt.Errorf("%w (the stream against the template)", err)
	}
	for j := 0; s.problem.opt.CostFunc != nil && j < block.Len(); j++ {
		s.fillCosts(block.Slice(j, j+1))
		if i := slices.IndexFunc(s.costs, func(c float64) bool { return !isAmount(c) }); i >= 0 {
			return badCost(s.costs[i], int64(i), s.seen+int64(j))
		}
	}
	s.format = format
	return nil
}

// fillCosts finds the local costs between the template and one sample.
func (s *spotter) fillCosts(sample emg.Signal) {
	p := &s.problem
	if p.opt.CostFunc != nil {
		for i := range s.costs {
			s.costs[i] = p.opt.CostFunc(p.a.Sample(i), sample.Data)
		}
		return
	}
	if p.opt.Cost == Cosine {
		sample = directions(&s.directions, sample, p.opt.Weights)
	}
	s.table.fill(s.costs, sample.Data, 0)
}

// rivals reports whether a path overlaps the held match and is better so far.
func (s *spotter) rivals(t trace) bool { return t.total < s.held.total && t.start < s.end }

// hold takes the stretch that ends here, if it is a first match or a better one.
func (s *spotter) hold() {
	t := s.all[len(s.all)-1]
	if s.rivals(t) || s.end == 0 && s.problem.distance(t.total) <= s.threshold {
		s.held, s.end = t, s.seen
		s.later.reset()
	}
}

// settled reports whether a match is held that nothing can replace any more.
func (s *spotter) settled() bool { return s.end > 0 && !slices.ContainsFunc(s.all, s.rivals) }

// release returns the held match and goes on with the paths that began after it.
func (s *spotter) release() Match {
	match := Match{emg.Span{Start: s.held.start, End: s.end}, s.problem.distance(s.held.total)}
	s.all, s.later, s.end = s.later, s.all, 0
	return match
}
