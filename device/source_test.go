package device_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func drain(t *testing.T, source device.Source) (values []float64) {
	t.Helper()
	for block, err := range device.Stream(t.Context(), source, unchangedBlocks()) {
		testkit.NoError(t, err)
		values = append(values, block.Data...)
	}
	testkit.NoError(t, errors.Join(source.Close(), source.Close()))
	return values
}

func TestLinesAreFoundByListening(t *testing.T) {
	six := func(line string) string { return strings.Repeat(line, 6) }
	for _, c := range []struct {
		text   string
		known  device.Lines
		want   string // the names, and the first values
		faults int
	}{
		{text: six("1,2,3\r\n"), want: "[] [1 2 3 1 2 3"},
		{text: "7\n", want: "[] [7]"},
		{text: "3\n" + six("1 2\n"), want: "[] [1 2 1 2"},
		{text: "Booting v2\nready\n" + six("1\t2\n"), want: "[] [1 2 1 2", faults: 1},
		{text: "\ufefftime,a,b,label\r\n" + six("0.1,1,2,0\r\n"), want: "[a b] [1 2 1 2"},
		{text: six("10:15:02.120 -> 512 498 fist\n"), want: "[] [512 498 512", faults: 1},
		{text: "time,a,b\n(s),(mV),(mV)\n" + six("0.1,1,2\n"), want: "[a b] [1 2 1 2"},
		{text: "time,a,b\n" + six("0.1,1,\n"), want: "[a] [1 1"},
		{text: "# Baud rate: 9600\n" + six("1,2\n"), want: "[] [1 2 1 2"},
		{text: six("0,5;-1,5\n"), want: "[] [0.5 -1.5 0.5"},
		{text: six("0,5 -1,5\n"), known: device.Lines{DecimalComma: true}, want: "[] [0.5 -1.5 0.5"},
		{text: six("9,1,2,8\n"), known: device.Lines{Leading: 1, Trailing: 1}, want: "[] [1 2 1"},
		{text: "0,1\n1,2\n3,4\n4,5\n", known: device.Lines{CounterPeriod: 256}, want: "[] [1 2 NaN 4 5]", faults: 1},
		{text: "t,a\n" + six("1,2\n"), known: device.Lines{Channels: 2}, want: "[t a] [1 2 1"},
		{text: six("left:1,right:-2.5\r\n"), want: "[left right] [1 -2.5 1"},
		{text: six("millis: 90 EMG 1: 1\tEMG 2: 2\n"), want: "[EMG 1 EMG 2] [1 2 1"},
		{text: "a:1 b:2\nb:3 a:4\n5,6\n" + six("a:7 b:8\n"), want: "[a b] [1 2 NaN NaN NaN NaN 7 8", faults: 2},
	} {
		for _, r := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			var faults []error
			c.known.Rate = 200
			source, err := device.Open(t.Context(), "-", device.Options{Lines: c.known, Stdin: r, Report: func(err error) { faults = append(faults, err) }})
			if err != nil {
				t.Fatalf("%q: %v", c.text, err)
			}
			if got := fmt.Sprint(source.Info().Names, drain(t, source)); !strings.HasPrefix(got, c.want) || len(faults) != c.faults {
				t.Errorf("%q: got %s with the faults %v, want %s", c.text, got, faults, c.want)
			}
		}
	}
}

func TestARateInACommentIsTaken(t *testing.T) {
	source, err := device.Open(t.Context(), "-", device.Options{Lines: device.Lines{Rate: 200}, Stdin: strings.NewReader("# Sampling Rate (Hz):= 1259.26\nemg1\n4\n5\n")})
	testkit.NoError(t, err)
	if got := fmt.Sprint(source.Info(), drain(t, source)); got != "{{1 1259.26} [emg1] []} [4 5]" {
		t.Error(got)
	}
}

// counting prints a backlog of 500 numbered lines, and then more in packets of 8.
func counting(rate float64) io.ReadCloser {
	r, w := io.Pipe()
	go func() {
		start := time.Now()
		for i := 0; ; i++ {
			if i%8 == 0 {
				time.Sleep(emg.Duration(int64(i-500), rate) - time.Since(start))
			}
			if _, err := fmt.Fprintf(w, "%d,0\r\n", i); err != nil {
				return
			}
		}
	}()
	return r
}

func TestTheRateIsMeasured(t *testing.T) {
	for rate, want := range map[float64]float64{199: 200, 192.3: 192, 1008: 1000, 512: 512, 125.5: 125, 860: 850, 873: 873, 50: 50} {
		for _, fresh := range []bool{false, true} {
			synctest.Test(t, func(t *testing.T) {
				source, err := device.OpenLines(t.Context(), counting(rate), device.Options{Fresh: fresh})
				testkit.NoError(t, err)
				block, err := source.Read(t.Context())
				testkit.NoError(t, errors.Join(err, source.Close()))
				if block.Rate != want || fresh != (block.Data[0] > 500+2*rate) || !fresh && block.Data[0] != 0 {
					t.Errorf("%v Hz, fresh %v: got %v Hz from line %v", rate, fresh, block.Rate, block.Data[0])
				}
				time.Sleep(time.Second)
			})
		}
	}
}

type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestOpeningSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		r      io.Reader
		opt    device.Options
		cause  error
		phrase string
	}{
		{r: strings.NewReader(""), cause: device.ErrMissing, phrase: "ended before"},
		{r: strings.NewReader("\x00\xfe\x80\n\xff"), cause: device.ErrFormat, phrase: "baud rate"},
		{r: endless(">a:1\n>b:2\n"), cause: device.ErrFormat, phrase: "on one line"},
		{r: endless("1"), cause: device.ErrFormat, phrase: "on one line"},
		{r: endless("\n"), cause: device.ErrFormat, phrase: "on one line"},
		{r: endless(strings.Repeat("1,", 2000) + "\n"), cause: emg.ErrChannels, phrase: "1024"},
		{r: endless(strings.Repeat("1,", 200) + "\n"), cause: emg.ErrRate, phrase: "set Rate"},
		{r: strings.NewReader("1\n2\n"), cause: emg.ErrRate, phrase: "set Rate"},
		{r: endless("1,2\n"), opt: device.Options{Lines: device.Lines{Channels: 3}}, cause: emg.ErrChannels, phrase: "2 channels, not 3"},
		{r: endless("1,2\n"), opt: device.Options{Lines: device.Lines{Leading: 5}}, cause: emg.ErrChannels, phrase: "check Leading"},
		{r: endless("1\n"), opt: device.Options{Lines: device.Lines{Rate: math.NaN()}}, cause: emg.ErrConfig, phrase: "NaN"},
		{r: iotest.ErrReader(io.ErrClosedPipe), cause: io.ErrClosedPipe},
	} {
		c.opt.Stdin = c.r
		_, err := device.Open(t.Context(), "-", c.opt)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	synctest.Test(t, func(t *testing.T) {
		silent, _ := io.Pipe()
		_, err := device.OpenLines(t.Context(), silent, device.Options{})
		testkit.IsError(t, err, device.ErrMissing, "within 5s")
	})
}

func TestKindsAreOpenedByName(t *testing.T) {
	var addresses []string
	for _, name := range []string{"file", "mine"} {
		device.Register(device.Kind{Name: name, Open: func(_ context.Context, address string, opt device.Options) (device.Source, error) {
			opt.Report(nil)
			addresses = append(addresses, fmt.Sprint(name, " ", address, " ", opt.Timeout))
			return nil, io.ErrNoProgress
		}})
	}
	for _, name := range []string{"mine:a:1", `C:\a.csv`, "a.csv", "./b:c"} {
		_, err := device.Open(t.Context(), name, device.Options{})
		testkit.IsError(t, err, io.ErrNoProgress)
	}
	if got := strings.Join(addresses, ";"); got != `mine a:1 5s;file C:\a.csv 5s;file a.csv 5s;file ./b:c 5s` {
		t.Error(got)
	}
	_, err := device.Open(t.Context(), "yours:1", device.Options{})
	testkit.IsError(t, err, emg.ErrConfig, `"yours"`, `"mine"`)
}

func TestNilArgumentsAreErrors(t *testing.T) {
	_, lines := device.OpenLines(t.Context(), nil, device.Options{})
	_, source := device.NewSource(nil, device.Info{}, nil)
	_, pace := device.Pace(nil, 1)
	_, reconnect := device.Reconnect(nil, nil, nil)
	_, open := device.Open(t.Context(), "", device.Options{})
	errs := []error{lines, source, pace, reconnect, open}
	for _, err := range device.Stream(t.Context(), nil, unchangedBlocks()) {
		errs = append(errs, err)
	}
	for _, err := range errs[:6] {
		testkit.IsError(t, err, emg.ErrConfig)
	}
}

func piped(t *testing.T, channels int, r io.Reader) device.Source {
	t.Helper()
	closer, ok := r.(io.ReadCloser)
	if !ok {
		closer = io.NopCloser(r)
	}
	source, err := device.NewSource(closer, device.Info{Format: emg.Format{Channels: channels, Rate: 10}}, device.Lines{Channels: channels, Rate: 10}.Stage(nil))
	testkit.NoError(t, err)
	return source
}

func TestACancelledReadLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		source, err := device.Pace(piped(t, 1, r), 2)
		testkit.NoError(t, err)
		time.AfterFunc(time.Second, func() { _, _ = io.WriteString(w, strings.Repeat("1\n", 60)) })
		start := time.Now()
		for range 2 { // once waiting for bytes, and once for their time
			ctx, cancel := context.WithTimeout(t.Context(), 900*time.Millisecond)
			_, err := source.Read(ctx)
			cancel()
			testkit.IsError(t, err, context.DeadlineExceeded)
		}
		block, err := source.Read(t.Context())
		if block.Len() != 60 || time.Since(start) != 3*time.Second {
			t.Errorf("got %d samples after %v", block.Len(), time.Since(start))
		}
		testkit.NoError(t, errors.Join(err, source.Close()))
	})
}

func TestReconnectFillsTheTimeAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		unplugged, tries := errors.New("unplugged"), 0
		var reports []string
		source, err := device.Reconnect(piped(t, 1, io.MultiReader(strings.NewReader("1\n"), iotest.ErrReader(unplugged))), func(context.Context) (device.Source, error) {
			switch tries++; tries {
			case 1, 2:
				return nil, unplugged
			case 3:
				return piped(t, 2, strings.NewReader("8,9\n")), nil
			}
			return piped(t, 1, strings.NewReader("2\n3\n")), nil
		}, func(err error) { reports = append(reports, err.Error()) })
		testkit.NoError(t, err)
		// Four tries take 0.8 s, which is 8 samples, of which two arrive.
		if got := fmt.Sprint(drain(t, source)); got != "[1 NaN NaN NaN NaN NaN NaN 2 3]" || len(reports) != 4 || !strings.Contains(reports[2], "channel") {
			t.Errorf("got %s and %q", got, reports)
		}
	})
}

func TestAWarmSourceDoesNotAllocate(t *testing.T) {
	for _, line := range []string{"1.5,2\n", "a:1.5 b:2\n"} {
		source, err := device.Open(t.Context(), "-", device.Options{Lines: device.Lines{Rate: 1}, Stdin: strings.NewReader(strings.Repeat(line, 200_000))})
		testkit.NoError(t, err)
		read := func() {
			_, err := source.Read(t.Context())
			testkit.NoError(t, err)
		}
		read()
		if n := testing.AllocsPerRun(10, read); n != 0 {
			t.Errorf("%q: %v allocations", line, n)
		}
		testkit.NoError(t, source.Close())
	}
}

func FuzzOpenLines(f *testing.F) {
	f.Add("# rate 5\nt,a\n1,2\n3,4\n", uint8(0))
	f.Add("a:1 b:2\r\na:3 b:4\r\n", uint8(5))
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		known := device.Lines{Rate: 100, Leading: int(flags & 1), Trailing: int(flags >> 1 & 1), Skip: int(flags >> 2 & 1), CounterPeriod: int64(flags & 8), Channels: int(flags >> 6)}
		source, err := device.Open(t.Context(), "-", device.Options{Lines: known, Stdin: strings.NewReader(text)})
		if err != nil {
			return
		}
		if info := source.Info(); len(drain(t, source))%info.Channels != 0 || info.Names != nil && len(info.Names) != info.Channels {
			t.Errorf("ragged, as %v", info)
		}
	})
}
