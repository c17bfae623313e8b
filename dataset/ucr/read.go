package ucr

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// A Series is one line of a file.
type Series struct {
	emg.Signal        // with NaN for a missing value
	Class      string // empty if the file has none
}

func readFile(path string) ([]Series, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	series, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return series, nil
}

// Read reads a .ts file, which it knows by its header, or else a table with the
// class first on each line. In a table, missing values at the end of a line are
// padding and are dropped. Time stamps are not supported.
//
// Its errors wrap those of package dataset, and name the line.
func Read(r io.Reader) ([]Series, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
	}
	var p parser
	text := &tail{Reader: r}
	lines := textfile.NewScanner(text)
	for lines.Scan() {
		if err := p.line(bytes.TrimSpace(lines.Line())); err != nil {
			return nil, fmt.Errorf("line %d: %w", lines.Number(), err)
		}
	}
	switch {
	case lines.Err() != nil:
		return nil, lines.Err()
	case len(p.series) == 0:
		return nil, fmt.Errorf("%w: no series", emg.ErrEmpty)
	case p.endsShort && text.last > ' ':
		return nil, fmt.Errorf("%w: the last line is shorter than all the others and has no end", input.ErrTruncated)
	}
	return p.series, nil
}

// tail notes the last byte read.
type tail struct {
	io.Reader
	last byte
}

func (t *tail) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	if n > 0 {
		t.last = p[n-1]
	}
	return n, err
}

type parser struct {
	series []Series
	cells  [][]byte

	// Of a .ts file.
	header, data     bool // a tag has come, and the tag @data
	labelled, equal  bool
	classes          []string
	channels, length int // 0 if not known yet

	// Of a table.
	separator         byte
	width             int // the cells of its first line
	ragged, endsShort bool
}

func (p *parser) line(line []byte) error {
	switch {
	case len(bytes.Trim(line, ",;\t ")) == 0 || line[0] == '#' || line[0] == '%':
		return nil
	case line[0] == '@' && !p.data && len(p.series) == 0:
		return p.tag(strings.Fields(string(line)))
	case p.data:
		return p.tsLine(line)
	case p.header:
		return fmt.Errorf("%w: %.20q comes before @data", input.ErrFormat, line)
	}
	return p.tableLine(line)
}

func (p *parser) tag(words []string) (err error) {
	p.header = true
	name, value := strings.ToLower(words[0]), ""
	if len(words) > 1 {
		value = strings.ToLower(words[1])
	}
	switch yes := value == "true"; name {
	case "@data":
		p.data = true
	case "@relation", "@attribute":
		return fmt.Errorf("%w: this is ARFF; use the .ts or .tsv files of the set", input.ErrUnsupported)
	case "@timestamps":
		if yes {
			return fmt.Errorf("%w: series with time stamps; resample them at even times", input.ErrUnsupported)
		}
	case "@classlabel", "@targetlabel":
		if yes {
			p.labelled, p.classes = true, words[2:]
		}
	case "@univariate":
		if yes {
			p.channels = 1
		}
	case "@equallength":
		p.equal = yes
	case "@dimension", "@dimensions":
		p.channels, err = strconv.Atoi(value)
	case "@serieslength":
		p.length, err = strconv.Atoi(value)
	}
	if err != nil {
		return fmt.Errorf("%w: %s needs a count, not %.20q", input.ErrFormat, words[0], value)
	}
	return nil
}

func (p *parser) tsLine(line []byte) error {
	var class string
	fields := bytes.Split(line, []byte{':'})
	if last := len(fields) - 1; p.labelled {
		class, fields = string(bytes.TrimSpace(fields[last])), fields[:last]
		// The reference readers fold the case of classes.
		if at := slices.IndexFunc(p.classes, func(c string) bool { return strings.EqualFold(c, class) }); at >= 0 && !slices.Contains(p.classes, class) {
			class = p.classes[at]
		} else if last == 0 || class == "" || at < 0 && len(p.classes) > 0 {
			return fmt.Errorf("%w: the line ends in %.20q, not in a colon and one of the classes of @classLabel", input.ErrFormat, class)
		}
	}
	channels := make([][]float64, len(fields))
	for c, field := range fields {
		var err error
		p.cells = textfile.Cells(p.cells[:0], field, ',')
		if channels[c], err = values(p.cells); err != nil {
			return err
		}
	}
	s, err := emg.FromChannels(channels, 1)
	if err != nil {
		return err
	}
	if p.channels == 0 {
		p.channels = s.Channels
	}
	if p.length == 0 {
		p.length = s.Len()
	}
	if s.Channels != p.channels {
		return fmt.Errorf("%w: %d channels in a file of %d", input.ErrFormat, s.Channels, p.channels)
	} else if p.equal && s.Len() != p.length {
		return fmt.Errorf("%w: %d samples in a file whose series all have %d", input.ErrFormat, s.Len(), p.length)
	}
	p.series = append(p.series, Series{s, class})
	return nil
}

func (p *parser) tableLine(line []byte) error {
	if len(p.series) == 0 {
		p.separator = textfile.Separator(line)
		if at := bytes.IndexAny(line, "\t;"); at >= 0 { // any commas are then decimal
			p.separator = line[at]
		}
	}
	p.cells = textfile.Cells(p.cells[:0], line, p.separator)
	if len(p.series) == 0 {
		p.width = len(p.cells)
	}
	p.endsShort = len(p.series) > 1 && !p.ragged && len(p.cells) < p.width
	p.ragged = p.ragged || len(p.cells) != p.width
	if len(p.cells) < 2 {
		return fmt.Errorf("%w: %.20q is not a class followed by values", input.ErrFormat, line)
	}
	data, err := values(p.cells[1:])
	for len(data) > 0 && math.IsNaN(data[len(data)-1]) {
		data = data[:len(data)-1]
	}
	if err != nil {
		return err
	} else if len(data) == 0 {
		return fmt.Errorf("%w: the series has no values", emg.ErrEmpty)
	}
	class := bytes.TrimSpace(textfile.Unquote(p.cells[0]))
	if v, ok := textfile.Number(class); ok { // 1.0000000e+00 is class 1
		class = strconv.AppendFloat(nil, v, 'f', -1, 64)
	}
	p.series = append(p.series, Series{emg.Signal{Data: data, Channels: 1, Rate: 1}, string(class)})
	return nil
}

func values(cells [][]byte) ([]float64, error) {
	data := make([]float64, len(cells))
	for i, cell := range cells {
		cell = bytes.TrimSpace(textfile.Unquote(cell))
		v, ok := textfile.Number(cell)
		if len(cell) == 0 || string(cell) == "?" || bytes.EqualFold(cell, []byte("nan")) {
			v = math.NaN()
		} else if !ok || math.IsInf(v, 0) {
			return nil, fmt.Errorf("%w: value %d is %.20q, not a finite number", input.ErrFormat, i+1, cell)
		}
		data[i] = v
	}
	return data, nil
}
