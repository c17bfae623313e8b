package link

import (
	"context"
	"errors"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

var info = device.Info{Format: emg.Format{Channels: 1, Rate: 200}}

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

func TestEndlessNoiseIsRefused(t *testing.T) {
	ours, theirs := net.Pipe()
	sent := make(chan int)
	go func() {
		total := 0
		for err := error(nil); err == nil && total < 8*maxNoise; total += 4096 {
			_, err = theirs.Write(make([]byte, 4096))
		}
		_ = theirs.Close()
		sent <- total
	}()
	conn, frames := New(ours, 4096), device.Frames{Channels: 1, Rate: 200, Type: device.Int8, Sync: []byte{0xA0}}
	_, err := Sensor{Conn: conn, Info: info, Decoder: frames.Stage(func(error) {}), Timeout: time.Hour, Explain: func(err error) error { return err }, Stop: conn.Close}.Source(t.Context())
	if testkit.IsError(t, err, device.ErrFormat, "without a sample"); <-sent > 2*maxNoise {
		t.Error("it read on")
	}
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
