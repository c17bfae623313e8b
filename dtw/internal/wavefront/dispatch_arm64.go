//go:build !noasm

package wavefront

import "github.com/semg-go/semg/internal/cpu"

func sweep64(_ cpu.Level, c *call[float64]) {
	sweep64NEON(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
}

func sweep32(_ cpu.Level, c *call[float32]) {
	sweep32NEON(c.rows, c.cols, c.edge, c.state, c.consts, c.limits, c.factors, c.cells, c.stride, c.channels, c.steps, c.mode, c.depth)
}
