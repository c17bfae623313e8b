package filter

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("filter.gaps", saveGaps, savedGaps.load)
	store.Register("filter.quality", saveQuality,
		func(s savedQuality) (Quality, error) {
			return Quality(s), cmp.Or(Quality(s).Validate(), saved.Buffers(s.Window))
		})
	store.Register("filter.packets", func(p Packets) (savedPackets, error) { return savedPackets{cmp.Or(p.Size, 20)}, nil }, savedPackets.load)
}

type savedGaps struct {
	Fill            string        `store:"fill"`
	MaxInterpolated time.Duration `store:"max_interpolated"`
	MaxJump         time.Duration `store:"max_jump"`
}

var fillNames = []string{Hold: "hold", Zero: "zero", Interpolate: "interpolate"}

func saveGaps(g Gaps) (savedGaps, error) {
	fill, err := saved.Name("fill", fillNames, g.Fill)
	return savedGaps{fill, cmp.Or(g.MaxInterpolated, 50*time.Millisecond), cmp.Or(g.MaxJump, 10*time.Second)}, err
}

func (s savedGaps) load() (Gaps, error) {
	fill, err := saved.Enum[Fill]("fill", fillNames, s.Fill)
	g := Gaps{fill, s.MaxInterpolated, s.MaxJump}
	return g, cmp.Or(err, g.Validate())
}

type savedQuality struct {
	Window       time.Duration `store:"window"`
	FlatRange    float64       `store:"flat_range"`
	Low          float64       `store:"low"`
	High         float64       `store:"high"`
	ClippedShare float64       `store:"clipped_share"`
	Mains        float64       `store:"mains"`
	HumShare     float64       `store:"hum_share"`
}

func saveQuality(q Quality) (savedQuality, error) {
	q.Window, q.ClippedShare, q.HumShare = cmp.Or(q.Window, time.Second), cmp.Or(q.ClippedShare, 0.02), cmp.Or(q.HumShare, 0.5)
	return savedQuality(q), nil
}

type savedPackets struct {
	Size int `store:"size"`
}

func (s savedPackets) load() (Packets, error) {
	const most = 1 << 16 // each packet takes memory in proportion
	if s.Size < 1 || s.Size > most {
		return Packets{}, fmt.Errorf("%w: packets of %d samples; saved ones have from 1 to %d", emg.ErrConfig, s.Size, most)
	}
	return Packets(s), nil
}
