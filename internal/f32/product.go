package f32

// A View is a factor of a [Product]: lines, which are the rows of the left
// factor or the columns of the right, each made of runs of values. Value k of
// run r of line i is Data[i*Line+r*Run+k*Step]. No stride is negative.
//
// A plain matrix has one run. The patches of an image have one for each row of
// the filter, so a convolution is a product with nothing copied.
type View struct {
	Data            []float32
	Line, Run, Step int
}

// from returns the view that begins at a line and a step.
func (v View) from(line, step int) View {
	v.Data = v.Data[line*v.Line+step*v.Step:]
	return v
}

// Matrix is rows of adjacent values that begin Row values apart.
type Matrix struct {
	Data []float32
	Row  int
}

// from returns the matrix that begins at a row and a column. An absent one
// stays so.
func (m Matrix) from(row, col int) Matrix {
	if m.Data != nil {
		m.Data = m.Data[row*m.Row+col:]
	}
	return m
}

// Product is C = Start + A·B, where C is Rows by Cols and each of its sums has
// Runs times Depth terms. All four are at least 1.
type Product struct {
	Rows, Cols, Runs, Depth int
	A, B                    View
	C                       Matrix
	// Start is absent for zeros, has a Row of 0 for a bias, and may be C.
	Start Matrix
}

// zeros stands in for an absent Start, for one tile.
var zeros [panelWidth]float32

// check panics if an operand is too short.
func (p *Product) check() {
	last := func(v *View, lines int) int { return (lines-1)*v.Line + (p.Runs-1)*v.Run + (p.Depth-1)*v.Step }
	if min(p.Rows, p.Cols, p.Runs, p.Depth) < 1 {
		panic("f32: an empty product")
	}
	_, _, _ = p.A.Data[last(&p.A, p.Rows)], p.B.Data[last(&p.B, p.Cols)], p.C.Data[(p.Rows-1)*p.C.Row+p.Cols-1]
	if p.Start.Data != nil {
		_ = p.Start.Data[(p.Rows-1)*p.Start.Row+p.Cols-1]
	}
}

// start returns the address of an element of Start, and its strides in bytes.
func (p *Product) start(i, j int) (at *float32, row, col int) {
	if p.Start.Data == nil {
		return &zeros[0], 0, 0
	}
	return &p.Start.Data[i*p.Start.Row+j], p.Start.Row * valueSize, valueSize
}

// tiling divides n rows into tiles of at most limit. It prefers equal tiles to
// a short last one, whose few sums would wait on each other.
func tiling(n, limit int) (size, tiles int) {
	if n <= limit {
		return n, 1
	}
	tiles = (n + limit - 1) / limit
	size = (n + tiles - 1) / tiles
	return size, n - tiles*(size-1)
}

// Outer computes the product with vectors along the columns, which must be
// adjacent: B.Line is 1. It is the fastest way unless they are few.
func (p *Product) Outer() {
	p.check()
	f := active()
	if f == nil {
		p.outerPortable()
		return
	}
	vectors, tail := f.divide(p.Cols)
	for j := 0; vectors > 0; {
		width, strips := tiling(vectors, len(f.outer)-1)
		for range strips {
			p.outerStrip(f.outer[width], j, 0)
			j += width * f.lanes
		}
		vectors -= strips * width
	}
	if tail > 0 {
		p.outerStrip(f.outer[0], p.Cols-tail, tail)
	}
}

func (p *Product) outerStrip(byRows []outerKernel, j, tail int) {
	a, b := &p.A, &p.B
	for i := 0; i < p.Rows; {
		rows, tiles := tiling(p.Rows-i, len(byRows))
		start, startRow, _ := p.start(i, j)
		byRows[rows-1](&a.Data[i*a.Line], &b.Data[j], &p.C.Data[i*p.C.Row+j], start, tiles, p.Runs, p.Depth, tail,
			a.Line*valueSize, a.Step*valueSize, (a.Run-p.Depth*a.Step)*valueSize,
			b.Step*valueSize, (b.Run-p.Depth*b.Step)*valueSize, p.C.Row*valueSize, startRow)
		i += rows * tiles
	}
}

func (p *Product) outerPortable() {
	for i := range p.Rows {
		c := p.C.Data[i*p.C.Row:][:p.Cols]
		if p.Start.Data == nil {
			clear(c)
		} else {
			copy(c, p.Start.Data[i*p.Start.Row:])
		}
		for r := range p.Runs {
			a, b := p.A.Data[i*p.A.Line+r*p.A.Run:], p.B.Data[r*p.B.Run:]
			term := func(k int) (float32, []float32) { return a[k*p.A.Step], b[k*p.B.Step:][:len(c)] }
			k := 0
			for ; k+4 <= p.Depth; k += 4 {
				a0, b0 := term(k)
				a1, b1 := term(k + 1)
				a2, b2 := term(k + 2)
				a3, b3 := term(k + 3)
				for j := range c {
					c[j] = c[j] + a0*b0[j] + a1*b1[j] + a2*b2[j] + a3*b3[j]
				}
			}
			for ; k < p.Depth; k++ {
				a0, b0 := term(k)
				for j := range c {
					c[j] += a0 * b0[j]
				}
			}
		}
	}
}

// Inner computes the product with vectors along the sums, whose terms must be
// adjacent: A.Step and B.Step are 1. It suits few rows or few columns.
func (p *Product) Inner() {
	p.check()
	f := active()
	if f == nil {
		p.innerPortable()
		return
	}
	// The kernels go down the longer side.
	long, short, m, n, flipped := &p.A, &p.B, p.Rows, p.Cols, p.Rows < p.Cols
	cLong, cShort := p.C.Row, 1
	if flipped {
		long, short, m, n, cLong, cShort = short, long, n, m, cShort, cLong
	}
	whole, tail := f.divide(p.Depth)
	for j := 0; j < n; j += len(f.inner) {
		byRows := f.inner[min(n-j, len(f.inner))-1]
		for i := 0; i < m; {
			rows, tiles := tiling(m-i, len(byRows))
			var start *float32
			var startLong, startShort int
			if flipped {
				start, startShort, startLong = p.start(j, i)
			} else {
				start, startLong, startShort = p.start(i, j)
			}
			byRows[rows-1](&long.Data[i*long.Line], &short.Data[j*short.Line], &p.C.Data[i*cLong+j*cShort], start,
				tiles, p.Runs, whole, tail, long.Line*valueSize, (long.Run-whole*f.lanes)*valueSize,
				short.Line*valueSize, (short.Run-whole*f.lanes)*valueSize, cLong*valueSize, cShort*valueSize, startLong, startShort)
			i += rows * tiles
		}
	}
}

func (p *Product) innerPortable() {
	for i := range p.Rows {
		for j := range p.Cols {
			var even, odd float32
			for r := range p.Runs {
				a, b := p.A.Data[i*p.A.Line+r*p.A.Run:][:p.Depth], p.B.Data[j*p.B.Line+r*p.B.Run:][:p.Depth]
				for k := range a {
					even, odd = odd, even+a[k]*b[k]
				}
			}
			start, _, _ := p.start(i, j)
			p.C.Data[i*p.C.Row+j] = *start + (even + odd)
		}
	}
}

// Dot sets sum[0] to the sum of the products of a and b.
func Dot(sum, a, b []float32) {
	p := Product{Rows: 1, Cols: 1, Runs: 1, Depth: len(a), A: View{Data: a, Step: 1}, B: View{Data: b, Step: 1}, C: Matrix{Data: sum}}
	p.Inner()
}

var one = []float32{1}

// SumRows sets dst to start, which may be nil or dst, plus the rows of m.
func SumRows(dst, start []float32, m Matrix, rows int) {
	p := Product{
		Rows: 1, Cols: len(dst), Runs: 1, Depth: rows,
		A: View{Data: one}, B: View{Data: m.Data, Line: 1, Step: m.Row}, C: Matrix{Data: dst}, Start: Matrix{Data: start},
	}
	p.Outer()
}
