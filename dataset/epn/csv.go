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
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

var channelNames = [channels]string{
	"channelone", "channeltwo", "channelthree", "channelfour",
	"channelfive", "channelsix", "channelseven", "channeleight",
}

// readCSV returns the trials in a CSV file, as stored.
func readCSV(r io.Reader, limits dataset.Limits) ([]emg.Signal, error) {
	budget, err := input.NewBudget(input.Limits(limits))
	if err != nil {
		return nil, err
	}
	t := table{budget: budget}
	lines := textfile.NewScanner(budget.File(r))
	for lines.Scan() {
		if err := t.add(lines.Line()); err != nil {
			return nil, fmt.Errorf("line %d: %w", lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if t.separator == 0 {
		return nil, fmt.Errorf("%w: no header row that starts with ChannelOne", dataset.ErrFormat)
	}
	return t.trials, nil
}

// A table gathers trials from the lines of a CSV file.
type table struct {
	budget    *input.Budget
	separator byte // 0 until the header, above which are only titles
	cells     [][]byte
	trials    []emg.Signal
}

func (t *table) add(line []byte) error {
	if t.separator == 0 {
		separator := textfile.Separator(line)
		t.cells = textfile.Cells(t.cells, line, separator)
		if len(t.cells) == 0 || letters(t.cells[0]) != channelNames[0] {
			return nil
		}
		t.separator = separator
		return checkHeader(t.cells)
	}

	t.cells = textfile.Cells(t.cells, line, t.separator)
	if len(t.cells) == 0 || bytes.HasPrefix(t.cells[0], []byte("#")) {
		return nil
	}
	if _, ok := textfile.Number(t.cells[0]); !ok {
		switch word := letters(t.cells[0]); {
		case word == channelNames[0]: // files joined end to end
			return checkHeader(t.cells)
		case strings.HasPrefix(word, "trial"):
			const signalBytes = 48
			t.trials = append(t.trials, emg.Signal{Channels: channels, Rate: rate})
			return t.budget.Reserve(1, signalBytes)
		}
	}
	return t.addSample()
}

func (t *table) addSample() error {
	if len(t.cells) != channels {
		return fmt.Errorf("%w: the row has %d values, want %d; it starts with %.20q",
			emg.ErrRagged, len(t.cells), channels, t.cells[0])
	}
	if len(t.trials) == 0 {
		return fmt.Errorf("%w: samples before the first trial; put a row TrialOne above them", dataset.ErrFormat)
	}
	if err := t.budget.Reserve(channels, 8); err != nil {
		return err
	}
	trial := &t.trials[len(t.trials)-1]
	for c, cell := range t.cells {
		v, ok := textfile.Number(cell)
		switch {
		case len(cell) == 0:
			return fmt.Errorf("%w: column %d is empty", emg.ErrRagged, c+1)
		case !ok:
			return fmt.Errorf("%w: %.20q in column %d is not a number", dataset.ErrFormat, cell, c+1)
		case math.IsNaN(v) || math.IsInf(v, 0):
			return fmt.Errorf("%w: %v in column %d", emg.ErrNonFinite, v, c+1)
		}
		trial.Data = append(trial.Data, v)
	}
	return nil
}

// checkHeader reports a header of the wrong width or with channels out of order.
func checkHeader(cells [][]byte) error {
	if len(cells) != channels {
		return fmt.Errorf("%w: the header has %d columns, want %d", emg.ErrChannels, len(cells), channels)
	}
	for c, cell := range cells {
		if i := slices.Index(channelNames[:], letters(cell)); i >= 0 && i != c {
			return fmt.Errorf("%w: %s is in column %d; move it to column %d", dataset.ErrFormat, cell, c+1, i+1)
		}
	}
	return nil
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
