package lsl

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// A sending is a stream at 500 Hz whose values are the numbers of its samples.
type sending struct {
	chunk int // samples with one stamp
	stamp func(i int) float64
	lost  [][2]int
}

// place returns the values and the times that a placer makes of n samples, and the most that it held.
func (c sending) place(n int) (got, times []float64, held int) {
	p := placer{format: emg.Format{Channels: 1, Rate: 500}, regular: true, report: func(error) {}}
	drain := func() {
		for block, _ := p.next(); block.Len() > 0; block, _ = p.next() {
			got, times = append(got, block.Data...), append(times, p.times...)
		}
		held = max(held, len(p.stamps)-p.taken)
	}
	for i := 0; i < n; i += c.chunk {
		chunk, at := Chunk{Correction: -7, first: i == 0}, c.stamp(i)
		for j := range c.chunk {
			chunk.Times, chunk.stamped = append(chunk.Times, at+float64(j)/500), append(chunk.stamped, j == 0)
			chunk.Values = append(chunk.Values, float64(i+j))
		}
		if !c.loses(i) {
			p.add(chunk, time.Time{})
			drain()
		}
	}
	p.settleAll()
	drain()
	return got, times, held
}

func (c sending) loses(i int) bool {
	return slices.ContainsFunc(c.lost, func(span [2]int) bool { return i >= span[0] && i < span[1] })
}

func exact(i int) float64 { return 5000 + float64(i)/500 }

// stalled returns when a sample is sent by a sender that stops at sample 1500 for some
// periods, and then needs a share of a period for each until it has caught up.
func stalled(i, periods int, share float64) float64 {
	if i < 1500 {
		return exact(i)
	}
	return max(exact(i), exact(1500+periods)+share*float64(i-1500)/500)
}

func TestTimesPlaceTheGaps(t *testing.T) {
	rng := testkit.Rand(1)
	jitter := func(most float64) func(int) float64 {
		return func(i int) float64 { return exact(i) + most*rng.Float64() }
	}
	var offset float64
	for name, c := range map[string]sending{
		"single samples":         {1, exact, [][2]int{{100, 101}, {102, 103}, {104, 110}, {900, 1300}, {3998, 3999}}},
		"chunks":                 {10, exact, [][2]int{{100, 110}, {500, 530}}},
		"jitter":                 {10, jitter(0.02), nil},
		"long chunks":            {125, jitter(0.06), nil},
		"one late chunk":         {125, func(i int) float64 { return stalled(i, 30, 0) + 0.001*rng.Float64() }, nil},
		"a late last chunk":      {10, func(i int) float64 { return jitter(0.001)(i) + 0.06*float64(i/3990) }, nil},
		"a slow sender":          {1, func(i int) float64 { return 1.2*exact(i) + float64(i/300)*0.3 }, nil},
		"a stall":                {10, func(i int) float64 { return stalled(i, 1000, 0) + 0.02*rng.Float64() }, nil},
		"a stall of long chunks": {500, func(i int) float64 { return stalled(i, 1000, 0) + 0.02*rng.Float64() }, nil},
		"an exact stall":         {1, func(i int) float64 { return stalled(i, 1000, 0) }, nil},
		"a slow recovery":        {5, func(i int) float64 { return stalled(i, 150, 0.8) + 0.001*rng.Float64() }, nil},
		"an early loss":          {1, jitter(0.0004), [][2]int{{100, 400}}},
		"short losses":           {1, jitter(0.0004), [][2]int{{700, 714}, {900, 950}, {1020, 1040}, {2000, 2200}}},
		"lost chunks":            {10, jitter(0.0008), [][2]int{{700, 720}, {1500, 1550}}},
		"bursts":                 {1, func(i int) float64 { return exact(i/10*10) + 1e-5*float64(i%10) }, [][2]int{{1000, 1020}, {2000, 2060}}},
		"exact within chunks": {1, func(i int) float64 {
			if i%50 == 0 {
				offset = 0.008 * rng.Float64()
			}
			return exact(i) + offset
		}, nil},
		"a clock set back": {1, func(i int) float64 { return exact(i) - float64(i/1000)*100 }, nil},
		"no times":         {1, func(int) float64 { return math.NaN() }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			rng = testkit.Rand(1) // whatever the order of the cases
			var want []float64
			for i := range 4000 {
				if want = append(want, float64(i)); c.loses(i) {
					want[i] = math.NaN()
				}
			}
			got, times, held := c.place(4000)
			if sensortest.Same(t, got, want); name == "chunks" {
				sensortest.Same(t, times[104:105], []float64{exact(104) - 7})
			}
			if name == "a slow recovery" && held > 330 || name == "jitter" && held > 0 {
				t.Errorf("%d samples were held", held)
			}
		})
	}
}

// Stamps that are up to 10 ms late leave a gap's length unsure by as much, but not its start.
func TestALossAmongJitterHasItsStart(t *testing.T) {
	rng := testkit.Rand(2)
	for n := 30; n <= 250; n += 10 {
		got, _, _ := sending{10, func(i int) float64 { return exact(i) + 0.01*rng.Float64() }, [][2]int{{2000, 2000 + n}}}.place(4000)
		start, end := slices.IndexFunc(got, math.IsNaN), slices.Index(got, float64(2000+n))
		if start != 2000 || end < 2000+n-3 || end > 2000+n+3 || slices.ContainsFunc(got[end:], math.IsNaN) {
			t.Errorf("%d samples lost from 2000 are a gap from %d to %d", n, start, end)
		}
	}
}

func TestARestartWithNewTimesIsTimedByArrival(t *testing.T) {
	p := placer{format: emg.Format{Channels: 1, Rate: 10}, regular: true, report: func(error) {}}
	for i, at := range []float64{900, 0} {
		p.add(Chunk{Times: []float64{at}, Values: []float64{1}, stamped: []bool{true}, first: true}, time.Unix(int64(3*i), 0))
	}
	if block, _ := p.next(); block.Len() != 31 {
		t.Errorf("three seconds are %d samples", block.Len())
	}
}

func TestASenderThatStampsOnlyItsJumpsIsNotHeldForGood(t *testing.T) {
	p := placer{format: emg.Format{Channels: 1, Rate: 10}, regular: true, report: func(error) {}}
	for i, at := range []float64{1, 3, 3.1, 3.2, 3.3, 3.4, 3.5} {
		p.add(Chunk{Times: []float64{at}, Values: []float64{0}, stamped: []bool{i < 2}}, time.UnixMilli(int64(at*1000)))
	}
	if block, _ := p.next(); block.Len() != 26 {
		t.Errorf("2.5 s are %d samples", block.Len())
	}
}

func TestAJumpHoldsBoundedMemory(t *testing.T) {
	const channels = maxChannels
	p := placer{format: emg.Format{Channels: channels, Rate: 1e5}, regular: true, report: func(error) {}}
	for i := range 700 {
		p.add(Chunk{Times: []float64{float64(i+min(i/10, 1)) / 1e5}, Values: make([]float64, channels), stamped: []bool{i <= 10}}, time.Time{})
		for block, _ := p.next(); block.Len() > 0; block, _ = p.next() {
			continue
		}
		if len(p.values) > 17<<20/8 {
			t.Fatalf("%d values are held", len(p.values))
		}
	}
	if p.samples != 701 {
		t.Errorf("%d samples", p.samples)
	}
}

// The reader leaves while a late stamp is held, and those that catch up wait for it.
func TestAStalledReaderMakesNoGap(t *testing.T) {
	private(t)
	publish(t, arm)
	in, reports := subscribe(t, Query{})
	in.placer.add(Chunk{Times: []float64{1, 3}, Values: make([]float64, 4), stamped: []bool{true, true}}, time.Now().Add(-time.Minute))
	in.feed.begun = true
	sensortest.Same(t, sensortest.Read(t, in, 1), []float64{0, 0})
	in.feed.decoder.pending, _ = appendValues(appendStamp(nil, 1.002), Float32, []float64{1, 1})
	sensortest.Same(t, sensortest.Read(t, in, 2), []float64{0, 0, 1, 1})
	testkit.NoError(t, *reports)
}
