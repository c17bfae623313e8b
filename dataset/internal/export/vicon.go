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
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/internal/input"
)

// An export of Vicon Nexus is a row of sections. Each has a title and a rate, and
// one of samples then has rows of devices, names and units.
func init() { register(layout{name: "Vicon Nexus", header: viconHeader}) }

var (
	viconMark  = regexp.MustCompile(`(?m)^ *"?(devices|events|gait cycle parameters|joints|model outputs|segments|trajectories)[ \t,;|"]*\n *"?(\d[\d.,]*[ \t,;|"]*$|subject)`)
	viconTitle = regexp.MustCompile(`^ *"?([A-Za-z][A-Za-z ]*?)[ \t,;|"]*$`)
	viconNames = regexp.MustCompile(`(?i)^ *"?frame"?([ \t,;|]+)"?sub ?frame`)
	viconEvent = regexp.MustCompile(`(?i)^ *"?subject"?([ \t,;|]+)"?context`)
)

type vicon struct {
	*text
	title     string   // of the current section
	above     []string // its first lines
	frameRate float64  // from the section of events
	events    []timedText
	ended     bool // whether the section that is read has
}

type timedText struct {
	seconds float64
	text    string
}

func isVicon(x *text) bool {
	isHeader := func(line string) bool {
		return !isRow(line) && (viconNames.MatchString(line) || viconEvent.MatchString(line))
	}
	return slices.ContainsFunc(x.head, isHeader) && viconMark.MatchString(x.lower)
}

func viconHeader(x *text) (*table.Header, error) {
	if !isVicon(x) {
		return nil, nil
	}
	v := &vicon{text: x}
	var passed []string
	for {
		line, _, err := x.next()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%w: no devices with voltages among the Vicon sections [%s]; choose one with Options.Variable",
				input.ErrMissing, column.List(passed, 8, strconv.Quote))
		}
		if err != nil {
			return nil, err
		}
		switch {
		case len(v.above) > 3 && isRow(line) && !strings.EqualFold(v.title, "events"):
		case viconNames.MatchString(line) && len(v.above) > 0:
			if h, err := v.section(line); h != nil || err != nil {
				return h, err
			}
		case viconTitle.MatchString(line):
			if v.title, v.above = viconTitle.FindStringSubmatch(line)[1], nil; len(passed) < 64 {
				passed = append(passed, v.title)
			}
		case strings.EqualFold(v.title, "events") && len(v.above) == 2:
			if err := v.addEvent(line); err != nil {
				return nil, err
			}
		case len(v.above) <= 3:
			v.above = append(v.above, line)
		}
	}
}

// addEvent reads a row of a subject, a context, a name and a time.
func (v *vicon) addEvent(line string) error {
	if m := viconEvent.FindStringSubmatch(v.above[1]); m != nil {
		row := cells(line, separatorOf(m[1]))
		v.frameRate = number(v.above[0])
		v.events = append(v.events, timedText{number(at(row, 3)), strings.TrimSpace(at(row, 1) + " " + at(row, 2))})
	}
	return v.Budget.Reserve(int64(len(line))+64, 2)
}

// section reads the header of a section from its row of names on. It returns nil
// if that is not the section to read.
func (v *vicon) section(names string) (*table.Header, error) {
	separator := separatorOf(viconNames.FindStringSubmatch(names)[1])
	line, n, err := v.next()
	var units, devices []string
	if err == nil && !isRow(line) {
		units = cells(line, separator)
		line, n, err = v.next()
	}
	if err != nil {
		return nil, err
	}
	v.PutBack(line, n)
	if len(v.above) > 1 {
		devices = cells(v.above[1], separator)
	}
	h := &table.Header{Columns: viconColumns(cells(names, separator), units, devices), Rate: number(v.above[0]), Separator: separator}
	if v.above = make([]string, 4); !v.wants(h.Columns) {
		return nil, nil
	}
	// An event's time counts from frame 1, and the export may start later.
	first, early := cells(line, separator), 0
	slices.SortStableFunc(v.events, func(a, b timedText) int { return cmp.Compare(a.seconds, b.seconds) })
	for _, e := range v.events {
		if sample := (e.seconds-(number(at(first, 0))-1)/v.frameRate)*h.Rate - number(at(first, 1)); sample > -0.5 {
			h.Events = append(h.Events, format.PointEvent(format.NearestSample(sample), e.text))
		} else {
			early++
		}
	}
	if early > 0 {
		v.Warnf("%d events lie before the first sample and are left out", early)
	}
	h.Filter = v.filter
	return h, nil
}

func (v *vicon) wants(columns []column.Column) bool {
	if v.Variable != "" {
		return strings.EqualFold(v.Variable, v.title)
	}
	return len(v.Columns) > 0 || strings.EqualFold(v.title, "devices") && slices.ContainsFunc(columns, func(c column.Column) bool {
		return column.IsVoltage(c.Unit) || column.RoleOf(c.Type+" "+c.Name) == column.EMG || c.Role == "" && c.Unit == ""
	})
}

// viconColumns puts the device before the names that repeat.
func viconColumns(names, units, devices []string) []column.Column {
	columns, device, seen := make([]column.Column, len(names)), "", map[string]int{}
	for j, name := range names {
		device = cmp.Or(at(devices, j), device)
		seen[strings.ToLower(name)]++
		columns[j] = column.Column{Name: name, Unit: at(units, j), Type: device}
		if columns[j].Device, _, _ = strings.Cut(device, " - "); j < 2 {
			columns[j].Role = column.Counter
		}
	}
	for j, c := range columns {
		if seen[strings.ToLower(c.Name)] > 1 {
			columns[j].Group = c.Type
		}
	}
	return columns
}

// filter gives the rows up to the next title, and warns of later sections
// that may hold more than kinematics.
func (v *vicon) filter(line []byte, n int) ([]byte, []string, error) {
	if isRow(line) || !viconTitle.Match(line) {
		if v.ended || len(bytes.Trim(line, padding)) == 0 {
			return nil, nil, nil
		}
		return line, nil, nil
	}
	title := string(viconTitle.FindSubmatch(line)[1])
	if v.ended = true; !slices.Contains([]string{"joints", "model outputs", "segments", "trajectories"}, strings.ToLower(title)) {
		v.Warnf("the section %.40q on line %d is not read", title, n)
	}
	return nil, nil, nil
}
