package inspect

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
)

// plots reads the file again, and draws up to its first minute with gaps filled.
func plots(env cli.Env, open Opener) error {
	var marks emgplot.Marks
	opening := sync.OnceValues(func() (emg.Signal, error) {
		reader, err := open()
		if err != nil {
			return emg.Signal{}, err
		}
		for c, name := range reader.Header().Names() {
			marks.Names = append(marks.Names, cmp.Or(name, strconv.Itoa(c)))
		}
		var units []string
		for _, column := range reader.Header().Channels {
			units = append(units, column.Unit)
		}
		marks.Unit = commonUnit(units)
		block, err := reader.Next(int(min(math.Ceil(60*reader.Format().Rate), 1<<20)))
		if err = errors.Join(err, reader.Close()); err != nil {
			return emg.Signal{}, err
		}
		filled, _, err := filter.Gaps{}.Apply(emg.Signal{}, block.Signal)
		return filled, err
	})
	return errors.Join(
		env.Plot("channels", "The start of the recording", func() (*plot.Plot, error) {
			s, err := opening()
			if err != nil {
				return nil, err
			}
			return emgplot.Channels(s, marks)
		}),
		env.Plot("spectrogram", "The first channel, less its mean, over 60 dB", func() (*plot.Plot, error) {
			s, err := opening()
			if err != nil {
				return nil, err
			}
			return spectrogram(s)
		}),
	)
}

func spectrogram(s emg.Signal) (*plot.Plot, error) {
	first, err := s.Channel(nil, 0)
	if err != nil {
		return nil, err
	}
	floats.AddConst(-stat.Mean(first, nil), first)
	size := min(128, len(first))
	frames := filter.Spectrogram{Size: size, Stride: max(1, size/2, len(first)/300)}
	for k := range size/2 + 1 {
		frames.Frequencies = append(frames.Frequencies, s.Rate*(float64(k)/float64(size)))
	}
	power, err := frames.Apply(nil, emg.Signal{Data: first, Channels: 1, Rate: s.Rate})
	if err != nil {
		return nil, err
	}
	return emgplot.Spectrogram(power, frames.Frequencies, emg.Duration(int64(frames.Stride), s.Rate))
}
