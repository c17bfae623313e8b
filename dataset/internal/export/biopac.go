package export

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/internal/input"
)

// Biopac's AcqKnowledge and Student Lab write the period, the count of channels, a
// line for the name and for the unit of each, a header, and a row of sample counts.
// Any of these may be left out.
func init() { register(layout{name: "Biopac", header: biopacHeader}) }

var (
	biopacPeriod = regexp.MustCompile(`(?i)^([\d.,e+-]+) ?(m|milli|u|µ|micro)?sec/sample`)
	biopacCount  = regexp.MustCompile(`(?im)^"?(\d{1,4}) channels?[ \t,;|"]*$`)
	biopacNames  = regexp.MustCompile(`(?im)^"?((?:micro|milli|m)?sec|min|hrs?|hours|time|samples?)?"?([ \t,;|]*)"?ch\d+"?([ \t,;|]*)(?:"?ch\d+[ \t,;|"]*)*$`)
	// Without the lines above, only the counts under a clock show the program.
	biopacCounts = regexp.MustCompile(`^(""|)[ \t,;|]+("?\d+( samples)?[ \t,;|"]*)+$`)
)

func isBiopac(x *text) bool {
	if strings.Contains(x.lower, "sec/sample") && biopacCount.MatchString(x.lower) {
		return true
	}
	for i := 0; i < len(x.head) && !isRow(x.head[i]) && strings.Contains(x.lower, "ch"); i++ {
		if m := biopacNames.FindStringSubmatch(x.head[i]); m != nil && m[1] != "" {
			counts := strings.ToLower(at(x.head, i+1))
			return biopacCounts.MatchString(counts) && (!isRow(counts) || strings.HasPrefix(counts, `""`))
		}
	}
	return false
}

func biopacHeader(x *text) (*table.Header, error) {
	if !isBiopac(x) {
		return nil, nil
	}
	h, count := new(table.Header), 0
	var listed []string
	for {
		line, n, err := x.Take()
		if err != nil {
			return nil, err
		}
		bare := strings.Trim(line, padding)
		names := biopacNames.FindStringSubmatch(line)
		switch {
		case names != nil && (names[1] != "" || len(listed) >= 2*count):
			return h, x.biopacColumns(h, names, listed, count)
		case count > 0 && len(listed) >= 2*count && isRow(line):
			x.PutBack(line, n)
			h.Clocks = true
			h.Columns, err = biopacChannels(listed, count)
			return h, err
		case len(listed) > 4*count+8:
			return nil, fmt.Errorf("%w: no header follows the %d channels of the Biopac file by line %d; set Options.Text.HeaderLine", input.ErrFormat, count, n)
		case count > 0:
			listed = append(listed, bare)
		case biopacCount.MatchString(bare):
			count, _ = strconv.Atoi(biopacCount.FindStringSubmatch(bare)[1]) // the pattern admits only numbers that fit
		default:
			if m := biopacPeriod.FindStringSubmatch(strings.ToLower(bare)); m != nil && number(m[1]) > 0 {
				h.Rate = cmp.Or(map[string]float64{"": 1, "m": 1e3, "milli": 1e3}[m[2]], 1e6) / number(m[1])
			}
		}
	}
}

// biopacColumns reads the header, which matched as names, and the row of counts.
func (x *text) biopacColumns(h *table.Header, names, listed []string, count int) (err error) {
	h.Separator = separatorOf(names[2] + names[3])
	header := cells(names[0], h.Separator)
	if names[1] != "" {
		h.Columns, header = []column.Column{{Name: names[1], Unit: strings.Replace(strings.ToLower(names[1]), "illisec", "s", 1), Role: column.Clock}}, header[1:]
	}
	channels, err := biopacChannels(listed, count)
	if err != nil || count > 0 && count != len(header) {
		return cmp.Or(err, fmt.Errorf("%w: the Biopac file lists %d channels, but its header has %d; set Options.Text.HeaderLine", input.ErrFormat, count, len(header)))
	}
	for j, name := range header {
		if count == 0 {
			channels = append(channels, column.Column{Name: name})
		}
		channels[j].Name = cmp.Or(channels[j].Name, name)
	}
	line, n, err := x.next()
	if err != nil {
		return err
	}
	counts := cells(line, h.Separator)
	if len(h.Columns) > 0 && at(counts, 0) == "" && len(counts) > 0 {
		counts = counts[1:]
	}
	if len(counts) != len(header) || slices.ContainsFunc(counts, func(cell string) bool { return biopacSamples(cell) == 0 }) {
		x.PutBack(line, n)
	} else if slices.ContainsFunc(counts, func(cell string) bool { return cell != counts[0] }) {
		x.Warnf("the channels have different counts of samples, so some were recorded at a lower rate than the file's")
	}
	if h.Columns = append(h.Columns, channels...); len(h.Columns) == 1 {
		h.Separator = 0
	}
	return nil
}

func biopacSamples(cell string) uint64 {
	n, _ := strconv.ParseUint(strings.TrimSuffix(strings.ToLower(cell), " samples"), 10, 64) // 0 if it is no count
	return n
}

// biopacChannels pairs the names and the units. A blank line is a missing unit, or
// else was added, and only the count of lines tells which.
func biopacChannels(listed []string, count int) (channels []column.Column, err error) {
	filled := slices.DeleteFunc(slices.Clone(listed), isBlank)
	if len(filled) == 2*count {
		listed = filled
	}
	for len(listed) > 2*count && listed[len(listed)-1] == "" {
		listed = listed[:len(listed)-1]
	}
	if len(listed) != 2*count {
		return nil, fmt.Errorf("%w: the Biopac file has %d lines for the names and units of %d channels; set Options.Text.HeaderLine", input.ErrFormat, len(listed), count)
	}
	for pair := range slices.Chunk(listed, 2) {
		channels = append(channels, column.Column{Name: pair[0], Unit: pair[1]})
	}
	return channels, nil
}
