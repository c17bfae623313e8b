package recognize_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
)

var serialFormat = emg.Format{Channels: 3, Rate: 200}

// A station is a whole pipeline from a sensor's text to commands, and what it has told.
type station struct {
	pipeline emg.Stage[[]byte, emg.Decision]
	garbled  []error
	faults   []filter.Fault // that are over
	ends     []segment.Event
}

func newStation(t *testing.T) *station {
	s := new(station)
	fault := func(f filter.Fault) {
		if f.Over {
			s.faults = append(s.faults, f)
		}
	}
	s.pipeline = emg.Then5(
		device.Lines{Channels: serialFormat.Channels, Rate: serialFormat.Rate}.Stage(func(err error) { s.garbled = append(s.garbled, err) }),
		filter.Gaps{}.Stage(fault),
		filter.Quality{}.Stage(fault),
		segment.Gestures{}.Watch(func(e segment.Event) {
			if e.Kind != segment.Onset {
				s.ends = append(s.ends, e)
			}
		}),
		mendesModel(t, recognize.Mendes{}, serialFormat).Stage(),
	)
	return s
}

func printed(s emg.Signal) (lines []string) {
	for i := range s.Len() {
		lines = append(lines, fmt.Sprintf("%.3f,%.3f,%.3f\n", s.Sample(i)[0], s.Sample(i)[1], s.Sample(i)[2]))
	}
	return lines
}

func (s *station) listen(t *testing.T, lines []string) (commands []emg.Decision) {
	t.Helper()
	for d, err := range device.Listen(t.Context(), strings.NewReader(strings.Join(lines, "")), s.pipeline) {
		testkit.NoError(t, err)
		commands = append(commands, d)
	}
	return commands
}

// twoGestures holds gesture 2 over samples 400 to 860, and gesture 1 over 2000 to 2460.
func twoGestures() emg.Signal {
	return efforts(serialFormat, effort{0, 2}, effort{2, 2.3}, effort{0, 5.7}, effort{1, 2.3}, effort{0, 1.7})
}

func (s *station) wantRecovery(t *testing.T, lines []string, faults ...filter.Fault) {
	t.Helper()
	commands := s.listen(t, lines)
	wantLabels(t, commands, 2, 1)
	if commands[1].Span != (emg.Span{Start: 2000, End: 2400}) || !slices.Equal(s.faults, faults) {
		t.Errorf("commands %v and faults %v, want the faults %v", commands, s.faults, faults)
	}
}

func nonFinite(start, end int64) (faults []filter.Fault) {
	for c := range serialFormat.Channels {
		faults = append(faults, filter.Fault{Kind: filter.NonFinite, Channel: c, Span: emg.Span{Start: start, End: end}, Over: true})
	}
	return faults
}

func TestLiveNaNBurst(t *testing.T) {
	signal := twoGestures()
	for i := range signal.Slice(1200, 1300).Data {
		signal.Data[1200*3+i] = math.NaN()
	}
	newStation(t).wantRecovery(t, printed(signal), nonFinite(1200, 1300)...)

	// With no repair in front, the model rejects those blocks and goes on.
	var commands []emg.Decision
	rejected := 0
	for d, err := range emg.Stream(mendesModel(t, recognize.Mendes{}, serialFormat).Stage(), signal.Blocks(20)) {
		if errors.Is(err, emg.ErrNonFinite) {
			rejected++
		} else {
			commands = append(commands, d)
		}
	}
	if wantLabels(t, commands, 2, 1); rejected != 5 {
		t.Errorf("%d blocks were rejected", rejected)
	}
}

func TestLiveUnpluggedChannel(t *testing.T) {
	signal := twoGestures()
	for i := 1200; i < 1600; i++ {
		signal.Sample(i)[0] = 0 // a step of 100 deviations, each way
	}
	s := newStation(t)
	commands := s.listen(t, printed(signal))
	wantLabels(t, commands, 2, 1)
	if want := (filter.Fault{Kind: filter.Flat, Span: emg.Span{Start: 1200, End: 1600}, Over: true}); !slices.Equal(s.faults, []filter.Fault{want}) || commands[1].Span.Start < 1900 {
		t.Errorf("commands %v and faults %v", commands, s.faults)
	}
}

func TestLiveGarbledLine(t *testing.T) {
	lines := printed(twoGestures())
	lines[500] = "10\xff.2,x#,99.1\n" // within the first gesture
	s := newStation(t)
	s.wantRecovery(t, lines, nonFinite(500, 501)...)
	if len(s.garbled) != 1 {
		t.Fatalf("reported %v", s.garbled)
	}
	testkit.IsError(t, s.garbled[0], dataset.ErrFormat, "501")
}

func TestLiveEndlessGesture(t *testing.T) {
	s := newStation(t)
	commands := s.listen(t, printed(efforts(serialFormat, effort{0, 2}, effort{2, 30.3}, effort{0, 7.7}, effort{1, 2.3}, effort{0, 1})))
	wantLabels(t, commands, append(slices.Repeat([]emg.Label{2}, 15), 1)...)
	if len(s.ends) != 2 || s.ends[0].Kind != segment.Overlong || s.ends[1].Kind != segment.Offset || !testkit.Near(float64(s.ends[0].At), 1400, 0, 10) {
		t.Errorf("the gestures ended as %v", s.ends)
	}
}

func TestLiveGestureAtTheLastSample(t *testing.T) {
	s := newStation(t)
	for range 2 { // the pipeline then takes a new stream
		s.ends = nil
		// The fourth window is not full when the stream ends.
		commands := s.listen(t, printed(efforts(serialFormat, effort{0, 2}, effort{3, 1.8})))
		wantLabels(t, commands, 3)
		if commands[0].Span.End != 760 || !slices.Equal(s.ends, []segment.Event{{Kind: segment.Unfinished, At: 760, Seen: 760}}) {
			t.Errorf("got %v and %v", commands, s.ends)
		}
	}
}

// The bubble has a clock of its own, and fails if a goroutine is left in it.
func TestLiveCancellation(t *testing.T) {
	s, text := newStation(t), strings.Join(printed(twoGestures().Slice(0, 2300)), "")
	synctest.Test(t, func(t *testing.T) {
		port, sensor := io.Pipe()
		go func() { _, _ = io.WriteString(sensor, text) }() // and then falls silent, within a gesture
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		var (
			commands []emg.Decision
			last     error
		)
		start := time.Now()
		for d, err := range device.Listen(ctx, port, s.pipeline) {
			if last = err; err == nil {
				commands = append(commands, d)
			}
		}
		wantLabels(t, commands, 2)
		if late := time.Since(start) - time.Second; !errors.Is(last, context.Canceled) || late != 0 {
			t.Errorf("ended with %v, %v after the cancellation", last, late)
		}
	})
	s.wantRecovery(t, printed(twoGestures()))
}
