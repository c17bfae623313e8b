package device_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/testkit"
)

func TestMotionOutput(t *testing.T) {
	o := device.MotionOutput{Names: []string{`a"b`, "ü\n", ""}, Values: []float64{1, -2, 0}, Start: 0.05, End: 0.25}
	var back device.MotionOutput
	buf := o.AppendJSON(nil)
	testkit.NoError(t, json.Unmarshal(buf, &back))
	if !reflect.DeepEqual(back, o) || buf[len(buf)-1] != '\n' {
		t.Errorf("got %s", buf)
	}
	const address, one, minusTwo, zero = "/semg/motion\x00\x00\x00\x00", "\x3f\x80\x00\x00", "\xc0\x00\x00\x00", "\x00\x00\x00\x00"
	for n, want := range map[int]string{2: address + ",ff\x00" + one + minusTwo, 3: address + ",fff" + zero + one + minusTwo + zero} {
		if got := string(device.MotionOutput{Values: o.Values[:n]}.AppendOSC(nil)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if n := testing.AllocsPerRun(3, func() { buf = o.AppendOSC(o.AppendJSON(buf[:0])[:0]) }); n != 0 {
		t.Errorf("it allocates %v times", n)
	}
}
