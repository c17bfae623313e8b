package main

import (
	"fmt"
	"strings"
)

const (
	outerSignature = "func(a, b, c, start *float32, tiles, runs, depth, tail, aRow, aStep, aJump, bStep, bJump, cRow, startRow int)"
	innerSignature = "func(a, b, c, start *float32, tiles, runs, whole, tail, aRow, aJump, bCol, bJump, cRow, cCol, startRow, startCol int)"

	// Each row of a tile needs a general register.
	outerRows = 8
	innerRows = 6
	innerCols = 2
)

// outerKernels writes a kernel for each tile that fits the registers, and
// returns their table. Width 0 stands for part of one vector.
func outerKernels(m machine) string {
	var table strings.Builder
	for width := 0; width <= m.vectors()/8; width++ {
		vectors := max(width, 1)
		var names []string
		for rows := 1; rows <= outerRows && (rows+1)*vectors < m.vectors(); rows++ {
			names = append(names, m.begin(fmt.Sprintf("outer%dx%d", rows, width), outerSignature))
			outer(m, rows, vectors, width == 0)
			m.end()
		}
		fmt.Fprintf(&table, "{%s},\n", strings.Join(names, ", "))
	}
	return table.String()
}

func innerKernels(m machine) string {
	var table strings.Builder
	for cols := 1; cols <= innerCols; cols++ {
		var names []string
		for rows := 1; rows <= innerRows; rows++ {
			names = append(names, m.begin(fmt.Sprintf("inner%dx%d", rows, cols), innerSignature))
			inner(m, rows, cols)
			m.end()
		}
		fmt.Fprintf(&table, "{%s},\n", strings.Join(names, ", "))
	}
	return table.String()
}

// eachTile repeats body. The count lives in its parameter, for want of a
// register.
func eachTile(m machine, spare gpr, body func()) {
	m.arg(spare, "tiles")
	m.loop("tile", spare, func() {
		m.setArg("tiles", spare)
		body()
		m.arg(spare, "tiles")
	})
}

// eachRow points p at the next rows of a matrix in turn, and moves the matrix's
// parameter past them.
func eachRow(m machine, matrix string, p gpr, rows int, body func(i int)) {
	m.arg(p, matrix)
	for i := range rows {
		body(i)
		m.addArg(p, matrix+"Row")
	}
	m.setArg(matrix, p)
}

// outer keeps a tile of C in registers, and adds to it the outer product of a
// column of A and a row of B at each step.
func outer(m machine, rows, vectors int, e extent) {
	const index, aStep, b, bStep, count, runs, firstRow gpr = 0, 1, 2, 3, 4, 5, 6
	a := span(firstRow, rows)
	sums := func(i int) []vec { return span(vec(i*vectors), vectors) }
	bRow, spare := sums(rows), vec((rows+1)*vectors)
	load := func(row []vec, p gpr) {
		for j, v := range row {
			m.load(v, at(p, j*m.lanes()*valueSize), e)
		}
	}

	if e == partial {
		m.setPartial()
	}
	m.arg(aStep, "aStep")
	m.arg(bStep, "bStep")
	eachTile(m, count, func() {
		eachRow(m, "start", count, rows, func(i int) { load(sums(i), count) })
		eachRow(m, "a", count, rows, func(i int) { m.move(a[i], count) })
		m.reset(index)
		m.arg(b, "b")
		m.arg(runs, "runs")
		m.loop("run", runs, func() {
			m.arg(count, "depth")
			m.loop("step", count, func() {
				load(bRow, b)
				for i := range rows {
					m.fmaScalar(sums(i), bRow, indexed(a[i], index), spare)
				}
				m.advance(index, aStep)
				m.advance(b, bStep)
			})
			m.addArg(index, "aJump")
			m.addArg(b, "bJump")
		})
		eachRow(m, "c", count, rows, func(i int) {
			for j, v := range sums(i) {
				m.store(at(count, j*m.lanes()*valueSize), v, e)
			}
		})
	})
}

// inner gives each element of a tile of C a register of partial sums, and adds
// up the lanes at the end.
func inner(m machine, rows, cols int) {
	const aIndex, bIndex, count, runs, firstCol gpr = 0, 1, 2, 3, 4
	a, b := span(firstCol+innerCols, rows), span(firstCol, cols)
	sums := func(i int) []vec { return span(vec(i*cols), cols) }
	bValues, aValues := sums(rows), vec(m.vectors()-1)

	m.setPartial()
	m.arg(b[0], "b")
	for j := 1; j < cols; j++ {
		m.move(b[j], b[j-1])
		m.addArg(b[j], "bCol")
	}
	eachTile(m, count, func() {
		eachRow(m, "a", count, rows, func(i int) { m.move(a[i], count) })
		for _, v := range span(vec(0), rows*cols) {
			m.zero(v)
		}
		m.reset(aIndex)
		m.reset(bIndex)
		m.arg(runs, "runs")
		m.loop("run", runs, func() {
			along(m, count, []gpr{aIndex, bIndex}, func(e extent) {
				for j, v := range bValues {
					m.load(v, indexed(b[j], bIndex), e)
				}
				for i := range rows {
					m.load(aValues, indexed(a[i], aIndex), e)
					for j, v := range sums(i) {
						m.fma(v, aValues, bValues[j])
					}
				}
			})
			m.addArg(aIndex, "aJump")
			m.addArg(bIndex, "bJump")
		})

		const cCol, startCol, c = aIndex, bIndex, runs
		m.arg(cCol, "cCol")
		m.arg(startCol, "startCol")
		m.arg(c, "c")
		eachRow(m, "start", count, rows, func(i int) {
			m.addLanes(at(c, 0), at(count, 0), sums(i)[0])
			if cols == innerCols {
				m.addLanes(indexed(c, cCol), indexed(count, startCol), sums(i)[1])
			}
			m.addArg(c, "cRow")
		})
		m.setArg("c", c)
	})
}
