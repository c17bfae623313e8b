package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// BenchmarkSampleToUDP feeds the command 64 channels at 2 kHz over TCP, in packets of 5 ms
// at their true pace. It times each output of recognize.Control from the write of the last
// sample that it needed to the arrival of its datagram. There are 20 outputs a second, so
// run it with -benchtime 500x.
func BenchmarkSampleToUDP(b *testing.B) {
	wearer := &synth.Person{Channels: 64, Rate: 2000, Gestures: 4}
	if testing.Short() {
		wearer.Channels = 4
	}
	trials, err := wearer.Postures(1, 3*time.Second)
	testkit.NoError(b, err)
	model, err := recognize.Control{}.Train(b.Context(), trials)
	dir := b.TempDir()
	path := filepath.Join(dir, "model.semg")
	testkit.NoError(b, errors.Join(err, store.SaveFile(path, model)))
	var packets [][]byte
	for _, trial := range trials[1:3] {
		for block := range trial.Blocks(packetSamples) {
			packets = append(packets, []byte(asLines(block)))
		}
	}
	b.Run("run", func(b *testing.B) { timeOutputs(b, packets, "run", "-json", "-model", path) })
	b.Run("serve", func(b *testing.B) { timeOutputs(b, packets, "serve", "-json", "-port", "0", dir, "-source") })
}

const packetSamples = 10

func timeOutputs(b *testing.B, packets [][]byte, args ...string) {
	sensor, errTCP := net.Listen("tcp", "127.0.0.1:0")
	game, errUDP := net.ListenPacket("udp", "127.0.0.1:0")
	testkit.NoError(b, errors.Join(errTCP, errUDP))
	ctx, stop := context.WithCancel(b.Context())
	status := make(chan int)
	args = append(args, "tcp:"+sensor.Addr().String(), "-rate", "2000", "-udp", game.LocalAddr().String())
	go func() { status <- run(ctx, args, nil, pageOpener{}, io.Discard) }()
	conn, err := sensor.Accept()
	testkit.NoError(b, err)

	// A source drops what it hears while it opens, so the packets are counted from after that.
	_, err = conn.Write(packets[0])
	testkit.NoError(b, err)
	time.Sleep(200 * time.Millisecond)
	written := make(chan time.Time, 1<<12)
	if args[0] == "run" {
		written <- time.Now()
	}
	go func() {
		for i, start := 1, time.Now(); ctx.Err() == nil; i++ {
			time.Sleep(time.Duration(i)*5*time.Millisecond - time.Since(start))
			written <- time.Now()
			_, _ = conn.Write(packets[i%len(packets)]) // a failure shows as a lack of outputs
		}
	}()
	var delays []time.Duration
	var last time.Time
	for datagram, taken := make([]byte, 999), 0; b.Loop(); {
		testkit.NoError(b, game.SetReadDeadline(time.Now().Add(time.Minute)))
		n, _, err := game.ReadFrom(datagram)
		now, o := time.Now(), device.Output{}
		testkit.NoError(b, errors.Join(err, json.Unmarshal(datagram[:n], &o)))
		for ; taken*packetSamples < int(math.Round(2000*o.End)); taken++ {
			last = <-written
		}
		delays = append(delays, now.Sub(last))
	}
	stop()
	if code := <-status; code != 0 {
		b.Error("status ", code)
	}
	testkit.NoError(b, errors.Join(conn.Close(), sensor.Close(), game.Close()))
	slices.Sort(delays)
	for _, percentile := range []int{50, 99, 100} {
		b.ReportMetric(1000*delays[(len(delays)*percentile+99)/100-1].Seconds(), fmt.Sprint("ms-p", percentile))
	}
}

// pageOpener is a standard output that follows the events of a server, as its page would.
type pageOpener struct{}

func (pageOpener) Write(line []byte) (int, error) {
	if rest, ok := strings.CutPrefix(string(line), `{"url":"`); ok {
		go func() {
			if events, err := http.Get(rest[:strings.IndexByte(rest, '"')] + "api/events"); err == nil {
				_, _ = io.Copy(io.Discard, events.Body) // until the server stops
				_ = events.Body.Close()
			}
		}()
	}
	return len(line), nil
}
