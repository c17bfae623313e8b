package lsl

import "golang.org/x/sys/unix"

func systemClock() float64 {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // every kernel has this clock
	return float64(now.Nano()) / 1e9
}
