package column

import "math"

// Profile sums up the first cells of a column.
type Profile struct {
	Numbers  int // finite ones, or times of day
	Others   int // cells that stand for a number but give none
	Texts    int
	Min, Max float64
	Fraction bool // whether a number is not whole
	OfDay    bool // whether the numbers are times of day, in seconds

	Rises, Falls int // from one number to the next
	Wraps        int // the falls to 0 or 1
	Ones         int // the rises by 1

	values      []float64 // for as long as they rise
	rows        [2]int    // of the first number and the last
	first, last float64
	// The sums of the numbers less the first, of the squares of those, and of the squared steps.
	sum, squares, steps float64
}

// Add takes the number in a row.
func (p *Profile) Add(v float64, row int) {
	switch {
	case v*0 != 0:
		p.Others++
		return
	case p.Numbers == 0:
		p.Min, p.Max, p.first, p.last, p.rows[0] = v, v, v, v, row
	case v > p.last:
		if p.Rises++; v == p.last+1 {
			p.Ones++
		}
	case v < p.last:
		if p.Falls++; v == 0 || v == 1 {
			p.Wraps++
		}
	}
	p.sum, p.squares, p.steps = p.sum+(v-p.first), p.squares+(v-p.first)*(v-p.first), p.steps+(v-p.last)*(v-p.last)
	if p.Rises == p.Numbers {
		p.values = append(p.values, v)
	}
	p.Numbers++
	p.Min, p.Max, p.last, p.rows[1] = min(p.Min, v), max(p.Max, v), v, row
	p.Fraction = p.Fraction || v != math.Trunc(v)
}

// Steady reports whether the numbers seldom change, as codes do.
func (p Profile) Steady() bool { return 8*(p.Rises+p.Falls) < p.Numbers }

// wavers reports whether the numbers go up and down as a signal does.
func (p Profile) wavers() bool { return p.Falls-p.Wraps > max(2, p.Numbers/8) }

// roughness is the root mean square of the steps, in standard deviations. That of
// raw EMG is some tenths or more, and that of an angle or a force far less.
func (p Profile) roughness() float64 {
	if r := math.Sqrt(p.steps / (p.squares - p.sum*p.sum/float64(p.Numbers))); r > 0 {
		return r
	}
	return 0
}

// endsBefore reports whether the column is full up to a row before the given
// one, and empty from there.
func (p Profile) endsBefore(row int) bool {
	return p.Numbers > 0 && p.Others+p.Texts == 0 && p.rows[1] == p.Numbers-1 && p.Numbers < row
}

// Counts reports whether the numbers go up by one, but for wraps and a few skips.
func (p Profile) Counts() bool {
	return !p.Fraction && p.Ones > p.Wraps && 10*(p.Ones+p.Wraps) >= 9*(p.Numbers-1)
}

// Step returns the constant step of a clock, or 0 if it has none, and the share
// by which the rounding of its times may have moved it.
func (p Profile) Step() (step, doubt float64) {
	n := p.Numbers
	if n < 2 || p.Rises != n-1 {
		return 0, 0
	}
	span := p.Max - p.Min
	step = span / float64(p.rows[1]-p.rows[0])
	noise := 4e-16 * max(-p.Min, p.Max)
	if p.rows[1]-p.rows[0] != n-1 { // a few are missing, or the column is sparse
		return p.stepAcrossGaps(step, noise)
	}
	worst := 0.0
	for i, v := range p.values {
		worst = max(worst, math.Abs(v-p.Min-float64(i)*step))
	}
	// Times that are rounded to a digit are off by up to that digit.
	digit := math.Pow(10, math.Floor(math.Log10(step/4)))
	rounded := true
	for _, v := range p.values {
		rounded = rounded && math.Abs(math.Remainder(v, digit)) <= noise+1e-6*digit
	}
	if worst <= step/50+noise || rounded && worst <= digit+noise {
		return step, 2 * (worst + noise) / span
	}
	return 0, 0
}

// stepAcrossGaps accepts a clock with a cell or two missing, if every time is on
// the grid of the rows.
func (p Profile) stepAcrossGaps(step, noise float64) (float64, float64) {
	if 10*p.Numbers < 9*(p.rows[1]-p.rows[0]) {
		return 0, 0
	}
	for _, v := range p.values {
		if math.Abs(math.Remainder(v-p.Min, step)) > step/50+noise {
			return 0, 0
		}
	}
	return step, 1 / (25 * float64(p.Numbers))
}
