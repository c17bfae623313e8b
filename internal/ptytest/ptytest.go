// Package ptytest gives tests a serial port with nothing but the test behind it.
package ptytest

import (
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
)

// A Port is a pseudo-terminal behind a path that stays the same when it is plugged
// in again, as a link under /dev/serial does.
type Port struct {
	Path     string
	tb       testing.TB
	terminal *atomic.Pointer[os.File]
}

// New returns a port that is not plugged in.
func New(tb testing.TB) Port {
	tb.Helper()
	return Port{filepath.Join(tb.TempDir(), "tty"), tb, new(atomic.Pointer[os.File])}
}

// Unread returns how many bytes wait to be read from the port, or 0 if it is unplugged.
func (p Port) Unread() int { return unread(p.terminal.Load()) }

// Plug makes the port appear, and returns the sensor's end and the function that
// unplugs it. It skips the test on a system other than Linux.
func (p Port) Plug() (sensor *os.File, unplug func()) {
	p.tb.Helper()
	sensor, terminal := open(p.tb)
	p.terminal.Store(terminal)
	if err := os.Symlink(terminal.Name(), p.Path); err != nil {
		p.tb.Fatal(err)
	}
	unplug = func() {
		if sensor.Close() == nil {
			_, _ = os.Remove(p.Path), terminal.Close() // the next Plug fails if these do
		}
	}
	p.tb.Cleanup(unplug)
	return sensor, unplug
}
