// Package myo reads Thalmic's Myo armband: 8 channels at 200 Hz, in counts from -128 to
// 127, with the mains filter on. It follows Thalmic's description of the Bluetooth
// protocol, needs firmware 1 or later, and has not been tried on hardware.
//
// Importing it registers the source "myo:PORT", for the BLED112 dongle that comes with
// the armband. That connects to the first Myo that it hears, or to the one whose Bluetooth
// address follows the port, as in "myo:COM3,C2:52:F5:37:29:5D". An armband that is lost is
// sought again for as long as the timeout, and then a read says what to check.
//
// With a Bluetooth stack of your own, subscribe to each of [EMGUUIDs], write the commands
// of [Start] to [CommandUUID], and give the notifications to [Decode].
//
// Packets are not numbered, but come from four characteristics in turn, which shows a loss
// but for whole turns of 40 ms. The source counts those by the clock: it holds samples that
// come 30 ms late after a pause, for at most half a second, and if they stay late for 100 ms,
// puts NaN before them. The dongle may send 1 MB without a sample.
package myo

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// The UUIDs of the armband's GATT services, and of the characteristic for commands.
const (
	ControlServiceUUID = "d5060001" + uuidEnd // advertised; holds CommandUUID
	EMGServiceUUID     = "d5060005" + uuidEnd // holds EMGUUIDs
	CommandUUID        = "d5060401" + uuidEnd
)

const (
	uuidEnd     = "-a904-deb9-4748-2c7f4a124842"
	channels    = 8
	rate        = 200
	packetBytes = 2 * channels
	turn        = 4 // characteristics
)

// EMGUUIDs returns the UUIDs of the characteristics that notify of EMG, in their turns.
func EMGUUIDs() [4]string {
	return [turn]string{"d5060105" + uuidEnd, "d5060205" + uuidEnd, "d5060305" + uuidEnd, "d5060405" + uuidEnd}
}

// Start returns the commands that keep the armband awake and make it send EMG.
func Start() [][]byte { return [][]byte{{0x09, 1, 1}, {0x01, 3, 2, 0, 0}} }

// Stop returns the commands that undo those of [Start].
func Stop() [][]byte { return [][]byte{{0x01, 3, 0, 0, 0}, {0x09, 1, 0}} }

// Vibrate returns the command for a short vibration, such as to confirm a gesture.
func Vibrate() []byte { return []byte{0x03, 1, 1} }

// A Packet is a notification of EMG.
type Packet struct {
	Characteristic int    // its index in EMGUUIDs
	Value          []byte // two samples of eight signed bytes
}

// Decode returns the decoder for the packets of one connection, in the order of their
// arrival. Characteristics that miss their turns become NaN, and an error that wraps
// [device.ErrMissing] goes to report, which may be nil. It has no clock, so a loss of four
// packets or more is shortened by a multiple of four. A packet of another form is refused
// with [device.ErrFormat].
func Decode(report func(error)) emg.Stage[Packet, emg.Signal] { return &decoder{report: report} }

type decoder struct {
	report  func(error)
	samples int64
	due     int // the characteristic
	data    [turn * packetBytes]float64
}

func (d *decoder) Process(p Packet, emit func(emg.Signal) error) error {
	if len(p.Value) != packetBytes || p.Characteristic < 0 || p.Characteristic >= turn {
		return fmt.Errorf("%w: a packet of %d bytes from characteristic %d; EMG comes as %d bytes from 0 to %d",
			device.ErrFormat, len(p.Value), p.Characteristic, packetBytes, turn-1)
	}
	data := d.data[:0]
	if lost := (p.Characteristic - d.due + turn) % turn; lost > 0 && d.samples > 0 {
		for range lost * packetBytes {
			data = append(data, math.NaN())
		}
		if d.report != nil {
			d.report(fmt.Errorf("%w: at sample %d: packets lost: %d", device.ErrMissing, d.samples, lost))
		}
	}
	for _, b := range p.Value {
		data = append(data, float64(int8(b)))
	}
	d.samples, d.due = d.samples+int64(len(data)/channels), (p.Characteristic+1)%turn
	return emit(emg.Signal{Data: data, Channels: channels, Rate: rate})
}

func (d *decoder) Flush(func(emg.Signal) error) error {
	d.samples = 0
	return nil
}
