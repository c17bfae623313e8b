package device_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestOutputIsOneLineOfJSON(t *testing.T) {
	for _, name := range []string{"fist", "\"\\\n\x00\x1b\u0085öffnen 👍", "bad \xff"} {
		want := device.NewOutput(emg.Decision{Label: 1, Confidence: 0.25, Span: emg.Span{Start: 100, End: 300}}, emg.Classes{"rest", name}, 200)
		line := want.AppendJSON(nil)
		var got device.Output
		testkit.NoError(t, json.Unmarshal(line, &got))
		if got != (device.Output{Gesture: strings.ToValidUTF8(name, "\ufffd"), Label: 1, Confidence: 0.25, Strength: 1, Start: 0.5, End: 1.5}) || strings.Count(string(line), "\n") != 1 {
			t.Errorf("%s reads as %+v", line, got)
		}
		if n := testing.AllocsPerRun(3, func() { line = want.AppendOSC(want.AppendJSON(line[:0])) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
	}
	if line := (device.Output{Start: math.NaN()}).AppendJSON(nil); !json.Valid(line) {
		t.Errorf("%s", line)
	}
}

func TestOutputAsOSC(t *testing.T) {
	const head, tail = "/semg/gesture\x00\x00\x00,siff\x00\x00\x00", "\xff\xff\xff\xff\x3f\x00\x00\x00\x3f\x80\x00\x00"
	for name, padded := range map[string]string{"": "\x00\x00\x00\x00", "a\x00c": "a c\x00", "fist": "fist\x00\x00\x00\x00"} {
		if got := string(device.Output{Gesture: name, Label: emg.Unknown, Confidence: 0.5, Strength: 1}.AppendOSC(nil)); got != head+padded+tail {
			t.Errorf("%q gives %q", name, got)
		}
	}
}
