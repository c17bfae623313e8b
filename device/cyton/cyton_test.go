package cyton

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/ptytest"
	"github.com/semg-go/semg/internal/testkit"
)

// count is the mock's value in a channel of a packet. It covers all 24 bits.
func count(packet, channel int) int32 {
	return int32(uint32(packet*8+channel+1)*2654435761) >> 8
}

func packet(n int) []byte {
	p := []byte{0xA0, byte(n)}
	for c := range 8 {
		p = append(p, byte(count(n, c)>>16), byte(count(n, c)>>8), byte(count(n, c)))
	}
	return append(p, 1, 2, 3, 4, 5, 6, 0xC0+byte(n%7))
}

// damaged returns the packets up to n, and which of them cannot be read.
func damaged(n int) (p []byte, lost func(packet int) bool) {
	for i := range n {
		switch {
		case i >= 250 && i < 261 || i == 301: // a dropout, across the counter's turn
		case i == 40:
			p = append(p, packet(i)[:20]...)
		case i == 80:
			p = append(append(p, "\xA0noise\xC0\x00\xA0"...), packet(i)...)
		default:
			p = append(p, packet(i)...)
		}
	}
	return p, func(i int) bool { return i >= 250 && i < 261 || i == 301 || i == 40 }
}

// microvolts returns a sample of packets, by the formula of the maker's document.
func microvolts(gain float64, lost func(int) bool, packets ...int) (values []float64) {
	for _, n := range packets {
		for c := range 8 {
			values = append(values, float64(count(n, c))*4.5/gain/8388607*1e6)
		}
	}
	if slices.ContainsFunc(packets, lost) {
		return slices.Repeat([]float64{math.NaN()}, len(values))
	}
	return values
}

// A mock is a board behind its dongle.
type mock struct {
	greeting, attach string // the answers to v and C
	stream           []byte // to b

	sensor *os.File
	heard  chan string
}

const (
	greeting      = "OpenBCI V3 8-16 channel\nADS1299 Device ID: 0x3E\nLIS3DH Device ID: 0x33\nFirmware: v3.1.1\n$$$"
	daisyGreeting = "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\nOn Daisy ADS1299 Device ID: 0x3E\nFirmware: v3.1.1\n$$$"
	noDaisy       = "no daisy to attach!8$$$"
)

func (m *mock) plug(port ptytest.Port) (unplug func()) {
	m.sensor, unplug = port.Plug()
	m.heard = make(chan string, 100)
	go func(sensor *os.File, heard chan string) {
		for keys, rng := bufio.NewReader(sensor), testkit.Rand(1); ; {
			command := make([]byte, 1, 9)
			if _, err := keys.Read(command); err != nil {
				return
			}
			answer := map[byte]string{'v': m.greeting, 'C': m.attach, 'b': string(m.stream)}[command[0]]
			if command[0] == 'x' {
				command = command[:9]
				_, _ = io.ReadFull(keys, command[1:])
				answer = fmt.Sprintf("Success: Channel set for %c$$$", command[1])
			}
			heard <- string(command)
			sensortest.Dribble(sensor, rng, []byte(answer))
		}
	}(m.sensor, m.heard)
	return unplug
}

func (m *mock) start(t *testing.T) (name string) {
	sensortest.NoLeak(t)
	port := ptytest.New(t)
	m.plug(port)
	return "cyton:" + port.Path
}

func (m *mock) expect(t *testing.T, want string) {
	var got string
	for len(got) < len(want) {
		select {
		case command := <-m.heard:
			got += command
		case <-time.After(5 * time.Second):
			t.Fatalf("the board heard only %q of %q", got, want)
		}
	}
	if got != want {
		t.Errorf("the board heard %q, want %q", got, want)
	}
}

func TestPacketsAndLossesKeepTheirPlaces(t *testing.T) {
	stream, lost := damaged(601)
	// It is streaming already, and some of those bytes look like the end of an answer.
	m := mock{greeting: string(packet(9)) + "$$$" + greeting, attach: noDaisy, stream: stream}
	source, reports := sensortest.Open(t, m.start(t), sensortest.Patience)
	var want []float64
	for i := range 601 {
		want = append(want, microvolts(24, lost, i)...)
	}
	sensortest.Same(t, sensortest.Read(t, source, 601), want)
	if info := source.Info(); info.Format != (emg.Format{Channels: 8, Rate: 250}) || info.Units[7] != "uV" {
		t.Errorf("the info is %v", info)
	}
	testkit.IsError(t, *reports, device.ErrMissing, "at sample 250", "lost: 11")
	sensortest.Cancels(t, source)
	next, p := 601, make([]byte, 0, 33)
	p = append(p, packet(0)...)
	sensortest.NoAllocs(t, source, 1, func() {
		p[1], next = byte(next), next+1
		_, _ = m.sensor.Write(p)
	})
	testkit.NoError(t, source.Close())
	m.expect(t, "svCbs")
}

func TestADaisyAndSettings(t *testing.T) {
	stream, lost := damaged(601)
	var want []float64
	for i := 1; i < 600; i += 2 { // the document calls packet 0 invalid
		want = append(want, microvolts(8, lost, i, i+1)...)
	}
	var settings string
	for _, channel := range "12345678QWERTYUI" {
		settings += "x" + string(channel) + "040000X"
	}
	for start, m := range map[string]*mock{
		"sv":  {greeting: daisyGreeting, stream: stream},
		"svC": {greeting: greeting, attach: "daisy attached16$$$", stream: stream[33:]},
	} {
		t.Run(start, func(t *testing.T) {
			source, _ := sensortest.Open(t, m.start(t)+",gain=8,bipolar", sensortest.Patience)
			sensortest.Same(t, sensortest.Read(t, source, 300), want)
			if m.expect(t, start+settings+"b"); source.Info().Format != (emg.Format{Channels: 16, Rate: 125}) {
				t.Errorf("the info is %v", source.Info())
			}
		})
	}
}

func TestErrorsSayWhatToCheck(t *testing.T) {
	for want, m := range map[string]*mock{
		"no answer in time":      {},
		"failed to poll host":    {greeting: "Failure: Communications timeout - Device failed to poll host$$$"},
		"over 65536 bytes":       {greeting: strings.Repeat("hello\n", 11500)},
		"no samples came for 1s": {greeting: greeting, attach: noDaisy, stream: bytes.Repeat([]byte{0xA0}, 500)},
	} {
		t.Run(want, func(t *testing.T) {
			timeout := sensortest.Patience
			if strings.HasPrefix(want, "no ") {
				timeout = time.Second
			}
			sensortest.Refused(t, m.start(t), timeout, want, "switched to PC")
		})
	}
	sensortest.Refused(t, "cyton:"+ptytest.New(t).Path, 0, "opening the serial port")
	sensortest.Refused(t, "cyton:COM3,gain=3", 0, `"gain=3"`, "24")
}

func TestCancellingTheOpeningStopsTheBoard(t *testing.T) {
	m := mock{greeting: daisyGreeting}
	name := m.start(t)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for <-m.heard != "b" {
			continue
		}
		cancel()
	}()
	_, err := device.Open(ctx, name, device.Options{Timeout: sensortest.Patience})
	testkit.IsError(t, err, context.Canceled)
	m.expect(t, "s")
}

func TestAnUnplugIsAGap(t *testing.T) {
	sensortest.NoLeak(t)
	m, port := mock{greeting: greeting, attach: noDaisy, stream: packet(0)}, ptytest.New(t)
	unplug := m.plug(port)
	source, reports := sensortest.Open(t, "cyton:"+port.Path, sensortest.Patience)
	first := sensortest.Read(t, source, 1)
	unplug()
	m.plug(port)
	data := sensortest.Read(t, source, 1)
	for math.IsNaN(data[len(data)-1]) {
		data = append(data, sensortest.Read(t, source, 1)...)
	}
	sensortest.Same(t, data, append(slices.Repeat([]float64{math.NaN()}, max(len(data)-8, 8)), first...))
	testkit.IsError(t, *reports, device.ErrMissing, "is back")
}

func FuzzDecoder(f *testing.F) {
	stream, _ := damaged(90)
	f.Add(stream, true, uint8(6))
	f.Add(slices.Concat(packet(1), packet(200), packet(201)), false, uint8(0))
	f.Fuzz(func(t *testing.T, p []byte, daisy bool, size uint8) {
		values := sensortest.AnySplit(t, newDecoder(daisy, 24, func(error) {}), p, 1+int(size))
		if len(values) > (len(p)/33+1)*257*8 || slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > 187500.1 }) {
			t.Errorf("%d values of %d bytes, or one beyond the converter's range", len(values), len(p))
		}
	})
}
