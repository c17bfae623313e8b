package device_test

import (
	"testing"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
)

func decoded(stage emg.Stage[[]byte, emg.Signal], in string) (values []float64, err error) {
	err = emg.Run(stage, []byte(in), func(block emg.Signal) error {
		values = append(values, block.Data...)
		return nil
	})
	return values, err
}

func TestSavedDecodersOpen(t *testing.T) {
	lines := device.Lines{Channels: 2, Rate: 200, Leading: 1, Trailing: 1, CounterPeriod: 256, Skip: 1, DecimalComma: true}
	storetest.Check(t, "lines", lines, func(l device.Lines) ([]float64, error) {
		return decoded(l.Stage(nil), "9;a;9;9;b\n0;a;1,5;2;b\n1;a;3;4;b\n")
	})
	frames := device.Frames{Channels: 1, Rate: 200, Samples: 2, Type: device.Int16, BigEndian: true, Sync: []byte{0xA0}, Leading: 1, Trailing: 1, CounterPeriod: 256}
	storetest.Check(t, "frames", frames, func(f device.Frames) ([]float64, error) {
		return decoded(f.Stage(nil), "\xa0\x00.\x00\x01\xff\xfe.\xa0\x01.\x01\x00\x00\x04.")
	})
	frames.Check = func([]byte) bool { return true }
	storetest.Refused(t, frames, "Check is a function")
}
