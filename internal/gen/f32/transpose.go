package main

// quad is the values in 128 bits, within which every instruction set shuffles
// cheaply.
const quad = 4

// transpose turns as many rows as a vector has lanes, a quad of columns at a
// time. The loads deal the rows out so that each quad of four registers holds a
// square of its own.
func transpose(m machine) string {
	const dst, dstRow, count, firstOffset, firstSource gpr = 0, 1, 2, 3, 3 + quad
	offsets, sources := span(firstOffset, quad), span(firstSource, m.lanes()/quad)
	name := m.begin("transpose", "func(dst, src *float32, quads, dstRow, srcRow int)")
	m.reset(offsets[0])
	for i := 1; i < quad; i++ {
		m.move(offsets[i], offsets[i-1])
		m.addArg(offsets[i], "srcRow")
	}
	m.arg(sources[0], "src")
	for i := 1; i < len(sources); i++ {
		m.move(sources[i], sources[i-1])
		m.advance(sources[i], offsets[quad-1])
		m.advance(sources[i], offsets[1])
	}
	m.arg(dst, "dst")
	m.arg(dstRow, "dstRow")
	m.arg(count, "quads")
	m.loop("quad", count, func() {
		values, spare := span(vec(0), quad), span(vec(quad), quad)
		for i, v := range values {
			for q, source := range sources {
				m.loadQuad(v, q, indexed(source, offsets[i]))
			}
		}
		for range 2 {
			m.interleave(spare[0], spare[1], values[0], values[2])
			m.interleave(spare[2], spare[3], values[1], values[3])
			values, spare = spare, values
		}
		for _, v := range values {
			m.store(at(dst, 0), v, whole)
			m.advance(dst, dstRow)
		}
		for _, source := range sources {
			m.advanceBy(source, quad*valueSize)
		}
	})
	m.end()
	return name
}
