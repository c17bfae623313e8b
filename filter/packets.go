package filter

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Packets evens out a sensor whose packets should all be of one size, as Mendes,
// Simão and Neto (2019) do: a long packet keeps its newest samples, and a short
// one repeats its last. It is the one filter for which the blocks matter, since
// each is a packet. Values are not checked.
type Packets struct {
	Size int // samples; 0 means 20
}

// Apply adjusts one packet.
func (p Packets) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if len(src.Data) == 0 {
		return emg.Signal{}, src.Validate()
	}
	if err := checkLayout(src); err != nil {
		return emg.Signal{}, err
	}
	return p.adjust(apart(dst.Data, src.Data), src)
}

// Stage returns the adjuster for one stream. An empty packet repeats the latest
// sample, if there has been one.
func (p Packets) Stage() emg.Stage[emg.Signal, emg.Signal] { return &reshaping{reshape: p.adjust} }

// adjust overwrites previous, which is the packet before src or is empty.
func (p Packets) adjust(previous []float64, src emg.Signal) (emg.Signal, error) {
	size, width := cmp.Or(p.Size, 20), src.Channels
	if size < 0 || size > maxValues/width {
		return emg.Signal{}, fmt.Errorf("%w: packets of %d samples; give from 1 to %d", emg.ErrConfig, size, maxValues/width)
	}
	newest := src.Slice(src.Len()-size, src.Len()).Data
	if len(newest) == 0 {
		newest = previous[max(0, len(previous)-width):]
	}
	out := previous[:0]
	for out = append(out, newest...); len(out) > 0 && len(out) < size*width; {
		out = append(out, out[len(out)-width:]...)
	}
	src.Data = out
	return src, nil
}
