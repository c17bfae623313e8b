package device_test

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/device"
)

func TestFrameSampleTypes(t *testing.T) {
	for _, c := range []struct {
		device.SampleType
		bigEndian, want string
	}{
		{device.Int8, "\x80", "-128"},
		{device.Uint8, "\x80", "128"},
		{device.Int16, "\xff\xfe", "-2"},
		{device.Uint16, "\xff\xfe", "65534"},
		{device.Int24, "\xff\xfe\x00", "-512"},
		{device.Int24, "\x01\x00\xff", "65791"},
		{device.Uint24, "\x80\x00\x00", "8.388608e+06"},
		{device.Int32, "\xff\xff\xff\x00", "-256"},
		{device.Uint32, "\xff\xff\xff\x00", "4.29496704e+09"},
		{device.Float32, "\xbf\xc0\x00\x00", "-1.5"},
		{device.Float64, "\x3f\xb9\x99\x99\x99\x99\x99\x9a", "0.1"},
	} {
		expectLive(t, device.Frames{Channels: 1, Rate: 1, Type: c.SampleType, BigEndian: true}, c.bigEndian, c.want)
		little := []byte(c.bigEndian)
		slices.Reverse(little)
		expectLive(t, device.Frames{Channels: 1, Rate: 1, Type: c.SampleType}, string(little), c.want)
	}
}

func TestFrameLayout(t *testing.T) {
	f := device.Frames{Channels: 2, Rate: 1, Samples: 2, Type: device.Uint8, Sync: []byte("S"), CounterPeriod: 1000, Leading: 1, Trailing: 2}
	const first, third = "S\xe7\x03-\x01\x02\x03\x04--", "S\x01\x00-\x05\x06\x07\x08--" // counts 999 and 1
	expectLive(t, f, first[4:]+first+third, "1 2 3 4 NaN NaN NaN NaN 5 6 7 8", "at sample 2: the counter is 1 where 0 was due")
	expectLive(t, f, first+third[:5], "1 2 3 4", "the last 5 bytes")
	expectLive(t, f, "no sync anywhere in all of this", "", "no good frame of 10 bytes at the start", "the last 9 bytes")

	plain := device.Frames{Channels: 1, Rate: 1, Type: device.Uint8, Sync: []byte("SY")}
	expectLive(t, plain, "SY\x01SY\x02------SY\x03SY\x04", "1 NaN NaN NaN 3 4", "at byte 3")
	expectLive(t, plain, "SY\x01SY\x02---", "1 NaN NaN", "at byte 3", "the last 2 bytes")
	expectLive(t, plain, "YSSYSSYYSYS", "83 89 83") // the values look like Sync
}

// Whichever byte is lost or added, the damage is reported, no value is misread and
// no sample moves. With a checksum the same holds for a changed byte.
func TestFramesSurviveAnyOneByte(t *testing.T) {
	sum := func(p []byte) []byte { return binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(p)) }
	check := func(frame []byte) bool { return slices.Equal(frame[7:], sum(frame[:7])) }
	var stream []byte
	for i := range byte(8) {
		frame := []byte{0xaa, 0x55, i, i, 0, 10 + i, 0}
		stream = slices.Concat(stream, frame, sum(frame))
	}
	for name, f := range map[string]device.Frames{
		"sync":     {Sync: []byte{0xaa, 0x55}, Leading: 1},
		"counter":  {Sync: []byte{0xaa, 0x55}, CounterPeriod: 256},
		"checksum": {Leading: 3, Check: check},
	} {
		f.Channels, f.Rate, f.Trailing = 2, 100, 4
		for at := 22; at < 44; at++ {
			damaged := [][]byte{slices.Concat(stream[:at], stream[at+1:]), slices.Concat(stream[:at], []byte{0xee}, stream[at:])}
			if f.Check != nil {
				damaged = append(damaged, slices.Concat(stream[:at], []byte{^stream[at]}, stream[at+1:]))
			}
			for _, in := range damaged {
				values, faults := decodeLive(t, f, in)
				holes := 0
				for i, v := range values {
					if math.IsNaN(v) {
						holes++
					} else if v != float64(i/2+i%2*10) {
						t.Errorf("%s, byte %d: value %d is %v", name, at, i, v)
					}
				}
				if len(values) != 16 || holes > 4 || len(faults) != 1 {
					t.Errorf("%s, byte %d: got %s", name, at, fmt.Sprint(values, faults))
				}
			}
		}
	}
}
