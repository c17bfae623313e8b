//go:build !unix && !windows

package lsl

import "syscall"

func reuse(_, _ string, _ syscall.RawConn) error { return nil }
