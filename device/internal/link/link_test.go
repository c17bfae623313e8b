package link

import (
	"context"
	"errors"
	"io"
	"math"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var info = device.Info{Format: emg.Format{Channels: 1, Rate: 200}}

// timed is a sensor whose sample of each number arrives at a time.
type timed struct {
	ended
	start    time.Time
	numbers  []float64
	arrivals []time.Duration
}

func (s *timed) Read(ctx context.Context) (emg.Signal, error) {
	if len(s.numbers) == 0 {
		return emg.Signal{}, io.EOF
	}
	if err := Sleep(ctx, time.Until(s.start.Add(s.arrivals[0]))); err != nil {
		return emg.Signal{}, err
	}
	block := emg.Signal{Data: s.numbers[:1], Channels: 1, Rate: 200}
	s.numbers, s.arrivals = s.numbers[1:], s.arrivals[1:]
	return block, nil
}

func TestTheClockTellsLostTurnsFromDelays(t *testing.T) {
	for _, c := range []struct {
		name          string
		lost, delayed int // from sample 4000
		clock         float64
	}{
		{"steady", 0, 0, 1}, {"lost", 80, 0, 1}, {"delayed", 0, 300, 1}, {"both", 160, 50, 1},
		{"slow clock", 80, 0, 1.01}, {"fast clock", 80, 0, 0.99},
	} {
		synctest.Test(t, func(t *testing.T) {
			sensor := &timed{ended: ended(info), start: time.Now()}
			for i := range 5000 {
				if at := i; i < 4000 || i >= 4000+c.lost {
					if i >= 4000 {
						at = max(i, 4000+c.lost+c.delayed)
					}
					sensor.numbers = append(sensor.numbers, float64(i))
					sensor.arrivals = append(sensor.arrivals, emg.Duration(int64(at), 200/c.clock)+time.Duration(i%3)*time.Millisecond)
				}
			}
			var report error
			source, n := CountTurns(sensor, 8, func(err error) { report = err }), 0
			for block, err := source.Read(t.Context()); err == nil; block, err = source.Read(t.Context()) {
				for _, x := range block.Data {
					if lost := n >= 4000 && n < 4000+c.lost; lost != math.IsNaN(x) || !lost && x != float64(n) {
						t.Fatalf("%s: sample %d is %v", c.name, n, x)
					}
					n++
				}
			}
			if n != 5000 || errors.Is(report, device.ErrMissing) != (c.lost > 0) {
				t.Errorf("%s: %d samples, and the report %v", c.name, n, report)
			}
		})
	}
}

// chatter opens a sensor that sends a sample, and then noise without end.
func chatter(ctx context.Context) (device.Source, error) {
	ours, theirs := net.Pipe()
	go func() {
		for _, err := theirs.Write([]byte{0xA0, 7}); err == nil; _, err = theirs.Write(make([]byte, 100)) {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	frames := device.Frames{Channels: 1, Rate: 200, Type: device.Int8, Sync: []byte{0xA0}, Check: func([]byte) bool { return true }}
	conn := New(ours, 64)
	return Sensor{Conn: conn, Info: info, Decoder: frames.Stage(func(error) {}), Timeout: time.Second, Explain: func(err error) error { return err }, Stop: conn.Close}.Source(ctx)
}

func TestNoiseIsSilenceHoweverShortTheReads(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source, err := chatter(t.Context())
		testkit.NoError(t, err)
		for i := 0; i < 30 && !errors.Is(err, device.ErrMissing); i++ {
			ctx, cancel := context.WithTimeout(t.Context(), 70*time.Millisecond)
			_, err = source.Read(ctx)
			cancel()
		}
		testkit.IsError(t, err, device.ErrMissing, "no samples came for 1s")
		testkit.NoError(t, errors.Join(source.Close(), source.Close()))
		_, err = source.Read(t.Context())
		testkit.IsError(t, err, ErrClosed)
		time.Sleep(time.Second) // for the mock to see that
	})
}

func TestPersistGivesUpAfterTheTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		gone, opens, blocks := errors.New("gone"), 0, 0
		source, err := Persist(t.Context(), device.Options{Timeout: time.Second}, func(ctx context.Context) (device.Source, error) {
			if opens++; opens == 1 || opens == 5 {
				return chatter(ctx)
			}
			return nil, gone
		})
		for ; err == nil; blocks++ {
			_, err = source.Read(t.Context())
		}
		if testkit.IsError(t, err, gone); opens != 11 || blocks < 4 {
			t.Errorf("opened %d times for %d blocks", opens, blocks)
		}
		testkit.NoError(t, source.Close())
	})
}

func TestUntilFindsAnEndAcrossReads(t *testing.T) {
	for size := 1; size < 12; size++ {
		ours, theirs := net.Pipe()
		go func() { _, _ = io.WriteString(theirs, "a$$b$$$c$$$0123456789") }()
		conn, deadline := New(ours, size), time.Now().Add(time.Minute)
		for _, want := range []string{"a$$b", "c"} {
			if got, err := conn.Until(t.Context(), deadline, "$$$", 8); err != nil || string(got) != want {
				t.Errorf("in reads of %d: %q and %v, want %q", size, got, err, want)
			}
		}
		_, err := conn.Until(t.Context(), deadline, "$$$", 8)
		testkit.IsError(t, err, device.ErrFormat, "over 8 bytes")
		testkit.NoError(t, conn.Close())
	}
}
