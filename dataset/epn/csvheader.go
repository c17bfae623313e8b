package epn

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/textfile"
)

var channelNames = [channels]string{
	"ChannelOne", "ChannelTwo", "ChannelThree", "ChannelFour",
	"ChannelFive", "ChannelSix", "ChannelSeven", "ChannelEight",
}

// A header says where the rows of a CSV file hold the channels.
type header struct {
	separator byte
	width     int
	columns   [channels]int
}

// parseHeader returns nil for a line that has no column ChannelOne.
func parseHeader(line []byte) (*header, error) {
	h := &header{separator: textfile.Separator(line)}
	var names []string
	for _, cell := range textfile.Cells(nil, line, h.separator) {
		names = append(names, letters(cell))
	}
	h.width = len(names)
	inPlace := h.width == channels
	for c, name := range channelNames {
		h.columns[c] = slices.Index(names, strings.ToLower(name))
		inPlace = inPlace && (h.columns[c] == c || h.columns[c] < 0)
	}
	if h.columns[0] < 0 {
		return nil, nil
	}
	for c, column := range h.columns {
		if column >= 0 {
			continue
		}
		// Eight columns that are in order as far as their names tell need not
		// all be spelled as expected.
		if !inPlace {
			return nil, fmt.Errorf("%w: the header has no column %s", emg.ErrChannels, channelNames[c])
		}
		h.columns[c] = c
	}
	return h, nil
}

// fits reports whether a row reaches every channel and stays within the header.
func (h *header) fits(cells [][]byte) bool {
	return len(cells) > slices.Max(h.columns[:]) && len(cells) <= h.width
}

// letters returns the letters of a cell in lower case.
func letters(cell []byte) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, string(cell))
}
