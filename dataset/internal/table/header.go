package table

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/internal/textfile"
)

// A header is the lines that describe each column.
type header struct {
	at     int // the index of the names
	width  int
	names  []string
	groups []string
	below  [][]string // rows of units or rates
}

const units = `(?i:(?:[mnuµμ]|milli|micro)?(?:v|volts?|s|secs?|seconds?)|m?g|°\S*|deg(?:rees)?(?:/s\S*)?|rad(?:/s\S*)?|dps|m/\(?s\S*|[uµμ]t|mgauss|` +
	`n|n[.· ]?m?m|mmhg|cmh2o|k?pa|l/min|k?ohms?|[cm]m|kgf?|%(?: ?mvc)?|a\.?u\.?|adc|counts?|bits?|lsb|on|bpm)`

var (
	unitCell   = regexp.MustCompile(`^[(\[]?(` + units + `)[)\]]?$`)
	unitSuffix = regexp.MustCompile(`^(.*?)\s*(?:[(\[（]\s*(` + units + `)\s*[)\]）]|,\s*(` + units + `)|[_ /]((?i:[muµμ]v|ms|us|s|sec)))$`)
	rateCell   = regexp.MustCompile(`(?i)^(-?` + numeral + `)\s*(k?)hz$`)
	rateSuffix = regexp.MustCompile(`^(.*?)\s*\((.*)\)$`)
	periodCell = regexp.MustCompile(`(?i)^\d+[.,]\d+(e-\d+)? m?s$`)
	// fillerCell matches a rule, and what stands for no unit.
	fillerCell   = regexp.MustCompile(`(?i)^([-=_:+ ]+|[(\[]-?[)\]]|(un)?cal|no_units|n/a|none|units?:?|\d+ samples)$`)
	keyCell      = regexp.MustCompile(`[:=]$|:=|\s=\s|^sep=`)
	prose        = regexp.MustCompile("(?i)[:=`]|endofheader|\\s(of|the|and|from|on|by|for|with|at)\\s")
	mayStayEmpty = regexp.MustCompile(`(?i)^(marker|event|comment|note|label)s?$`)
	wideGap      = regexp.MustCompile(`\s{2,}|\t`)
	endsInValue  = regexp.MustCompile(`(\d{3}|\d[.,]\d+|\s-\d+)$`)
	nameTail     = regexp.MustCompile(`\s+(\d+\b|[(\[])`)
)

// Texts returns the cells of a line as strings, without any comment mark.
func Texts(text []byte, separator byte) []string {
	var out []string
	for _, cell := range textfile.Cells(nil, text, separator) {
		out = append(out, strings.ReplaceAll(string(cell), `""`, `"`))
	}
	if isComment(text) && len(out) > 0 {
		if out[0] = strings.Trim(out[0], commentMarks+` "`); out[0] == "" && separator == ' ' {
			return out[1:]
		}
	}
	return out
}

// findHeader looks upwards from the rows, past units and rates, for names.
func (t *Table) findHeader(above []line, width, given int) header {
	h := header{at: len(above)}
	commented := false // whether a comment stands between this line and the rows
	for i := len(above) - 1; i >= 0 && given >= 0; i-- {
		l := above[i]
		cells := t.headerCells(l, width)
		switch {
		case l.number == given || given == 0 && !describes(cells) && t.areNames(l, cells, width, commented, len(h.below) > 0):
			h.at, h.names, h.groups = i, cells, t.groups(above[:i], cells)
			if h.width = max(h.width, len(cells)); t.Separator != ' ' && bytes.IndexByte(l.text, '"') < 0 {
				h.width = max(h.width, min(width, bytes.Count(l.text, []byte{t.Separator})+1))
			}
			return h
		case len(cells) == 0:
		case isComment(l.text):
			commented = true
		case describes(cells):
			h.below, h.width = append(h.below, cells), max(h.width, len(cells))
		case given == 0:
			if t.Separator == ' ' && len(cells) > width && width > 1 && !prose.Match(l.text) {
				t.warnf("line %d has %d words for %d columns and is not read as their names", l.number, len(cells), width)
			}
			return header{at: len(above), below: h.below}
		}
	}
	return header{at: len(above), below: h.below}
}

// headerCells splits a line into as many names as there are columns, if it can.
// Names may have another separator than the rows, and blanks within them.
func (t *Table) headerCells(l line, width int) []string {
	cells := Texts(l.text, t.Separator)
	if len(cells) == width || t.Separator != ' ' && (!isComment(l.text) || bytes.IndexByte(l.text, t.Separator) >= 0) {
		return cells
	}
	text := bytes.TrimSpace(bytes.TrimLeft(l.text, commentMarks))
	glued := Texts(nameTail.ReplaceAll(text, []byte("\x00$1")), ' ')
	for i := range glued {
		glued[i] = strings.ReplaceAll(glued[i], "\x00", " ")
	}
	for _, try := range [][]string{Texts(text, textfile.Separator(text)), wideGap.Split(string(text), -1), glued} {
		if len(try) == width && width > 1 {
			return try
		}
	}
	return cells
}

// describes reports whether a row gives units, rates or the like.
func describes(cells []string) bool {
	filled, known := 0, 0
	for _, cell := range cells {
		if rateCell.MatchString(cell) || periodCell.MatchString(cell) {
			return true
		}
		if cell != "" {
			filled++
		}
		if unitCell.MatchString(cell) || fillerCell.MatchString(cell) {
			known++
		}
	}
	return 2*known > filled || len(cells) > 2 && rateKey.MatchString(cells[0])
}

// areNames tells names from a title or a note. The line may stand above a
// comment, and above a row of units.
func (t *Table) areNames(l line, cells []string, width int, aboveComment, aboveUnits bool) bool {
	switch {
	case len(cells) == 0, keyCell.MatchString(cells[0]), len(Notes{strings.Join(cells, "\t")}.Rates()) > 0:
		return false
	case isComment(l.text):
		return !aboveComment && len(cells) == width && !prose.Match(l.text) && (width > 1 || oneName.MatchString(cells[0]))
	case width == 1 && len(cells) == 1:
		return !aboveComment && !prose.Match(l.text) || strings.Contains(strings.ToUpper(cells[0]), "EMG")
	case t.Separator == ' ' && bytes.IndexByte(l.text, '"') < 0:
		if mayStayEmpty.MatchString(cells[len(cells)-1]) && len(cells) > width {
			cells = cells[:len(cells)-1]
		}
		return (len(cells) == width || len(cells) == width-1 && width > 2) && !prose.Match(l.text)
	}
	return len(cells) > 1 && (2*len(cells) >= width || aboveUnits)
}

// groups returns the row that tells apart equal names, such as a row of sensors.
func (t *Table) groups(above []line, names []string) []string {
	if sorted := slices.Sorted(slices.Values(names)); len(slices.Compact(sorted)) == len(names) {
		return nil
	}
	for i := len(above) - 1; i >= max(0, len(above)-2); i-- {
		cells := Texts(above[i].text, t.Separator)
		if len(cells) > 1 && len(cells) <= len(names) && !bytes.ContainsAny(above[i].text, ":=") && !isComment(above[i].text) {
			return cells
		}
	}
	return nil
}

// name gives the columns what the header says of them.
func (t *Table) name(h header) {
	t.Named = len(h.names) > 0
	if t.Named && h.width < len(t.Columns) {
		if first := t.Columns[0]; h.width == len(t.Columns)-1 && first.Counts() && first.Min == 1 {
			h.names = slices.Insert(h.names, 0, "") // R gives its row names no cell in the header
		} else {
			t.Columns = t.Columns[:h.width]
		}
	}
	if len(h.names) == 1 && endsInValue.MatchString(h.names[0]) {
		t.warnf("%.40q is read as the name of the column, not as a sample", h.names[0])
	}
	group := ""
	for j := range t.Columns {
		c := &t.Columns[j]
		group = cmp.Or(at(h.groups, j), group)
		c.Group = group
		SetName(c, at(h.names, j))
		for _, row := range h.below {
			cell := at(row, j)
			if m := unitCell.FindStringSubmatch(cell); m != nil {
				c.Unit = m[1]
			} else if rateKey.MatchString(row[0]) && !rateCell.MatchString(cell) {
				cell += "Hz"
			}
			c.Rate = cmp.Or(rateIn(cell), c.Rate)
		}
	}
}

// SetName sets the name, and the unit or the rate that it ends in.
func SetName(c *column.Column, name string) {
	c.Name = name
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		if c.Unit = m[2] + m[3] + m[4]; m[4] == "" && m[1] != "" {
			c.Name = m[1]
		}
	} else if m := rateSuffix.FindStringSubmatch(name); m != nil && rateIn(m[2]) > 0 {
		c.Name, c.Rate = m[1], rateIn(m[2])
	}
}

// IsUnit reports whether a cell is a well-known unit.
func IsUnit(cell string) bool { return unitCell.MatchString(cell) }

// rateIn returns the rate of a cell such as "148.1 Hz", or 0.
func rateIn(cell string) float64 {
	if m := rateCell.FindStringSubmatch(cell); m != nil {
		return hertz(m[1], m[2])
	}
	return 0
}

func at(cells []string, j int) string {
	if j < len(cells) {
		return cells[j]
	}
	return ""
}
