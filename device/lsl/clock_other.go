//go:build !linux

package lsl

// systemClock is not 0, which to liblsl means no time at all.
func systemClock() float64 { return 1 }
