//nolint:unconvert // converting a product forbids the compiler to fuse it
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
	n, j := len(costs), 0
	clear(costs)
	// Four channels at once spare most loads and stores of the sums.
	for ; mode&Abs == 0 && len(rows) >= 4*n; rows, j = rows[4*n:], j+4*stride {
		x0, x1, x2, x3 := rows[:n], rows[n:][:n], rows[2*n:][:n], rows[3*n:][:n]
		y0, y1, y2, y3 := column[j], column[j+stride], column[j+2*stride], column[j+3*stride]
		for r, sum := range costs {
			d0, d1, d2, d3 := x0[r]-y0, x1[r]-y1, x2[r]-y2, x3[r]-y3
			costs[r] = sum + T(d0*d0) + T(d1*d1) + T(d2*d2) + T(d3*d3)
		}
	}
	for ; len(rows) > 0; rows, j = rows[n:], j+stride {
		y := column[j]
		for r, x := range rows[:n] {
			if d := x - y; mode&Abs != 0 {
				costs[r] += T(math.Abs(float64(d)))
			} else {
				costs[r] += T(d * d)
			}
		}
	}
	if mode&Root != 0 {
		for r, sum := range costs {
			costs[r] = T(math.Sqrt(float64(sum)))
		}
	}
}
