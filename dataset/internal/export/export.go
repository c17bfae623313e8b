// Package export knows how programs lay out the tables that they export.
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

// exports has what the table reader cannot find for itself: the mark of each
// program in the notes, and where it describes columns outside the header.
var exports = []struct {
	format   string
	mark     *regexp.Regexp
	describe func(*table.Table) error // may be nil
}{
	{"OpenSignals", regexp.MustCompile(`(?i)opensignals|endofheader`), describeOpenSignals},
	{"OpenBCI", regexp.MustCompile(`(?i)^(openbci|obci)\b`), describeOpenBCI},
	{"Delsys", regexp.MustCompile(`(?i)\btrigno\b|\bdelsys\b|^label:.*sampling frequency`), describeDelsys},
	{"Noraxon", regexp.MustCompile(`(?i)noraxon|myoresearch|\bbegin_time\b`), nil},
	{"BioSPPy", regexp.MustCompile(`(?i)^simple\stext\sformat|\(hz\):=`), nil},
}

var (
	listedNames = regexp.MustCompile(`(?i)^(?:labels\s*:=|channeltitle=|(?:columns|channel names)\s*[:=])\s*(.*)`)
	commonUnit  = regexp.MustCompile(`(?i)^(?:measure )?units?[\s:=]+([^\s,;]+)$`)
	listGap     = regexp.MustCompile(`\s*[,;\t]\s*`)
)

// Describe adds what the notes say to the columns of t, sets the roles
// that they fix, and returns the format.
func Describe(t *table.Table, warnf func(string, ...any)) (string, error) {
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
			warnf("the notes list %d names for %d columns, so none is used", len(names), len(columns))
		}
	}
	if m := t.Notes.Find(commonUnit); len(m) == 1 && column.IsVoltage(m[0][1]) {
		for j, c := range t.Columns {
			if role := column.RoleOf(c.Name, ""); role == column.EMG || role == column.Signal && c.Name != "" {
				t.Columns[j].Unit = cmp.Or(c.Unit, m[0][1])
			}
		}
	}
	for _, e := range exports {
		switch {
		case !slices.ContainsFunc(t.Notes, e.mark.MatchString):
		case e.describe == nil:
			return e.format, nil
		default:
			return e.format, e.describe(t)
		}
	}
	if channels, marker := brainFlowColumns(t); channels > 0 {
		nameOpenBCI(t, channels)
		columns[marker].Role = column.Event
		return "OpenBCI", nil
	}
	for j, c := range columns {
		columns[j].Name = column.Unguard(c.Name)
	}
	return "delimited text", nil
}

// OpenSignals describes each device in JSON. Patterns read it, because a file
// that has been through a spreadsheet no longer has the quotes and commas of JSON.
var (
	openSignalsColumns  = regexp.MustCompile(`(?i)\bcolumn(?: ?labels)?:\s*\[([^\]]*)\]`)
	openSignalsSensors  = regexp.MustCompile(`(?i)\bsensor:\s*\[([^\]]*)\]`)
	openSignalsPosition = regexp.MustCompile(`(?i)\bposition:\s*(\d+)`)
	digitalPort         = regexp.MustCompile(`(?i)^(d?[io]\d|d[io])$`)
)

func describeOpenSignals(t *table.Table) error {
	lists, sensors, positions := t.Notes.Find(openSignalsColumns), t.Notes.Find(openSignalsSensors), t.Notes.Find(openSignalsPosition)
	if len(lists) == 0 || t.Named {
		return nil
	}
	devices := make([][]column.Column, len(lists))
	for d, list := range lists {
		var device []column.Column
		for _, name := range listGap.Split(list[1], -1) {
			if device = append(device, column.Column{Name: name}); digitalPort.MatchString(name) {
				device[len(device)-1].Role = column.Other
			}
		}
		if len(sensors) == len(lists) { // they belong to the last columns
			kinds := listGap.Split(sensors[d][1], -1)
			for i := 1; i <= min(len(kinds), len(device)); i++ {
				c := &device[len(device)-i]
				c.Role = column.RoleOf(kinds[len(kinds)-i], "")
			}
		}
		if len(positions) == len(lists) {
			device[0].Number, _ = strconv.Atoi(positions[d][1])
		}
		devices[d] = device
	}
	slices.SortStableFunc(devices, func(a, b []column.Column) int { return cmp.Compare(a[0].Number, b[0].Number) })
	all := slices.Concat(devices...)
	if len(all) != len(t.Columns) {
		return fmt.Errorf("%w: the OpenSignals header lists %d columns, but the rows have %d; remove the header and set Options.Columns",
			input.ErrFormat, len(all), len(t.Columns))
	}
	for j, c := range all {
		t.Columns[j].Name, t.Columns[j].Role = c.Name, c.Role
	}
	return nil
}

var openBCIChannels = regexp.MustCompile(`(?i)number\sof\schannels[\s=:]*(\d+)`)

func describeOpenBCI(t *table.Table) error {
	if !t.Named {
		// The oldest files give no count. It is that of the largest board that fits.
		channels := 0
		for _, n := range []int{4, 8, 16} {
			if n < len(t.Columns) && !isWallClock(t.Columns[n]) {
				channels = n
			}
		}
		if m := t.Notes.Find(openBCIChannels); m != nil {
			channels, _ = strconv.Atoi(m[0][1])
		}
		if channels == 0 || channels >= len(t.Columns) {
			return nil
		}
		nameOpenBCI(t, channels)
	}
	for j, c := range t.Columns {
		if column.RoleOf(c.Name, c.Unit) == column.EMG {
			t.Columns[j].Unit = cmp.Or(c.Unit, "uV")
		}
	}
	return nil
}

// nameOpenBCI names the columns of a table without a header as later versions do.
func nameOpenBCI(t *table.Table, channels int) {
	t.Columns[0].Name = "Sample Index"
	for j := 1; j < len(t.Columns); j++ {
		switch c := &t.Columns[j]; {
		case j <= channels:
			c.Name, c.Unit = fmt.Sprint("EXG Channel ", j-1), "uV"
		case isWallClock(*c):
			c.Name = "Timestamp"
		case j <= channels+3:
			c.Name = fmt.Sprint("Accel Channel ", j-channels-1)
		default:
			t.Columns[j].Role = column.Other
		}
	}
}

func isWallClock(c column.Column) bool { return c.OfDay || c.Min > column.FirstEpoch }

// brainFlowColumns knows the bare table that the OpenBCI GUI also writes, by
// the width for each board, the counter and the place of the clock.
func brainFlowColumns(t *table.Table) (channels, marker int) {
	if marker = len(t.Columns) - 1; t.Columns[marker].OfDay {
		marker--
	}
	channels = map[int]int{15: 4, 24: 8, 32: 16}[marker+1]
	if t.Named || channels == 0 || t.Columns[0].Fraction || t.Columns[0].Min < 0 || t.Columns[marker-1].Min < column.FirstEpoch {
		return 0, 0
	}
	return channels, marker
}

var delsysLabel = regexp.MustCompile(`(?i)^label:\s*(.*?)\s*(sampling\sfrequency:.*?)\sunit:\s*(.*?)\s*(?:domain|$)`)

// describeDelsys reads the note that EMGworks writes for each column.
func describeDelsys(t *table.Table) error {
	notes := make(map[string][]string)
	key := func(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }
	for _, m := range t.Notes.Find(delsysLabel) {
		notes[key(m[1])] = m
	}
	for j := range t.Columns {
		c := &t.Columns[j]
		if m, ok := notes[key(c.Name)]; ok {
			c.Unit = cmp.Or(c.Unit, m[3])
			if rates := (table.Notes{m[2]}).Rates(); len(rates) == 1 {
				c.Rate = rates[0]
			}
		}
	}
	return nil
}
