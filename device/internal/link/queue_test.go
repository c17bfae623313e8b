package link

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

const ms = time.Millisecond

// A packet has two samples at 200 Hz, as a Myo's has. Their values are their numbers.
type packet struct {
	number  int
	arrival time.Duration
}

// A radio is a port on which packets arrive at their times, and wait until they are read.
type radio struct {
	io.Writer
	start   time.Time
	packets []packet
	timer   *time.Timer
	closed  chan struct{}
}

func (r *radio) Read(p []byte) (n int, err error) {
	if len(r.packets) == 0 {
		return 0, io.EOF
	}
	r.timer.Reset(r.packets[0].arrival - time.Since(r.start))
	select {
	case <-r.closed:
		return 0, io.EOF
	case <-r.timer.C:
	}
	for ; len(r.packets) > 0 && n < len(p) && r.packets[0].arrival <= time.Since(r.start); r.packets = r.packets[1:] {
		binary.LittleEndian.PutUint16(p[n:], uint16(r.packets[0].number))
		n += 2
	}
	return n, nil
}

func (r *radio) Close() error {
	close(r.closed)
	return nil
}

// counter decodes packets, and sees their losses only modulo four.
type counter struct {
	due  int
	data []float64
}

func (c *counter) Process(p []byte, emit func(emg.Signal) error) error {
	for c.data = c.data[:0]; len(p) > 0; p = p[2:] {
		number := int(binary.LittleEndian.Uint16(p))
		for range (number - c.due) & 3 {
			c.data = append(c.data, math.NaN(), math.NaN())
		}
		c.data, c.due = append(c.data, float64(2*number), float64(2*number+1)), number+1
	}
	return emit(emg.Signal{Data: c.data, Channels: 1, Rate: 200})
}

func (*counter) Flush(func(emg.Signal) error) error { return nil }

func tune(ctx context.Context, packets []packet, report func(error)) (device.Source, error) {
	conn := New(&radio{start: time.Now(), packets: packets, timer: time.NewTimer(time.Hour), closed: make(chan struct{})}, 64)
	return Sensor{
		Conn: conn, Info: info, Decoder: new(counter), Turn: 8, Report: report,
		Timeout: 5 * time.Second, Explain: func(err error) error { return err }, Stop: conn.Close,
	}.Source(ctx)
}

// schedule returns those of n packets that are not lost, in order, each with its delay.
func schedule(n int, lost func(int) bool, delay func(int) time.Duration) (packets []packet) {
	var last time.Duration
	for i := range n {
		if !lost(i) {
			last = max(last, time.Duration(i)*10*ms+delay(i))
			packets = append(packets, packet{i, last})
		}
	}
	return packets
}

func span(from, n int) func(int) bool { return func(i int) bool { return i >= from && i < from+n } }

// A result is what a reader made of some packets.
type result struct {
	samples, misplaced, reports int
	longest                     time.Duration // that a sample was held
}

// listen reads packets on a fake clock, and calls between after each read.
func listen(t *testing.T, packets []packet, between func(samples int)) (r result) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		source, err := tune(t.Context(), packets, func(error) { r.reports++ })
		testkit.NoError(t, err)
		for block, err := source.Read(t.Context()); err == nil; block, err = source.Read(t.Context()) {
			for _, x := range block.Data {
				if !math.IsNaN(x) {
					i, _ := slices.BinarySearchFunc(packets, int(x)/2, func(p packet, number int) int { return p.number - number })
					if r.longest = max(r.longest, time.Since(start)-packets[i].arrival); x != float64(r.samples) {
						r.misplaced++
					}
				}
				r.samples++
			}
			between(r.samples)
		}
		testkit.NoError(t, source.Close())
	})
	return r
}

// jitter is that of a connection's intervals, with a retry now and then.
func jitter(i int) time.Duration {
	if i%37 == 20 {
		return 45 * ms
	}
	return time.Duration(i*7%15) * ms / 2
}

func TestALossOfAnyLengthKeepsItsPlace(t *testing.T) {
	for _, drift := range []time.Duration{0, ms / 10, -ms / 10} { // in each packet
		for _, n := range []int{1, 3, 4, 5, 7, 8, 11, 12, 16, 23, 24, 25, 40, 90} {
			packets := schedule(700, span(400, n), func(i int) time.Duration { return jitter(i) + time.Duration(i)*drift })
			if r := listen(t, packets, func(int) {}); r.samples != 1400 || r.misplaced > 0 || r.reports != min(n/4, 1) || r.longest > 250*ms {
				t.Errorf("%d packets lost at a drift of %v: %+v", n, drift, r)
			}
		}
	}
}

func TestTheClockTellsLossesFromDelays(t *testing.T) {
	// until delays the packets from one on until another is due, and then sends one in each step.
	until := func(from, to int, step time.Duration) func(int) time.Duration {
		return func(i int) time.Duration {
			if i < from {
				return jitter(i)
			}
			return max(jitter(i), time.Duration(to-i)*10*ms+time.Duration(i-from)*step)
		}
	}
	for name, c := range map[string]struct {
		lost  func(int) bool
		delay func(int) time.Duration
	}{
		"jitter":                   {span(0, 0), jitter},
		"a delay":                  {span(0, 0), until(400, 550, 0)},
		"a slow recovery":          {span(0, 0), until(400, 430, 7500*time.Microsecond)},
		"a delay upon a delay":     {span(0, 0), func(i int) time.Duration { return max(until(400, 406, 0)(i), until(401, 430, 0)(i)) }},
		"a loss and a delay":       {span(400, 80), until(480, 505, 0)},
		"a buffer that overflowed": {span(405, 13), until(400, 418, ms)},
		"losses in a row":          {func(i int) bool { return i >= 400 && i < 600 && i%15 < 9 }, func(i int) time.Duration { return time.Duration(i%3) * ms }},
		"a trickle":                {func(i int) bool { return i >= 400 && i < 700 && i%70 > 1 }, func(int) time.Duration { return 0 }},
	} {
		if r := listen(t, schedule(900, c.lost, c.delay), func(int) {}); r.samples != 1800 || r.misplaced > 0 || r.longest > maxHold+glance {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

// An emulator, or a recording that is played to the port, may be far too slow.
func TestASlowSenderMakesNoGap(t *testing.T) {
	for _, extra := range []time.Duration{ms / 2, 2 * ms, 4 * ms} { // for each packet
		r := listen(t, schedule(900, span(400, 1), func(i int) time.Duration { return time.Duration(i) * extra }), func(int) {})
		if r.samples != 1800 || r.misplaced > 0 || r.reports > 0 {
			t.Errorf("%v more for each packet: %+v", extra, r)
		}
	}
}

func TestAStalledReaderMakesNoGap(t *testing.T) {
	for _, stall := range []time.Duration{35 * ms, 150 * ms, 700 * ms, 6 * time.Second} {
		if r := listen(t, schedule(2000, span(0, 0), jitter), func(int) { time.Sleep(stall) }); r.samples != 4000 || r.reports > 0 {
			t.Errorf("stalls of %v: %+v", stall, r)
		}
	}
}

// The port keeps a second of packets, and drops those that come until it is read again.
func TestAReaderThatOverflowsThePortHasAGap(t *testing.T) {
	for _, n := range []int{200, 201} {
		stalled := false
		r := listen(t, schedule(900, span(200, n), func(int) time.Duration { return 0 }), func(samples int) {
			if samples >= 200 && !stalled {
				stalled = true
				time.Sleep(time.Duration(100+n)*10*ms + 5*ms)
			}
		})
		if r.samples != 1800 || r.misplaced > 0 {
			t.Errorf("%d packets lost: %+v", n, r)
		}
	}
}

func TestBriefReadsFindTheSameGap(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source, err := tune(t.Context(), schedule(300, span(100, 8), jitter), func(error) {})
		testkit.NoError(t, err)
		var data []float64
		for err == nil || errors.Is(err, context.DeadlineExceeded) {
			ctx, cancel := context.WithTimeout(t.Context(), 3*ms)
			var block emg.Signal
			block, err = source.Read(ctx)
			data = append(data, block.Data...)
			cancel()
		}
		if testkit.NoError(t, source.Close()); len(data) != 600 || data[199] != 199 || data[216] != 216 {
			t.Errorf("%d samples, with %v", len(data), data[199:217])
		}
	})
}

func TestHoldingAllocatesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx := t.Context()
		source, err := tune(ctx, schedule(3000, span(0, 0), func(i int) time.Duration { return time.Duration(max(50-i%20*5, 0)*min(i/20, 1)) * ms }), nil)
		testkit.NoError(t, err)
		if n := testing.AllocsPerRun(10, func() {
			for samples := 0; samples < 400; {
				block, err := source.Read(ctx)
				testkit.NoError(t, err)
				samples += block.Len()
			}
		}); n > 0 {
			t.Errorf("two seconds allocate %v times", n)
		}
		testkit.NoError(t, source.Close())
	})
}

// The last packets before the sensor goes are late, and so is their reader.
func TestAnOutageIsTimedFromWhenSamplesWereDue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, packets := time.Now(), schedule(100, span(0, 0), func(i int) time.Duration { return time.Duration(i/98) * 400 * ms })
		source, err := Persist(t.Context(), device.Options{Timeout: time.Second}, func(ctx context.Context) (device.Source, error) {
			return tune(ctx, packets, nil)
		})
		testkit.NoError(t, err)
		samples := 0
		for samples < 500 {
			block, err := source.Read(t.Context())
			testkit.NoError(t, err)
			samples += block.Len()
			if samples > 190 && samples < 200 {
				time.Sleep(300 * ms)
			}
			if due := emg.Samples(time.Since(start), 200) + 2; samples > 200 && !math.IsNaN(block.Data[0]) {
				if samples < due-2 || samples > due+2 {
					t.Errorf("%d samples, where %d are due", samples, due)
				}
				break
			}
		}
		testkit.NoError(t, source.Close())
	})
}

// A capture has a real Myo's times of arrival. A packet's delay is taken to be by how much
// it lags more than any later one.
func TestTheDelaysOfARealArmband(t *testing.T) {
	file, err := os.Open(testkit.Shared(t, "data/formats/myo-capture.csv"))
	testkit.NoError(t, err)
	defer func() { _ = file.Close() }()
	var delays []time.Duration
	for lines, i := bufio.NewScanner(file), -1; lines.Scan(); i++ {
		if at, err := strconv.ParseInt(strings.Split(lines.Text(), ",")[0], 10, 64); err == nil && i%2 == 1 {
			delays = append(delays, time.Duration(at)*time.Microsecond-time.Duration(i)*5*ms)
		}
	}
	least := delays[len(delays)-1]
	for i, lag := range slices.Backward(delays) {
		least = min(least, lag)
		delays[i] = lag - least
	}
	delays = delays[700:] // up to there its times are 80 ms ahead
	delay := func(i int) time.Duration { return delays[i] }
	whole := listen(t, schedule(len(delays), span(0, 0), delay), func(int) {})
	if whole.reports > 0 {
		t.Errorf("without a loss: %+v", whole)
	}
	trials, long, placed := 0, 0, 0
	for from := 100; from < len(delays)-200; from += 13 {
		r := listen(t, schedule(from+200, span(from, 4+trials%22), delay), func(int) {})
		if trials++; r.samples == 2*(from+200) {
			if long++; r.misplaced == 0 {
				placed++
			}
		}
	}
	t.Logf("delays of up to %v; held for up to %v; of %d losses of 40 to 250 ms, %d have their length and %d also their place", slices.Max(delays), whole.longest, trials, long, placed)
	if long < trials*98/100 || placed < trials*9/10 {
		t.Error("too few")
	}
}
