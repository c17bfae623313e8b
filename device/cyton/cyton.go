// Package cyton reads OpenBCI's Cyton board through its USB dongle. Importing it
// registers the source "cyton:PORT", which gives microvolts: 8 channels at 250 Hz, or 16
// at 125 Hz if a Daisy is attached. It follows OpenBCI's documents of the data format and
// the commands, and has not been tried on hardware.
//
// Opening resets the board, so that every channel has a gain of 24 and is measured against
// the SRB pin. Settings after the port change that, as in "cyton:COM3,bipolar,gain=8":
//
//	bipolar  each channel is measured between its own two pins, as is usual for EMG
//	gain=N   1, 2, 4, 6, 8, 12 or 24
//
// Lost and damaged packets become NaN, placed by the packet counter and, beyond its turn
// of a second, by the clock. Packets have no checksum, so a changed value passes. A board
// that fails or falls silent is opened again for as long as the timeout, and then a read
// says what to check. An answer to a command may have 64 kB, and 1 MB may come without a
// sample.
package cyton

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
	"github.com/semg-go/semg/device/serial"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{Name: "cyton", Address: "PORT", Summary: "OpenBCI's Cyton, with or without a Daisy; add ,bipolar or ,gain=N", Open: open})
}

const (
	defaultGain = 24
	maxAnswer   = 1 << 16
	keyPause    = 15 * time.Millisecond // that old firmware needs between characters
)

// gains is in the order of their codes.
var gains = []int{1, 2, 4, 6, 8, 12, 24}

type settings struct {
	port    string
	gain    int
	bipolar bool
}

func parseAddress(address string) (settings, error) {
	parts := strings.Split(address, ",")
	s := settings{port: parts[0], gain: defaultGain}
	for _, part := range parts[1:] {
		value, isGain := strings.CutPrefix(part, "gain=")
		switch gain, _ := strconv.Atoi(value); { // 0 is no gain
		case part == "bipolar":
			s.bipolar = true
		case isGain && slices.Contains(gains, gain):
			s.gain = gain
		default:
			return s, fmt.Errorf("%w: the Cyton has no setting %q; use bipolar, or gain=N with one of %v", emg.ErrConfig, part, gains)
		}
	}
	return s, nil
}

func open(ctx context.Context, address string, opt device.Options) (device.Source, error) {
	s, err := parseAddress(address)
	if err != nil {
		return nil, err
	}
	return link.Persist(ctx, opt, func(ctx context.Context) (device.Source, error) {
		port, err := serial.Open(s.port, cmp.Or(opt.Baud, 115200))
		if err != nil {
			return nil, err
		}
		return board{s, link.New(port, 4096), opt}.source(ctx)
	})
}

type board struct {
	settings
	conn *link.Conn
	opt  device.Options
}

func (b board) source(ctx context.Context) (device.Source, error) {
	daisy, err := b.start(ctx)
	if err != nil {
		_ = b.stop() // err says more
		return nil, cmp.Or(context.Cause(ctx), b.explain(err))
	}
	info := device.Info{Format: format(daisy)}
	info.Units = slices.Repeat([]string{"uV"}, info.Channels)
	return link.Sensor{
		Conn: b.conn, Info: info, Decoder: newDecoder(daisy, b.gain, b.opt.Report),
		Turn: counterPeriod * packetChannels / info.Channels, Report: b.opt.Report,
		Timeout: b.opt.Timeout, Explain: b.explain, Stop: b.stop,
	}.Source(ctx)
}

func (b board) explain(err error) error {
	return fmt.Errorf("the Cyton on %s: %w; check that this port is its dongle, with the switch at GPIO 6, "+
		"that the board is charged, in range and switched to PC, and that no other program has the port", b.port, err)
}

// start resets the board, sets its channels and makes it stream.
func (b board) start(ctx context.Context) (daisy bool, err error) {
	// It may be streaming still, for a program that died.
	greeting, err := b.ask(ctx, "sv", "OpenBCI", b.opt.Timeout)
	if err != nil {
		return false, err
	}
	if daisy = bytes.Contains(greeting, []byte("Daisy")); !daisy {
		answer, err := b.ask(ctx, "C", "", min(b.opt.Timeout, 2*time.Second))
		if err != nil && !errors.Is(err, link.ErrSilent) { // the 8-bit board has no such command
			return false, err
		}
		daisy = bytes.HasSuffix(bytes.TrimSpace(answer), []byte("16"))
	}
	if b.bipolar || b.gain != defaultGain {
		reference := 1
		if b.bipolar {
			reference = 0
		}
		for _, channel := range "12345678QWERTYUI"[:format(daisy).Channels] {
			// On, the gain, normal input, in the bias and on SRB2 unless bipolar, and off SRB1.
			command := fmt.Sprintf("x%c0%d0%d%[3]d0X", channel, slices.Index(gains, b.gain), reference)
			if _, err := b.ask(ctx, command, "Success", b.opt.Timeout); err != nil {
				return false, fmt.Errorf("setting a channel, which needs firmware 2 or later: %w", err)
			}
		}
	}
	_, err = b.conn.Write([]byte("b"))
	return daisy, err
}

// ask sends a command and returns the first answer that has a word, from that word on.
func (b board) ask(ctx context.Context, command, word string, timeout time.Duration) ([]byte, error) {
	keys := []string{command} // a setting must come all at once
	if command[0] != 'x' {
		keys = strings.Split(command, "")
	}
	for _, key := range keys {
		if _, err := b.conn.Write([]byte(key)); err != nil {
			return nil, err
		}
		time.Sleep(keyPause)
	}
	for deadline := time.Now().Add(timeout); ; {
		answer, err := b.conn.Until(ctx, deadline, "$$$", maxAnswer)
		if i := bytes.LastIndex(answer, []byte("Failure")); i >= 0 {
			return nil, fmt.Errorf("the dongle answers %.100q", answer[i:])
		}
		if err != nil {
			return nil, err
		}
		if i := bytes.Index(answer, []byte(word)); i >= 0 {
			return answer[i:], nil
		}
	}
}

func (b board) stop() error {
	if _, err := b.conn.Write([]byte("s")); err == nil { // or else the dongle is gone
		time.Sleep(keyPause)
	}
	return b.conn.Close()
}
