package cyton

import (
	"math"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

const (
	packetChannels = 8
	packetRate     = 250
	counterPeriod  = 256
)

func format(daisy bool) emg.Format {
	if daisy {
		return emg.Format{Channels: 2 * packetChannels, Rate: packetRate / 2}
	}
	return emg.Format{Channels: packetChannels, Rate: packetRate}
}

// A decoder makes microvolts of packets. With a Daisy, a sample is an odd packet, which
// is the board's, and the even one after it, which is the Daisy's.
type decoder struct {
	packets emg.Stage[[]byte, emg.Signal]
	take    func(emg.Signal) error
	format  emg.Format
	scale   float64 // microvolts a count

	begun bool
	skip  int       // values to drop before the first sample
	data  []float64 // between calls, the first half of a sample
}

func newDecoder(daisy bool, gain int, report func(error)) *decoder {
	d := &decoder{format: format(daisy), scale: 4.5e6 / float64(gain) / (1<<23 - 1)}
	d.packets = device.Frames{
		Channels: packetChannels, Rate: packetRate, Type: device.Int24, BigEndian: true,
		Sync: []byte{0xA0}, CounterPeriod: counterPeriod, Trailing: 7,
		Check: func(packet []byte) bool {
			if packet[len(packet)-1]&0xF0 != 0xC0 {
				return false
			}
			if !d.begun && daisy && packet[1]%2 == 0 {
				d.skip = packetChannels
			}
			d.begun = true
			return true
		},
	}.Stage(report)
	d.take = func(block emg.Signal) error {
		for _, count := range block.Data[d.skip:] {
			d.data = append(d.data, count*d.scale)
		}
		d.skip = 0
		return nil
	}
	return d
}

func (d *decoder) Process(p []byte, emit func(emg.Signal) error) error {
	if err := d.packets.Process(p, d.take); err != nil {
		return err
	}
	return d.send(emit)
}

func (d *decoder) Flush(emit func(emg.Signal) error) error {
	err := d.packets.Flush(d.take)
	if err == nil {
		err = d.send(emit)
	}
	d.begun, d.skip, d.data = false, 0, d.data[:0]
	return err
}

// send emits the whole samples. One that has lost either half is lost.
func (d *decoder) send(emit func(emg.Signal) error) error {
	channels := d.format.Channels
	whole := len(d.data) / channels * channels
	if whole == 0 {
		return nil
	}
	for i := 0; i < whole; i += channels {
		if math.IsNaN(d.data[i] + d.data[i+channels-1]) {
			for c := range channels {
				d.data[i+c] = math.NaN()
			}
		}
	}
	err := emit(emg.Signal{Data: d.data[:whole], Channels: channels, Rate: d.format.Rate})
	d.data = append(d.data[:0], d.data[whole:]...)
	return err
}
