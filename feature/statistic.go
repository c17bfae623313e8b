package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Statistic is a feature with no parameters and one value for each channel.
type Statistic int

// The statistics.
const (
	MAV Statistic = iota + 1
	RMS
	MAVSLP
	WL
)

func (s Statistic) shape(channels int) (shape, error) {
	if s < MAV || s > WL {
		return shape{}, fmt.Errorf("%w: no statistic %d", emg.ErrConfig, s)
	}
	return shape{channels, 2}, nil
}

func (s Statistic) names(channels int) []string {
	return channelNames(channels, [...]string{"", "MAV", "RMS", "MAVSLP", "WL"}[s])
}

func (s Statistic) extract(dst []float64, a *Analysis) error {
	row, _ := fusedRow(s, 0)
	copy(dst, a.row(row))
	return nil
}
