package segment

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// ByChannel returns the bursts of each channel of a recording, which are each
// muscle's onsets and offsets. A detector on its own judges all channels together,
// and so can miss one muscle among many.
//
// The detector sees one channel at a time. Nil means the zero [DoubleThreshold]. If
// that kind has no baseline, it is fitted to the whole of each channel first, so a
// recording may begin in a burst. A flat channel has no bursts.
func ByChannel(d Detector, src emg.Signal) ([][]emg.Span, error) {
	if err := src.Validate(); err != nil {
		return nil, err
	}
	if d == nil {
		d = DoubleThreshold{}
	}
	if err := validateDetector(d); err != nil {
		return nil, err
	}
	bursts := make([][]emg.Span, src.Channels)
	channel := emg.Signal{Channels: 1, Rate: src.Rate}
	for c := range bursts {
		channel.Data, _ = src.Channel(channel.Data, c) // c is in range
		var err error
		if bursts[c], err = channelBursts(d, channel); err != nil {
			return nil, fmt.Errorf("channel %d: %w", c, err)
		}
	}
	return bursts, nil
}

func channelBursts(d Detector, channel emg.Signal) (_ []emg.Span, err error) {
	if slices.Min(channel.Data) == slices.Max(channel.Data) {
		return nil, nil
	}
	if double, ok := d.(DoubleThreshold); ok && len(double.Baseline.Rest) == 0 && double.Baseline.Follow == 0 {
		if d, err = double.Fit(channel); err != nil {
			return nil, err
		}
	}
	return d.Spans(nil, channel)
}
