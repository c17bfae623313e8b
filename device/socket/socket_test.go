package socket_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/device/socket"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func ExampleSender() {
	game, err := socket.NewSender("9000") // on this machine
	if err != nil {
		log.Fatal(err)
	}
	_, err = game.Write(device.Output{Gesture: "fist", Label: 1, Confidence: 0.9, Strength: 0.5}.AppendOSC(nil))
	fmt.Println(errors.Join(err, game.Close()))
}

var at200 = device.Options{Lines: device.Lines{Rate: 200}}

func TestTCP(t *testing.T) {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.NoError(t, err)
	go func() {
		if conn, err := server.Accept(); err == nil {
			_, _ = io.WriteString(conn, "1 2\n3 4\n")
			_ = conn.Close()
		}
	}()
	source, err := device.Open(t.Context(), fmt.Sprint("tcp:", server.Addr().(*net.TCPAddr).Port), at200)
	testkit.NoError(t, errors.Join(err, server.Close()))
	block, err := source.Read(t.Context())
	if got := fmt.Sprint(block, err); got != "{[1 2 3 4] 2 200} <nil>" {
		t.Error(got)
	}
	_, err = source.Read(t.Context())
	testkit.IsError(t, errors.Join(err, source.Close()), io.EOF)
	for _, name := range []string{"tcp:", "tcp:127.0.0.1", "udp:0", "udp:127.0.0.1:70000"} {
		_, err = device.Open(t.Context(), name, at200)
		testkit.IsError(t, err, emg.ErrConfig, "HOST:PORT")
	}
}

// repeat sends a datagram to a free port until the test ends, and returns the port.
// Nothing listens at first.
func repeat(t *testing.T, datagram []byte) string {
	t.Helper()
	free, err := net.ListenPacket("udp", "127.0.0.1:0")
	testkit.NoError(t, err)
	port := fmt.Sprint(free.LocalAddr().(*net.UDPAddr).Port)
	sender, err := socket.NewSender(port)
	testkit.NoError(t, errors.Join(err, free.Close()))
	done := make(chan error)
	go func() {
		var err error
		for ; err == nil && t.Context().Err() == nil; time.Sleep(2 * time.Millisecond) {
			_, err = sender.Write(datagram)
		}
		done <- errors.Join(err, sender.Close())
	}()
	t.Cleanup(func() { testkit.NoError(t, <-done) })
	time.Sleep(10 * time.Millisecond)
	return port
}

func TestUDP(t *testing.T) {
	source, err := device.Open(t.Context(), "udp:"+repeat(t, []byte("5,6")), at200)
	testkit.NoError(t, err)
	block, err := source.Read(t.Context())
	testkit.NoError(t, errors.Join(err, source.Close()))
	testkit.AllNear(t, "samples", block.Slice(0, 2).Data, []float64{5, 6, 5, 6}, 0, 0)
	_, err = new(socket.Sender).Write(nil)
	testkit.IsError(t, err, emg.ErrConfig)
}

// oscdump listens on every interface, so .ci/run gives it a namespace with only loopback.
func TestLibloReadsOurOSC(t *testing.T) {
	if os.Getenv("SEMG_LIBLO") == "" {
		t.Skip("SEMG_LIBLO is not set")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	for _, name := range []string{"fist", "öffnen", "a b"} {
		dump := exec.CommandContext(ctx, "oscdump", "-L", repeat(t, device.Output{Gesture: name, Label: -1, Confidence: 0.75, Strength: 0.5}.AppendOSC(nil)))
		out, err := dump.StdoutPipe()
		testkit.NoError(t, errors.Join(err, dump.Start()))
		line, err := bufio.NewReader(out).ReadString('\n')
		_, _ = dump.Process.Kill(), dump.Wait()
		if want := ` /semg/gesture siff "` + name + "\" -1 0.750000 0.500000\n"; !strings.HasSuffix(line, want) {
			t.Errorf("oscdump printed %q, %v; want %q", line, err, want)
		}
	}
}
