package export

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// A sketch prints label:value pairs for Arduino's plotter, and the serial monitor may
// put the time and an arrow before each line. A capture often starts inside a line.
func init() { register(layout{name: "Arduino plotter", header: arduinoHeader}) }

var (
	arduinoTime = regexp.MustCompile(`^"?\d\d:\d\d:\d\d[.,]\d+ ?-> ?`)
	// Sketches print constants to hold the plotter's scale.
	arduinoGuide = regexp.MustCompile(`(?i)^(y_?)?(min|max|top|bottom|upper|lower|high|low|zero|ref|thr|base)`)
)

// arduinoPairs splits a line into labels and values, or gives none if it is of another form.
func arduinoPairs(labels, values [][]byte, line []byte) (_, _ [][]byte) {
	labels, values = labels[:0], values[:0]
	for line = bytes.TrimLeft(line, padding+">"); len(line) > 0; line = bytes.TrimLeft(line, padding+">") {
		label, rest, ok := bytes.Cut(line, []byte(":"))
		rest = bytes.TrimLeft(rest, padding)
		end := 0
		// A comma before a digit is a decimal one, as no label starts with a digit.
		for end < len(rest) && (strings.IndexByte(padding, rest[end]) < 0 || rest[end] == ',' && end+1 < len(rest) && rest[end+1]-'0' <= 9) {
			end++
		}
		if !ok || end == 0 || isRow(label) || bytes.ContainsAny(label, "\t,;|#%\"{[<") {
			return labels[:0], values[:0]
		}
		labels, values, line = append(labels, bytes.TrimSpace(label)), append(values, rest[:end]), rest[end:]
	}
	return labels, values
}

func isWord(value []byte) bool {
	_, ok := textfile.Number(value)
	return !ok
}

func withoutTime(line []byte) []byte {
	if len(line) > 2 && bytes.Contains(line[:min(len(line), 20)], []byte("->")) {
		return line[len(arduinoTime.Find(line)):]
	}
	return line
}

// arduinoLabels returns the labels that most of the later lines of the head have.
func arduinoLabels(head []string) (names []string) {
	later, counts, most := head[len(head)/2:], map[string]int{}, 0
	for _, line := range later {
		labels, values := arduinoPairs(nil, nil, withoutTime([]byte(line)))
		if len(values) == 0 || slices.ContainsFunc(values, isWord) {
			continue
		}
		key := string(bytes.Join(labels, []byte(":")))
		if counts[key]++; counts[key] > most {
			most, names = counts[key], strings.Split(key, ":")
		}
	}
	if 2*most <= len(later) {
		return nil
	}
	return names
}

func arduinoHeader(x *text) (*table.Header, error) {
	if !strings.Contains(x.lower, ":") {
		return nil, nil
	}
	names := arduinoLabels(x.head)
	if names == nil {
		if arduinoTime.MatchString(x.head[len(x.head)/2]) {
			return x.arduinoBare(), nil
		}
		return nil, nil
	}
	h := &table.Header{Separator: '\t'}
	for _, name := range names {
		h.Columns = append(h.Columns, column.Column{Name: name})
	}
	x.leaveGuides(h.Columns)
	var labels, values [][]byte
	var row []byte
	started := false
	h.Filter = func(line []byte, n int) ([]byte, []string, error) {
		labels, values = arduinoPairs(labels, values, withoutTime(line))
		switch fits := slices.EqualFunc(labels, names, func(label []byte, name string) bool { return string(label) == name }); {
		case fits:
			if bytes.Contains(values[0], []byte(",")) && len(names) == 1 && x.Decimal != ',' {
				return nil, nil, fmt.Errorf("%w: line %d: %q could be one value or two; label each, or set Options.Text.Decimal", input.ErrAmbiguous, n, values[0])
			}
			row, started = row[:0], true
			for _, v := range values {
				row = append(append(row, v...), '\t')
			}
			return row, nil, nil
		case len(bytes.Trim(line, padding)) == 0:
			return nil, nil, nil
		case !started:
			x.Warnf("the lines before the first with the labels %q are not read", names)
			return nil, nil, nil
		}
		// As one cell of text it is a cut last line, or else an error.
		return fmt.Appendf(row[:0], `"not a sample: %s"`, bytes.ReplaceAll(line, []byte(`"`), nil)), nil, nil
	}
	return h, nil
}

func (x *text) leaveGuides(columns []column.Column) {
	var lines [][][]byte
	for _, line := range x.Head(256) {
		if _, values := arduinoPairs(nil, nil, withoutTime([]byte(line))); len(values) == len(columns) {
			lines = append(lines, values)
		}
	}
	for j, c := range columns {
		if arduinoGuide.MatchString(c.Name) && !slices.ContainsFunc(lines, func(values [][]byte) bool { return !bytes.Equal(values[j], lines[0][j]) }) {
			columns[j].Role, columns[j].Reason, columns[j].Weak = column.Other, "a constant that holds the plotter's scale", true
		}
	}
}

// arduinoBare is the header of values without labels, after the monitor's times.
func (x *text) arduinoBare() *table.Header {
	line := withoutTime([]byte(x.head[len(x.head)/2]))
	h := &table.Header{Separator: textfile.Separator(line)}
	h.Columns = make([]column.Column, len(textfile.Cells(nil, line, h.Separator)))
	started := false
	h.Filter = func(line []byte, _ int) ([]byte, []string, error) {
		line = withoutTime(line)
		if started = started || isRow(line) && len(textfile.Cells(nil, line, h.Separator)) == len(h.Columns); !started {
			x.Warnf("the lines before the first with %d values are not read", len(h.Columns))
			return nil, nil, nil
		}
		return line, nil, nil
	}
	return h
}
