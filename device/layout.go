package device

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/textfile"
)

var (
	rateComment = regexp.MustCompile(`(?i)^#.*\b(?:sampling|sample)[ _]?rate\b\D*(\d+\.?\d*(?:e[-+]?\d+)?)`)
	unitCell    = regexp.MustCompile(`^[\[(]?([munµμ]?[sV]|g|N|deg|°|%|-|a\.?u\.?|counts?|)[\])]?$`)
)

// readPreamble skips the comments and the header before the first sample, takes a
// rate from them, and returns the name of each cell if they or the pairs give one.
func (l *listener) readPreamble(s shape) (names []string) {
	first := slices.IndexFunc(l.shapes, s.equal)
	separator := textfile.Separator(l.lines[first])
	if s.decimalComma {
		separator = textfile.Separator(bytes.ReplaceAll(l.lines[first], []byte(","), nil))
	}
	for i, line := range l.lines[:first] {
		cells := textfile.Cells(nil, line, separator)
		switch {
		case bytes.HasPrefix(line, []byte("#")):
			l.readRate(line)
		case names != nil && len(cells) > 0 && !slices.ContainsFunc(cells, func(cell []byte) bool { return !unitCell.Match(cell) }):
		case isHeader(cells, s.width(), separator):
			names = names[:0]
			for _, cell := range cells[:s.width()] {
				names = append(names, string(cell))
			}
		default:
			continue
		}
		l.Skip = max(l.Skip, i+1)
	}
	if s.names != nil {
		return s.names
	}
	return names
}

// isHeader lets a header name columns that are empty at the ends of the lines, but
// does not take any sentence for one.
func isHeader(cells [][]byte, width int, separator byte) bool {
	return (len(cells) == width || len(cells) > width && separator != ' ') && !slices.ContainsFunc(cells, func(cell []byte) bool {
		_, ok := textfile.Number(cell)
		return ok
	})
}

func (l *listener) readRate(comment []byte) {
	if match := rateComment.FindSubmatch(comment); match != nil {
		rate, _ := strconv.ParseFloat(string(match[1]), 64) // an overflow fails validation
		if l.Rate != 0 && l.Rate != rate {
			l.Report(fmt.Errorf("%w: the stream says that its rate is %v Hz, which is taken in place of %v Hz", emg.ErrRate, rate, l.Rate))
		}
		l.Rate = rate
	}
}

// placeChannels fills in the layout, and returns the names of the channels.
func (l *listener) placeChannels(s shape, names []string) ([]string, error) {
	counter := int(min(l.CounterPeriod, 1))
	first, end := counter+l.Leading, s.width()-l.Trailing
	if l.Leading == 0 {
		for first = max(first, s.leading); names != nil && first < end-1 && notChannel(names[first]); {
			first++
		}
	}
	if l.Trailing == 0 {
		for end -= s.trailing; names != nil && first < end-1 && notChannel(names[end-1]); {
			end--
		}
	}
	switch found := end - first; {
	case l.Channels > 0 && counter+l.Leading+l.Channels+l.Trailing == s.width():
		first, end = counter+l.Leading, s.width()-l.Trailing
	case l.Channels > 0 && found != l.Channels:
		return nil, fmt.Errorf("%w: the lines have %d channels, not %d; Leading and Trailing skip other cells", emg.ErrChannels, max(found, 0), l.Channels)
	case found < 1 || found > maxChannels:
		return nil, fmt.Errorf("%w: lines of %d cells leave %d channels; from 1 to %d can be found, so check Leading and Trailing",
			emg.ErrChannels, s.width(), max(found, 0), maxChannels)
	}
	if s.leading+s.trailing > 0 && l.Leading+l.Trailing == 0 {
		l.Report(fmt.Errorf("%w: in lines such as %.60q, only cells %d to %d are numbers; the others are left out",
			ErrFormat, l.lines[slices.IndexFunc(l.shapes, s.equal)], first+1, end))
	}
	l.Leading, l.Channels, l.Trailing, l.DecimalComma = first-counter, end-first, s.width()-end, s.decimalComma
	if names == nil {
		return nil, nil
	}
	return names[first:end], nil
}
