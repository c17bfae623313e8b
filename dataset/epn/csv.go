package epn

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// readCSV returns the trials in a CSV file, as stored.
func readCSV(r io.Reader, limits dataset.Limits) ([]emg.Signal, error) {
	var f format.File
	if err := f.Open(r, input.Limits(limits)); err != nil {
		return nil, err
	}
	t, lines := table{budget: f.Budget}, textfile.NewScanner(&f)
	for lines.Scan() {
		if err := t.add(lines.Line()); err != nil {
			return nil, fmt.Errorf("line %d: %w", lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if t.header == nil {
		return nil, fmt.Errorf("%w: no header row with a column ChannelOne", dataset.ErrFormat)
	}
	return t.trials, nil
}

// A table gathers trials from the lines of a CSV file.
type table struct {
	budget *input.Budget
	header *header // nil while the lines are titles
	cells  [][]byte
	trials []emg.Signal
}

func (t *table) add(line []byte) (err error) {
	if t.header == nil {
		t.header, err = parseHeader(line)
		return err
	}
	t.cells = textfile.Cells(t.cells, line, t.header.separator)
	if len(t.cells) == 0 {
		return nil
	}
	// A full row is no comment: it may start with a spreadsheet's #N/A.
	if bytes.HasPrefix(t.cells[0], []byte("#")) && !t.header.fits(t.cells) {
		return nil
	}
	lead := t.cells[min(t.header.columns[0], len(t.cells)-1)]
	if _, ok := textfile.Number(lead); ok {
		return t.addSample()
	}
	if strings.HasPrefix(letters(lead), "trial") {
		const signalBytes = 48
		t.trials = append(t.trials, emg.Signal{Channels: channels, Rate: rate})
		return t.budget.Reserve(1, signalBytes)
	}
	if next, err := parseHeader(line); err != nil || next != nil { // files joined end to end
		t.header = next
		return err
	}
	return t.addSample()
}

func (t *table) addSample() error {
	if !t.header.fits(t.cells) {
		return fmt.Errorf("%w: the row has %d values but the header has %d; it starts with %.20q",
			emg.ErrRagged, len(t.cells), t.header.width, t.cells[0])
	}
	var sample [channels]float64
	for c, column := range t.header.columns {
		cell := t.cells[column]
		v, ok := textfile.Number(cell)
		switch {
		case len(cell) == 0:
			return fmt.Errorf("%w: column %d is empty", emg.ErrRagged, column+1)
		case !ok:
			return fmt.Errorf("%w: %.20q in column %d is not a number", dataset.ErrFormat, cell, column+1)
		case math.IsNaN(v) || math.IsInf(v, 0):
			return fmt.Errorf("%w: %v in column %d", emg.ErrNonFinite, v, column+1)
		}
		sample[c] = v
	}
	if len(t.trials) == 0 {
		return fmt.Errorf("%w: samples before the first trial; put a row TrialOne above them", dataset.ErrFormat)
	}
	if err := t.budget.Reserve(channels, 8); err != nil {
		return err
	}
	trial := &t.trials[len(t.trials)-1]
	trial.Data = append(trial.Data, sample[:]...)
	return nil
}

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
