package table

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"unicode"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/textfile"
)

// Dialect is how a text spells its rows.
type Dialect struct {
	Separator byte // a space stands for any run of blanks
	Decimal   byte // 0 if the first rows do not tell
}

func (d Dialect) mark() byte { return cmp.Or(d.Decimal, '.') }

// Cells splits a line into dst, without the empty cells at its end.
func (d Dialect) Cells(dst [][]byte, text []byte) [][]byte {
	return textfile.Cells(dst, text, d.Separator)
}

// separators is in order of trust: a comma or a space may also stand in a cell.
const separators = "\t;|, "

func findDialect(ahead []line, opt format.Options) Dialect {
	d := Dialect{opt.Separator, opt.Decimal}
	if d.Separator != 0 {
		return d
	}
	sample := typical(ahead[headerEnd(ahead, opt.HeaderLine):], 4)
	best := 0
	for i, sep := range []byte(separators) {
		n := Dialect{sep, d.Decimal}.tally(sample)
		if sep == ' ' && (n.words > n.numbers || n.words == n.numbers && len(sample) == 1) { // prose, or a header alone
			break
		}
		if 2*n.split > len(sample) && n.numbers > 10*n.damaged {
			d.Separator = sep
			break
		}
		if score := n.numbers - n.damaged; i == 0 || score > best {
			best, d.Separator = score, sep
		}
	}
	if d.Separator == ',' && d.Decimal != '.' && oneColumnOfFractions(ahead, d.Decimal == ',') {
		d.Separator = ';'
	}
	return d
}

// A tally counts what a separator makes of some lines.
type tally struct {
	split                   int // lines that have it
	numbers, damaged, words int // cells
}

func (d Dialect) tally(sample []line) (n tally) {
	var cells [][]byte
	for _, l := range sample {
		if cells = d.Cells(cells, l.text); len(cells) > 1 || bytes.HasSuffix(bytes.TrimRight(l.text, " "), []byte{d.Separator}) {
			n.split++
		}
		for _, cell := range cells {
			switch _, kind := d.Value(cell); {
			case kind == Number, kind == Ambiguous:
				n.numbers++
			case kind == Damaged:
				n.damaged++
			case kind == Text && bytes.ContainsFunc(cell, unicode.IsLetter):
				n.words++
			}
		}
	}
	return n
}

// typical returns a few lines that are likely to be rows: lines that have more
// digits than letters, or else any digit, from the later of them.
func typical(ahead []line, fewest int) []line {
	const most = 16
	var rich, poor []line
	for i := len(ahead) - 1; i >= 0; i-- {
		digits, letters := 0, 0
		for _, b := range ahead[i].text[:min(len(ahead[i].text), 256)] {
			if b-'0' <= 9 {
				digits++
			} else if b|0x20-'a' < 26 {
				letters++
			}
		}
		if digits > 0 && !isComment(ahead[i].text) {
			if poor = append(poor, ahead[i]); digits >= letters {
				rich = append(rich, ahead[i])
			}
			i -= len(ahead) / 128
		}
	}
	if len(rich) == 0 || 32*len(rich) < len(poor) {
		rich = poor
	}
	var sample []line
	for i := 0; i < min(len(rich), max(fewest, len(rich)/2+1)); i += 1 + len(rich)/(2*most) {
		sample = append(sample, rich[i])
	}
	return sample
}

var (
	fraction     = regexp.MustCompile(`^\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?\s*$`)
	onlyFraction = regexp.MustCompile(`^\s*-0,|,0\d|[eE]`)
	oneName      = regexp.MustCompile(`^\s*\pL[^\s,]*( \d+)?( ?[(\[].*[)\]])?\s*$|(?i)labels\s*:=[^,\t]*$`)
)

// oneColumnOfFractions tells one column with decimal commas from two of whole
// numbers: by digits that no whole number has, or by a header of one name.
func oneColumnOfFractions(ahead []line, told bool) bool {
	if slices.ContainsFunc(typical(ahead, 4), func(l line) bool { return !fraction.Match(l.text) }) {
		return false
	}
	first := slices.IndexFunc(ahead, func(l line) bool { return fraction.Match(l.text) })
	if first < 0 {
		return false
	}
	if first > 0 && !isComment(ahead[first-1].text) && len(textfile.Cells(nil, ahead[first-1].text, ',')) == 2 {
		return false
	}
	return told || first > 0 && oneName.Match(ahead[first-1].text) ||
		slices.ContainsFunc(ahead[first:], func(l line) bool { return onlyFraction.Match(l.text) && fraction.Match(l.text) })
}

// findDecimal sets the decimal mark if the rows prove one and not the other.
func (t *Table) findDecimal(rows []line) {
	const enough = 64
	var points, commas int
	var doubtful []byte
	var cells [][]byte
	for _, l := range rows {
		if points+commas >= enough {
			break
		}
		if !t.mayHaveMark(l.text) {
			continue
		}
		cells = t.Cells(cells, l.text)
		for _, cell := range cells {
			if _, kind := (Dialect{}).Value(cell); kind != Number {
				continue
			}
			switch mark := markOf(cell); {
			case mark == '.':
				points++
			case mark == ',':
				commas++
			case doubtful == nil && bytes.IndexByte(cell, '.') >= 0:
				doubtful = cell
			}
		}
	}
	switch {
	case points > 0 && commas == 0:
		t.Decimal = '.'
	case commas > 0 && points == 0:
		if t.Decimal = ','; doubtful != nil {
			t.warnf("the file has decimal commas, so the point of %q is read as marking thousands", doubtful)
		}
	case doubtful != nil && (commas > 0 || t.Separator == ';' || t.Separator != ',' && len(rows) >= enough):
		t.warnf("the point of %q is read as a decimal mark; if it marks thousands, set Options.Text.Decimal", doubtful)
	}
}

func (d Dialect) mayHaveMark(text []byte) bool {
	has := func(b byte) bool { return bytes.IndexByte(text, b) >= 0 }
	return (has('.') || has(',') && (d.Separator != ',' || has('"'))) && !isComment(text)
}
