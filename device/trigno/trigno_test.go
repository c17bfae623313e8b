package trigno

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"math"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// volts is the mock's value. Column 2 has seven zeros, which noise could make, and later drops out.
func volts(sample, column int) float32 {
	if column == 2 && (sample >= 10 && sample < 17 || sample >= 54 && sample < 81) || column == 15 {
		return 0
	}
	return float32(0.011 * math.Sin(float64(1+sample*16+column)))
}

func rows(order binary.AppendByteOrder, n int) (p []byte) {
	for i := range n * 16 {
		p = order.AppendUint32(p, math.Float32bits(volts(i/16, i%16)))
	}
	return p
}

func want(n int, columns ...int) (values []float64) {
	for i := range n {
		for _, column := range columns {
			if values = append(values, float64(volts(i, column))); column == 2 && i >= 54 && i < 81 {
				values[len(values)-1] = math.NaN()
			}
		}
	}
	return values
}

// modern returns the answers of version 3, with sensor 1, a sensor 2 of two channels, a
// sensor 3 that is off, a sensor 4 without EMG, and sensor 9.
func modern(changes map[string]string) map[string]string {
	answers := map[string]string{
		"": "Delsys Trigno System Digital Protocol Version 3.6.0 ", "START": "OK", "STOP": "OK", "QUIT": "BYE", "ENDIANNESS?": "LITTLE",
		"BACKWARDS COMPATIBILITY?": "YES", "UPSAMPLING?": "UPSAMPLING ON", "FRAME INTERVAL?": "0.0135", "MAX SAMPLES EMG?": "17",
	}
	for n := 1; n <= 16; n++ {
		answers[fmt.Sprintf("SENSOR %d PAIRED?", n)] = "NO"
	}
	for n, words := range map[int]string{1: "YES YES 1 1", 2: "YES YES 2 2", 3: "YES NO 4 1", 4: "YES YES 5 0", 9: "YES YES 10 1"} {
		for i, question := range []string{"PAIRED?", "ACTIVE?", "STARTINDEX?", "EMGCHANNELCOUNT?"} {
			answers[fmt.Sprintf("SENSOR %d %s", n, question)] = strings.Fields(words)[i]
		}
	}
	maps.Copy(answers, changes)
	return answers
}

// A mock is the control utility, for one client.
type mock struct {
	answers map[string]string // the greeting is that to ""
	stream  []byte
	offset  int // of the data port

	port           int
	mu             sync.Mutex
	heard          []string
	commands, data net.Conn
}

// listen holds the command port and both data ports, so that no other program is dialled.
func listen(t *testing.T) (listeners [4]net.Listener) {
	for range 100 {
		port, err := 0, error(nil)
		for i := 0; i < len(listeners) && err == nil; i++ {
			var l net.Listener
			if l, err = net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)); err == nil {
				listeners[i], port = l, l.Addr().(*net.TCPAddr).Port+1
				t.Cleanup(func() { _ = l.Close() })
			}
		}
		if err == nil {
			return listeners
		}
	}
	t.Fatal("no four ports in a row are free")
	return listeners
}

func (m *mock) start(t *testing.T) (name string) {
	sensortest.NoLeak(t)
	listeners := listen(t)
	m.port = listeners[0].Addr().(*net.TCPAddr).Port
	go func() {
		commands, err := listeners[0].Accept()
		if err != nil {
			return
		}
		defer func() { _ = commands.Close() }()
		rng := testkit.Rand(1)
		sensortest.Dribble(commands, rng, []byte(m.answers[""]+"\r\n\r\n"))
		data, err := listeners[m.offset].Accept()
		if err != nil {
			return
		}
		defer func() { _ = data.Close() }()
		for lines := bufio.NewScanner(commands); lines.Scan(); {
			command := lines.Text()
			if !lines.Scan() || lines.Text() != "" { // a blank line ends a packet of commands
				return
			}
			m.mu.Lock()
			m.heard, m.commands, m.data = append(m.heard, command), commands, data
			m.mu.Unlock()
			answer, known := m.answers[command]
			if !known {
				answer = "INVALID COMMAND"
			}
			if sensortest.Dribble(commands, rng, []byte(answer+"\r\n\r\n")); command == "START" && answer == "OK" {
				sensortest.Dribble(data, rng, m.stream)
			}
		}
	}()
	return fmt.Sprint("trigno::", m.port)
}

func (m *mock) now() (heard string, commands, data net.Conn) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return strings.Join(m.heard, ";"), m.commands, m.data
}

func TestActiveSensorsAndTheirDropouts(t *testing.T) {
	m := mock{answers: modern(map[string]string{"ENDIANNESS?": "SENSOR 5 PAIR COMPLETE\r\n\r\nLITTLE"}), stream: rows(binary.LittleEndian, 270), offset: 3}
	source, reports := sensortest.Open(t, m.start(t), sensortest.Patience)
	sensortest.Same(t, sensortest.Read(t, source, 270), want(270, 0, 1, 2, 9))
	testkit.IsError(t, *reports, device.ErrMissing, "at sample 54: sensor 2.2 dropped out")
	if info := source.Info(); info.Rate != 2000 || info.Units[3] != "V" || !slices.Equal(info.Names, []string{"sensor 1", "sensor 2.1", "sensor 2.2", "sensor 9"}) {
		t.Errorf("the info is %v", info)
	}
	sensortest.Cancels(t, source)
	_, _, data := m.now()
	sensortest.NoAllocs(t, source, 27, func() { _, _ = data.Write(m.stream[:27*64]) })
	testkit.NoError(t, source.Close())
	if heard, _, _ := m.now(); !strings.HasSuffix(heard, "?;START;STOP;QUIT") {
		t.Errorf("the utility heard %s", heard)
	}
}

func TestADropoutIsFoundRowByRow(t *testing.T) {
	decoder := newDecoder(setup{rate: 2000, columns: []int{2}, names: []string{"a"}}, time.Hour, func(error) {})
	sensortest.Same(t, sensortest.AnySplit(t, decoder, rows(binary.LittleEndian, 100), 64), want(100, 2))
}

func TestASensorThatSendsOnlyZerosIsNamed(t *testing.T) {
	var report error
	s, discard := setup{rate: 2000, columns: []int{0, 15}, names: []string{"a", "b"}}, func(emg.Signal) error { return nil }
	decoder := newDecoder(s, 10*time.Millisecond, func(err error) { report = err })
	testkit.NoError(t, decoder.Process(rows(binary.LittleEndian, 20), discard))
	testkit.IsError(t, report, device.ErrMissing, "only zeros came for 10ms from b;")

	m := mock{answers: modern(nil), stream: make([]byte, 64*2000), offset: 3}
	source, err := device.Open(t.Context(), m.start(t), device.Options{Timeout: time.Second})
	testkit.NoError(t, err)
	for err == nil {
		_, err = source.Read(t.Context())
	}
	testkit.IsError(t, err, device.ErrMissing, "only zeros came for 1s from sensor 1, sensor 2.1", "paired")
	testkit.NoError(t, source.Close())
}

func TestSettingsOfTheUtility(t *testing.T) {
	old := map[string]string{"": "Delsys Trigno System Digital Protocol Version 2.6.0", "START": "OK"}
	for name, c := range map[string]struct {
		answers map[string]string
		offset  int
		sensors string
		rate    float64
		columns []int
	}{
		"old":            {old, 1, "", 2000, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}},
		"old and native": {map[string]string{"": old[""], "START": "OK", "RATE?": "1925.926"}, 1, ",4", 1925.926, []int{3}},
		"chosen":         {modern(map[string]string{"UPSAMPLING?": "UPSAMPLING OFF"}), 3, ",9,1", 1111.111, []int{9, 0}},
		"native":         {modern(map[string]string{"BACKWARDS COMPATIBILITY?": "NO", "FRAME INTERVAL?": "0,0135"}), 3, ",1", 1259.259, []int{0}},
		"from 0":         {modern(map[string]string{"SENSOR 1 STARTINDEX?": "0"}), 3, ",1,9", 2000, []int{0, 10}},
		"big-endian":     {modern(map[string]string{"ENDIANNESS?": "BIG"}), 3, ",9", 2000, []int{9}},
	} {
		t.Run(name, func(t *testing.T) {
			m := mock{answers: c.answers, stream: rows(binary.LittleEndian, 100), offset: c.offset}
			if name == "big-endian" {
				m.stream = rows(binary.BigEndian, 100)
			}
			source, _ := sensortest.Open(t, m.start(t)+c.sensors, sensortest.Patience)
			if sensortest.Same(t, sensortest.Read(t, source, 100), want(100, c.columns...)); math.Abs(source.Info().Rate-c.rate) > 0.001 {
				t.Errorf("the rate is %v, want %v", source.Info().Rate, c.rate)
			}
		})
	}
}

func TestErrorsSayWhatToCheck(t *testing.T) {
	for phrase, changes := range map[string]map[string]string{
		"no other program is connected": {"START": "CANNOT COMPLETE"},
		"out of the charger":            {"SENSOR 1 ACTIVE?": "NO", "SENSOR 2 ACTIVE?": "NO", "SENSOR 9 ACTIVE?": "NO"},
		"has 1e+09 channels":            {"SENSOR 1 EMGCHANNELCOUNT?": "1000000000"},
		"the place of another":          {"SENSOR 9 STARTINDEX?": "3"},
		"a rate of +Inf":                {"BACKWARDS COMPATIBILITY?": "NO", "FRAME INTERVAL?": "0"},
		"over 4096 bytes":               {"": strings.Repeat("x", 9000)},
		"shows no dialog":               {"": ""},
		"start trigger":                 nil,
	} {
		t.Run(phrase, func(t *testing.T) {
			m := mock{answers: modern(changes), offset: 3}
			sensortest.Refused(t, m.start(t), time.Second, phrase)
			if heard, _, _ := m.now(); strings.Contains(heard, "STOP") != (changes == nil) {
				t.Errorf("it must stop only what it started, but sent %s", heard)
			}
		})
	}
	m := mock{answers: modern(nil), offset: 3}
	sensortest.Refused(t, m.start(t)+",3", sensortest.Patience, "sensor 3 sends no EMG")
	gone := listen(t)[0]
	testkit.NoError(t, gone.Close())
	sensortest.Refused(t, "trigno:"+gone.Addr().String(), 0, "Trigno Control Utility is running")
	for _, address := range []string{",17", ",1,1", ":x"} {
		_, err := parseAddress(address)
		testkit.IsError(t, err, emg.ErrConfig)
	}
}

func TestTheEndOfAStream(t *testing.T) {
	for notice, cause := range map[string]error{"STOPPED\r\n\r\n": io.EOF, "": io.ErrUnexpectedEOF} {
		t.Run(cause.Error(), func(t *testing.T) {
			m := mock{answers: modern(nil), stream: rows(binary.LittleEndian, 5), offset: 3}
			source, _ := sensortest.Open(t, m.start(t), sensortest.Patience)
			sensortest.Read(t, source, 5)
			_, commands, data := m.now()
			_, _ = io.WriteString(commands, notice)
			testkit.NoError(t, data.Close())
			_, err := source.Read(t.Context())
			testkit.IsError(t, err, cause)
		})
	}
}

func FuzzDecoder(f *testing.F) {
	f.Add(rows(binary.LittleEndian, 90), uint8(30))
	f.Fuzz(func(t *testing.T, p []byte, size uint8) {
		s := setup{rate: 2000, columns: []int{15, 2}, names: []string{"a", "b"}}
		values := sensortest.AnySplit(t, newDecoder(s, time.Hour, func(error) {}), p, 1+int(size))
		if len(values) != len(p)/64*2 || slices.ContainsFunc(values, func(x float64) bool { return math.IsInf(x, 0) }) {
			t.Errorf("%d values of %d bytes, or an infinite one", len(values), len(p))
		}
	})
}

func FuzzSetup(f *testing.F) {
	f.Add("YES\nON\nBIG\nYES\nYES\n0\n4\nYES\nYES\n7\n1" + strings.Repeat("\nNO", 14))
	f.Fuzz(func(t *testing.T, text string) {
		s, err := askSetup(func(string) (answer string) {
			answer, text, _ = strings.Cut(text, "\n")
			return answer
		}, nil, false)
		if err == nil && (s.info().Validate() != nil || slices.Min(s.columns) < 0 || slices.Max(s.columns) > 15) {
			t.Errorf("accepted %+v", s)
		}
	})
}
