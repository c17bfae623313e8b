package lsl

import (
	"bytes"
	"context"
	"math"
	"net"
	"net/netip"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

var started, clockAtStart = time.Now(), systemClock()

// Clock returns the time in seconds by which this process stamps samples. It never goes
// back. On Linux it is liblsl's clock; elsewhere the two differ by a correction.
func Clock() float64 { return clockAtStart + time.Since(started).Seconds() }

const (
	timeRequest   = "LSL:timedata\r\n"
	probes        = 8
	probeTimeout  = 250 * time.Millisecond
	probeInterval = 2 * time.Second
)

// A synchroniser keeps measuring how far an outlet's clock is from ours.
type synchroniser struct {
	conn       net.Conn
	buf        [256]byte
	correction atomic.Uint64 // the bits of a float64
	done       chan struct{}
	running    sync.WaitGroup
}

// synchronise makes the first measurement, and reports whether the outlet answered.
func synchronise(ctx context.Context, service netip.AddrPort) (s *synchroniser, answered bool, err error) {
	conn, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(service))
	if err != nil {
		return nil, false, err
	}
	s = &synchroniser{conn: conn, done: make(chan struct{})}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	answered = s.measure()
	s.running.Go(func() {
		ticker := time.NewTicker(probeInterval)
		defer ticker.Stop()
		for {
			select {
			case <-s.done:
				return
			case <-ticker.C:
				s.measure()
			}
		}
	})
	return s, answered, nil
}

func (s *synchroniser) value() float64 { return math.Float64frombits(s.correction.Load()) }

// measure takes the correction from the quickest of a few round trips, as NTP does.
func (s *synchroniser) measure() (answered bool) {
	quickest, best := math.Inf(1), 0.0
	for i, failures := 0, 0; i < probes && failures < 3; i++ {
		if trip, correction, ok := s.probe(); !ok {
			failures++
		} else if trip < quickest {
			quickest, best, answered = trip, correction, true
		}
	}
	if answered {
		s.correction.Store(math.Float64bits(best))
	}
	return answered
}

// probe reads any answer, since a late one has its own time of asking in it.
func (s *synchroniser) probe() (trip, correction float64, ok bool) {
	_ = s.conn.SetDeadline(time.Now().Add(probeTimeout)) // if it is closed, the write fails too
	request := strconv.AppendFloat(append(s.buf[:0], timeRequest+"1 "...), Clock(), 'f', 7, 64)
	if _, err := s.conn.Write(append(request, "\r\n"...)); err != nil {
		return 0, 0, false
	}
	n, err := s.conn.Read(s.buf[:])
	var t [4]float64 // the number of the probe, and when it was sent, received and answered
	if back := Clock(); err == nil && parseNumbers(t[:], s.buf[:n]) {
		return back - t[1] - (t[3] - t[2]), (t[1] - t[2] + back - t[3]) / 2, true
	}
	return 0, 0, false
}

func (s *synchroniser) close() {
	close(s.done)
	_ = s.conn.Close() // it holds nothing to send
	s.running.Wait()
}

// parseNumbers fills dst with finite numbers that spaces separate.
func parseNumbers(dst []float64, text []byte) bool {
	for i := range dst {
		var word []byte
		word, text, _ = bytes.Cut(bytes.TrimSpace(text), []byte(" "))
		x, err := strconv.ParseFloat(string(word), 64)
		if dst[i] = x; err != nil || !(math.Abs(x) < 1e15) {
			return false
		}
	}
	return true
}

// appendTimeAnswer appends the answer to what follows timeRequest, if that is sound.
func appendTimeAnswer(dst, request []byte, received float64) []byte {
	var asked [2]float64
	if !parseNumbers(asked[:], request) {
		return dst
	}
	for _, x := range [...]float64{asked[0], asked[1], received, Clock()} {
		dst = strconv.AppendFloat(append(dst, ' '), x, 'f', -1, 64)
	}
	return dst
}
