package myo

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// The dongle speaks Bluegiga's BGAPI. A message is 0 for a command or its response and
// 0x80 for an event, the length of the payload, a class, a number, and the payload.
type kind struct{ event, class, number byte }

var (
	disconnect     = kind{0, 3, 0}
	writeAttribute = kind{0, 4, 5}
	discover       = kind{0, 6, 2}
	connect        = kind{0, 6, 3}
	endProcedure   = kind{0, 6, 4}

	connected      = kind{0x80, 3, 0}
	disconnected   = kind{0x80, 3, 4}
	written        = kind{0x80, 4, 1}
	attributeValue = kind{0x80, 4, 5}
	advertised     = kind{0x80, 6, 0}
)

// A layout is the fixed bytes of a payload. If array is set, the last counts the rest.
type layout struct {
	fixed int
	array bool
}

var layouts = map[kind]layout{
	disconnect: {3, false}, writeAttribute: {3, false}, discover: {2, false}, connect: {3, false}, endProcedure: {2, false},
	connected: {16, false}, disconnected: {3, false}, written: {5, false}, attributeValue: {5, true}, advertised: {11, true},
}

const (
	headerBytes = 4
	maxPayload  = 60

	// The handles of firmware 1. A subscription's is one more than its characteristic's.
	commandHandle  = 0x19
	firstEMGHandle = 0x2b
	emgHandleStep  = 3
)

var emgHeader = []byte{0x80, 5 + packetBytes, 4, 5}

// A splitter finds the messages in the dongle's bytes. They have no checksum, so it passes
// over all that lacks the exact form of a message that is needed.
type splitter struct {
	buf  []byte
	next int // in buf
}

func (s *splitter) add(p []byte) {
	s.buf, s.next = append(append(s.buf[:0], s.buf[s.next:]...), p...), 0
}

// message returns the next message, whose payload is valid until add is called. Final
// says that no more bytes will come.
func (s *splitter) message(final bool) (k kind, payload []byte, ok bool) {
	for ; len(s.buf)-s.next >= headerBytes; s.next++ {
		p := s.buf[s.next:]
		k, size := kind{p[0], p[2], p[3]}, int(p[1])
		form, known := layouts[k]
		if !known || size < form.fixed || size > maxPayload || !form.array && size != form.fixed {
			continue
		}
		end := headerBytes + size
		if len(p) < end {
			break
		}
		if form.array && int(p[headerBytes+form.fixed-1]) != size-form.fixed {
			continue
		}
		if k == attributeValue || k == disconnected {
			if cut, unsure := cutShort(p, end); cut {
				continue
			} else if unsure && !final {
				break
			}
		}
		s.next += end
		return k, p[headerBytes:end], true
	}
	return kind{}, nil, false
}

// cutShort reports whether a packet of EMG begins within the message that ends at end,
// which shows that the message lost bytes, or else whether the next bytes could show that.
func cutShort(p []byte, end int) (cut, unsure bool) {
	for i := 1; i < end; i++ {
		cut = cut || bytes.HasPrefix(p[i:], emgHeader)
		unsure = unsure || bytes.HasPrefix(emgHeader, p[i:])
	}
	return cut, unsure
}

// notifications is the stage that takes the packets of a connection from the dongle's bytes.
type notifications struct {
	splitter
	connection byte
}

func (n *notifications) Process(p []byte, emit func(Packet) error) error {
	n.add(p)
	return n.drain(false, emit)
}

func (n *notifications) Flush(emit func(Packet) error) error {
	_ = n.drain(true, emit) // the connection has ended anyway
	n.splitter = splitter{}
	return nil
}

func (n *notifications) drain(final bool, emit func(Packet) error) error {
	for {
		k, payload, ok := n.message(final)
		switch {
		case !ok:
			return nil
		case payload[0] != n.connection:
		case k == disconnected:
			n.splitter = splitter{}
			return lostConnection(payload)
		case k == attributeValue && len(payload) == 5+packetBytes:
			offset := int(binary.LittleEndian.Uint16(payload[1:])) - firstEMGHandle
			if offset < 0 || offset >= turn*emgHandleStep || offset%emgHandleStep != 0 {
				continue
			}
			if err := emit(Packet{offset / emgHandleStep, payload[5:]}); err != nil {
				return err
			}
		}
	}
}

func lostConnection(payload []byte) error {
	return fmt.Errorf("the armband disconnected (reason %#04x)", binary.LittleEndian.Uint16(payload[1:]))
}

func decodeDongle(connection byte, report func(error)) emg.Stage[[]byte, emg.Signal] {
	return emg.Then[[]byte, Packet](&notifications{connection: connection}, Decode(report))
}
