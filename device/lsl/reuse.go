//go:build unix || windows

package lsl

import "syscall"

// reuse lets a socket share its address, as all outlets share the port of searches.
func reuse(_, _ string, conn syscall.RawConn) error {
	return conn.Control(func(fd uintptr) { setReuse(syscall.SetsockoptInt, fd) })
}

// setReuse takes the function since its first argument has a type for each system.
func setReuse[Socket ~int | ~uintptr](set func(Socket, int, int, int) error, fd uintptr) {
	_ = set(Socket(fd), syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1) // binding says if it mattered
}
