package lsl

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// A Query chooses streams. The zero value chooses all those of this machine.
type Query struct {
	Name, Type, SourceID string // each matches any if it is empty
	// Host is the name or address of the one machine to ask.
	Host string
	// Network asks the whole local network, by broadcast and multicast.
	Network bool
}

func (q Query) matches(s Stream) bool {
	return cmp.Or(q.Name, s.Name) == s.Name && cmp.Or(q.Type, s.Type) == s.Type && cmp.Or(q.SourceID, s.SourceID) == s.SourceID
}

// Every outlet hears searches on the shared port, and on one of the service ports that is
// its own. A datagram for one address reaches only one of those that share a port.
// They are variables so that tests can keep to their own sockets.
var (
	sharedPort   uint16 = 16571
	servicePorts        = func() (ports []uint16) {
		for i := range uint16(32) {
			ports = append(ports, 16572+i)
		}
		return ports
	}()
)

var (
	loopback  = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	siteGroup = netip.AddrFrom4([4]byte{239, 255, 172, 215})
)

const (
	searchRequest = "LSL:shortinfo\r\n"
	searchRepeat  = 250 * time.Millisecond
	searchGrace   = 100 * time.Millisecond // for more answers after the first
)

// Find returns the streams that answer within a time, in the order of their names.
func Find(ctx context.Context, q Query, wait time.Duration) ([]Stream, error) {
	found, err := search(ctx, q, wait, nil)
	var streams []Stream
	for _, f := range found {
		if q.matches(f.Stream) {
			streams = append(streams, f.Stream)
		}
	}
	return streams, err
}

// A sender is an outlet that has answered.
type sender struct {
	Stream
	uid           string
	data, service netip.AddrPort
}

// search returns every outlet that answers. It ends soon after one that is wanted, which may be nil.
func search(ctx context.Context, q Query, wait time.Duration, wanted func(Stream) bool) (found []sender, err error) {
	local, targets, err := q.targets(ctx)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: local.AsSlice()})
	if err != nil {
		return nil, err
	}
	defer func() { _ = conn.Close() }()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()

	id, buf := rand.Text(), make([]byte, 1<<16)
	request := fmt.Appendf(nil, "%ssession_id='%s'\r\n%d %s\r\n", searchRequest, session, portOf(conn.LocalAddr()), id)
	var again time.Time
	for end := time.Now().Add(wait); time.Now().Before(end) && ctx.Err() == nil && len(found) < maxStreams; {
		if time.Now().After(again) {
			for _, target := range targets {
				_, _ = conn.WriteToUDPAddrPort(request, target) // some have no route
			}
			again = time.Now().Add(searchRepeat)
		}
		_ = conn.SetReadDeadline(earlier(again, end)) // it fails only once ctx is done
		n, from, err := conn.ReadFromUDPAddrPort(buf)
		if err != nil {
			continue // the deadline, or on Windows a port that is closed
		}
		s, ok := parseAnswer(buf[:n], id, from.Addr().Unmap())
		if ok && !slices.ContainsFunc(found, func(f sender) bool { return f.uid == s.uid }) {
			if found = append(found, s); wanted != nil && wanted(s.Stream) {
				end = earlier(end, time.Now().Add(searchGrace))
			}
		}
	}
	slices.SortStableFunc(found, func(a, b sender) int { return cmp.Compare(a.Name, b.Name) })
	return found, context.Cause(ctx)
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

func portOf(address net.Addr) uint16 { return netip.MustParseAddrPort(address.String()).Port() }

// parseAnswer trusts only the address that an answer came from, and not one that it names.
func parseAnswer(answer []byte, id string, from netip.Addr) (sender, bool) {
	first, text, _ := bytes.Cut(answer, []byte("\n"))
	if string(bytes.TrimSpace(first)) != id {
		return sender{}, false
	}
	d, err := parseDescription(text)
	sound := err == nil && d.UID != "" && !bytes.ContainsFunc([]byte(d.UID), func(r rune) bool { return r <= ' ' })
	d.Channels = nil
	return sender{d.stream(from), d.UID, netip.AddrPortFrom(from, d.DataPort), netip.AddrPortFrom(from, d.ServicePort)}, sound
}

// targets returns the address to ask from, and those to ask.
func (q Query) targets(ctx context.Context) (local netip.Addr, targets []netip.AddrPort, err error) {
	host := loopback
	if q.Host != "" {
		hosts, err := net.DefaultResolver.LookupNetIP(ctx, "ip4", q.Host)
		if err != nil {
			return local, nil, fmt.Errorf("%w: the host %q has no IPv4 address: %w", emg.ErrConfig, q.Host, err)
		}
		host = hosts[0].Unmap()
	}
	for _, port := range append([]uint16{sharedPort}, servicePorts...) {
		if port != 0 {
			targets = append(targets, netip.AddrPortFrom(host, port))
		}
	}
	if q.Network && q.Host == "" {
		for _, all := range everyone() {
			targets = append(targets, netip.AddrPortFrom(all, sharedPort))
		}
	} else if host.IsLoopback() {
		return loopback, targets, nil
	}
	return netip.IPv4Unspecified(), targets, nil
}

// everyone returns the groups that liblsl joins, and the broadcast address of each
// network, since the groups are sent to on only one.
func everyone() []netip.Addr {
	all := []netip.Addr{siteGroup, netip.AddrFrom4([4]byte{224, 0, 0, 183}), netip.AddrFrom4([4]byte{255, 255, 255, 255})}
	addresses, _ := net.InterfaceAddrs() // without them the groups remain
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil {
			broadcast := [4]byte(network.IP.To4())
			for i, mask := range network.Mask[len(network.Mask)-4:] {
				broadcast[i] |= ^mask
			}
			all = append(all, netip.AddrFrom4(broadcast))
		}
	}
	return all
}
