package device_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

func ExampleListen() {
	port := strings.NewReader("left,right\r\n1,2\r\n3,#\r\n5,6\r\n7,8\r\n") // or a serial port, a pipe, a socket
	pipeline := emg.Then3(
		device.Lines{Channels: 2, Rate: 200}.Stage(func(fault error) { fmt.Println(fault) }),
		filter.Gaps{Fill: filter.Interpolate}.Stage(nil),
		emg.Sliding{Size: 2}.Stage(),
	)
	for window, err := range device.Listen(context.Background(), port, pipeline) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(window.Span(), window.Data)
	}
	// Output:
	// dataset: malformed input: at sample 1: line 3, "3,#", has no valid number in cell 2; if no line has, check Leading and DecimalComma
	// [0,2) [1 2 3 4]
	// [2,4) [5 6 7 8]
}

func ExampleFrames() {
	sensor := device.Frames{
		Channels: 2, Rate: 1000, Type: device.Int16, BigEndian: true,
		Sync: []byte{0xA0}, CounterPeriod: 256, Trailing: 1,
		Check: func(frame []byte) bool { return frame[len(frame)-1] == 0xC0 },
	}
	port := bytes.NewReader([]byte{
		0x09, 0xC0, // the end of an earlier frame
		0xA0, 7, 0x00, 0x01, 0xFF, 0xFE, 0xC0,
		0xA0, 9, 0x00, 0x03, 0x01, 0x00, 0xC0,
		0xA0, 10, 0x00, 0x05, 0x00, 0x06, 0xC0,
	})
	for block, err := range device.Listen(context.Background(), port, sensor.Stage(func(fault error) { fmt.Println(fault) })) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(block.Data)
	}
	// Output:
	// dataset: missing data: at sample 1: the counter is 9 where 8 was due; records lost: 1
	// [1 -2 NaN NaN 3 256 5 6]
}

func ExampleReplay() {
	recording := emg.Signal{Data: make([]float64, 30), Channels: 1, Rate: 1000} // plays for 30 ms
	for window, err := range device.Replay(context.Background(), recording, 5, emg.Sliding{Size: 20, Stride: 10}.Stage()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(window.Span())
	}
	// Output:
	// [0,20)
	// [10,30)
}

func ExampleOpen() {
	ctx := context.Background()
	sensor := strings.NewReader("left:1,right:2\nleft:3,right:4\n") // or open "serial:/dev/ttyUSB0"
	source, err := device.Open(ctx, "-", device.Options{Lines: device.Lines{Rate: 200}, Stdin: sensor})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(source.Info().Names)
	for window, err := range device.Stream(ctx, source, emg.Sliding{Size: 2}.Stage()) {
		fmt.Println(window.Data, err)
	}
	fmt.Println(source.Close())
	// Output:
	// [left right]
	// [1 2 3 4] <nil>
	// <nil>
}
