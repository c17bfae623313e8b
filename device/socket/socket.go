// Package socket is input and output over TCP and UDP. Importing it registers two
// sources of lines of text, which are read as [device.OpenLines] reads them:
// "tcp:HOST:PORT" connects to a sensor's server, and "udp:HOST:PORT" receives
// datagrams on that address of this machine. A [Sender] sends outputs.
//
// An address without a host, such as "5000" or ":5000", is on the loopback interface.
package socket

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{Name: "tcp", Address: "HOST:PORT", Summary: "lines of text from a TCP server", Open: openTCP})
	device.Register(device.Kind{Name: "udp", Address: "HOST:PORT", Summary: "lines of text in datagrams to this address", Open: openUDP})
}

// complete puts the loopback host in an address that has none.
func complete(address string) (string, error) {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if n, bad := strconv.ParseUint(port, 10, 16); err != nil || bad != nil || n == 0 {
		return "", fmt.Errorf("%w: the address %q; write HOST:PORT or PORT, with a port from 1 to 65535", emg.ErrConfig, address)
	}
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port), nil
}

func openTCP(ctx context.Context, address string, opt device.Options) (device.Source, error) {
	address, err := complete(address)
	if err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: opt.Timeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; check that the sensor's server is running there", err)
	}
	return device.OpenLines(ctx, conn, opt)
}

func resolve(address string) (*net.UDPAddr, error) {
	address, err := complete(address)
	if err != nil {
		return nil, err
	}
	return net.ResolveUDPAddr("udp", address)
}

func openUDP(ctx context.Context, address string, opt device.Options) (device.Source, error) {
	local, err := resolve(address)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenUDP("udp", local)
	if err != nil {
		return nil, err
	}
	_ = conn.SetReadBuffer(1 << 22) // the system may grant less
	return device.OpenLines(ctx, datagrams{conn}, opt)
}

// datagrams ends each datagram with a line end, which senders often leave out.
type datagrams struct{ net.Conn }

func (d datagrams) Read(p []byte) (int, error) {
	n, err := d.Conn.Read(p[:len(p)-1])
	if n > 0 && p[n-1] != '\n' {
		p[n] = '\n'
		n++
	}
	return n, err
}

// A Sender sends each write as one UDP datagram, such as those that the methods of
// [device.Output] make. It is no error if nothing listens, so the programs at the two
// ends can start in any order.
type Sender struct {
	conn *net.UDPConn
	to   netip.AddrPort
}

// NewSender returns a sender to an address. The caller closes it.
func NewSender(address string) (*Sender, error) {
	remote, err := resolve(address)
	if err != nil {
		return nil, err
	}
	local, network := &net.UDPAddr{}, "udp6"
	if remote.IP.IsLoopback() {
		local.IP = remote.IP
	}
	if remote.IP.To4() != nil {
		network = "udp4"
	}
	conn, err := net.ListenUDP(network, local)
	if err != nil {
		return nil, err
	}
	to := remote.AddrPort()
	return &Sender{conn, netip.AddrPortFrom(to.Addr().Unmap(), to.Port())}, nil
}

var errNoSender = fmt.Errorf("%w: make a Sender with NewSender", emg.ErrConfig)

// Write sends p as one datagram.
func (s *Sender) Write(p []byte) (int, error) {
	if s == nil || s.conn == nil {
		return 0, errNoSender
	}
	return s.conn.WriteToUDPAddrPort(p, s.to)
}

// Close closes the socket.
func (s *Sender) Close() error {
	if s == nil || s.conn == nil {
		return errNoSender
	}
	return s.conn.Close()
}
