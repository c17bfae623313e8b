package export

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

func init() { register(layout{name: "OpenBCI", describe: describeOpenBCI}) }

var openBCIMark = regexp.MustCompile(`(?i)^(openbci|obci)\b`)

var openBCIChannels = regexp.MustCompile(`(?i)number\sof\schannels[\s=:]*(\d+)`)

func describeOpenBCI(_ *text, t *table.Table) (bool, error) {
	if channels, marker := brainFlowColumns(t); channels > 0 && !marked(t, openBCIMark) {
		nameOpenBCI(t, channels)
		t.Columns[marker].Role = column.Event
	} else if !marked(t, openBCIMark) {
		return false, nil
	} else if !t.Named {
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
			return true, nil
		}
		nameOpenBCI(t, channels)
	}
	for j, c := range t.Columns {
		if column.RoleOf(c.Name) == column.EMG {
			t.Columns[j].Unit = cmp.Or(c.Unit, "uV")
		} else if strings.HasPrefix(strings.ToLower(c.Name), "analog channel") {
			t.Columns[j].Role = column.Other
		}
	}
	trustNames(t)
	return true, nil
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
