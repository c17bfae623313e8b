package main

import "github.com/semg-go/semg/internal/gen/neon"

func (k kernel) neon(f *neon.File) {
	const (
		dst, block, x, columns, near, bit neon.R = 0, 1, 2, 3, 4, 5
		// The sums are in the vector registers before these.
		value, term, high, bound neon.V = 8, 9, 10, 11

		d2, size = neon.D2, 16
		sums     = rowSize / size
	)
	f.Func(k.name+"NEON", signature)
	f.Arg(dst, "dst")
	f.Arg(block, "block")
	f.Arg(x, "x")
	f.Arg(columns, "columns")
	for sum := range neon.V(sums) {
		f.Zero(sum)
	}

	f.Loop("column", columns, func() {
		f.Ins("VLD1R.P %d(%v), [%v.D2]", valueSize, x, value)
		for i := range sums {
			f.Load(term, block, i*size)
			if k.boxes { // measure to the nearest value in the box
				f.Load(high, block, rowSize+i*size)
				f.FMAX(d2, term, term, value)
				f.FMIN(d2, term, term, high)
			}
			f.FABD(d2, term, value, term)
			if k.squared {
				f.FMUL(d2, term, term, term)
			}
			f.FADD(d2, neon.V(i), neon.V(i), term)
		}
		f.Ins("ADD $%d, %v", k.step(), block)
	})

	f.FloatArg(bound, "bound")
	f.Dup(d2, bound, bound, 0)
	f.Ins("MOVD ZR, %v", near)
	for i := range sums {
		f.Store(dst, i*size, neon.V(i))
		f.FCMGE(d2, term, bound, neon.V(i))
		for lane := range 2 {
			f.Ins("VMOV %v.D[%d], %v", term, lane, bit)
			f.Ins("BFI $%d, %v, $1, %v", 2*i+lane, bit, near)
		}
	}
	f.Result(0, near)
	f.Ins("RET")
}
