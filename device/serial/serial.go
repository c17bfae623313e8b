// Package serial reads sensors on serial ports. Importing it registers the source
// "serial:PORT", for a board such as an Arduino that prints a line of text for each
// sample, by default at 115200 baud. That source finds the channels and the rate as
// [device.OpenLines] does, and outlasts an unplug as [device.Reconnect] does.
package serial

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{
		Name: "serial", Address: "PORT", Summary: "lines of text from a serial port, such as an Arduino's",
		Open: openSource,
		List: func(context.Context) ([]string, error) { return listPorts() },
	})
}

// Open opens a port for a protocol of the caller's, with 8 data bits, no parity and
// one stop bit. A read waits for at least one byte, and Close wakes it. An error
// says what to check.
func Open(name string, baud int) (io.ReadWriteCloser, error) {
	if name == "" || baud <= 0 {
		return nil, fmt.Errorf("%w: the serial port %q at %d baud; give its name and a positive speed (%s)", emg.ErrConfig, name, baud, absent())
	}
	port, err := openPort(name, baud)
	if err != nil {
		return nil, fmt.Errorf("opening the serial port %s: %w; %s", name, err, remedy(err))
	}
	return port, nil
}

func absent() string {
	if ports, _ := listPorts(); len(ports) > 0 { // a failure leaves none to name
		return fmt.Sprintf("the ports of this machine are %q", ports)
	}
	return "no serial port is plugged in"
}

func openSource(ctx context.Context, name string, opt device.Options) (device.Source, error) {
	opt.Skip = max(opt.Skip, 1) // the board may be in the middle of a line
	open := func(ctx context.Context) (device.Source, error) {
		port, err := Open(name, cmp.Or(opt.Baud, 115200))
		if err != nil {
			return nil, err
		}
		source, err := device.OpenLines(ctx, unending{port}, opt)
		if err != nil {
			return nil, fmt.Errorf("listening to %s: %w", name, err)
		}
		return source, nil
	}
	first, err := open(ctx)
	if err != nil {
		return nil, err
	}
	opt.Rate, opt.Fresh = first.Info().Rate, false
	return device.Reconnect(first, open, opt.Report)
}

// unending is a port, whose stream has no proper end.
type unending struct{ io.ReadCloser }

func (u unending) Read(p []byte) (int, error) {
	n, err := u.ReadCloser.Read(p)
	if err == io.EOF || n == 0 && err == nil {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
