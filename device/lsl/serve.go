package lsl

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"time"
)

const requestTimeout = 5 * time.Second

// answer serves searches and probes of the clock. On the loopback's shared port it takes
// searches that other outlets then miss, so it relays them to every service port.
func (o *Outlet) answer(socket *net.UDPConn, relay bool) {
	buf, reply := make([]byte, 1<<16), make([]byte, 0, 128)
	for {
		n, from, err := socket.ReadFromUDPAddrPort(buf)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		// A datagram that cannot be sent is asked for again.
		if request, ok := bytes.CutPrefix(buf[:n], []byte(timeRequest)); ok {
			if reply = appendTimeAnswer(reply[:0], request, Clock()); len(reply) > 0 {
				_, _ = socket.WriteToUDPAddrPort(reply, from)
			}
		} else if query, port, id, ok := parseSearch(buf[:n]); ok {
			if o.description.satisfies(query) {
				_, _ = socket.WriteToUDPAddrPort(append([]byte(id+"\r\n"), o.short...), netip.AddrPortFrom(from.Addr(), port))
			}
			for i := 0; relay && i < len(servicePorts); i++ {
				_, _ = socket.WriteToUDPAddrPort(buf[:n], netip.AddrPortFrom(loopback, servicePorts[i]))
			}
		}
	}
}

// parseSearch returns a search's query, the port to answer to, and the word to begin with.
func parseSearch(request []byte) (query string, port uint16, id string, ok bool) {
	rest, ok := bytes.CutPrefix(request, []byte(searchRequest))
	query, last, _ := strings.Cut(string(rest), "\n")
	words := strings.Fields(last)
	if !ok || len(words) != 2 || len(words[1]) > 64 {
		return "", 0, "", false
	}
	n, err := strconv.ParseUint(words[0], 10, 16)
	return query, uint16(n), words[1], err == nil
}

func (o *Outlet) accept() {
	for {
		conn, err := o.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			time.Sleep(10 * time.Millisecond) // the process is out of files
			continue
		}
		o.mu.Lock()
		if o.closed || len(o.conns) >= maxConnections {
			_ = conn.Close()
		} else {
			o.conns[conn] = nil
			o.running.Go(func() { o.serve(conn) })
		}
		o.mu.Unlock()
	}
}

// serve answers one request. If writing fails, the reader has gone.
func (o *Outlet) serve(conn net.Conn) {
	defer func() {
		_ = conn.Close()
		o.mu.Lock()
		defer o.mu.Unlock()
		delete(o.conns, conn)
	}()
	_ = conn.SetDeadline(time.Now().Add(requestTimeout))
	lines := bufio.NewScanner(io.LimitReader(conn, maxHeader))
	lines.Scan()
	switch method, uid, _ := strings.Cut(strings.TrimSpace(lines.Text()), " "); {
	case method == "LSL:fullinfo":
		_, _ = conn.Write(o.full)
	case method == "LSL:shortinfo":
		if lines.Scan() && o.description.satisfies(lines.Text()) {
			_, _ = conn.Write(o.short)
		}
	case strings.HasPrefix(method, "LSL:streamfeed/"):
		var header strings.Builder
		for lines.Scan() {
			if lines.Text() != "" {
				header.WriteString(lines.Text() + "\n")
			} else if status := o.refusal(method, uid, header.String()); status != "" {
				_, _ = fmt.Fprintf(conn, "LSL/110 %s\r\n\r\n", status)
				return
			} else {
				o.feed(conn)
				return
			}
		}
	}
}

// refusal returns why a request for the samples cannot be met, or "".
func (o *Outlet) refusal(method, uid, header string) string {
	version, _ := strconv.Atoi(strings.TrimPrefix(method, "LSL:streamfeed/")) // 0 is refused
	switch {
	case uid != "" && uid != o.description.UID:
		return "404 Not found"
	case version < 110 || version >= 200 || headerValue(header, "Has-IEEE754-Floats") == "0":
		return "505 Version not supported"
	}
	return ""
}

// A reader is what waits to be sent on a connection. The outlet's lock guards it.
type reader struct {
	queued []byte
	gone   bool
	ready  sync.Cond
}

// feed sends the samples until the reader goes or the outlet closes.
func (o *Outlet) feed(conn net.Conn) {
	response := fmt.Appendf(nil, "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n", o.description.UID)
	r := &reader{queued: appendTestPattern(response, o.stream), ready: sync.Cond{L: &o.mu}}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.conns[conn] = r
	_ = conn.SetDeadline(time.Time{}) // it fails only if Close has closed conn, and then so does writing
	o.running.Go(func() {
		_, _ = io.CopyN(io.Discard, conn, maxHeader) // a reader has no more to say, so this waits for it to go
		o.mu.Lock()
		defer o.mu.Unlock()
		r.gone = true
		r.ready.Signal()
	})
	for sending := []byte(nil); !r.gone && (len(r.queued) > 0 || !o.closed); {
		if len(r.queued) == 0 {
			r.ready.Wait()
			continue
		}
		sending, r.queued = r.queued, sending[:0]
		o.mu.Unlock()
		_, err := conn.Write(sending)
		o.mu.Lock()
		r.gone = r.gone || err != nil
	}
}
