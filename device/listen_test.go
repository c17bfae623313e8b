package device_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func oneChannelLines() emg.Stage[[]byte, emg.Signal] {
	return device.Lines{Channels: 1, Rate: 100}.Stage(nil)
}

// heard lists what Listen yields.
func heard(ctx context.Context, r io.Reader, stage emg.Stage[[]byte, emg.Signal]) (values []float64, errs []error) {
	for block, err := range device.Listen(ctx, r, stage) {
		if values = append(values, block.Data...); err != nil {
			errs = append(errs, err)
		}
	}
	return values, errs
}

func TestListenGoesOnUntilAReadFails(t *testing.T) {
	unplugged := errors.New("unplugged")
	r := io.MultiReader(strings.NewReader("1\n?\n2\n3"), iotest.ErrReader(unplugged))
	values, errs := heard(t.Context(), iotest.DataErrReader(r), oneChannelLines())
	if fmt.Sprint(values) != "[1 NaN 2]" || len(errs) != 3 {
		t.Fatalf("got %v and %v", values, errs)
	}
	for i, cause := range []error{device.ErrFormat, device.ErrTruncated, unplugged} {
		testkit.IsError(t, errs[i], cause)
	}
}

func TestListenStopsAtABadConfiguration(t *testing.T) {
	for phrase, c := range map[string]struct {
		r     io.Reader
		stage emg.Stage[[]byte, emg.Signal]
	}{
		"reader is nil": {nil, oneChannelLines()},
		"stage is nil":  {strings.NewReader("1\n"), nil},
		"set Channels":  {iotest.OneByteReader(strings.NewReader("1\n2\n")), device.Lines{}.Stage(nil)},
	} {
		_, errs := heard(t.Context(), c.r, c.stage)
		if len(errs) != 1 {
			t.Fatalf("%s: got %v", phrase, errs)
		}
		testkit.IsError(t, errs[0], emg.ErrConfig, phrase)
	}
}

// In a bubble the clock moves only when all goroutines wait, and one that is left
// behind fails the test.
func TestListenIsPromptAndLeavesNoGoroutine(t *testing.T) {
	for name, pipe := range map[string]func() (io.Reader, io.Writer){
		"closer":   func() (io.Reader, io.Writer) { return io.Pipe() },
		"deadline": func() (io.Reader, io.Writer) { return net.Pipe() },
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r, w := pipe()
				start, stage := time.Now(), oneChannelLines()
				send := func(text string) {
					time.Sleep(time.Second)
					if _, err := io.WriteString(w, text); err != nil {
						t.Error(err)
					}
				}
				go send("1\n")
				for _, err := range device.Listen(t.Context(), r, stage) {
					testkit.NoError(t, err)
					break // must leave r open, and no read under way
				}
				go send("2\n3")
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				var got []string
				for block, err := range device.Listen(ctx, r, stage) {
					got = append(got, fmt.Sprint(time.Since(start), block.Data, err))
				}
				if want := "2s [2] <nil>; 1h0m1s [] context deadline exceeded"; strings.Join(got, "; ") != want {
					t.Errorf("got %q, want %s", got, want)
				}
			})
		})
	}
}

func TestListenGivesUpOnAReadThatCannotBeWoken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := time.Now()
		_, errs := heard(ctx, struct{ io.Reader }{r}, oneChannelLines())
		if time.Since(start) != 1100*time.Millisecond || len(errs) != 1 || !errors.Is(errs[0], context.DeadlineExceeded) {
			t.Errorf("got %v after %v", errs, time.Since(start))
		}
		testkit.NoError(t, w.Close()) // which ends the goroutine
	})
}

// announcedFile tells of each read before it begins.
type announcedFile struct {
	*os.File
	announce func()
}

func (f announcedFile) Read(p []byte) (int, error) {
	f.announce()
	return f.File.Read(p)
}

func TestCancellingLeavesAPipeUsable(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil || r.SetReadDeadline(time.Time{}) != nil {
		t.Skip("no pipes with deadlines on", runtime.GOOS)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, errs := heard(ctx, announcedFile{r, cancel}, oneChannelLines())
	testkit.IsError(t, errors.Join(errs...), context.Canceled)

	_, err = w.WriteString("7\n")
	testkit.NoError(t, errors.Join(err, w.Close()))
	if values, errs := heard(t.Context(), r, oneChannelLines()); fmt.Sprint(values, errs) != "[7] []" {
		t.Errorf("got %v and %v", values, errs)
	}
	testkit.NoError(t, r.Close())
}

// endlessLines gives one line at each read.
type endlessLines struct{}

func (endlessLines) Read(p []byte) (int, error) { return copy(p, "12.5\n"), nil }

func TestLiveLoopsDoNotAllocate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		recording := emg.Signal{Data: make([]float64, 2000), Channels: 1, Rate: 100}
		for name, blocks := range map[string]func(func(emg.Signal, error) bool){
			"Listen": device.Listen(t.Context(), endlessLines{}, oneChannelLines()),
			"Replay": device.Replay(t.Context(), recording, 1, emg.Tap(func(emg.Signal) {})),
		} {
			// Only the start of a loop may allocate.
			allocations := testing.AllocsPerRun(1, func() {
				n := 0
				blocks(func(_ emg.Signal, err error) bool { n++; return err == nil && n < 2000 })
				if n != 2000 {
					t.Errorf("%s gave %d blocks", name, n)
				}
			})
			if allocations > 100 {
				t.Errorf("%s allocates %v times for 2000 blocks", name, allocations)
			}
		}
	})
}
