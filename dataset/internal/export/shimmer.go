package export

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

// Shimmer's Consensys ends each name in CAL or UNCAL, and ShimmerCapture has a row of
// CAL and RAW under the names. A row of units follows.
func init() { register(layout{name: "Shimmer", header: shimmerHeader, describe: describeShimmer}) }

var (
	shimmerMark   = regexp.MustCompile(`(?m)time_?stamp\w*_(un)?cal\b|^("?(cal|raw|uncal)[ \t,;|"]*){2,}$`)
	shimmerClock  = regexp.MustCompile(`(?i)^(.*?)(system[ _]?)?time[ _]?stamp`)
	shimmerCounts = regexp.MustCompile(`(?i)(_uncal|\braw)$`)
)

func shimmerHeader(x *text) (*table.Header, error) {
	if !strings.Contains(x.lower, "stamp") {
		return nil, nil
	}
	i := slices.IndexFunc(x.head, shimmerClock.MatchString)
	if i < 0 || !shimmerMark.MatchString(x.lower) {
		return nil, nil
	}
	h := &table.Header{Separator: separatorOf(x.head[i])}
	var rows [][]string // from the names on
	for len(rows) < 4 {
		line, n, err := x.next()
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 && isRow(strings.TrimLeft(line, padding)) {
			x.PutBack(line, n)
			break
		}
		if len(rows) > 0 || shimmerClock.MatchString(line) {
			rows = append(rows, cells(line, h.Separator))
		}
	}
	for j, name := range rows[0] {
		c := column.Column{Name: name}
		for _, row := range rows[1:] {
			switch cell := at(row, j); strings.ToLower(cell) {
			case "raw", "uncal":
				c.Name += " RAW"
			case "cal", "no_units", "no units":
			default:
				c.Unit = strings.TrimSuffix(cell, "*") // a star marks a default calibration
			}
		}
		h.Columns = append(h.Columns, c)
	}
	shimmerRoles(h.Columns)
	h.Rate = shimmerRate(x.Head(64), h)
	return h, nil
}

// shimmerRoles goes by the names after that of the device, which is the user's own.
// The battery and the analog inputs are in millivolts too.
func shimmerRoles(columns []column.Column) {
	var devices []string
	for _, c := range columns {
		if m := shimmerClock.FindStringSubmatch(c.Name); m != nil && m[1] != "" && len(devices) < 64 {
			devices = append(devices, m[1])
		}
	}
	hasEMG, calibrated := false, false
	for j, c := range columns {
		name := c.Name
		for _, device := range devices {
			name = strings.TrimPrefix(name, device)
		}
		if columns[j].Role, columns[j].Idle = column.RoleOf(name), -1; strings.Contains(strings.ToLower(name), "batt") {
			columns[j].Role = column.Other
		} else if shimmerClock.MatchString(name) {
			columns[j].Role = column.Clock
		}
		if columns[j].Role == column.EMG {
			hasEMG, calibrated = true, calibrated || !shimmerCounts.MatchString(name)
		}
	}
	for j, c := range columns {
		if c.Role == column.EMG && calibrated && shimmerCounts.MatchString(c.Name) {
			columns[j].Role, columns[j].Reason = column.Other, "it is there calibrated too"
		} else if c.Role == column.Signal && hasEMG {
			columns[j].Role = column.Other
		}
	}
}

// shimmerRate returns the rate whose period is a whole count of the sensor's ticks,
// if the usual step of a clock is one. That holds though packets were lost.
func shimmerRate(lines []string, h *table.Header) float64 {
	const ticksPerSecond = 32768
	j := slices.IndexFunc(h.Columns, func(c column.Column) bool {
		return c.Role == column.Clock && strings.HasPrefix(strings.ToLower(c.Unit), "ms")
	})
	lines = slices.DeleteFunc(lines, isBlank)
	if j < 0 || len(lines) < 2 {
		return 0
	}
	var steps []float64
	for i, line := range lines[1:] {
		steps = append(steps, number(at(cells(line, h.Separator), j))-number(at(cells(lines[i], h.Separator), j)))
	}
	slices.Sort(steps)
	if ticks := steps[len(steps)/2] * ticksPerSecond / 1000; ticks >= 1 && math.Abs(ticks-math.Round(ticks)) < 0.05 {
		return ticksPerSecond / math.Round(ticks)
	}
	return 0
}

func describeShimmer(x *text, t *table.Table) (bool, error) {
	regular := func(c column.Column) bool {
		step, _ := c.Step()
		return c.Role == column.Clock && step > 0
	}
	if t.Rows > 1 && !slices.ContainsFunc(t.Columns, regular) {
		x.Warnf("the times of the first rows are irregular; samples may be lost")
	}
	return true, nil
}
