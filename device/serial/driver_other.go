//go:build !(linux || darwin || windows || freebsd || openbsd)

package serial

import (
	"errors"
	"io"
)

func listPorts() ([]string, error) { return nil, nil }

func openPort(string, int) (io.ReadWriteCloser, error) { return nil, errors.ErrUnsupported }

func remedy(error) string { return absent() }
