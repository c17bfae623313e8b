package lsl

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/device/internal/sensortest"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestTimesPlaceTheGaps(t *testing.T) {
	rng := testkit.Rand(1)
	exact := func(i int) float64 { return 5000 + float64(i)/500 }
	jittery := func(i int) float64 { return exact(i) + 0.02*rng.Float64() }
	for name, c := range map[string]struct {
		chunk int
		stamp func(i int) float64
		lost  [][2]int
	}{
		"single samples":  {1, exact, [][2]int{{100, 101}, {102, 103}, {104, 110}, {900, 1300}, {1998, 1999}}},
		"chunks":          {10, exact, [][2]int{{100, 110}, {500, 530}}},
		"jitter":          {10, jittery, nil},
		"a slow sender":   {1, func(i int) float64 { return 1.2*exact(i) + float64(i/300)*0.3 }, nil},
		"a stall":         {10, func(i int) float64 { return jittery(stalled(i)) }, nil},
		"an exact stall":  {1, func(i int) float64 { return exact(stalled(i)) }, nil},
		"jitter and loss": {1, func(i int) float64 { return exact(i) + 0.0004*rng.Float64() }, [][2]int{{700, 1000}}},
		"no times":        {1, func(int) float64 { return math.NaN() }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			p := placer{format: emg.Format{Channels: 1, Rate: 500}, regular: true, report: func(error) {}}
			var got, want, times []float64
			drain := func(now time.Time) {
				for block, _ := p.next(now); block.Len() > 0; block, _ = p.next(now) {
					got, times = append(got, block.Data...), append(times, p.times...)
				}
			}
			for i := 0; i < 2000; i += c.chunk {
				lost := slices.ContainsFunc(c.lost, func(span [2]int) bool { return i >= span[0] && i < span[1] })
				chunk, at := Chunk{Correction: -7, first: i == 0}, c.stamp(i)
				for j := range c.chunk {
					chunk.Times, chunk.stamped = append(chunk.Times, at+float64(j)/500), append(chunk.stamped, j == 0)
					if chunk.Values, want = append(chunk.Values, float64(i+j)), append(want, float64(i+j)); lost {
						want[i+j] = math.NaN()
					}
				}
				if now := time.Unix(0, int64(at*1e9)); !lost {
					p.add(chunk, now)
					drain(now)
				}
			}
			drain(time.Unix(1e6, 0))
			if sensortest.Same(t, got, want); name == "chunks" {
				sensortest.Same(t, times[104:105], []float64{exact(104) - 7})
			}
		})
	}
}

// stalled returns when a sample is sent by a sender that stops for two seconds and catches up.
func stalled(i int) int {
	if i >= 500 {
		return max(i, 1500)
	}
	return i
}

func TestARestartWithNewTimesIsTimedByArrival(t *testing.T) {
	p := placer{format: emg.Format{Channels: 1, Rate: 10}, regular: true, report: func(error) {}}
	for i, at := range []float64{900, 0} {
		p.add(Chunk{Times: []float64{at}, Values: []float64{1}, stamped: []bool{true}, first: true}, time.Unix(int64(3*i), 0))
	}
	if block, _ := p.next(time.Unix(3, 0)); block.Len() != 31 {
		t.Errorf("three seconds are %d samples", block.Len())
	}
}

var described = description{Name: "Bio Semi", Type: "EMG", ChannelCount: 8, Rate: "2000", Session: "default", ChannelFormat: "int16"}

func TestSearchesAreEvaluated(t *testing.T) {
	for query, want := range map[string]bool{
		"": true, "session_id='default' and name='Bio Semi'": true, "session_id='other'": false, `type="EMG"`: true,
		"type='EEG' or type='EMG' and channel_count>=8": true, "(type='EMG' or type='EEG') and channel_count<8": false,
		"channel_count='8' and channel_format='int16'": true, "nominal_srate=2000.0": true, "nominal_srate='2000.0'": false,
		"starts-with(name,'Bio') and not(contains(name, 'x'))": true, "starts-with(name,'Semi')": false, "source_id!=''": false,
		"/info/type='EMG'": true, "not(desc/type='a')": false, "not(count(desc)=1)": false, "type='EMG' junk": false, "(type='EMG'": false,
		strings.Repeat("(", 1<<20): false,
	} {
		if described.satisfies(query) != want {
			t.Errorf("%.60s is not %v", query, want)
		}
	}
}

func FuzzSamples(f *testing.F) {
	for values := Float32; values <= String; values++ {
		f.Add(append(appendTestPattern(nil, Stream{Channels: 2, Values: values}), 1, 1, 0, 1, 0), uint8(values), uint8(2), false)
	}
	f.Fuzz(func(t *testing.T, p []byte, values, size uint8, bigEndian bool) {
		s := Stream{Channels: 2, Rate: 2, Values: ValueType(values % 7)}
		decode := func(size int) (c Chunk) {
			d := newDecoder(s, bigEndian)
			for piece := range slices.Chunk(p, size) {
				if d.decode(&c, piece, math.MaxInt) != nil {
					break
				}
			}
			return c
		}
		whole, split := decode(len(p)+1), decode(int(size)+1)
		sensortest.Same(t, slices.Concat(split.Times, split.Values), slices.Concat(whole.Times, whole.Values))
		if !slices.Equal(split.Strings, whole.Strings) || len(whole.Values)+len(whole.Strings) != 2*len(whole.Times) {
			t.Fatalf("%+v, and in pieces %+v", whole, split)
		}
		if s.Values != String {
			placer, samples := placer{format: emg.Format{Channels: 2, Rate: 2}, regular: true, report: func(error) {}}, 0
			placer.add(whole, time.Time{})
			for block, _ := placer.next(time.Now()); block.Len() > 0; block, _ = placer.next(time.Now()) {
				samples += block.Len()
			}
			if n := len(whole.Times); samples < n || samples > 121*n {
				t.Errorf("%d samples became %d", n, samples)
			}
		}
	})
}

func FuzzDatagrams(f *testing.F) {
	f.Add([]byte("id\r\n" + string(described.text())))
	f.Add([]byte("id\n<info><uid>u</uid><name>a</name>" + fields(1, "int8") + "</info>"))
	f.Add([]byte(searchRequest + "not(starts-with(name,'B') or channel_count>=2)\r\n5 id\r\n"))
	f.Add([]byte("7 1.5\r\n"))
	f.Fuzz(func(t *testing.T, p []byte) {
		if s, ok := parseAnswer(p, "id", loopback); ok && s.Validate() == nil {
			var c Chunk
			testkit.NoError(t, newDecoder(s.Stream, false).decode(&c, appendTestPattern(nil, s.Stream), 2))
			if len(c.Times) != 2 || strings.ContainsAny(s.uid, "\r\n") {
				t.Errorf("accepted %+v", s)
			}
		}
		if query, _, _, ok := parseSearch(p); ok && described.satisfies(query) && described.satisfies("not("+query+")") {
			t.Errorf("both %q and its opposite match", query)
		}
		if answer := appendTimeAnswer(nil, p, 1); len(answer) > 0 && !parseNumbers(make([]float64, 4), answer) {
			t.Errorf("the clock answers %q", answer)
		}
	})
}
