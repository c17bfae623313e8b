//go:build !linux

package ptytest

import (
	"os"
	"testing"
)

func open(tb testing.TB) (sensor, terminal *os.File) {
	tb.Skip("the test needs the pseudo-terminals of Linux")
	return nil, nil
}

func unread(*os.File) int { return 0 }
