package myo_test

import (
	"fmt"

	"github.com/semg-go/semg/device/myo"
	"github.com/semg-go/semg/emg"
)

// A Bluetooth stack gives each notification to the decoder, from one goroutine.
func ExampleDecode() {
	decoder := myo.Decode(nil)
	notified := func(characteristic int, value []byte) {
		err := decoder.Process(myo.Packet{Characteristic: characteristic, Value: value}, func(block emg.Signal) error {
			for i := range block.Len() {
				fmt.Println(block.Sample(i))
			}
			return nil
		})
		if err != nil {
			fmt.Println(err)
		}
	}
	notified(3, []byte{1, 2, 3, 4, 5, 6, 7, 8, 255, 254, 0, 0, 0, 0, 127, 128})
	notified(1, make([]byte, 16))
	// Output:
	// [1 2 3 4 5 6 7 8]
	// [-1 -2 0 0 0 0 127 -128]
	// [NaN NaN NaN NaN NaN NaN NaN NaN]
	// [NaN NaN NaN NaN NaN NaN NaN NaN]
	// [0 0 0 0 0 0 0 0]
	// [0 0 0 0 0 0 0 0]
}
