package filter

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("filter.placement", nil, func(s savedPlacement) (Placement, error) { return Placement(s), Placement(s).Validate() })
}

// Placement moves the channels of a ring of electrodes, as putting an armband on
// in another way does. The zero value moves nothing.
//
// A turn by part of an electrode blends neighbours linearly. That suits envelopes
// and features, but not a raw signal, whose neighbours partly cancel.
type Placement struct {
	// Turn moves what was on channel c to channel c+Turn, round the ring.
	Turn float64
	// Flip reverses the order of the channels first, as when the band is upside down.
	Flip bool
}

type savedPlacement struct {
	Turn float64 `store:"turn"`
	Flip bool    `store:"flip"`
}

// Validate reports a turn that is not finite.
func (p Placement) Validate() error {
	if math.IsNaN(p.Turn) || math.IsInf(p.Turn, 0) {
		return fmt.Errorf("%w: a turn of %v electrodes; it must be finite", emg.ErrConfig, p.Turn)
	}
	return nil
}

// Inverse returns the placement that undoes p. Blending is not undone.
func (p Placement) Inverse() Placement {
	if !p.Flip {
		p.Turn = 0 - p.Turn // and never -0
	}
	return p
}

// Move puts in dst the values of one ring, such as a sample or a feature of each
// channel, as p places them. dst may be src. A turn that is not finite counts as 0.
func (p Placement) Move(dst, src []float64) []float64 {
	if len(src) == 0 {
		return dst[:0]
	}
	dst = scratch.Resize(apart(dst, src), len(src))
	p.move(dst, src, len(src))
	return dst
}

// Apply moves the channels of a whole recording. Its values are not checked.
func (p Placement) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if len(src.Data) == 0 {
		return emg.Signal{}, src.Validate()
	}
	if err := checkLayout(src); err != nil {
		return emg.Signal{}, err
	}
	return p.reshape(apart(dst.Data, src.Data), src)
}

// Stage returns the placement for one stream.
func (p Placement) Stage() emg.Stage[emg.Signal, emg.Signal] { return &reshaping{reshape: p.reshape} }

func (p Placement) reshape(dst []float64, src emg.Signal) (emg.Signal, error) {
	if err := p.Validate(); err != nil {
		return emg.Signal{}, err
	}
	dst = scratch.Resize(dst, len(src.Data))
	p.move(dst, src.Data, src.Channels)
	src.Data = dst
	return src, nil
}

// move fills dst, which does not overlap src, for rings of n values.
func (p Placement) move(dst, src []float64, n int) {
	from := math.Mod(-p.Turn, float64(n))
	if math.IsNaN(from) {
		from = 0
	}
	whole := math.Floor(from)
	fraction, near := from-whole, (int(whole)+n)%n
	step := 1
	if p.Flip {
		near, step = n-1-near, n-1
	}
	for at := 0; at < len(src); at += n {
		in, out := src[at:at+n], dst[at:at+n]
		for c := range out {
			far := near + step
			if far >= n {
				far -= n
			}
			if out[c] = in[near]; fraction != 0 {
				out[c] = (1-fraction)*in[near] + fraction*in[far]
			}
			near = far
		}
	}
}
