package myo

import (
	"bytes"
	"context"
	"encoding/hex"
	"io"
	"math"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/link"
	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/ptytest"
	"github.com/semg-go/semg/internal/testkit"
)

func message(first, class, number byte, payload string) string {
	return string([]byte{first, byte(len(payload)), class, number}) + payload
}

func value(packet, i int) int8 { return int8(uint32(packet*16+i+1) * 2654435761 >> 24) }

// notification is the mock's nth packet of EMG, on connection 1.
func notification(n int) string {
	payload := []byte{1, "\x2b\x2e\x31\x34"[n%4], 0, 1, 16}
	for i := range 16 {
		payload = append(payload, byte(value(n, i)))
	}
	return message(0x80, 4, 5, string(payload))
}

// damaged returns 200 packets among other things, and their values.
func damaged() (stream string, want []float64) {
	for n := range 200 {
		lost := n == 10 || n >= 21 && n < 24 || n == 50 || n == 60 || n == 70
		switch {
		case n == 30:
			stream += "\x80\x15\x04noise\x00\x80\xff" + notification(n)
		case n == 40: // motion, whose values are like a header, and then the battery
			stream += message(0x80, 4, 5, "\x01\x1c\x00\x01\x14\x80\x03\x03\x04"+strings.Repeat("\x01", 16)) + message(0x80, 4, 5, "\x01\x11\x00\x01\x01\x55") + notification(n)
		case n == 50:
			stream += notification(n)[:15]
		case n == 60:
			stream += notification(n)[:24]
		case n == 70: // of another connection
			stream += strings.Replace(notification(n), "\x05\x01", "\x05\x02", 1)
		case !lost:
			stream += notification(n)
		}
		for i := range 16 {
			if want = append(want, float64(value(n, i))); lost {
				want[len(want)-1] = math.NaN()
			}
		}
	}
	return stream, want
}

// A mock is a dongle that hears a heart monitor and some armbands.
type mock struct {
	armbands []string // their addresses
	stream   string   // sent once all is set
	deaf     bool
	busy     bool
	slow     bool // to tell of a connection

	sensor *os.File
	mu     sync.Mutex
	state
}

type state struct {
	scanning, awake, sending bool
	peer                     string
	subscribed               [4]bool
}

const near, far = "\x5d\x29\x37\xf5\x52\xc2", "\x01\x02\x03\x04\x05\x06"

func (m *mock) start(t *testing.T) (name string) {
	sensortest.NoLeak(t)
	port := ptytest.New(t)
	m.sensor, _ = port.Plug()
	go func() {
		for header, rng := make([]byte, 4), testkit.Rand(1); ; {
			if _, err := io.ReadFull(m.sensor, header); err != nil {
				return
			}
			payload := make([]byte, header[1])
			if _, err := io.ReadFull(m.sensor, payload); err == nil && !m.deaf {
				sensortest.Dribble(m.sensor, rng, []byte(m.answer(header[2], header[3], string(payload))))
			}
		}
	}()
	return "myo:" + port.Path
}

func (m *mock) answer(class, number byte, payload string) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	respond := func(payload string) string { return message(0, class, number, payload) }
	switch [2]byte{class, number} {
	case [2]byte{6, 4}:
		m.scanning = false
		return respond("\x00\x00")
	case [2]byte{3, 0}:
		if payload != "\x01" || m.peer == "" {
			return respond(payload + "\x86\x01")
		}
		m.state = state{awake: m.awake}
		return respond("\x01\x00\x00") + message(0x80, 3, 4, "\x01\x16\x02")
	case [2]byte{6, 2}:
		m.scanning = true
		heard := respond("\x00\x00") + message(0x80, 6, 0, "\xc0\x00hearts\x00\xff\x04\x03\x03\x0d\x18")
		for _, address := range m.armbands {
			heard += message(0x80, 6, 0, "\xc0\x00"+address+"\x00\xff\x15\x02\x01\x06\x11\x06"+onAir(ControlServiceUUID))
		}
		return heard
	case [2]byte{6, 3}:
		if m.busy || m.scanning || len(payload) != 15 {
			return respond("\x81\x01\x00")
		}
		if m.peer = payload[:6]; m.slow {
			return respond("\x00\x00\x01")
		}
		return respond("\x00\x00\x01") + message(0x80, 3, 0, "\x01\x05"+payload[:7]+"\x06\x00\x40\x00\x00\x00\xff")
	case [2]byte{4, 4}: // a read, here of the firmware's version
		return respond("\x01\x00\x00") + message(0x80, 4, 5, payload+"\x00\x08\x01\x00\x05\x00\xb2\x07\x02\x00")
	case [2]byte{4, 5}:
		return respond("\x01\x00\x00") + message(0x80, 4, 1, "\x01\x00\x00"+payload[1:3]) + m.set(payload[1], payload[4:])
	}
	return ""
}

func (m *mock) set(handle byte, value string) (stream string) {
	switch i := strings.IndexByte("\x2c\x2f\x32\x35", handle); {
	case i >= 0:
		m.subscribed[i] = value == "\x01\x00"
	case handle == 0x19 && strings.HasPrefix(value, "\x09\x01"):
		m.awake = value[2] == 1
	case handle == 0x19 && strings.HasPrefix(value, "\x01\x03"):
		if m.sending = value[2] == 2; m.sending && m.subscribed == [4]bool{true, true, true, true} {
			return m.stream
		}
	}
	return ""
}

func (m *mock) now() state {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.state
}

func onAir(uuid string) string {
	p, _ := hex.DecodeString(strings.ReplaceAll(uuid, "-", ""))
	slices.Reverse(p)
	return string(p)
}

func TestPacketsAndLossesKeepTheirPlaces(t *testing.T) {
	stream, want := damaged()
	m := mock{armbands: []string{far, near}, stream: stream}
	source, reports := sensortest.Open(t, m.start(t)+",C2:52:F5:37:29:5D", sensortest.Patience)
	got := sensortest.Read(t, source, 400)
	if *reports != nil && strings.Contains((*reports).Error(), "by the clock") {
		t.Skip("this machine stalled the mock for longer than a dropout")
	}
	sensortest.Same(t, got, want)
	testkit.IsError(t, *reports, device.ErrMissing, "at sample 42: packets lost: 3")
	if s := m.now(); s.peer != near || !s.awake || source.Info().Format != (emg.Format{Channels: 8, Rate: 200}) {
		t.Errorf("the dongle is %+v, and the info %v", s, source.Info())
	}
	sensortest.Cancels(t, source)
	// So many keep the stream ahead of the clock on a busy machine.
	turns := bytes.Repeat([]byte(notification(0)+notification(1)+notification(2)+notification(3)), 32)
	sensortest.NoAllocs(t, source, 32*8, func() { _, _ = m.sensor.Write(turns) })
	if testkit.NoError(t, source.Close()); m.now() != (state{}) {
		t.Errorf("the dongle is left as %+v", m.now())
	}
}

// The armband's bytes come on a fake clock, through a pipe in place of the port.
func TestWholeTurnsAreCountedByTheClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		lost := func(n int) bool { return n >= 50 && n < 54 || n >= 100 && n < 114 }
		go func() {
			for n := range 200 {
				if time.Sleep(10 * time.Millisecond); !lost(n) {
					_, _ = io.WriteString(theirs, notification(n))
				}
			}
			_, _ = io.WriteString(theirs, notification(200)[:4])
			_ = theirs.Close()
		}()
		d := &dongle{conn: link.New(ours, 4096), connection: 1}
		source, err := d.source(t.Context(), device.Options{Timeout: time.Second, Report: func(error) {}})
		testkit.NoError(t, err)
		var want []float64
		for i := range 200 * 16 {
			if want = append(want, float64(value(i/16, i%16))); lost(i / 16) {
				want[i] = math.NaN()
			}
		}
		sensortest.Same(t, sensortest.Read(t, source, 400), want)
		testkit.NoError(t, source.Close())
	})
}

func TestADisconnectionIsAGap(t *testing.T) {
	m := mock{armbands: []string{near}, stream: notification(0)}
	source, reports := sensortest.Open(t, m.start(t), sensortest.Patience)
	first := sensortest.Read(t, source, 2)
	m.mu.Lock()
	m.armbands, m.state = []string{far, near}, state{}
	m.mu.Unlock()
	_, _ = m.sensor.WriteString(message(0x80, 3, 4, "\x01\x08\x02"))
	data := sensortest.Read(t, source, 1)
	for math.IsNaN(data[len(data)-1]) {
		data = append(data, sensortest.Read(t, source, 1)...)
	}
	sensortest.Same(t, data, append(slices.Repeat([]float64{math.NaN()}, max(len(data)-16, 8)), first...))
	if testkit.IsError(t, *reports, device.ErrMissing, "0x0208", "is back"); m.now().peer != near {
		t.Error("it took another's armband")
	}
}

func TestErrorsSayWhatToCheck(t *testing.T) {
	for want, m := range map[string]*mock{
		"Myo Connect is closed":            {deaf: true},
		"searching for the armband":        {},
		"connecting: no answer in time":    {armbands: []string{near}, slow: true},
		"refused with the code 0x0181":     {armbands: []string{near}, busy: true},
		"no samples came for 1s; check th": {armbands: []string{near}, stream: "noise"},
	} {
		t.Run(want, func(t *testing.T) {
			if sensortest.Refused(t, m.start(t), time.Second, want); m.now() != (state{}) {
				t.Errorf("the dongle is left as %+v", m.now())
			}
		})
	}
	sensortest.Refused(t, "myo:"+ptytest.New(t).Path, 0, "opening the serial port")
	sensortest.Refused(t, "myo:COM3,left", 0, "no Bluetooth address")
	for _, p := range []Packet{{}, {4, make([]byte, 16)}, {-1, make([]byte, 16)}, {0, make([]byte, 17)}} {
		testkit.IsError(t, Decode(nil).Process(p, nil), device.ErrFormat)
	}
}

func TestCancellingEndsTheScan(t *testing.T) {
	var m mock
	name := m.start(t)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for !m.now().scanning && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	_, err := device.Open(ctx, name, device.Options{Timeout: sensortest.Patience})
	if testkit.IsError(t, err, context.Canceled); m.now().scanning {
		t.Error("the dongle is left scanning")
	}
}

// The sizes are those that myohw.h asserts.
func TestCommandsStateTheirSizes(t *testing.T) {
	for _, command := range slices.Concat(Start(), Stop(), [][]byte{Vibrate()}) {
		if size := map[byte]int{1: 5, 3: 3, 9: 3}[command[0]]; len(command) != size || int(command[1]) != size-2 {
			t.Errorf("the command % x", command)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	stream, _ := damaged()
	f.Add([]byte(stream[:1800]), uint8(0))
	f.Add([]byte(notification(1)+message(0x80, 3, 4, "\x01\x08\x02")+notification(2)), uint8(3))
	f.Fuzz(func(t *testing.T, p []byte, size uint8) {
		values := sensortest.AnySplit(t, decodeDongle(1, nil), p, 1+int(size))
		if len(values) > 64*bytes.Count(p, []byte{0x80, 21, 4, 5}) {
			t.Errorf("%d values of %d bytes", len(values), len(p))
		}
	})
}
