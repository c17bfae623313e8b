package dataset_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

func ExampleRegisterFormat() {
	// A logger writes its mark, and then a byte for each of two channels, 500 times a second.
	const mark = "LOGGER"
	err := dataset.RegisterFormat("logger",
		func(head []byte) bool { return bytes.HasPrefix(head, []byte(mark)) },
		func(r io.Reader, _ dataset.Limits) (*dataset.Recording, error) {
			content, err := io.ReadAll(r)
			if err != nil {
				return nil, err
			}
			rec := &dataset.Recording{Signal: emg.Signal{Channels: 2, Rate: 500}}
			rec.Channels = []dataset.Column{{Name: "flexor", Unit: "uV"}, {Name: "wrist", Unit: "deg"}}
			for _, b := range content[len(mark):] {
				rec.Signal.Data = append(rec.Signal.Data, float64(int8(b)))
			}
			return rec, nil
		})
	if err != nil {
		log.Fatal(err)
	}

	rec, err := dataset.Read(strings.NewReader("LOGGER\x05\x20\xfb\x21"), dataset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Format, rec.Names(), rec.Signal.Data, rec.Left[0].Reason)
	// Output: logger [flexor] [5 -5] its role is motion
}
