package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/ptytest"
	"github.com/semg-go/semg/internal/testkit"
)

// lockedText is a terminal, which may have a reader of each line.
type lockedText struct {
	mutex sync.Mutex
	text  strings.Builder
	see   func(line string)
}

func (l *lockedText) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.see != nil {
		l.see(string(p))
	}
	return l.text.Write(p)
}

func (l *lockedText) String() string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.String()
}

// A board prints a wearer's samples on a serial port, as an Arduino would, but at 20
// times their rate.
type board struct {
	port   ptytest.Port
	wearer device.Actor
	unplug func()
}

func (b *board) plug(ctx context.Context) {
	sensor, unplug := b.port.Plug()
	done := make(chan struct{})
	b.unplug = func() { unplug(); <-done }
	go func() {
		defer close(done)
		for err := error(nil); err == nil; time.Sleep(5 * time.Millisecond) {
			if b.port.Unread() > 0 && ctx.Err() == nil { // so that the wearer never runs ahead of the prompts
				continue
			}
			var text []byte
			for range 10 {
				block, _ := b.wearer.Read(ctx)
				for i := range block.Len() {
					x := block.Sample(i)
					text = fmt.Appendf(text, "a:%.0f,b:%.0f,c:%.0f,d:%.0f\r\n", 2048+1000*x[0], 2048+1000*x[1], 2048+1000*x[2], 2048+1000*x[3])
				}
			}
			if _, err = sensor.Write(text); ctx.Err() != nil {
				return
			}
		}
	}()
}

func TestRecordTrainAndRunThroughAnUnplug(t *testing.T) {
	wearer, err := (&synth.Person{Gestures: 2, Channels: 4}).Source()
	testkit.NoError(t, err)
	wearer.Act(emg.Rest, 1)
	b := &board{port: ptytest.New(t), wearer: wearer}
	b.plug(t.Context())
	dir, source := t.TempDir(), "serial:"+b.port.Path
	model, away := filepath.Join(dir, "m.semg"), regexp.MustCompile(`still waiting`)

	// The wearer reads the prompts, and the cable comes out in the fifth of nine trials.
	pulled := false
	terminal := &lockedText{see: func(line string) {
		switch {
		case strings.HasPrefix(line, "[5/9] NOW") && !pulled:
			pulled = true
			b.unplug()
		case away.MatchString(line):
			time.Sleep(1200 * time.Millisecond)
			b.plug(t.Context())
		case strings.Contains(line, "NOW: fist"):
			wearer.Act(1, 1)
		case strings.Contains(line, "NOW: open"):
			wearer.Act(2, 1)
		case strings.Contains(line, "Relax"):
			wearer.Act(emg.Rest, 1)
		}
	}}
	args := []string{"record", "-gestures", "fist,open", "-repetitions", "3", "-hold", "2s", "-rate", "200", source, dir}
	status := run(t.Context(), args, nil, io.Discard, terminal)
	folder, err := record.Open(dir)
	if log := terminal.String(); status != 0 || err != nil || len(folder.Entries()) != 9 || strings.Count(log, "[5/9] NOW") != 2 || !strings.Contains(log, "is back") {
		t.Fatalf("status %d, %v:\n%s", status, err, log)
	}
	semg(t, "", "train", "-out", model, dir)

	// The wearer makes both gestures in turn, and the cable comes out after two.
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	b.unplug()
	b.wearer, err = (&synth.Person{Gestures: 2, Channels: 4}).Source()
	testkit.NoError(t, err)
	b.plug(t.Context())
	seen, back := [2]map[string]bool{{}, {}}, 0
	out := &lockedText{see: func(line string) {
		for _, name := range gestures(t, line) {
			if seen[back][name] = true; len(seen[1]) == 2 {
				stop()
			} else if len(seen[back]) == 2 {
				b.unplug()
			}
		}
	}}
	terminal = &lockedText{see: func(line string) {
		if away.MatchString(line) {
			b.plug(t.Context())
			back = 1
		}
	}}
	if status := run(ctx, []string{"run", "-model", model, "-json", source}, nil, out, terminal); status != 0 || len(seen[1]) != 2 {
		t.Errorf("status %d, gestures %v:\n%s%s", status, seen, out, terminal)
	}
}
