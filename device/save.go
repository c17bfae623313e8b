package device

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("device.lines", nil, func(s savedLines) (Lines, error) { return Lines(s), Lines(s).Validate() })
	store.Register("device.frames", saveFrames, savedFrames.load)
}

type savedLines struct {
	Channels      int     `store:"channels"`
	Rate          float64 `store:"rate"`
	Leading       int     `store:"leading"`
	Trailing      int     `store:"trailing"`
	CounterPeriod int64   `store:"counter_period"`
	Skip          int     `store:"skip"`
	DecimalComma  bool    `store:"decimal_comma"`
}

type savedFrames struct {
	Channels      int     `store:"channels"`
	Rate          float64 `store:"rate"`
	Samples       int     `store:"samples"`
	Type          string  `store:"type"`
	BigEndian     bool    `store:"big_endian"`
	Sync          string  `store:"sync"`
	Leading       int     `store:"leading"`
	Trailing      int     `store:"trailing"`
	CounterPeriod int64   `store:"counter_period"`
}

var typeNames = []string{
	Int16: "int16", Uint16: "uint16", Int8: "int8", Uint8: "uint8", Int24: "int24", Uint24: "uint24",
	Int32: "int32", Uint32: "uint32", Float32: "float32", Float64: "float64",
}

func saveFrames(f Frames) (savedFrames, error) {
	if f.Check != nil {
		return savedFrames{}, fmt.Errorf("%w: Check is a function, which a file cannot hold; save the frames without it, and set it after loading", emg.ErrConfig)
	}
	name, err := saved.Name("sample type", typeNames, f.Type)
	return savedFrames{f.Channels, f.Rate, f.Samples, name, f.BigEndian, string(f.Sync), f.Leading, f.Trailing, f.CounterPeriod}, err
}

func (s savedFrames) load() (Frames, error) {
	t, err := saved.Enum[SampleType]("sample type", typeNames, s.Type)
	if err != nil {
		return Frames{}, err
	}
	f := Frames{
		Channels: s.Channels, Rate: s.Rate, Samples: s.Samples, Type: t, BigEndian: s.BigEndian,
		Leading: s.Leading, Trailing: s.Trailing, CounterPeriod: s.CounterPeriod,
	}
	if s.Sync != "" {
		f.Sync = []byte(s.Sync)
	}
	return f, f.Validate()
}
