package export

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/internal/input"
)

func init() {
	mark := regexp.MustCompile(`(?i)opensignals|endofheader`)
	register(layout{name: "OpenSignals", describe: func(_ *text, t *table.Table) (bool, error) {
		if !marked(t, mark) {
			return false, nil
		}
		defer trustNames(t)
		return true, describeOpenSignals(t)
	}})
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
				c.Role = column.RoleOf(kinds[len(kinds)-i])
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
