package filter

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Channels chooses channels by their numbers, from 0, in the order given. One may
// be repeated. Values are not checked, so a broken channel can be left out before
// any stage rejects it.
type Channels []int

// Apply returns the chosen channels of a whole recording.
func (c Channels) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if len(src.Data) == 0 {
		return emg.Signal{}, src.Validate()
	}
	if err := checkLayout(src); err != nil {
		return emg.Signal{}, err
	}
	return c.choose(apart(dst.Data, src.Data), src)
}

// Stage returns the choice for one stream.
func (c Channels) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return &reshaping{reshape: slices.Clone(c).choose}
}

func (c Channels) choose(dst []float64, src emg.Signal) (emg.Signal, error) {
	if len(c) == 0 {
		return emg.Signal{}, fmt.Errorf("%w: no channel is chosen", emg.ErrConfig)
	}
	dst = scratch.Resize(dst, src.Len()*len(c))
	for to, from := range c {
		if from < 0 || from >= src.Channels {
			return emg.Signal{}, fmt.Errorf("%w: no channel %d among %d; they count from 0", emg.ErrChannels, from, src.Channels)
		}
		for i := range src.Len() {
			dst[i*len(c)+to] = src.Data[i*src.Channels+from]
		}
	}
	return emg.Signal{Data: dst, Channels: len(c), Rate: src.Rate}, nil
}
