package lsl

import (
	"bufio"
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/internal/testkit"
)

// isolated skips a test that multicasts, unless .ci/liblsl has prepared for it.
func isolated(t *testing.T) {
	if os.Getenv("SEMG_LSL_PEER") == "" {
		t.Skip(".ci/liblsl runs this test")
	}
	interfaces, err := net.Interfaces()
	if err != nil || slices.ContainsFunc(interfaces, func(i net.Interface) bool { return i.Flags&(net.FlagUp|net.FlagLoopback) == net.FlagUp }) {
		t.Fatalf("this test multicasts, so it needs a network of only loopback, and not %v: %v", interfaces, err)
	}
}

// A peer is a run of testdata/peer.c.
type peer struct {
	t     *testing.T
	cmd   *exec.Cmd
	lines *bufio.Scanner
	log   strings.Builder
}

func startPeer(t *testing.T, role string, s Stream, from, count int, more ...string) *peer {
	args := strings.Fields(fmt.Sprintln(role, s.Name, typeNames[s.Values], s.Channels, s.Rate, from, count))
	p := &peer{t: t, cmd: exec.CommandContext(t.Context(), os.Getenv("SEMG_LSL_PEER"), append(args, more...)...)}
	output, err := p.cmd.StdoutPipe()
	testkit.NoError(t, err)
	_, err = p.cmd.StdinPipe() // which keeps a sender running
	testkit.NoError(t, err)
	p.lines, p.cmd.Stderr = bufio.NewScanner(output), &p.log
	testkit.NoError(t, p.cmd.Start())
	t.Cleanup(func() { _ = p.cmd.Wait() })
	p.await("ready")
	return p
}

func (p *peer) await(word string) {
	for p.lines.Scan() {
		if p.lines.Text() == word {
			return
		}
	}
	p.t.Fatalf("the peer did not say %s: %v\n%s", word, p.cmd.Wait(), &p.log)
}

func peerStream(name string, values ValueType, channels int, rate float64) Stream {
	s := Stream{Name: name, Type: "EMG", SourceID: name, Channels: channels, Rate: rate, Values: values, Host: "127.0.0.1"}
	for c := range channels {
		s.Names, s.Units = append(s.Names, fmt.Sprintf("muscle <%d>", c)), append(s.Units, "µV")
	}
	return s
}

func texts(s Stream, from, n int) (all []string) {
	for i := from * s.Channels; i < (from+n)*s.Channels; i++ {
		all = append(all, strings.Repeat(string(rune('a'+i%26)), i*37%400))
	}
	return all
}

func send(t *testing.T, o *Outlet, from, n int) {
	s := o.stream
	for i := from; i < from+n; i += 20 {
		for j := i; j < i+20 && s.Values == String; j++ {
			testkit.NoError(t, o.Mark(1000+float64(j)/s.Rate, texts(s, j, 1)...))
		}
		if s.Values != String {
			testkit.NoError(t, o.Push(1000+float64(i)/s.Rate, signal(s, i, 20)))
		}
	}
}

func receive(t *testing.T, in *Inlet, from, n int) {
	s, got := in.Stream(), pull(t, in, n)
	if s.Values != String {
		if !slices.Equal(got.Values, signal(s, from, n).Data) {
			t.Error("the values differ")
		}
	} else if !slices.Equal(got.Strings, texts(s, from, n)) {
		t.Error("the strings differ")
	}
	for i, at := range got.Times {
		if math.Abs(at-1000-float64(from+i)/s.Rate) > 1e-9 || math.Abs(got.Correction) > 0.05 {
			t.Fatalf("sample %d is at %v, with a correction of %v", from+i, at, got.Correction)
		}
	}
}

// 130 channels take the test pattern of int8 past its turn.
func TestLiblslSendsAcrossARestart(t *testing.T) {
	isolated(t)
	for values := Float32; values <= String; values++ {
		t.Run(typeNames[values], func(t *testing.T) {
			sensortest.NoLeak(t)
			s := peerStream("theirs", values, 130, 500)
			p := startPeer(t, "send", s, 0, 200)
			in, _ := subscribe(t, Query{Type: "EMG"})
			if fmt.Sprint(in.Stream()) != fmt.Sprint(s) {
				t.Errorf("the stream is %v", in.Stream())
			}
			receive(t, in, 0, 200)
			testkit.NoError(t, p.cmd.Process.Kill())
			startPeer(t, "send", s, 200, 200)
			receive(t, in, 200, 200)
		})
	}
}

func TestLiblslReadsAcrossARestart(t *testing.T) {
	isolated(t)
	for values := Float32; values <= String; values++ {
		t.Run(typeNames[values], func(t *testing.T) {
			sensortest.NoLeak(t)
			s := peerStream("ours", values, 130, 500)
			o := publish(t, s)
			publish(t, Stream{Name: "later", Channels: 1}) // which takes the searches on the shared port
			p := startPeer(t, "read", s, 0, 400)
			send(t, o, 0, 200)
			p.await("half")
			testkit.NoError(t, o.Close())
			o = publish(t, s)
			awaitReaders(o, 1)
			send(t, o, 200, 200)
			p.await("whole")
		})
	}
}

// With no service ports to ask, only broadcast and multicast can find a stream.
func TestLiblslOverTheNetwork(t *testing.T) {
	isolated(t)
	defer func(ports []uint16) { servicePorts = ports }(servicePorts)
	servicePorts = nil
	theirs, ours := peerStream("theirs", Int16, 2, 500), peerStream("ours", Int16, 2, 500)
	startPeer(t, "send", theirs, 0, 20)
	o, err := Publish(ours, true)
	testkit.NoError(t, err)
	defer func() { testkit.NoError(t, o.Close()) }()
	for _, name := range []string{"theirs", "ours"} { // a datagram for one address reaches only one of them
		in, _ := subscribe(t, Query{Name: name, Network: true})
		if name == "ours" {
			send(t, o, 0, 20)
		}
		receive(t, in, 0, 20)
	}
	p := startPeer(t, "read", ours, 0, 20)
	send(t, o, 0, 20)
	p.await("whole")
}

func TestLiblslBothWaysForAMinute(t *testing.T) {
	isolated(t)
	sensortest.NoLeak(t)
	const samples = 60 * 2000
	theirs, ours := peerStream("theirs", Float32, 64, 2000), peerStream("ours", Float32, 64, 2000)
	o := publish(t, ours)
	reader := startPeer(t, "read", ours, 0, samples)
	startPeer(t, "send", theirs, 0, samples, "paced")
	source, reports := sensortest.Open(t, "lsl:theirs", sensortest.Patience)
	start := time.Now()
	for n := 0; n < samples; { // their pace sets ours
		data := sensortest.Read(t, source, 1)
		block := signal(ours, n, len(data)/64)
		sensortest.Same(t, data, block.Data)
		testkit.NoError(t, o.Push(1000+float64(n)/2000, block))
		n += block.Len()
	}
	reader.await("whole")
	testkit.NoError(t, *reports)
	t.Logf("%d samples of 64 channels went each way in %v", samples, time.Since(start).Round(time.Second))
}
