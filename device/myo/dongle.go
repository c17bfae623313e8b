package myo

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
	"github.com/semg-go/semg/device/serial"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{
		Name: "myo", Address: "PORT", Summary: "a Myo armband, through its dongle", Open: open,
		// Only Linux names a port after its device.
		List: func(context.Context) ([]string, error) { return filepath.Glob("/dev/serial/by-id/*Bluegiga*") },
	})
}

// controlService is ControlServiceUUID as it is advertised, last byte first.
var controlService = []byte("\x42\x48\x12\x4a\x7f\x2c\x48\x47\xb9\xde\x04\xa9\x01\x00\x06\xd5")

const (
	maxConnections = 3 // of the dongle
	stopTimeout    = time.Second
)

func open(ctx context.Context, address string, opt device.Options) (device.Source, error) {
	name, chosen, choosy := strings.Cut(address, ",")
	armband, _ := net.ParseMAC(chosen) // nil if it is none
	if choosy && len(armband) != 6 {
		return nil, fmt.Errorf("%w: %q is no Bluetooth address; write one as C2:52:F5:37:29:5D", emg.ErrConfig, chosen)
	}
	slices.Reverse(armband)
	return link.Persist(ctx, opt, func(ctx context.Context) (device.Source, error) {
		port, err := serial.Open(name, cmp.Or(opt.Baud, 115200))
		if err != nil {
			return nil, err
		}
		d := &dongle{name: name, conn: link.New(port, 4096), timeout: opt.Timeout, armband: armband}
		if err := d.start(ctx); err != nil {
			_ = d.stop() // err says more
			return nil, cmp.Or(context.Cause(ctx), d.explain(err))
		}
		armband = d.armband // after a dropout, take nobody else's
		return d.source(ctx, opt)
	})
}

type dongle struct {
	name    string
	conn    *link.Conn
	timeout time.Duration // for each answer
	armband []byte        // its address, last byte first; nil for any

	messages   splitter
	answered   bool // so it is a dongle
	connected  bool
	connection byte
}

func (d *dongle) source(ctx context.Context, opt device.Options) (device.Source, error) {
	return link.Sensor{
		Conn: d.conn, Info: device.Info{Format: emg.Format{Channels: channels, Rate: rate}},
		Decoder: decodeDongle(d.connection, opt.Report), Turn: turn * packetBytes / channels, Report: opt.Report,
		Timeout: opt.Timeout, Explain: d.explain, Stop: d.stop,
	}.Source(ctx)
}

func (d *dongle) explain(err error) error {
	check := "that the armband is charged, in range, awake (move it) and not connected to another program, and has firmware 1 or later"
	if !d.answered {
		check = "that this port is the armband's dongle, and that Myo Connect is closed"
	}
	return fmt.Errorf("the Myo on %s: %w; check %s", d.name, err, check)
}

// start connects to the armband and makes it stream.
func (d *dongle) start(ctx context.Context) error {
	if err := d.reset(ctx); err != nil { // after a program that died
		return fmt.Errorf("calling the dongle: %w", err)
	}
	address, err := d.scan(ctx)
	if err != nil {
		return fmt.Errorf("searching for the armband: %w", err)
	}
	if err := d.connect(ctx, address); err != nil {
		return fmt.Errorf("connecting: %w", err)
	}
	for i := range byte(turn) {
		if err := d.write(ctx, firstEMGHandle+i*emgHandleStep+1, []byte{1, 0}); err != nil {
			return fmt.Errorf("subscribing to EMG: %w", err)
		}
	}
	// The first packets can come before the last command is confirmed, so the decoder is left that.
	commands := Start()
	if err := d.write(ctx, commandHandle, commands[0]); err != nil {
		return err
	}
	return d.send(writeAttribute, d.attribute(commandHandle, commands[1])...)
}

// reset ends any scan and any connection. The dongle refuses that if there is none.
func (d *dongle) reset(ctx context.Context) error {
	_, err := d.call(ctx, endProcedure)
	d.answered = d.answered || err == nil
	for connection := byte(0); connection < maxConnections && err == nil; connection++ {
		_, err = d.call(ctx, disconnect, connection)
	}
	return err
}

// scan returns the address of the armband, and after it the type of that address.
func (d *dongle) scan(ctx context.Context) ([]byte, error) {
	const general = 1 // the mode of discovery
	response, err := d.call(ctx, discover, general)
	if err = refusal(response, 0, err); err != nil {
		return nil, err
	}
	heard, err := d.await(ctx, advertised, func(p []byte) bool {
		return bytes.Contains(p[11:], controlService) && (d.armband == nil || bytes.Equal(p[2:8], d.armband))
	})
	if err != nil {
		return nil, err
	}
	address := slices.Clone(heard[2:9])
	d.armband = address[:6]
	_, err = d.call(ctx, endProcedure)
	return address, err
}

func (d *dongle) connect(ctx context.Context, address []byte) error {
	// An interval from 7.5 ms to 7.5 ms, which 100 packets a second need, a timeout of 640 ms, and no latency.
	response, err := d.call(ctx, connect, slices.Concat(address, []byte{6, 0, 6, 0, 64, 0, 0, 0})...)
	if err = refusal(response, 0, err); err != nil {
		return err
	}
	d.connection = response[2]
	_, err = d.await(ctx, connected, func(p []byte) bool { return p[0] == d.connection && p[1]&1 != 0 })
	d.connected = err == nil
	return err
}

func (d *dongle) attribute(handle byte, value []byte) []byte {
	return append([]byte{d.connection, handle, 0, byte(len(value))}, value...)
}

// write sets an attribute of the armband, and waits for it to confirm that.
func (d *dongle) write(ctx context.Context, handle byte, value []byte) error {
	response, err := d.call(ctx, writeAttribute, d.attribute(handle, value)...)
	if err = refusal(response, 1, err); err != nil {
		return err
	}
	response, err = d.await(ctx, written, func(p []byte) bool { return p[0] == d.connection })
	return refusal(response, 1, err)
}

// refusal returns err, or else the error of the result code at a place in a payload.
func refusal(payload []byte, at int, err error) error {
	if err == nil && binary.LittleEndian.Uint16(payload[at:]) != 0 {
		return fmt.Errorf("refused with the code %#04x", binary.LittleEndian.Uint16(payload[at:]))
	}
	return err
}

func (d *dongle) send(command kind, payload ...byte) error {
	_, err := d.conn.Write(append([]byte{0, byte(len(payload)), command.class, command.number}, payload...))
	return err
}

// call sends a command and returns its response.
func (d *dongle) call(ctx context.Context, command kind, payload ...byte) ([]byte, error) {
	if err := d.send(command, payload...); err != nil {
		return nil, err
	}
	return d.await(ctx, command, func([]byte) bool { return true })
}

// await returns the payload of the next message of a kind that is wanted.
func (d *dongle) await(ctx context.Context, want kind, wanted func(payload []byte) bool) ([]byte, error) {
	for deadline := time.Now().Add(d.timeout); ; {
		switch k, payload, ok := d.messages.message(false); {
		case !ok:
			p, err := d.conn.Next(ctx, deadline)
			if err != nil {
				return nil, err
			}
			d.messages.add(p)
		case k == want && wanted(payload):
			return payload, nil
		case k == disconnected && d.connected && payload[0] == d.connection:
			return nil, lostConnection(payload)
		}
	}
}

// stop leaves the armband free to sleep, and the dongle idle. What fails has gone already.
func (d *dongle) stop() error {
	d.timeout = stopTimeout
	if ctx := context.Background(); d.connected {
		for _, command := range Stop() {
			_ = d.write(ctx, commandHandle, command)
		}
		_, _ = d.call(ctx, disconnect, d.connection)
	} else if d.answered {
		_ = d.reset(ctx) // a connection may have been made since it was given up
	}
	return d.conn.Close()
}
