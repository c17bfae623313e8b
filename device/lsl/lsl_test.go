package lsl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// private keeps a test off the usual ports, where this machine's own streams may be.
func private(t *testing.T) {
	shared, service := sharedPort, servicePorts
	t.Cleanup(func() { sharedPort, servicePorts = shared, service })
	sensortest.NoLeak(t)
	sharedPort, servicePorts = 0, nil
	var held []io.Closer
	for range 3 {
		conn, err := net.ListenPacket("udp4", "127.0.0.1:0")
		testkit.NoError(t, err)
		held, servicePorts = append(held, conn), append(servicePorts, portOf(conn.LocalAddr()))
	}
	for _, conn := range held {
		testkit.NoError(t, conn.Close())
	}
}

func publish(t *testing.T, s Stream) *Outlet {
	o, err := Publish(s, false)
	testkit.NoError(t, err)
	t.Cleanup(func() { testkit.NoError(t, o.Close()) })
	return o
}

func subscribe(t *testing.T, q Query) (in *Inlet, reports *error) {
	reports = new(error)
	in, err := Open(t.Context(), q, device.Options{Timeout: sensortest.Patience, Report: func(err error) { *reports = errors.Join(*reports, err) }})
	testkit.NoError(t, err)
	t.Cleanup(func() { testkit.NoError(t, in.Close()) })
	return in, reports
}

// pull joins chunks until it has n samples.
func pull(t *testing.T, in *Inlet, n int) (all Chunk) {
	ctx, cancel := context.WithTimeout(t.Context(), sensortest.Patience)
	defer cancel()
	for len(all.Times) < n {
		c, err := in.Pull(ctx)
		testkit.NoError(t, err)
		all = Chunk{Times: append(all.Times, c.Times...), Values: append(all.Values, c.Values...), Strings: append(all.Strings, c.Strings...), Correction: c.Correction}
	}
	return all
}

func awaitReaders(o *Outlet, n int) bool {
	for end := time.Now().Add(sensortest.Patience); o.Readers() != n && time.Now().Before(end); {
		time.Sleep(time.Millisecond)
	}
	return o.Readers() == n
}

// signal returns samples that use the whole range of a type. testdata/peer.c has the same formula.
func signal(s Stream, from, n int) emg.Signal {
	block := emg.Signal{Channels: s.Channels, Rate: s.Rate}
	for i := from * s.Channels; i < (from+n)*s.Channels; i++ {
		x := int32(uint32(i) * 2654435761)
		block.Data = append(block.Data, [...]float64{
			Float32: float64(x>>8) / 64, Float64: float64(x) / 3, Int8: float64(x >> 24), Int16: float64(x >> 16), Int32: float64(x), Int64: float64(x) * (1 << 20),
		}[s.Values])
	}
	return block
}

var arm = Stream{Name: `left <'arm'> & "hand"`, Type: "EMG", SourceID: "7", Channels: 2, Rate: 1000, Names: []string{"flexor", "extensor"}, Units: []string{"µV", "mV"}, Host: "127.0.0.1"}

func TestEveryTypeOfNumberArrives(t *testing.T) {
	for values := Float32; values < String; values++ {
		t.Run(typeNames[values], func(t *testing.T) {
			private(t)
			s := arm
			s.Values = values
			o := publish(t, s)
			in, reports := subscribe(t, Query{Type: "EMG"})
			testkit.NoError(t, errors.Join(*reports, o.Push(50, signal(s, 0, 2)), o.Push(70, signal(s, 2, 20000))))
			got := pull(t, in, 20002)
			sensortest.Same(t, got.Values, signal(s, 0, 20002).Data)
			if sensortest.Same(t, got.Times[:4], []float64{50, 50.001, 70, 70.001}); !reflect.DeepEqual(in.Stream(), s) {
				t.Errorf("the stream is %+v", in.Stream())
			}
		})
	}
}

func TestMarkersArriveWithoutAllocating(t *testing.T) {
	private(t)
	o := publish(t, Stream{Name: "cues", Channels: 2, Values: String})
	in, _ := subscribe(t, Query{})
	texts, before := []string{"", "fist\x00", strings.Repeat("é", 40000), "open"}, Clock()
	testkit.NoError(t, errors.Join(o.Mark(3, texts[:2]...), o.Mark(0, texts[2:]...)))
	if got := pull(t, in, 2); !slices.Equal(got.Strings, texts) || got.Times[0] != 3 || got.Times[1] < before || got.Times[1] > Clock() {
		t.Errorf("got %.20q at %v", got.Strings, got.Times)
	}
	ctx := t.Context()
	if n := testing.AllocsPerRun(100, func() {
		testkit.NoError(t, o.Mark(0, "fist", "open"))
		_, err := in.Pull(ctx)
		testkit.NoError(t, err)
	}); n > 0 {
		t.Errorf("a marker allocates %v times", n)
	}
	sensortest.Refused(t, "lsl:cues", sensortest.Patience, "has markers")
}

func TestASourceOutlastsARestart(t *testing.T) {
	private(t)
	o := publish(t, arm)
	source, reports := sensortest.Open(t, "lsl:"+arm.Name+"@127.0.0.1", sensortest.Patience)
	sensortest.Cancels(t, source)
	block, at := signal(arm, 0, 10), 100.0
	sensortest.NoAllocs(t, source, 10, func() {
		testkit.NoError(t, o.Push(at, block))
		at += 0.01
	})
	testkit.NoError(t, o.Close())
	other := arm
	other.SourceID = "8"
	publish(t, other)
	o = publish(t, arm)
	go func() {
		awaitReaders(o, 1)
		_ = o.Push(at+2, block)
	}()
	data := sensortest.Read(t, source, 1)
	for math.IsNaN(data[len(data)-1]) {
		data = append(data, sensortest.Read(t, source, 1)...)
	}
	// The two connections' corrections differ by what their probes were delayed.
	if lost := len(data)/2 - 10; lost < 1900 || lost > 2100 || !slices.Equal(data[2*lost:], block.Data) {
		t.Errorf("%d samples are lost, want 2000, and then come %v", lost, data[2*lost:])
	}
	times := source.(*Inlet).Times()
	if testkit.IsError(t, *reports, device.ErrMissing, "is gone"); math.Abs(times[len(times)-1]-at-2.009) > 0.1 {
		t.Errorf("the last time is %v", times[len(times)-1])
	}
	if testkit.NoError(t, source.Close()); !awaitReaders(o, 0) {
		t.Error("the outlet keeps a reader that has gone")
	}
}

func TestBriefReadsDoNotHinderARecovery(t *testing.T) {
	private(t)
	o := publish(t, arm)
	in, _ := subscribe(t, Query{})
	poll := func(until func() bool) {
		for end := time.Now().Add(sensortest.Patience); !until(); sensortest.Cancels(t, in) {
			if time.Now().After(end) {
				t.Fatal("it did not happen")
			}
		}
	}
	testkit.NoError(t, o.Close())
	o = publish(t, arm)
	poll(func() bool { return o.Readers() == 1 })
	testkit.NoError(t, o.Close())
	poll(func() bool { return in.seeker != nil }) // so that Close has a search to end
}

func TestFindingAndItsErrors(t *testing.T) {
	private(t)
	sensortest.Refused(t, "lsl:arm", 300*time.Millisecond, `"arm"`, "none", "search the network")
	publish(t, Stream{Name: "type=a@b", Type: "EMG", Channels: 1, Rate: 5})
	publish(t, Stream{Name: "events", Type: "EMG", Channels: 1})
	for q, want := range map[Query]int{{Type: "EMG"}: 2, {Name: "events"}: 1, {Type: "EEG"}: 0} {
		if found, err := Find(t.Context(), q, 500*time.Millisecond); err != nil || len(found) != want {
			t.Errorf("%+v finds %v and %v", q, found, err)
		}
	}
	sensortest.Refused(t, "lsl:type=EMG", sensortest.Patience, "2 LSL streams match", `"events"`)
	sensortest.Refused(t, "lsl:events", sensortest.Patience, "states no rate")
	source, _ := sensortest.Open(t, "lsl:"+addressOf("type=a@b"), time.Second)
	_, err := source.Read(t.Context())
	testkit.IsError(t, err, device.ErrMissing, "sent nothing for 1s", "check")

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err = Open(ctx, Query{Name: "absent"}, device.Options{Timeout: time.Hour})
	testkit.IsError(t, err, context.DeadlineExceeded)
}

func TestAllKeepsToThisMachineUnasked(t *testing.T) {
	local, targets, err := Query{}.targets(t.Context())
	if err != nil || !local.IsLoopback() || len(targets) != 33 || slices.ContainsFunc(targets, func(a netip.AddrPort) bool { return !a.Addr().IsLoopback() }) {
		t.Errorf("a search asks %v from %v: %v", targets, local, err)
	}
	private(t)
	o := publish(t, arm)
	for _, address := range []net.Addr{o.listener.Addr(), o.sockets[0].LocalAddr(), o.sockets[1].LocalAddr()} {
		if !strings.HasPrefix(address.String(), "127.0.0.1:") {
			t.Errorf("an outlet listens on %v", address)
		}
	}
}

// impostor serves a description, a response, and then a filler without end. Its clock is 1000 s ahead.
func impostor(t *testing.T, fields, description, response, filler string) {
	private(t)
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	testkit.NoError(t, err)
	service, err := net.ListenPacket("udp4", "127.0.0.1:0")
	testkit.NoError(t, err)
	t.Cleanup(func() { _, _ = listener.Close(), service.Close() })
	servicePorts = []uint16{portOf(service.LocalAddr())}
	info := fmt.Sprintf("<info><name>x</name><uid>u</uid>%s<v4data_port>%d</v4data_port><v4service_port>%d</v4service_port>", fields, portOf(listener.Addr()), servicePorts[0])
	go func() {
		buf := make([]byte, 999)
		for n, from, err := service.ReadFrom(buf); err == nil; n, from, err = service.ReadFrom(buf) {
			words := strings.Fields(string(buf[:n]))
			answer := words[len(words)-1] + "\r\n" + info + "</info>"
			if words[0] == "LSL:timedata" {
				answer = fmt.Sprint(" ", words[1], " ", words[2], " ", Clock()+1000, Clock()+1000)
			}
			_, _ = service.WriteTo([]byte(answer), from)
		}
	}()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			request := make([]byte, 999)
			if _, _ = conn.Read(request); strings.HasPrefix(string(request), "LSL:fullinfo") {
				_, _ = io.WriteString(conn, info+description+"</info>")
			} else {
				sensortest.Dribble(conn, testkit.Rand(1), []byte(response))
				for err == nil {
					_, err = io.WriteString(conn, strings.Repeat(filler, 1000))
				}
			}
			_ = conn.Close()
		}
	}()
}

func fields(channels int, format string) string {
	return fmt.Sprintf("<channel_count>%d</channel_count><channel_format>%s</channel_format><nominal_srate>100.0</nominal_srate>", channels, format)
}

const (
	accepted = "LSL/110 200 OK\r\nUID: u\r\nData-Protocol-Version: 110\r\n"
	stampBE  = "\x02\x40\xfe\x24\x0c\x9f\xbe\x76\xc9" // 123456.789
	// The start of a big-endian stream of one int16, and of one string.
	int16Start  = accepted + "Byte-Order: 4321\r\n\r\n" + stampBE + "\x01\x05" + stampBE + "\x01\x03"
	stringStart = accepted + "byte-order: 4321 ; big\r\n\r\n" + stampBE + "\x01\x0210" + stampBE + "\x02\x00\x0210"
)

func TestABigEndianSenderWithItsOwnClock(t *testing.T) {
	impostor(t, fields(1, "int16"), "<desc><channels><channel><unit>\xb5V</unit></channel></channels></desc>", int16Start+stampBE+"\xff\xfe", "\x01\x01\x00")
	in, _ := subscribe(t, Query{})
	got := pull(t, in, 2)
	sensortest.Same(t, append(got.Times[:2:2], got.Values[:2]...), []float64{123456.789, 123456.799, -2, 256})
	if s := in.Stream(); math.Abs(got.Correction+1000) > 0.2 || s.Names != nil || s.Units[0] != "µV" {
		t.Errorf("the correction is %v, and the stream %+v", got.Correction, s)
	}
	if n := testing.AllocsPerRun(3, func() {
		_ = parseNumbers(make([]float64, 4), appendTimeAnswer(make([]byte, 0, 128), []byte("1 2.5\r\n"), 3))
	}); n > 0 {
		t.Errorf("a probe of the clock allocates %v times", n)
	}
}

func TestASenderBeyondTheLimitsIsRefused(t *testing.T) {
	for want, c := range map[string][3]string{
		"2000000000 channels":  {fields(2e9, "float32")},
		"no known type":        {fields(1, "complex")},
		"over 4194304 bytes":   {fields(1, "int16"), strings.Repeat(" ", 5<<20)},
		"over 16384 bytes":     {fields(1, "int16"), "", accepted},
		"404 Not found":        {fields(1, "int16"), "", "LSL/110 404 Not found"},
		"not version 1.10":     {fields(1, "int16"), "", "LSL/110 200 OK\r\n\r\n"},
		"pattern is wrong":     {fields(1, "int16"), "", strings.Replace(int16Start, "\x01\x05", "\x05\x01", 1)},
		"with the byte 120":    {fields(1, "int16"), "", int16Start},
		"may have 1048576":     {fields(1, "string"), "", stringStart + "\x01\x08"},
		"string has 120 bytes": {fields(1, "string"), "", stringStart + "\x01"},
	} {
		t.Run(want, func(t *testing.T) {
			impostor(t, c[0], c[1], c[2], "x")
			in, err := Open(t.Context(), Query{}, device.Options{Timeout: sensortest.Patience})
			if err == nil {
				_, err = in.Pull(t.Context())
				testkit.NoError(t, in.Close())
			}
			testkit.IsError(t, err, err, want)
		})
	}
}

func TestAnOutletShedsReadersBeyondTheLimits(t *testing.T) {
	private(t)
	s := Stream{Name: "wide", Channels: 4096, Rate: 100, Values: Float64}
	o := publish(t, s)
	dial := func(request string) net.Conn {
		conn, err := net.Dial("tcp4", o.listener.Addr().String())
		testkit.NoError(t, err)
		t.Cleanup(func() { _ = conn.Close() })
		_, _ = io.WriteString(conn, request)
		return conn
	}
	for request, want := range map[string]string{
		"LSL:streamfeed/110 other\r\n\r\n": "LSL/110 404", "LSL:streamfeed/200\r\n\r\n": "LSL/110 505",
		"LSL:shortinfo\r\nname='wide'\r\n": "<?xml", "LSL:streamfeed/110\r\n" + strings.Repeat("a: b\r\n", 9000): "",
	} {
		if got, _ := io.ReadAll(dial(request)); !strings.HasPrefix(string(got), want) || want == "" && len(got) > 0 {
			t.Errorf("%.30q is answered with %.30q", request, got)
		}
	}
	dial("LSL:streamfeed/110\r\n\r\n") // and never read
	block, pushes := signal(s, 0, 32), 0
	for awaitReaders(o, 1); o.Readers() > 0 && pushes < 100; pushes++ {
		testkit.NoError(t, o.Push(0, block))
	}
	if pushes < 16 || pushes == 100 {
		t.Errorf("a stalled reader lasted for %d MB", pushes)
	}
}

func TestBadCallsAreRefused(t *testing.T) {
	private(t)
	o := publish(t, Stream{Name: "bytes", Channels: 1, Rate: 10, Values: Int8})
	one := func(x float64) emg.Signal { return emg.Signal{Data: []float64{x}, Channels: 1, Rate: 10} }
	testkit.NoError(t, o.Push(0, one(-128.4)))
	testkit.IsError(t, o.Push(0, one(127.5)), emg.ErrNonFinite, "int8")
	testkit.IsError(t, o.Push(0, one(math.NaN())), emg.ErrNonFinite)
	testkit.IsError(t, o.Push(math.NaN(), one(1)), emg.ErrNonFinite, "time")
	testkit.IsError(t, o.Push(0, emg.Signal{}), emg.ErrChannels)
	testkit.IsError(t, o.Push(0, emg.Signal{Channels: 1, Rate: 9}), emg.ErrRate)
	testkit.IsError(t, o.Mark(0, "a"), emg.ErrConfig, "Push")
	testkit.NoError(t, o.Close())
	testkit.IsError(t, o.Push(0, one(1)), emg.ErrConfig, "closed")
	_, err := Publish(Stream{Name: "a", Channels: 2, Units: []string{"V"}}, false)
	testkit.IsError(t, err, emg.ErrLength)
	for _, o := range []*Outlet{nil, {}} {
		testkit.IsError(t, o.Push(0, one(1)), emg.ErrConfig)
		testkit.IsError(t, o.Mark(0), emg.ErrConfig)
		testkit.NoError(t, o.Close())
	}
	testkit.ZeroMethods[Inlet](t)
}
