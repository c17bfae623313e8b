package dtw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// A Match is a stretch of a recording or a stream that resembles a template.
type Match struct {
	Span     emg.Span
	Distance float64 // the [Distance] from the template to the span, up to rounding
}

// needFixedEnds is the options that depend on where a stretch starts and ends,
// which a search cannot know in advance.
const needFixedEnds = optIndependent | optDerivative | optWarpWeights | optConstraint | optRelax | optNormalize | optPrune | optStep

// BestMatch returns the stretch of a recording, of any length, with the least
// [Distance] from template. Of equally good ones it is the first to end, and then
// the shortest. If none is within opt.Bound, the span is empty and the distance
// +Inf. It needs memory in proportion to the two lengths.
//
// Independent, Derivative, WarpWeights, Constraint, Relax, Normalize, Prune and
// Step are errors. [Search] has a band, and z-normalises.
func BestMatch(template, recording emg.Signal, opt Options) (Match, error) {
	w := borrow()
	defer w.release()
	return w.BestMatch(template, recording, opt)
}

// BestMatches puts in dst up to k matches that do not overlap, best first. Each
// is the [BestMatch] among the samples that those before it left. There are fewer
// if no samples are left, or no match is within opt.Bound.
func BestMatches(dst []Match, template, recording emg.Signal, k int, opt Options) ([]Match, error) {
	w := borrow()
	defer w.release()
	return w.BestMatches(dst, template, recording, k, opt)
}

// BestMatch is the function [BestMatch].
func (w *Workspace) BestMatch(template, recording emg.Signal, opt Options) (Match, error) {
	best := [1]Match{{Distance: math.Inf(1)}}
	if _, err := w.BestMatches(best[:0], template, recording, 1, opt); err != nil {
		return Match{}, err
	}
	return best[0], nil
}

// BestMatches is the function [BestMatches].
func (w *Workspace) BestMatches(dst []Match, template, recording emg.Signal, k int, opt Options) ([]Match, error) {
	w = w.orNew()
	if k < 1 {
		return nil, fmt.Errorf("%w: k is %d; ask for at least one match", emg.ErrConfig, k)
	}
	p := &w.problem
	if err := cmp.Or(opt.refuse("subsequence search", needFixedEnds), p.configure(&opt)); err != nil {
		return nil, err
	}
	if err := p.set(template, recording); err != nil {
		return nil, err
	}
	p.opt.Bound = 0 // mending needs every total, and a free start leaves a bound little to cut
	f := &w.finder
	f.Workspace, f.template, f.recording = w, p.a, p.b
	return f.find(dst[:0], k, opt.Bound)
}

// finder searches a recording. One sweep with a free start gives the best total
// for every end; short sweeps then find where a match starts, and mend the totals
// of the ends that came after it.
type finder struct {
	*Workspace
	template, recording emg.Signal // after any transform
	totals              []float64  // for each end, over the starts in its gap
	gaps                []gap      // the best last
	row                 []float64
	reversed            [2][]float64
}

// gap is the samples [from, to) between matches, and the end of their best match.
type gap struct {
	from, to int
	last     int
	total    float64
}

func (f *finder) find(matches []Match, k int, bound float64) ([]Match, error) {
	f.totals, f.gaps = scratch.Resize(f.totals, f.recording.Len()), f.gaps[:0]
	if err := f.lastRow(f.totals, f.template, f.recording, true); err != nil {
		return nil, err
	}
	for f.addGap(0, len(f.totals)); len(f.gaps) > 0; {
		g := f.gaps[len(f.gaps)-1]
		f.gaps = f.gaps[:len(f.gaps)-1]
		d, err := bounded(f.problem.distance(g.total), bound)
		if err != nil {
			return nil, err
		} else if math.IsInf(d, 1) {
			break
		}
		start, err := f.start(g)
		if err != nil {
			return nil, err
		}
		matches = append(matches, Match{emg.Span{Start: int64(start), End: int64(g.last + 1)}, d})
		if len(matches) == k {
			break
		}
		if err := f.mend(g.last+1, g.to); err != nil {
			return nil, err
		}
		f.addGap(g.from, start)
		f.addGap(g.last+1, g.to)
	}
	return matches, nil
}

func (f *finder) addGap(from, to int) {
	if from == to {
		return
	}
	g := gap{from: from, to: to, last: from + argMin(f.totals[from:to])}
	g.total = f.totals[g.last]
	at, _ := slices.BinarySearchFunc(f.gaps, g, func(a, b gap) int {
		return cmp.Or(cmp.Compare(b.total, a.total), b.last-a.last)
	})
	f.gaps = slices.Insert(f.gaps, at, g)
}

// start returns where the best match of a gap starts. It sweeps backwards from
// the match's end, over ever more samples until it meets the match's total.
func (f *finder) start(g gap) (int, error) {
	template, room, ulp := reverse(&f.reversed[0], f.template), g.last+1-g.from, 0x1p-52
	if f.problem.opt.Float32 {
		ulp = 0x1p-23
	}
	for width := min(2*template.Len(), room); ; width += min(width, room-width) {
		f.row = scratch.Resize(f.row, width)
		if err := f.lastRow(f.row, template, reverse(&f.reversed[1], f.recording.Slice(g.last+1-width, g.last+1)), false); err != nil {
			return 0, err
		}
		rounding := 4 * ulp * math.Sqrt(float64(template.Len()+width)) // of a sum in the other order
		if back := argMin(f.row); width == room || f.row[back] <= g.total*(1+rounding) {
			return g.last - back, nil
		}
	}
}

// mend corrects the totals of a new gap, whose paths may have begun before it.
// Best paths do not cross, so once a total is right, all later ones are.
func (f *finder) mend(from, to int) error {
	room := to - from
	for width := min(2*f.template.Len(), room); width > 0; width += min(width, room-width) {
		totals := f.totals[from : from+width]
		old := totals[width-1]
		if err := f.lastRow(totals, f.template, f.recording.Slice(from, from+width), true); err != nil {
			return err
		}
		if totals[width-1] == old || width == room {
			break
		}
	}
	return nil
}

// lastRow puts in dst the last row of the matrix of a and b. They are parts of the
// problem's own pair and keep its packing, so that all totals can be compared.
func (f *finder) lastRow(dst []float64, a, b emg.Signal, freeStart bool) error {
	p := &f.problem
	p.a, p.b, p.m = a, b, len(dst)
	if p.relax = (Relax{EndB: p.m - 1}); freeStart {
		p.relax.StartB = p.m - 1
	}
	if p.opt.Float32 {
		return sweepLastRow(dst, &f.single, p)
	}
	return sweepLastRow(dst, &f.double, p)
}

func sweepLastRow[T wavefront.Float](dst []float64, s *sweeper[T], p *problem) error {
	s.adopt(p)
	end, err := s.solve()
	if len(dst) == 1 { // one column has no end to relax, so no row is kept
		dst[0] = end.total
		return err
	}
	for j, total := range s.lastRow {
		dst[j] = float64(total)
	}
	return err
}

// reverse returns in *buf the samples of s from last to first.
func reverse(buf *[]float64, s emg.Signal) emg.Signal {
	*buf = scratch.Resize(*buf, len(s.Data))
	for at := 0; at < len(s.Data); at += s.Channels {
		copy((*buf)[len(s.Data)-at-s.Channels:], s.Data[at:at+s.Channels])
	}
	s.Data = *buf
	return s
}

// argMin returns the index of the first least value.
func argMin(x []float64) int {
	at, least := 0, x[0]
	for i, v := range x {
		if v < least {
			at, least = i, v
		}
	}
	return at
}
