//go:build !noasm

package cpu

// Go requires NEON of every arm64 processor.
func detect() []Level { return []Level{NEON} }
