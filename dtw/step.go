package dtw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// A StepPattern is the moves that a path may make (Sakoe and Chiba, 1978). All
// but the first run in plain Go, and refuse Relax, Float32 and a vector Kernel.
type StepPattern int

// The step patterns, named as in the R package dtw. In all but the first, a cell
// that is entered diagonally counts twice, so that every path has the same weight
// and Normalize gives a mean cost. The first cell counts once.
const (
	// Symmetric1 advances either series or both, and counts every cell once.
	Symmetric1 StepPattern = iota
	// Symmetric2 has the same moves.
	Symmetric2
	// SymmetricP05 keeps the slope between 1/3 and 3.
	SymmetricP05
	// SymmetricP1 keeps the slope between 1/2 and 2.
	SymmetricP1
	// SymmetricP2 keeps the slope between 2/3 and 3/2.
	SymmetricP2
)

var stepNames = [...]string{"symmetric1", "symmetric2", "symmetricP05", "symmetricP1", "symmetricP2"}

func (s StepPattern) String() string {
	if s < 0 || int(s) >= len(stepNames) {
		return fmt.Sprintf("StepPattern(%d)", int(s))
	}
	return stepNames[s]
}

func (o *Options) validateStep() error {
	if o.Step < Symmetric1 || o.Step > SymmetricP2 {
		return fmt.Errorf("%w: unknown step pattern %d", emg.ErrConfig, int(o.Step))
	}
	return o.refuse(o.Step.String(), optRelax|optFloat32|optVectorKernel)
}

// A move is some diagonal steps, and then some that advance only a or only b.
type move struct{ diagonal, a, b int }

// moves has those of each pattern, in the order in which they win ties.
var moves = [...][]move{
	Symmetric1:   {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	Symmetric2:   {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	SymmetricP05: {{1, 0, 0}, {1, 1, 0}, {1, 0, 1}, {1, 2, 0}, {1, 0, 2}},
	SymmetricP1:  {{1, 0, 0}, {1, 1, 0}, {1, 0, 1}},
	SymmetricP2:  {{1, 0, 0}, {2, 1, 0}, {2, 0, 1}},
}

// reach is the most rows or columns that a move goes back.
const reach = 3

// stepper fills a cost matrix under any step pattern. Its rows have reach
// infinite cells before the first column, and it has reach such rows on top.
type stepper struct {
	*problem
	table         costTable
	stride, rows  int // of the memory, whose rows are used in turn
	costs, totals []float64
	twice, charge float64 // the weight of a diagonal step, and the penalty
}

func (s *stepper) row(cells []float64, i int) []float64 {
	return cells[(i+reach)%s.rows*s.stride:][:s.stride]
}

// sweep returns the total of the best path, and keeps the whole matrix if asked.
func (s *stepper) sweep(p *problem, whole bool) (float64, error) {
	if err := s.begin(p, whole); err != nil {
		return 0, err
	}
	inf, limit, deadRows := math.Inf(1), p.limit(), 0
	for i := range p.n {
		var costs, totals [reach + 1][]float64 // of this row and those before
		for back := range costs {
			costs[back], totals[back] = s.row(s.costs, i-back), s.row(s.totals, i-back)
		}
		if old := i - s.rows; old >= 0 {
			from, to := p.window.columns(old, old+1, p.m)
			for j := from + reach; j < to+reach; j++ {
				costs[0][j], totals[0][j] = inf, inf
			}
		}
		from, to := p.window.columns(i, i+1, p.m)
		if err := s.table.fillRow(costs[0][reach+from:reach+to], p, i, from); err != nil {
			return 0, err
		}
		deadRows++
		for j := from; j < to; j++ {
			total := costs[0][reach+j]
			if !s.mayStart(Pair{i, j}) {
				total, _ = s.best(&costs, &totals, reach+j)
			}
			if totals[0][reach+j] = total; total <= limit {
				deadRows = 0
			}
		}
		if deadRows >= reach && !whole {
			return inf, nil
		}
	}
	total := s.row(s.totals, p.n-1)[reach+p.m-1]
	if total == inf && p.opt.Bound == 0 && p.opt.Step > Symmetric2 {
		return 0, fmt.Errorf("%w: %v cannot match %d samples with %d under the constraint %v", ErrNoPath, p.opt.Step, p.n, p.m, p.opt.Constraint)
	}
	return total, nil
}

func (s *stepper) begin(p *problem, whole bool) error {
	s.problem, s.stride, s.rows, s.twice, s.charge = p, p.m+reach, reach+1, 2, p.penalty()
	if p.opt.Step == Symmetric1 {
		s.twice = 1
	}
	if whole {
		s.rows = p.n + reach
		if err := p.afford(16 * float64(s.rows) * float64(s.stride)); err != nil {
			return err
		}
	}
	s.table.load(p, p.b)
	s.costs, s.totals = scratch.Resize(s.costs, s.rows*s.stride), scratch.Resize(s.totals, s.rows*s.stride)
	for k := range s.costs {
		s.costs[k], s.totals[k] = math.Inf(1), math.Inf(1)
	}
	return nil
}

// afford reports a whole matrix that would take more than the memory limit.
func (p *problem) afford(bytes float64) error {
	if limit := min(cmp.Or(p.opt.MemoryLimit, defaultMemoryLimit), math.MaxInt); bytes > float64(limit) {
		return fmt.Errorf("%w: the matrix of %d by %d samples needs %.0f bytes and the limit is %d; raise MemoryLimit",
			ErrLimit, p.n, p.m, bytes, limit)
	}
	return nil
}

// best returns the least total of a cell, and the move that gives it.
func (s *stepper) best(costs, totals *[reach + 1][]float64, j int) (least float64, best move) {
	least = math.Inf(1)
	for _, m := range moves[s.opt.Step] {
		rows, columns := m.diagonal+m.a, m.diagonal+m.b
		total := totals[rows][j-columns]
		for range m.diagonal {
			rows, columns = rows-1, columns-1
			total += s.twice * costs[rows][j-columns]
		}
		for range m.a + m.b {
			rows, columns = max(rows-1, 0), max(columns-1, 0)
			total = total + s.charge + costs[rows][j-columns]
		}
		if total < least {
			least, best = total, m
		}
	}
	return least, best
}

func (s *stepper) align(path []Pair, p *problem) (Alignment, error) {
	total, err := s.sweep(p, true)
	if err != nil {
		return Alignment{}, err
	}
	d, err := p.result(total)
	if err != nil || math.IsInf(d, 1) {
		return Alignment{Distance: d, Path: path}, err
	}
	at := Pair{p.n - 1, p.m - 1}
	for path = append(path, at); at != (Pair{}); {
		var costs, totals [reach + 1][]float64
		for back := range costs {
			costs[back], totals[back] = s.row(s.costs, at.A-back), s.row(s.totals, at.A-back)
		}
		_, m := s.best(&costs, &totals, reach+at.B)
		for step := range m.a + m.b + m.diagonal {
			if step >= m.b {
				at.A--
			}
			if step >= m.a {
				at.B--
			}
			path = append(path, at)
		}
	}
	slices.Reverse(path)
	return Alignment{Distance: d, Path: path}, nil
}

// Matrix returns the accumulated costs of a and b. Element [i][j] is the least
// total of a path from the start to sample i of a and sample j of b, or +Inf if
// there is none. The totals are before any root and Normalize. It runs in plain
// Go, and returns [ErrLimit] if the matrix would take more than opt.MemoryLimit.
//
// Independent, Bound, Prune, Float32 and a vector Kernel are errors.
func Matrix(a, b emg.Signal, opt Options) ([][]float64, error) {
	var (
		p problem
		s stepper
	)
	if err := cmp.Or(opt.refuse("Matrix", optIndependent|optBound|optPrune|optFloat32|optVectorKernel), p.configure(&opt)); err != nil {
		return nil, err
	}
	if err := p.set(a, b); err != nil {
		return nil, err
	}
	p.opt.Bound = math.Inf(1) // a last cell that no path reaches is no error here
	if _, err := s.sweep(&p, true); err != nil {
		return nil, err
	}
	matrix := make([][]float64, p.n)
	for i := range matrix {
		matrix[i] = slices.Clip(s.row(s.totals, i)[reach:])
		for j, total := range matrix[i] {
			if matrix[i][j] = scaled(total, -p.shift); isAmount(total) && !isAmount(matrix[i][j]) {
				return nil, fmt.Errorf("%w: the totals overflow; scale the series or the weights down", emg.ErrNonFinite)
			}
		}
	}
	return matrix, nil
}
