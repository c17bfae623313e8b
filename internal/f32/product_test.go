package f32

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

// integers returns small whole numbers, whose sums are exact in any order.
func integers(rng *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(rng.IntN(17) - 8)
	}
	return x
}

// view returns a factor with gaps of NaN between its values, and none after.
func view(rng *rand.Rand, p Product, lines, line, run, step int) View {
	v := View{slices.Repeat([]float32{float32(math.NaN())}, (lines-1)*line+(p.Runs-1)*run+(p.Depth-1)*step+1), line, run, step}
	for i := range lines {
		for r := range p.Runs {
			for k, x := range integers(rng, p.Depth) {
				v.Data[i*line+r*run+k*step] = x
			}
		}
	}
	return v
}

func alongSums(rng *rand.Rand, p Product, lines int) View {
	return view(rng, p, lines, p.Runs*(p.Depth+2)+1, p.Depth+2, 1)
}

func alongLines(rng *rand.Rand, p Product, lines int) View {
	return view(rng, p, lines, 1, p.Depth*(lines+1)+3, lines+1)
}

// checkProduct holds compute against the definition, with a random kind of
// Start, and sees that it leaves the gaps in C alone.
func checkProduct(t *testing.T, rng *rand.Rand, p Product, compute func(*Product)) {
	t.Helper()
	p.C = Matrix{integers(rng, p.Rows*(p.Cols+3)), p.Cols + 3}
	p.Start = []Matrix{{}, {Data: integers(rng, p.Cols)}, p.C}[rng.IntN(3)]
	want := slices.Clone(p.C.Data)
	for i := range p.Rows {
		for j := range p.Cols {
			var sum float32
			if p.Start.Data != nil {
				sum = p.Start.Data[i*p.Start.Row+j]
			}
			for r := range p.Runs {
				for k := range p.Depth {
					sum += p.A.Data[i*p.A.Line+r*p.A.Run+k*p.A.Step] * p.B.Data[j*p.B.Line+r*p.B.Run+k*p.B.Step]
				}
			}
			want[i*p.C.Row+j] = sum
		}
	}
	if compute(&p); !slices.Equal(p.C.Data, want) {
		t.Fatalf("%d by %d with %d runs of %d: got %v, want %v", p.Rows, p.Cols, p.Runs, p.Depth, p.C.Data, want)
	}
}

func TestOuterAtEveryTileAndTail(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(1)
		for _, rows := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 19} {
			for cols := 1; cols <= 98; cols++ {
				p := Product{Rows: rows, Cols: cols, Runs: 1 + rng.IntN(2), Depth: 1 + rng.IntN(6)}
				p.A, p.B = alongSums(rng, p, rows), alongLines(rng, p, cols)
				if cols%3 == 0 {
					p.A = alongLines(rng, p, rows)
				}
				checkProduct(t, rng, p, (*Product).Outer)
			}
		}
	})
}

func TestInnerAtEveryTileAndTail(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(2)
		for _, rows := range []int{1, 2, 3, 4, 5, 6, 13} {
			for _, cols := range []int{1, 2, 3, 14} {
				for depth := 1; depth <= 34; depth++ {
					p := Product{Rows: rows, Cols: cols, Runs: 1 + rng.IntN(3), Depth: depth}
					p.A, p.B = alongSums(rng, p, rows), alongSums(rng, p, cols)
					checkProduct(t, rng, p, (*Product).Inner)
				}
			}
		}
	})
}

func allBlocks(p *Product, w *Panel) {
	for i := range p.Blocks() {
		p.Block(i, w)
	}
}

func TestBlocksCoverTheProduct(t *testing.T) {
	layouts := []func(*rand.Rand, Product, int) View{alongSums, alongLines}
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(3)
		for _, size := range [][3]int{{1, 1, 1}, {2, 2*blockCols + 1, 40}, {blockRows + 3, 5, 20}, {blockRows + 1, blockCols + 2, 9}, {9, 70, 2*panelDepth + 1}} {
			for i := range 4 {
				p := Product{Rows: size[0], Cols: size[1], Runs: 1, Depth: size[2]}
				p.A, p.B = layouts[i/2](rng, p, p.Rows), layouts[i%2](rng, p, p.Cols)
				checkProduct(t, rng, p, func(p *Product) { allBlocks(p, new(Panel)) })
			}
		}
	})
}

func TestPackedAtEveryWidth(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		rng := testkit.Rand(4)
		var b Packed
		for cols := 1; cols <= 100; cols++ {
			for _, depth := range []int{3, 19} {
				p := Product{Rows: 7, Cols: cols, Runs: 2, Depth: depth}
				p.A, p.B = alongSums(rng, p, p.Rows), view(rng, p, cols, 2*depth, depth, 1)
				b.Pack(p.B.Data, cols)
				checkProduct(t, rng, p, b.Multiply)
			}
		}
	})
}

func TestShortOperandsNeverReachAssembly(t *testing.T) {
	x := make([]float32, 32)
	square := func(a, b, c, start int) func() {
		return (&Product{4, 4, 1, 4, View{x[:a], 4, 0, 1}, View{x[:b], 1, 0, 4}, Matrix{x[:c], 4}, Matrix{x[:start], 4}}).Outer
	}
	for i, call := range []func(){
		square(15, 16, 16, 16), square(16, 15, 16, 16), square(16, 16, 15, 16), square(16, 16, 16, 15),
		func() { Add(x, x, x[:31]) },
		func() { CopyRows(x[:19:19], 10, x, 10, 2, 10) },
		func() { Transpose(make([]float32, 63), 16, make([]float32, 64), 4, 16, 4) },
		func() { Transpose(make([]float32, 64), 16, make([]float32, 63), 4, 16, 4) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("call %d did not panic", i)
				}
			}()
			call()
		}()
	}
}

// BenchmarkProduct times the three products of a dense layer.
func BenchmarkProduct(b *testing.B) {
	for _, size := range [][3]int{{256, 256, 512}, {1024, 1024, 1024}, {1000, 1500, 3000}, {64, 512, 22464}, {512, 22464, 64}} {
		m, n, k := size[0], size[1], size[2]
		rng := testkit.Rand(5)
		x, y, c := integers(rng, m*k), integers(rng, k*n), make([]float32, m*n)
		for _, form := range []struct {
			name string
			a, b View
		}{
			{"AB", View{x, k, 0, 1}, View{y, 1, 0, n}},
			{"ABt", View{x, k, 0, 1}, View{y, k, 0, 1}},
			{"AtB", View{x, 1, 0, m}, View{y, 1, 0, n}},
		} {
			b.Run(fmt.Sprintf("%dx%dx%d/%s", m, n, k, form.name), func(b *testing.B) {
				p, w := Product{Rows: m, Cols: n, Runs: 1, Depth: k, A: form.a, B: form.b, C: Matrix{c, n}}, new(Panel)
				for b.Loop() {
					allBlocks(&p, w)
				}
				b.ReportMetric(2*float64(m)*float64(n)*float64(k)*float64(b.N)/float64(b.Elapsed()), "GFLOP/s")
			})
		}
	}
}
