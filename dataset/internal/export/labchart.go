package export

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// LabChart writes lines of a key and its values above each block of rows. A row may
// start with a date and a time, and end with comments.
func init() {
	register(layout{name: "LabChart", header: labChartHeader, describe: func(_ *text, t *table.Table) (bool, error) {
		t.Joined = true
		return true, nil
	}})
}

var (
	labChartKey      = regexp.MustCompile(`^"?([A-Za-z]+)="?([ \t,;|]*)`)
	labChartInterval = regexp.MustCompile(`^([\d.,e+-]+) ?([mµμu]?)s`)
	labChartComment  = regexp.MustCompile(`#(\*|\d+\b) ?`)
)

// A labChartBlock has the values of each key, in lower case, above a block.
type labChartBlock map[string][]string

type labChart struct {
	*text
	separator byte
	first     *table.Header
	block     labChartBlock // what has been read of the next block's keys
	count     int           // of the blocks so far
	only      int           // the block to read, or 0 for all
	powers    []int         // of ten, from this block's units to the first's
	row       []byte
}

func labChartHeader(x *text) (*table.Header, error) {
	if !strings.Contains(x.lower, "channeltitle=") {
		return nil, nil
	}
	l := &labChart{text: x}
	if l.only, _ = strconv.Atoi(x.Variable); x.Variable != "" && l.only < 1 {
		return nil, fmt.Errorf("%w: Options.Variable is %q; for a LabChart file it is the number of a block", emg.ErrConfig, x.Variable)
	}
	for {
		line, n, err := x.next()
		if errors.Is(err, io.EOF) && l.count > 0 {
			return nil, fmt.Errorf("%w: Options.Variable asks for block %d of %d", input.ErrMissing, l.only, l.count)
		}
		if err != nil {
			return nil, err
		}
		if l.addKey(line) {
			continue
		}
		if l.block["channeltitle"] == nil {
			if l.count == 0 && isRow(line) {
				x.Warnf("the rows above the first ChannelTitle are not read")
			}
			continue
		}
		if l.count++; l.count >= l.only {
			x.PutBack(line, n)
			l.first, l.block = l.block.header(), nil
			l.first.Separator, l.first.Filter = l.separator, l.filter
			return l.first, nil
		}
		l.block = nil
	}
}

func (l *labChart) addKey(line string) bool {
	m := labChartKey.FindStringSubmatch(line)
	if m == nil {
		return false
	}
	key := strings.ToLower(m[1])
	if l.block == nil {
		l.block = labChartBlock{}
	}
	if slices.Contains([]string{"interval", "channeltitle", "range", "unitname", "topvalue"}, key) {
		if l.block[key] = append(cells(line, separatorOf(m[2])), "")[1:]; key == "channeltitle" {
			l.separator = separatorOf(m[2])
		}
	}
	return true
}

// header takes a channel's unit from its range, unless it has been converted.
func (b labChartBlock) header() *table.Header {
	h := &table.Header{Clocks: true}
	if m := labChartInterval.FindStringSubmatch(strings.ToLower(strings.Join(b["interval"], " "))); m != nil && number(m[1]) > 0 {
		h.Rate = cmp.Or(map[string]float64{"": 1, "m": 1e3}[m[2]], 1e6) / number(m[1])
	}
	titles := b["channeltitle"]
	for j, title := range titles[:max(0, len(titles)-1)] {
		unit := at(b["unitname"], j)
		if unit == "*" || unit == "" && strings.Trim(at(b["topvalue"], j), "*") == "" {
			_, unit, _ = strings.Cut(at(b["range"], j), " ")
		}
		h.Columns = append(h.Columns, column.Column{Name: title, Unit: unit})
	}
	return h
}

func (l *labChart) filter(line []byte, n int) (row []byte, events []string, err error) {
	if !isRow(line) && (len(bytes.Trim(line, padding)) == 0 || l.addKey(string(line))) {
		return nil, nil, nil
	}
	if l.block != nil {
		if err := l.join(n); err != nil {
			return nil, nil, err
		}
		events = append(events, fmt.Sprint("block ", l.count))
	}
	if i := bytes.IndexByte(line, '#'); i > 0 && labChartComment.Match(line[i:]) {
		for _, comment := range labChartComment.Split(string(line[i:]), -1)[1:] {
			events = append(events, strings.Trim(comment, ` "`+"\t"+string(l.separator)))
		}
		line = bytes.TrimSuffix(line[:i], []byte(`"`))
	}
	if l.powers != nil {
		line = l.rescale(line)
	}
	return line, events, nil
}

// join holds the block whose rows start on line n against the first.
func (l *labChart) join(n int) error {
	next := l.block.header()
	if l.block, l.powers, l.count = nil, nil, l.count+1; l.only > 0 {
		return io.EOF
	}
	fits := column.SameRate(next.Rate, l.first.Rate) && len(next.Columns) == len(l.first.Columns)
	for j := 0; fits && j < len(next.Columns); j++ {
		c, first := next.Columns[j], l.first.Columns[j]
		from, volts := column.VoltPower(c.Unit)
		to, firstVolts := column.VoltPower(first.Unit)
		if fits = c.Name == first.Name && (c.Unit == first.Unit || volts && firstVolts); from != to {
			l.powers = append(l.powers, make([]int, len(next.Columns)-len(l.powers))...)
			l.powers[j] = from - to
		}
	}
	if !fits {
		return fmt.Errorf("%w: block %d, from line %d, has another rate, other channels or other units than the first; give the number of one block as Options.Variable",
			input.ErrAmbiguous, l.count, n)
	}
	l.Warnf("the blocks of the recording are joined, with an event at each join; Options.Variable can give the number of one")
	return nil
}

// rescale changes the exponents of a row, which is exact whatever its decimal mark.
func (l *labChart) rescale(line []byte) []byte {
	row := textfile.Cells(nil, line, l.separator)
	l.row = l.row[:0]
	for j, cell := range row {
		if c := j - len(row) + len(l.powers); c >= 0 && l.powers[c] != 0 && isRow(cell) {
			digits, exponent, _ := strings.Cut(strings.ToLower(string(cell)), "e")
			power, _ := strconv.Atoi(exponent) // 0 if there is none
			cell = fmt.Appendf(nil, "%se%d", digits, power+l.powers[c])
		}
		l.row = append(append(append(append(l.row, '"'), cell...), '"'), l.separator)
	}
	return l.row
}
