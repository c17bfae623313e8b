package wavefront

import "math"

// sweepPortable is the twin of the assembly kernels, with one lane. Products
// are converted explicitly, which forbids the compiler to fuse them, so it
// rounds alike on every processor.
func (s *Strip[T]) sweepPortable(steps int, mode Mode, cells []T) {
	var buf [32]T
	costs, totals := buf[:s.depth], s.state[1:]
	for step := s.step; step < s.step+steps; step++ {
		column := s.first + step
		if s.Cost != nil {
			s.callCost(costs, mode, step)
		} else {
			localCosts(costs, s.rows, s.cols[Pad+column:], s.stride, mode)
		}
		for r := 0; mode&(factor|Mask) != 0 && r < len(costs); r++ {
			if s.forbidden(mode, r, step) {
				costs[r] = s.consts[constInf]
			} else if mode&factor != 0 {
				costs[r] = T(costs[r] * s.factors[step+s.depth-1-r])
			}
		}

		diag, up := s.state[0], s.Edge[Pad+column]
		s.state[0] = up
		for r, cost := range costs {
			left := totals[r]
			if mode&penalty != 0 {
				up = cost + min(diag, left+s.Penalty, up+s.Penalty)
			} else {
				up = cost + min(diag, left, up)
			}
			diag, totals[r] = left, up
		}
		s.Edge[Pad+column] = up

		if mode&record != 0 {
			cells = cells[copy(cells, totals):]
		}
	}
}

func (s *Strip[T]) forbidden(mode Mode, row, step int) bool {
	return mode&Mask != 0 && (T(step) < s.limits[2*row] || T(step) >= s.limits[2*row+1])
}

func (s *Strip[T]) callCost(costs []T, mode Mode, step int) {
	for r := range costs {
		if !s.forbidden(mode, r, step) {
			costs[r] = T(s.Cost(r, s.first+step))
		}
	}
}

// localCosts sets costs[r] from rows[c*len(costs)+r] and column[c*stride] over
// the channels c.
func localCosts[T Float](costs, rows, column []T, stride int, mode Mode) {
	depth, r := len(costs), 0
	// Four sums at once hide the latency of each.
	for ; mode&Abs == 0 && r+4 <= depth; r += 4 {
		var s0, s1, s2, s3 T
		for i, j := r, 0; i < len(rows); i, j = i+depth, j+stride {
			x, y := (*[4]T)(rows[i:]), column[j]
			d0, d1, d2, d3 := y-x[0], y-x[1], y-x[2], y-x[3]
			s0, s1, s2, s3 = s0+T(d0*d0), s1+T(d1*d1), s2+T(d2*d2), s3+T(d3*d3)
		}
		*(*[4]T)(costs[r:]) = [4]T{s0, s1, s2, s3}
	}
	for ; r < depth; r++ {
		var sum T
		for i, j := r, 0; i < len(rows); i, j = i+depth, j+stride {
			if d := column[j] - rows[i]; mode&Abs != 0 {
				sum += T(math.Abs(float64(d)))
			} else {
				sum += T(d * d)
			}
		}
		costs[r] = sum
	}
	if mode&Root != 0 {
		for r, sum := range costs {
			costs[r] = T(math.Sqrt(float64(sum)))
		}
	}
}
