// Package export knows how programs lay out the texts that they export. Each
// program has a file here that registers its layout, and that nothing else names.
package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/textfile"
)

// A layout is the way of one program. It has one of the functions, or both.
type layout struct {
	name string // a dataset.FileFormat
	// header takes the lines above the rows, where the general rules would misread
	// them. It takes none and returns nil for a file of another program.
	header func(*text) (*table.Header, error)
	// describe adds what the program declares to a table. Without a header, it gets
	// what the general rules found in any file, and reports whether that is its own.
	describe func(*text, *table.Table) (bool, error)
}

var layouts []layout

func register(l layout) { layouts = append(layouts, l) }

// A text is a file whose layout is being found.
type text struct {
	*format.File
	*table.Lines
	head  []string // the first lines that are not blank
	lower string   // all of those, in lower case
}

const plain = "delimited text"

// Open returns the table in a text, and the name of its layout.
func Open(f *format.File) (*table.Table, string, error) {
	lines, err := table.ReadLines(f)
	if err != nil {
		return nil, "", err
	}
	x := &text{File: f, Lines: lines, head: slices.DeleteFunc(lines.Head(32), isBlank)}
	x.lower = strings.ToLower(strings.Join(x.head, "\n"))
	for _, l := range layouts {
		if l.header == nil || f.HeaderLine != 0 || f.Layout == format.ChannelsInRows {
			continue
		}
		if h, err := l.header(x); errors.Is(err, io.EOF) {
			return nil, "", fmt.Errorf("%w: the %s file ends before its samples", emg.ErrEmpty, l.name)
		} else if err != nil {
			return nil, "", err
		} else if h != nil {
			t, err := lines.Declare(f, h)
			if err == nil && l.describe != nil {
				_, err = l.describe(x, t)
			}
			return t, l.name, err
		}
	}
	return x.find()
}

// find reads a text by the general rules.
func (x *text) find() (*table.Table, string, error) {
	t, err := x.Find(x.File)
	if err != nil {
		return nil, "", err
	}
	x.applyNotes(t)
	for _, l := range layouts {
		if l.header == nil {
			if own, err := l.describe(x, t); own {
				return t, l.name, err
			}
		}
	}
	for j, c := range t.Columns {
		t.Columns[j].Name = column.Unguard(c.Name)
	}
	return t, plain, nil
}

var (
	listedNames = regexp.MustCompile(`(?i)^(?:labels\s*:=|(?:columns|channel names)\s*[:=])\s*(.*)`)
	commonUnit  = regexp.MustCompile(`(?i)^(?:measure )?units?[\s:=]+([^\s,;]+)$`)
	listGap     = regexp.MustCompile(`\s*[,;\t]\s*`)
)

// applyNotes takes the names and the unit that the notes of any program may list.
func (x *text) applyNotes(t *table.Table) {
	columns := t.Columns
	if m := t.Notes.Find(listedNames); len(m) == 1 && !t.Named {
		names := listGap.Split(m[0][1], -1)
		if len(names) == 1 && len(columns) > 1 {
			names = strings.Fields(names[0])
		}
		if first := len(columns) - len(names); first == 0 || first == 1 && t.Columns[0].Falls == 0 { // a clock may go unnamed
			for i, name := range names {
				table.SetName(&columns[first+i], name)
			}
		} else {
			x.Warnf("the notes list %d names for %d columns, so none is used", len(names), len(columns))
		}
	}
	if m := t.Notes.Find(commonUnit); len(m) == 1 && column.IsVoltage(m[0][1]) {
		for j, c := range t.Columns {
			if role := column.RoleOf(c.Name); role == column.EMG || role == column.Signal && c.Name != "" {
				t.Columns[j].Unit = cmp.Or(c.Unit, m[0][1])
			}
		}
	}
}

// next takes the next line that is not blank.
func (x *text) next() (line string, number int, err error) {
	for err == nil && isBlank(line) {
		line, number, err = x.Take()
	}
	return line, number, err
}

// padding is what a spreadsheet may put around the text of a line.
const padding = " \t,;|\""

func isBlank(line string) bool { return strings.Trim(line, padding) == "" }

// isRow reports whether a line starts as a number does.
func isRow[T string | []byte](line T) bool {
	for i := range len(line) {
		if c := line[i]; c != ' ' && c != '"' {
			return c-'0' <= 9 || c == '-' || c == '+' || c == '.'
		}
	}
	return false
}

// separatorOf returns the separator in the gap between two cells.
func separatorOf(gap string) byte { return textfile.Separator([]byte(gap)) }

func cells(line string, separator byte) []string { return table.Texts([]byte(line), separator) }

func at(cells []string, j int) string {
	if j < len(cells) {
		return cells[j]
	}
	return ""
}

// number returns the value of a cell with either decimal mark, or 0.
func number(cell string) float64 {
	if v, ok := textfile.Number([]byte(strings.Trim(cell, padding))); ok && numeric.Finite(v) {
		return v
	}
	return 0
}

// marked reports whether a note matches a program's mark.
func marked(t *table.Table, mark *regexp.Regexp) bool {
	return slices.ContainsFunc(t.Notes, mark.MatchString)
}

// trustNames fixes the roles of the sensors that the program itself has named.
func trustNames(t *table.Table) {
	for j, c := range t.Columns {
		if role := column.RoleOf(c.Name); c.Role == "" && (role == column.Motion || role == column.Biosignal) {
			t.Columns[j].Role = role
		}
	}
}
