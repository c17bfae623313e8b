package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Names returns the name of each column for a signal of that many channels, such
// as "MAV_ch0" or "AR2_ch7". They are distinct: the second use of a name, as by
// two ZC of different thresholds, ends in "#2".
func (s Set) Names(channels int) ([]string, error) {
	if err := new(extractor).plan(s, emg.Format{Channels: channels, Rate: 1}); err != nil {
		return nil, err
	}
	var names []string
	taken := make(map[string]bool)
	for _, f := range s {
		for _, base := range f.names(channels) {
			name := base
			for use := 2; taken[name]; use++ {
				name = fmt.Sprintf("%s#%d", base, use)
			}
			names, taken[name] = append(names, name), true
		}
	}
	return names, nil
}

// channelNames returns the columns of a feature that has these values for each
// channel.
func channelNames(channels int, values ...string) []string {
	names := make([]string, 0, len(values)*channels)
	for _, value := range values {
		for c := range channels {
			names = append(names, fmt.Sprintf("%s_ch%d", value, c))
		}
	}
	return names
}

// pairNames returns a column for each pair of channels i and j >= i+gap.
func pairNames(name string, channels, gap int) []string {
	var names []string
	for i := range channels {
		for j := i + gap; j < channels; j++ {
			names = append(names, fmt.Sprintf("%s_ch%d_ch%d", name, i, j))
		}
	}
	return names
}

// numbered returns prefix1 to prefixN.
func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}
