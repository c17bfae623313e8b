package serial_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/serial"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/ptytest"
	"github.com/semg-go/semg/internal/testkit"
)

func Example() {
	source, err := device.Open(context.Background(), "serial:/dev/ttyUSB0", device.Options{Baud: 230400})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(source.Info().Channels, "channels at", source.Info().Rate, "Hz", source.Close())
}

// board prints a value, from the middle of a line on, until it is unplugged.
func board(sensor io.Writer, value int) {
	for line := "9,b:9\r\n"; ; line = fmt.Sprintf("a:%d,b:0\r\n", value) {
		if _, err := io.WriteString(sensor, line); err != nil {
			return
		}
		time.Sleep(5 * time.Millisecond)
	}
}

func TestASourceOutlastsAnUnplug(t *testing.T) {
	port := ptytest.New(t)
	sensor, unplug := port.Plug()
	go board(sensor, 1)
	var reports []error
	source, err := device.Open(t.Context(), "serial:"+port.Path, device.Options{Lines: device.Lines{Rate: 200}, Report: func(err error) {
		if reports = append(reports, err); errors.Is(err, fs.ErrNotExist) {
			sensor, _ := port.Plug()
			go board(sensor, 2)
		}
	}})
	testkit.NoError(t, err)
	var runs []string
	for len(runs) < 3 {
		block, err := source.Read(t.Context())
		testkit.NoError(t, err)
		unplug()
		for i := range block.Len() {
			if v := fmt.Sprint(block.Sample(i)); len(runs) == 0 || v != runs[len(runs)-1] {
				runs = append(runs, v)
			}
		}
	}
	testkit.NoError(t, source.Close())
	if got := fmt.Sprint(source.Info().Names, runs); got != "[a b] [[1 0] [NaN NaN] [2 0]]" {
		t.Errorf("got %s, with the reports %v", got, reports)
	}
}

func TestClosingWakesARead(t *testing.T) {
	pty := ptytest.New(t)
	sensor, _ := pty.Plug()
	port, err := serial.Open(pty.Path, 9600)
	testkit.NoError(t, err)
	_, err = port.Write([]byte("b\n"))
	testkit.NoError(t, err)
	got := make([]byte, 2)
	if _, err := io.ReadFull(sensor, got); err != nil || string(got) != "b\n" {
		t.Fatalf("the sensor got %q, %v", got, err)
	}
	time.AfterFunc(20*time.Millisecond, func() { _ = port.Close() })
	if _, err := port.Read(got); err == nil {
		t.Error("the read of a closed port gave no error")
	}
}

func TestErrorsSayWhatToCheck(t *testing.T) {
	port := ptytest.New(t)
	_, err := device.Open(t.Context(), "serial:", device.Options{})
	testkit.IsError(t, err, emg.ErrConfig, "give its name")
	port.Plug()
	_, err = device.Open(t.Context(), "serial:"+port.Path+"9", device.Options{})
	testkit.IsError(t, err, fs.ErrNotExist, port.Path)
	_, err = device.Open(t.Context(), "serial:"+port.Path, device.Options{Timeout: 30 * time.Millisecond})
	testkit.IsError(t, err, device.ErrMissing, "is on and sending")
}
