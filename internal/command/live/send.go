package live

import (
	"errors"
	"flag"
	"io"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/socket"
)

// Senders sends outputs to the addresses of its flags.
type Senders struct {
	UDP, OSC string

	udp, osc io.WriteCloser
	buf      []byte
}

// Flags declares them.
func (s *Senders) Flags(flags *flag.FlagSet) {
	flags.StringVar(&s.UDP, "udp", "", "`address`, such as 5005 or HOST:5005, to send each output to as a datagram of JSON")
	flags.StringVar(&s.OSC, "osc", "", "`address` to send each output to as an OSC message")
}

// Open opens the sockets. The caller closes them, also after an error.
func (s *Senders) Open() (err error) {
	if s.UDP != "" {
		s.udp, err = socket.NewSender(s.UDP)
	}
	if s.OSC != "" && err == nil {
		s.osc, err = socket.NewSender(s.OSC)
	}
	return err
}

// Send sends one output.
func (s *Senders) Send(o device.Output) error { return send(s, o) }

// SendMotion sends one vector.
func (s *Senders) SendMotion(o device.MotionOutput) error { return send(s, o) }

type message interface {
	AppendJSON(dst []byte) []byte
	AppendOSC(dst []byte) []byte
}

func send[M message](s *Senders, o M) error {
	var udp, osc error
	if s.udp != nil {
		s.buf = o.AppendJSON(s.buf[:0])
		_, udp = s.udp.Write(s.buf)
	}
	if s.osc != nil {
		s.buf = o.AppendOSC(s.buf[:0])
		_, osc = s.osc.Write(s.buf)
	}
	return errors.Join(udp, osc)
}

// Close closes the sockets, which hold nothing back.
func (s *Senders) Close() {
	for _, w := range []io.WriteCloser{s.udp, s.osc} {
		if w != nil {
			_ = w.Close()
		}
	}
}
