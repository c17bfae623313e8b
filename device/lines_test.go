package device_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

type liveSensor interface {
	Stage(report func(error)) emg.Stage[[]byte, emg.Signal]
}

// decodeLive returns the values and faults of a stream. It fails the test unless
// they are the same for pieces of several sizes, on one stage.
func decodeLive(t *testing.T, sensor liveSensor, in []byte) (values []float64, faults []error) {
	t.Helper()
	stage, whole := sensor.Stage(func(err error) { faults = append(faults, err) }), ""
	for _, n := range []int{len(in) + 1, 1, 7} {
		values, faults = nil, nil
		blocks, err := emg.Collect(stage, slices.Collect(slices.Chunk(in, n))...)
		testkit.NoError(t, err)
		for _, b := range blocks {
			testkit.NoError(t, b.ValidateShape())
			values = append(values, b.Data...)
		}
		if got := fmt.Sprint(values, faults); whole == "" {
			whole = got
		} else if got != whole {
			t.Fatalf("pieces of %d give %.500s, and the whole %.500s", n, got, whole)
		}
	}
	return values, faults
}

// expectLive wants one fault for each phrase.
func expectLive(t *testing.T, sensor liveSensor, in, want string, phrases ...string) {
	t.Helper()
	values, faults := decodeLive(t, sensor, []byte(in))
	if got := fmt.Sprint(values); got != "["+want+"]" {
		t.Errorf("%.80q: got %.200s, want [%s]", in, got, want)
	}
	if !slices.EqualFunc(faults, phrases, func(err error, phrase string) bool { return strings.Contains(err.Error(), phrase) }) {
		t.Errorf("%.80q: the faults are %q, want %q", in, faults, phrases)
	}
}

func TestLinesSpellings(t *testing.T) {
	three := device.Lines{Channels: 3, Rate: 100}
	for _, in := range []string{
		"1,-2.5,3\n4,5,6\n",
		"\ufeff1,-2.5,3\r\n4,5,6\r\n",
		"1\t-2.5\t3\r4\t5\t6\r",
		"\n  1  -2.5 3 \n\n \n4 5\t6\n",
		"1; \u22122.5; 3;\n4; 5; 6;\n",
		"+1|-25e-1|\"3\"\n4|5|6\n",
		"1, -2.5, 3\n4, 5, 6\n",
		"\ufeffemg 1,emg 2,emg 3\r\n1,-2.5,3\r\n4,5,6\r\n",
		"5,9\n1,-2.5,3\n4,5,6\n", // joined in the middle of a line
	} {
		expectLive(t, three, in, "1 -2.5 3 4 5 6")
	}
	expectLive(t, three, "1,nan,-Inf\n", "1 NaN -Inf")
	expectLive(t, device.Lines{Channels: 2, Rate: 1, Skip: 1}, "0,1\n7,8\n", "7 8")
	expectLive(t, device.Lines{Channels: 1, Rate: 1, Leading: 1, Trailing: 1}, "May 1 10:00,7,fist\n", "7")
	comma := device.Lines{Channels: 2, Rate: 1, DecimalComma: true}
	expectLive(t, comma, "1,5 2\n1.234 2\n", "1.5 2 NaN NaN", "cell 1")
	expectLive(t, comma, "\"1,5\",\"2,5\"\n", "1.5 2.5")
	expectLive(t, device.Lines{Channels: 1, Rate: 1}, "1,5\n2,5\n", "", "2 cells, not 1", "DecimalComma", "no good line")
	expectLive(t, three, "1,2\n", "", "no good line of 3 cells")
	expectLive(t, three, "S1,T3,Time\n1,2,3\n", "1 2 3", `cell 3 is read as a channel, but the header calls it "Time"`)
}

func TestGarbledLinesKeepTheirPlaces(t *testing.T) {
	three, hole := device.Lines{Channels: 3, Rate: 100}, " NaN NaN NaN "
	for line, phrase := range map[string]string{
		"4,?,6":                    `at sample 1: line 2, "4,?,6", has no valid number in cell 2`,
		"4,,6":                     "cell 2",
		"4,0x5,6":                  "cell 2",
		"4,1e999,6":                "cell 2",
		"4,5":                      "2 cells, not 3",
		"4,5,6,7":                  "4 cells",
		"4;5;6":                    "1 cells",
		",,":                       "0 cells",
		"4\x00,5,6":                "baud rate",
		strings.Repeat("4", 10000): "line 2 has no end",
	} {
		expectLive(t, three, "1,2,3\r\n"+line+"\r\n7,8,9\r\n", "1 2 3"+hole+"7 8 9", phrase)
	}
	for _, merged := range []string{"4,5,64,5,6", "4,5,6,4,5,6,"} {
		expectLive(t, three, "1,2,3\n"+merged+"\n7,8,9\n", "1 2 3"+hole+hole[1:]+"7 8 9", "line 2")
	}
	expectLive(t, three, "Booting\nReady\n1,2,3\n", "1 2 3", "line 2")
	expectLive(t, three, "1,?,3\n4,5,6\n", "4 5 6", "line 1")
	expectLive(t, three, "1,2,3\n?\n4,5,6", "1 2 3 NaN NaN NaN", "line 2", "no line end")
}

func TestLinesWithACounter(t *testing.T) {
	counted := device.Lines{Channels: 1, Rate: 10, CounterPeriod: 256}
	for _, c := range []struct {
		in, want string
		faults   []string
	}{
		{"254,1 255,2 0,3 257,4", "1 2 3 4", nil},
		{"254,1 1,2 2,3", "1 NaN NaN 2 3", []string{"1 where 255 was due; records lost: 2"}},
		{"0,1 2,2 4,3 6,4", "1 NaN 2 NaN 3 NaN 4", []string{"lost: 1", "lost: 1", "lost: 1"}},
		{"0,1 71,2 2,3", "1 NaN 3", []string{"71 where 1 was due, and then 2"}},
		{"0,1 0,1 1,2", "1 2", []string{"left out"}},
		{"0,1 battery 1,2", "1 2", []string{"battery"}},
		{"0,1 1, 2x 2,3", "1 NaN 3", []string{"line 2", "line 3"}},
		{"0,1 -1,2 2.5,3 3,4", "1 NaN NaN 4", []string{"cell 1", "cell 1"}},
		{"0,1 ? 4,2 ? 6,3", "1 NaN NaN NaN 2 NaN 3", []string{"line 2", "line 4", "lost: 3"}},
		{"99,1 0,2 1,3", "1 2 3", []string{"restart"}},
	} {
		expectLive(t, counted, strings.ReplaceAll(c.in, " ", "\n")+"\n", c.want, c.faults...)
	}
	// The noise outlasts a turn of the counter.
	values, _ := decodeLive(t, counted, []byte("0,1\n"+strings.Repeat("?\n", 295)+"45,2\n"))
	if len(values) != 302 || values[301] != 2 {
		t.Errorf("got %d samples, want 302", len(values))
	}
}

// Whichever byte is lost, changed or added, a counter keeps all other lines in place.
func TestLinesSurviveAnyOneByte(t *testing.T) {
	text := ""
	for i := range 12 {
		text += fmt.Sprintf("%d,%d,%d\n", i, 100+i, 200+i)
	}
	for at := strings.Index(text, "3,103"); at < strings.Index(text, "6,106"); at++ {
		for _, with := range []string{"", "0", "5", "9", ",", "\n", "\xff"} {
			for _, in := range []string{text[:at] + with + text[at+1:], text[:at] + with + text[at:]} {
				values, faults := decodeLive(t, device.Lines{Channels: 2, Rate: 100, CounterPeriod: 256}, []byte(in))
				if len(values) != 24 || values[4] != 102 || values[16] != 108 || slices.ContainsFunc(values, math.IsNaN) && faults == nil {
					t.Fatalf("%q gives %v and %v", in, values, faults)
				}
			}
		}
	}
}

func TestLiveErrors(t *testing.T) {
	one := device.Lines{Channels: 1, Rate: 100}
	var got []float64
	keep := func(b emg.Signal) error { got = append(got, b.Data...); return nil }
	stage := one.Stage(nil)
	testkit.IsError(t, stage.Process([]byte("1\nx\ny\n2\n3"), keep), device.ErrFormat, "line 2")
	full := errors.New("full")
	testkit.IsError(t, stage.Process([]byte(strings.Repeat("4\n", 40000)), func(emg.Signal) error { return full }), full)
	testkit.NoError(t, stage.Process([]byte("5\n6"), keep))
	testkit.IsError(t, stage.Flush(keep), device.ErrTruncated, "line 40006")
	if fmt.Sprint(got) != "[1 NaN NaN 2 5]" {
		t.Errorf("got %v", got)
	}

	for phrase, sensor := range map[string]liveSensor{
		"set Channels":       device.Lines{},
		"and Rate":           device.Frames{Channels: 1},
		"Skip is -1":         device.Lines{Channels: 1, Rate: 1, Skip: -1},
		"CounterPeriod is 1": device.Lines{Channels: 1, Rate: 1, CounterPeriod: 1},
		"1, -1 and 0":        device.Frames{Channels: 1, Rate: 1, Leading: -1},
		"from 0 to":          device.Lines{Channels: math.MaxInt, Rate: 1},
		"Type is 10":         device.Frames{Channels: 1, Rate: 1, Type: 10},
		"Samples is":         device.Frames{Channels: 2, Rate: 1, Samples: math.MaxInt},
	} {
		_, err := emg.Collect(sensor.Stage(nil), []byte("1\n"))
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestLiveDecodersDoNotAllocate(t *testing.T) {
	testkit.NoAllocs(t, device.Lines{Channels: 2, Rate: 1, CounterPeriod: 2}.Stage(nil), []byte("0,1.5,-2e3\r\n1,3"), []byte(",4\r\n"))
	testkit.NoAllocs(t, device.Lines{Channels: 2, Rate: 1, DecimalComma: true}.Stage(nil), []byte("1,5;2,5\n"))
	testkit.NoAllocs(t, device.Frames{Channels: 1, Rate: 1, Sync: []byte("S")}.Stage(nil), []byte("SabSc"), []byte("d"))
}

// Whatever came before, good records that follow are read, and no hole is silent.
func FuzzLive(f *testing.F) {
	for i, seed := range []string{
		"\ufeffa,b\r\n1,2\r\n3,4\r\n", "0,1,2\n9,3,4\n2,5,6\n", "1,5;2\n\"3\n", "1,23,4\n\x00\n5",
		"\xaa\x55\x00\x01\x02\xaa\x55\x05\x03\xaa\x55\x06\x04\x05", "\xaa\xaa\x55\x55",
	} {
		f.Add([]byte(seed), uint8(i))
		f.Add([]byte(seed), uint8(i+8))
	}
	f.Fuzz(func(t *testing.T, noise []byte, mode uint8) {
		period, count := int64(mode&1)*256, func(int) string { return "" }
		var sensor liveSensor
		var in string
		if mode&8 == 0 {
			if period > 0 {
				count = func(i int) string { return fmt.Sprint(i, ";") }
			}
			sensor = device.Lines{Channels: 2, Rate: 5, CounterPeriod: period, DecimalComma: mode&2 != 0}
			in = count(0) + "1;2\n" + string(noise) + "\n"
			for i := range 4 {
				in += count(i) + "7;8\n"
			}
		} else {
			if period > 0 {
				count = func(i int) string { return string([]byte{byte(i)}) }
			}
			frames := device.Frames{Channels: 2, Rate: 5, Type: device.Int8, Sync: []byte("\xaa\x55"), CounterPeriod: period}
			if mode&2 != 0 {
				frames.Check = func(frame []byte) bool { return frame[len(frame)-1]%2 == 0 }
			}
			sensor, in = frames, string(noise)
			for i := range 5 {
				in += "\xaa\x55" + count(i) + "\x07\x08"
			}
		}
		values, faults := decodeLive(t, sensor, []byte(in))
		if n := len(values); n < 4 || !slices.Equal(values[n-4:], []float64{7, 8, 7, 8}) {
			t.Fatalf("the stream did not recover: %v", values)
		}
		if slices.ContainsFunc(values, math.IsNaN) && faults == nil && !strings.Contains(strings.ToLower(in), "nan") {
			t.Fatalf("no fault was reported for %v", values)
		}
	})
}
