//go:build linux || darwin || windows || freebsd || openbsd

package serial

import (
	"errors"
	"io"
	"io/fs"

	driver "go.bug.st/serial"
)

func listPorts() ([]string, error) { return driver.GetPortsList() }

func openPort(name string, baud int) (io.ReadWriteCloser, error) {
	return driver.Open(name, &driver.Mode{BaudRate: baud})
}

// remedy says what to check when a port does not open.
func remedy(err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		return absent()
	}
	if failure, ok := errors.AsType[*driver.PortError](err); ok {
		switch failure.Code() {
		case driver.PortNotFound:
			return absent()
		case driver.PortBusy:
			return "close the program that is using it, such as the Arduino serial monitor"
		case driver.PermissionDenied:
			return "on Linux, join the group that owns it, usually dialout, and log in again"
		}
	}
	return "check its name and the baud rate"
}
