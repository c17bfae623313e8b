// Package trigno reads Delsys Trigno sensors through the TCP ports of the Trigno Control
// Utility. Importing it registers the source "trigno:HOST", which gives the EMG of each
// active sensor in volts, at the rate that the utility is set to. It changes no setting.
// It has not been tried on hardware, nor against the utility.
//
// An empty host is this machine, and HOST:PORT moves the command port from 50040, and the
// data ports with it. Numbers after the host choose sensors, as in "trigno:lab-pc,3,1,8".
//
// The data has no counter, and a sensor that drops out reads as zero. So eight or more
// zeros in a row become NaN, in a channel that has had another value. One that has had none
// within the timeout is reported, and it is an error if no channel has. A stop trigger ends
// the stream with io.EOF, once the timeout has passed. An answer to a command may have 4 kB.
package trigno

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{Name: "trigno", Address: "HOST", Summary: "Delsys Trigno, through its control utility; add ,N to choose sensors", Open: open})
}

const (
	commandPort = 50040
	// The ports of EMG, as distances from that one. Since version 3 of the protocol the
	// second has every sensor, and the first only the oldest types.
	legacyPort, emgPort = 1, 3

	slots     = 16
	maxAnswer = 4096
)

type address struct {
	host    string
	port    int
	sensors []int // nil for the active ones
}

func parseAddress(text string) (address, error) {
	parts := strings.Split(text, ",")
	a := address{host: strings.Trim(parts[0], "[]"), port: commandPort}
	if host, port, err := net.SplitHostPort(parts[0]); err == nil {
		a.host = host
		if a.port, err = strconv.Atoi(port); err != nil || a.port < 1 || a.port+emgPort > 65535 {
			return a, fmt.Errorf("%w: the port %q; the Trigno's is usually %d", emg.ErrConfig, port, commandPort)
		}
	}
	for _, part := range parts[1:] {
		n, err := strconv.Atoi(part)
		if err != nil || n < 1 || n > slots || slices.Contains(a.sensors, n) {
			return a, fmt.Errorf("%w: the sensor %q; give each once, by its number from 1 to %d", emg.ErrConfig, part, slots)
		}
		a.sensors = append(a.sensors, n)
	}
	a.host = cmp.Or(a.host, "127.0.0.1")
	return a, nil
}

func open(ctx context.Context, text string, opt device.Options) (device.Source, error) {
	a, err := parseAddress(text)
	if err != nil {
		return nil, err
	}
	u := &utility{address: a, timeout: opt.Timeout}
	s, err := u.start(ctx)
	if err != nil {
		_ = u.stop() // err says more
		return nil, cmp.Or(context.Cause(ctx), fmt.Errorf("the Trigno at %s: %w", a.host, err))
	}
	return link.Sensor{
		Conn: u.data, Info: s.info(), Decoder: newDecoder(s, opt.Timeout, opt.Report),
		Timeout: opt.Timeout, Explain: u.explain, Stop: u.stop,
	}.Source(ctx)
}

// A utility is a session with the control program.
type utility struct {
	address
	timeout        time.Duration
	commands, data *link.Conn
	started        bool
	err            error // the first of the command port, after which ask returns ""
}

func (u *utility) dial(ctx context.Context, offset int) (*link.Conn, error) {
	conn, err := (&net.Dialer{Timeout: u.timeout}).DialContext(ctx, "tcp", net.JoinHostPort(u.host, strconv.Itoa(u.port+offset)))
	if err != nil {
		return nil, fmt.Errorf("%w; check that the Trigno Control Utility is running there, and that no firewall blocks its ports", err)
	}
	return link.New(conn, 1<<16), nil
}

// start finds what the utility will send, and makes it begin.
func (u *utility) start(ctx context.Context) (s setup, err error) {
	if u.commands, err = u.dial(ctx, 0); err != nil {
		return s, err
	}
	greeting := u.answer(ctx)
	if u.err != nil {
		return s, u.err
	}
	port, other := emgPort, legacyPort
	if strings.Contains(greeting, "VERSION 1.") || strings.Contains(greeting, "VERSION 2.") {
		port, other = other, port
	}
	if u.data, err = u.dial(ctx, port); err != nil {
		port = other
		if u.data, _ = u.dial(ctx, port); u.data == nil { // the first error is the one to give
			return s, err
		}
	}
	s, err = askSetup(func(question string) string { return u.ask(ctx, question) }, u.sensors, port == legacyPort)
	if err = cmp.Or(u.err, err); err != nil {
		return s, err
	}
	answer := u.ask(ctx, "START")
	if u.started = answer == "OK" || u.err != nil; !u.started {
		return s, fmt.Errorf("the utility answers START with %.100q; check that no other program is connected to it or collecting, and that the base station is plugged in", answer)
	}
	return s, u.err
}

// ask sends a command, and returns the answer in capitals.
func (u *utility) ask(ctx context.Context, command string) string {
	if u.err == nil {
		_, u.err = io.WriteString(u.commands, command+"\r\n\r\n")
	}
	return u.answer(ctx)
}

// answer returns the next line that is neither blank nor a notice.
func (u *utility) answer(ctx context.Context) string {
	for deadline := time.Now().Add(u.timeout); u.err == nil; {
		line, err := u.commands.Until(ctx, deadline, "\n", maxAnswer)
		if err != nil {
			u.err = fmt.Errorf("%w; check that port %d is the Trigno Control Utility's, and that it shows no dialog", err, u.port)
		} else if text := strings.ToUpper(strings.Trim(string(line), " \r\x00")); text != "" && !isNotice(text) {
			return text
		}
	}
	return ""
}

// isNotice reports whether a line is one that the utility sends unasked.
func isNotice(line string) bool {
	return line == "STOPPED" || line == "NEW MASTER" || strings.HasSuffix(line, "PAIR COMPLETE")
}

func (u *utility) explain(err error) error {
	if _, silence := u.commands.Until(context.Background(), time.Now().Add(100*time.Millisecond), "STOPPED", maxAnswer); silence == nil {
		return io.EOF
	}
	return fmt.Errorf("the Trigno at %s: %w; check that the utility is running and waits for no start trigger, and that the base station is plugged in", u.host, err)
}

func (u *utility) stop() (err error) {
	if u.started {
		u.err, u.timeout = nil, time.Second
		u.ask(context.Background(), "STOP")
		u.ask(context.Background(), "QUIT")
	}
	for _, conn := range []*link.Conn{u.data, u.commands} {
		if conn != nil {
			err = errors.Join(err, conn.Close())
		}
	}
	return err
}
