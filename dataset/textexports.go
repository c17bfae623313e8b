package dataset

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/table"
)

// exports has what the table reader cannot find for itself: the mark of each
// program in the notes, and where it describes columns outside the header.
var exports = []struct {
	format   FileFormat
	mark     *regexp.Regexp
	describe func(*table.Table, []Column) error // may be nil
}{
	{FormatOpenSignals, regexp.MustCompile(`(?i)opensignals|endofheader`), describeOpenSignals},
	{FormatOpenBCI, regexp.MustCompile(`(?i)^(openbci|obci)\b`), describeOpenBCI},
	{FormatDelsys, regexp.MustCompile(`(?i)\btrigno\b|\bdelsys\b|^label:.*sampling frequency`), describeDelsys},
	{FormatNoraxon, regexp.MustCompile(`(?i)noraxon|myoresearch|\bbegin_time\b`), nil},
	{FormatBioSPPy, regexp.MustCompile(`(?i)^simple\stext\sformat|\(hz\):=`), nil},
}

var (
	listedNames = regexp.MustCompile(`(?i)^(?:labels\s*:=|channeltitle=|(?:columns|channel names)\s*[:=])\s*(.*)`)
	commonUnit  = regexp.MustCompile(`(?i)^(?:measure )?units?[\s:=]+([^\s,;]+)$`)
	listGap     = regexp.MustCompile(`\s*[,;\t]\s*`)
)

// describeExport adds what the notes say to the columns of t, sets the roles
// that they fix, and returns the format.
func (s *source) describeExport(t *table.Table, columns []Column) (FileFormat, error) {
	if m := t.Notes.Find(listedNames); len(m) == 1 && !t.Named {
		names := listGap.Split(m[0][1], -1)
		if len(names) == 1 && len(columns) > 1 {
			names = strings.Fields(names[0])
		}
		if first := len(columns) - len(names); first == 0 || first == 1 && t.Columns[0].Falls == 0 { // a clock may go unnamed
			for i, name := range names {
				t.Columns[first+i].SetName(name)
			}
		} else {
			s.warnf("the notes list %d names for %d columns, so none is used", len(names), len(columns))
		}
	}
	if m := t.Notes.Find(commonUnit); len(m) == 1 && voltage.MatchString(m[0][1]) {
		for j, c := range t.Columns {
			if role := roleOf(c.Name, ""); role == RoleEMG || role == RoleSignal && c.Name != "" {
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
			return e.format, e.describe(t, columns)
		}
	}
	if channels, marker := brainFlowColumns(t); channels > 0 {
		placeOpenBCI(t, columns, channels)
		columns[marker].Role = RoleEvent
		return FormatOpenBCI, nil
	}
	return FormatText, nil
}

// OpenSignals describes each device in JSON. Patterns read it, because a file
// that has been through a spreadsheet no longer has the quotes and commas of JSON.
var (
	openSignalsColumns  = regexp.MustCompile(`(?i)\bcolumn(?: ?labels)?:\s*\[([^\]]*)\]`)
	openSignalsSensors  = regexp.MustCompile(`(?i)\bsensor:\s*\[([^\]]*)\]`)
	openSignalsPosition = regexp.MustCompile(`(?i)\bposition:\s*(\d+)`)
	digitalPort         = regexp.MustCompile(`(?i)^(d?[io]\d|d[io])$`)
)

func describeOpenSignals(t *table.Table, columns []Column) error {
	lists, sensors, positions := t.Notes.Find(openSignalsColumns), t.Notes.Find(openSignalsSensors), t.Notes.Find(openSignalsPosition)
	if len(lists) == 0 || t.Named {
		return nil
	}
	devices := make([][]Column, len(lists))
	for d, list := range lists {
		var device []Column
		for _, name := range listGap.Split(list[1], -1) {
			if device = append(device, Column{Name: name}); digitalPort.MatchString(name) {
				device[len(device)-1].Role = RoleOther
			}
		}
		if len(sensors) == len(lists) { // they belong to the last columns
			kinds := listGap.Split(sensors[d][1], -1)
			for i := 1; i <= min(len(kinds), len(device)); i++ {
				c := &device[len(device)-i]
				c.Role = roleOf(kinds[len(kinds)-i], "")
			}
		}
		if len(positions) == len(lists) {
			device[0].Number, _ = strconv.Atoi(positions[d][1])
		}
		devices[d] = device
	}
	slices.SortStableFunc(devices, func(a, b []Column) int { return cmp.Compare(a[0].Number, b[0].Number) })
	all := slices.Concat(devices...)
	if len(all) != len(columns) {
		return fmt.Errorf("%w: the OpenSignals header lists %d columns, but the rows have %d; remove the header and set Options.Columns",
			ErrFormat, len(all), len(columns))
	}
	for j, c := range all {
		t.Columns[j].Name, columns[j].Role = c.Name, c.Role
	}
	return nil
}

var openBCIChannels = regexp.MustCompile(`(?i)number\sof\schannels[\s=:]*(\d+)`)

func describeOpenBCI(t *table.Table, columns []Column) error {
	if !t.Named {
		// The oldest files give no count. It is that of the largest board that fits.
		channels := 0
		for _, n := range []int{4, 8, 16} {
			if n < len(columns) && !isWallClock(t.Columns[n]) {
				channels = n
			}
		}
		if m := t.Notes.Find(openBCIChannels); m != nil {
			channels, _ = strconv.Atoi(m[0][1])
		}
		if channels == 0 || channels >= len(columns) {
			return nil
		}
		placeOpenBCI(t, columns, channels)
	}
	for j, c := range t.Columns {
		if roleOf(c.Name, c.Unit) == RoleEMG {
			t.Columns[j].Unit = cmp.Or(c.Unit, "uV")
		}
	}
	return nil
}

// placeOpenBCI names the columns of a table without a header as later versions do.
func placeOpenBCI(t *table.Table, columns []Column, channels int) {
	t.Columns[0].Name = "Sample Index"
	for j := 1; j < len(columns); j++ {
		switch c := &t.Columns[j]; {
		case j <= channels:
			c.Name, c.Unit = fmt.Sprint("EXG Channel ", j-1), "uV"
		case isWallClock(*c):
			c.Name = "Timestamp"
		case j <= channels+3:
			c.Name = fmt.Sprint("Accel Channel ", j-channels-1)
		default:
			columns[j].Role = RoleOther
		}
	}
}

func isWallClock(c table.Column) bool { return c.OfDay || c.Min > firstEpoch }

// brainFlowColumns knows the bare table that the OpenBCI GUI also writes, by
// the width for each board, the counter and the place of the clock.
func brainFlowColumns(t *table.Table) (channels, marker int) {
	if marker = len(t.Columns) - 1; t.Columns[marker].OfDay {
		marker--
	}
	channels = map[int]int{15: 4, 24: 8, 32: 16}[marker+1]
	if t.Named || channels == 0 || t.Columns[0].Fraction || t.Columns[0].Min < 0 || t.Columns[marker-1].Min < firstEpoch {
		return 0, 0
	}
	return channels, marker
}

var delsysLabel = regexp.MustCompile(`(?i)^label:\s*(.*?)\s*(sampling\sfrequency:.*?)\sunit:\s*(.*?)\s*(?:domain|$)`)

// describeDelsys reads the note that EMGworks writes for each column.
func describeDelsys(t *table.Table, _ []Column) error {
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
