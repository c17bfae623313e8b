package lsl

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/semg-go/semg/emg"
)

// An Outlet publishes a stream. A reader gets the samples from when it subscribes, and
// sending never waits for one. Any goroutine may use it.
type Outlet struct {
	stream      Stream
	description description
	short, full []byte // the description without and with its channels

	listener net.Listener
	sockets  []*net.UDPConn
	running  sync.WaitGroup

	mu      sync.Mutex
	conns   map[net.Conn]*reader // nil until it subscribes
	encoded []byte
	closed  bool
}

// Publish starts to serve a stream to this machine, or with network set, to any that can
// reach it. The caller closes the outlet.
func Publish(s Stream, network bool) (*Outlet, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	o := &Outlet{stream: s, conns: make(map[net.Conn]*reader)}
	if err := o.listen(network); err != nil {
		return nil, fmt.Errorf("publishing the stream %q: %w", s.Name, err)
	}
	hostname, _ := os.Hostname() // it only informs
	o.description = description{
		Name: s.Name, Type: s.Type, SourceID: s.SourceID, ChannelCount: s.Channels, ChannelFormat: typeNames[s.Values],
		Rate: decimal(s.Rate), Version: "1.1", CreatedAt: decimal(Clock()), UID: strings.ToLower(rand.Text()),
		Session: session, Hostname: hostname, DataPort: portOf(o.listener.Addr()), ServicePort: portOf(o.sockets[0].LocalAddr()),
	}
	full := o.description
	full.Channels = make([]channel, max(len(s.Names), len(s.Units)))
	for i, name := range s.Names {
		full.Channels[i].Label = name
	}
	for i, unit := range s.Units {
		full.Channels[i].Unit = unit
	}
	o.short, o.full = o.description.text(), full.text()
	o.running.Go(o.accept)
	for i, socket := range o.sockets {
		o.running.Go(func() { o.answer(socket, i > 0 && !network) })
	}
	return o, nil
}

var errNoOutlet = fmt.Errorf("%w: the outlet is closed, or was not made by Publish", emg.ErrConfig)

// Push sends a block of a stream of numbers. The time is that of its first sample on
// [Clock], where 0 means that its last was taken just now. A stream of integers rounds
// the values, and refuses NaN. The rate of a block is ignored if the stream has none.
func (o *Outlet) Push(at float64, block emg.Signal) error {
	if o == nil || o.conns == nil {
		return errNoOutlet
	}
	s := o.stream
	switch {
	case s.Values == String:
		return fmt.Errorf("%w: the stream %q is of strings; use Mark", emg.ErrConfig, s.Name)
	case block.Channels != s.Channels || len(block.Data)%s.Channels != 0:
		return fmt.Errorf("%w: a block of %d values in %d channels, for a stream of %d", emg.ErrChannels, len(block.Data), block.Channels, s.Channels)
	case s.Rate > 0 && block.Rate != s.Rate:
		return fmt.Errorf("%w: a block at %v Hz, for a stream at %v Hz", emg.ErrRate, block.Rate, s.Rate)
	case at == 0:
		at = Clock() - float64(block.Len()-1)*s.period()
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.encoded = o.encoded[:0]
	for i := range block.Len() {
		if i == 0 {
			o.encoded = appendStamp(o.encoded, at)
		} else {
			o.encoded = append(o.encoded, tagFollows)
		}
		var fits bool
		if o.encoded, fits = appendValues(o.encoded, s.Values, block.Sample(i)); !fits {
			return fmt.Errorf("%w: sample %d has a value that no %s holds; publish Float64", emg.ErrNonFinite, i, typeNames[s.Values])
		}
	}
	return o.send(at)
}

// Mark sends a sample of a stream of strings, such as the name of a gesture, with a text
// for each channel. The time is on [Clock], where 0 means now.
func (o *Outlet) Mark(at float64, texts ...string) error {
	if o == nil || o.conns == nil {
		return errNoOutlet
	}
	size := 0
	for _, text := range texts {
		size += len(text)
	}
	switch s := o.stream; {
	case s.Values != String:
		return fmt.Errorf("%w: the stream %q is of numbers; use Push", emg.ErrConfig, s.Name)
	case len(texts) != s.Channels:
		return fmt.Errorf("%w: %d texts, for a stream of %d channels", emg.ErrChannels, len(texts), s.Channels)
	case size > maxText:
		return fmt.Errorf("%w: %d bytes of text; a sample may have %d", emg.ErrLength, size, maxText)
	case at == 0:
		at = Clock()
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.encoded = appendStrings(appendStamp(o.encoded[:0], at), texts)
	return o.send(at)
}

// send queues what is encoded for every reader. The lock is held.
func (o *Outlet) send(at float64) error {
	if o.closed {
		return errNoOutlet
	}
	if math.IsNaN(at) || math.IsInf(at, 0) {
		return fmt.Errorf("%w: the time is %v", emg.ErrNonFinite, at)
	}
	for conn, r := range o.conns {
		switch {
		case r == nil:
		case len(r.queued) > maxBacklog:
			_ = conn.Close() // it can subscribe again, and the times will show the gap
			o.conns[conn] = nil
		default:
			r.queued = append(r.queued, o.encoded...)
			r.ready.Signal()
		}
	}
	return nil
}

// Readers returns how many have subscribed.
func (o *Outlet) Readers() (n int) {
	if o == nil {
		return 0
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, r := range o.conns {
		if r != nil {
			n++
		}
	}
	return n
}

// Close gives the readers a second to take what is queued, and ends the stream and its
// goroutines. It may be called twice.
func (o *Outlet) Close() error {
	if o == nil || o.conns == nil {
		return nil
	}
	o.mu.Lock()
	again := o.closed
	o.closed = true
	for conn, r := range o.conns {
		if r == nil {
			_ = conn.Close() // it has asked for nothing yet
		} else {
			_ = conn.SetDeadline(time.Now().Add(time.Second)) // if this fails, so does its writing
			r.ready.Signal()
		}
	}
	o.mu.Unlock()
	var err error
	if !again {
		err = o.listener.Close()
		for _, socket := range o.sockets {
			err = errors.Join(err, socket.Close())
		}
	}
	o.running.Wait()
	return err
}

// listen opens the data port, the service port, and the shared port if it can be had.
func (o *Outlet) listen(network bool) error {
	ip := net.IP(loopback.AsSlice())
	if network {
		ip = net.IPv4zero
	}
	listener, err := firstFree(func(port int) (*net.TCPListener, error) {
		return net.ListenTCP("tcp4", &net.TCPAddr{IP: ip, Port: port})
	})
	if err != nil {
		return err
	}
	service, err := firstFree(func(port int) (*net.UDPConn, error) { return net.ListenUDP("udp4", &net.UDPAddr{IP: ip, Port: port}) })
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	o.listener, o.sockets = listener, []*net.UDPConn{service}
	shared := &net.UDPAddr{IP: ip, Port: int(sharedPort)}
	if socket, err := (&net.ListenConfig{Control: reuse}).ListenPacket(context.Background(), "udp4", shared.String()); err == nil {
		o.sockets = append(o.sockets, socket.(*net.UDPConn))
	}
	if network {
		shared.IP = siteGroup.AsSlice()
		interfaces, _ := net.Interfaces() // without them it still hears broadcasts
		for _, i := range interfaces {
			if socket, err := net.ListenMulticastUDP("udp4", &i, shared); err == nil {
				o.sockets = append(o.sockets, socket)
			}
		}
	}
	return nil
}

// firstFree listens on the first service port that is free, or else on any port.
func firstFree[T any](listen func(port int) (T, error)) (listener T, err error) {
	for _, port := range slices.Concat(servicePorts, []uint16{0}) {
		if listener, err = listen(int(port)); err == nil {
			break
		}
	}
	return listener, err
}
