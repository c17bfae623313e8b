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
			placer.settleAll()
			for block, _ := placer.next(); block.Len() > 0; block, _ = placer.next() {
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
