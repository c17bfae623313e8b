// Package column decides what the columns of a file hold and which of them are
// the signal. It is the same for every format, and reads nothing itself.
package column

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// A Column is what a file declares of a column, and what its first values show.
type Column struct {
	Number     int // from 1
	Name, Unit string
	Group      string  // what tells it from others of its name, such as a sensor
	Type       string  // the kind of sensor or signal that the file declares
	Device     string  // that recorded it, in a file of several
	Idle       float64 // in a column of markers, what stands for none besides 0
	Role       Role    // if the format sets it, nothing overrides it
	Rate       float64
	OwnRate    bool   // whether the file states Rate for this column
	Reason     string // why it is left, or why it is Weak
	Weak       bool   // whether its role rests on weak evidence
	Profile
}

// A Table is all the columns of a file.
type Table struct {
	Columns []Column
	Named   bool      // whether a header names them
	Rows    int       // how many rows the profiles are of
	Rates   []float64 // those that the file states for no column in particular
	Joined  bool      // whether it is made of blocks, in each of which the clock starts anew
	Aligns  bool      // whether the format can give any column at the rate of the signal
	NoRate  string    // ends the message for a missing rate
}

// Profile adds rows of numbers to the profiles of the first width columns.
func (t *Table) Profile(rows []float64, width int) {
	for i, v := range rows {
		t.Columns[i%width].Add(v, i/width)
	}
}

// Request has the fields of dataset.Options that choose columns.
type Request struct {
	Rate          float64
	Columns       []string
	LabelColumn   string
	Targets       []string
	Unit          string
	RefuseMissing bool
}

// A Selection is the columns to decode, as indices from 0.
type Selection struct {
	Channels     []int   // with the targets last
	Targets      int     // how many of them are
	TargetsApart bool    // whether the targets are left out, as their rate is another
	Powers       []int   // of ten, that convert the channels
	Label        int     // -1 for none
	Rate         float64 // of the signal that the caller gets
	Pace         Pace
}

// AsTargets is the Reason of the targets.
const AsTargets = "read as the targets"

type selector struct {
	*Table
	opt   Request
	warnf func(format string, args ...any)
}

// Select completes the roles and rates of the columns, chooses among them, and
// gives those that it leaves a Reason.
func (t *Table) Select(opt Request, warnf func(string, ...any)) (chosen Selection, err error) {
	s := &selector{t, opt, warnf}
	for j := range t.Columns {
		t.Columns[j].Number = j + 1
	}
	targets, err := s.setTargetsAside()
	if err != nil {
		return chosen, err
	}
	s.assignRoles()
	for j, c := range t.Columns {
		t.Columns[j].Name = c.fullName()
	}
	clocks := s.assignRates()
	if chosen.Label, err = labelColumn(t.Columns, opt.LabelColumn); err != nil {
		return chosen, err
	}
	if chosen.Channels, err = channelColumns(t.Columns, chosen.Label, opt); err != nil {
		return chosen, err
	}
	if chosen.Rate, err = s.rateOf(t.Columns, chosen.Channels); err != nil {
		return chosen, err
	}
	if slices.Contains(chosen.Channels, chosen.Label) {
		chosen.Label = -1
	} else if chosen.Label >= 0 {
		t.Columns[chosen.Label].Reason = "read as the labels"
	}
	if chosen.Pace = s.newPace(clocks[chosen.Channels[0]], chosen.Rate); len(opt.Columns) == 0 {
		s.reportDoubts(chosen)
	}
	if chosen.Powers, err = s.settleUnits(chosen.Channels); err != nil {
		return chosen, err
	}
	return chosen, s.addTargets(&chosen, targets)
}

func (c Column) fullName() string {
	if c.Group == "" || c.Name == "" {
		return c.Name
	}
	return c.Group + ": " + c.Name
}

// setTargetsAside returns the targets, and keeps them from any other role.
func (s *selector) setTargetsAside() (targets []int, err error) {
	if len(s.opt.Targets) == 0 {
		return nil, nil
	}
	named := slices.Clone(s.Columns)
	for j, c := range named {
		named[j].Name, named[j].Role = c.fullName(), cmp.Or(c.Role, declaredRole(&c), RoleOf(c.Name))
	}
	for _, name := range s.opt.Targets {
		found, err := findColumns(named, name, "Options.Targets")
		if err != nil {
			return nil, err
		}
		targets = append(targets, found...)
	}
	for _, j := range targets {
		if s.Columns[j].Role, s.Columns[j].Reason = Other, AsTargets; named[j].Role == Motion {
			s.Columns[j].Role = Motion
		}
	}
	return targets, nil
}

func (s *selector) addTargets(chosen *Selection, targets []int) error {
	for _, j := range targets {
		c := s.Columns[j]
		if j == chosen.Label || slices.Contains(chosen.Channels, j) {
			return fmt.Errorf("%w: %s is in Options.Targets, and also in Options.Columns or Options.LabelColumn", emg.ErrConfig, c)
		}
		chosen.TargetsApart = chosen.TargetsApart || !s.Aligns && !SameRate(c.Rate, s.Columns[chosen.Channels[0]].Rate)
	}
	if !chosen.TargetsApart {
		chosen.Channels, chosen.Targets = append(chosen.Channels, targets...), len(targets)
	}
	return nil
}

func labelColumn(columns []Column, name string) (int, error) {
	if name == "" {
		return slices.IndexFunc(columns, func(c Column) bool { return c.Role == Label }), nil
	}
	found, err := findColumns(columns, name, "Options.LabelColumn")
	if err != nil {
		return 0, err
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("%w: Options.LabelColumn is the range %q; name one column", emg.ErrConfig, name)
	}
	columns[found[0]].Role = Label
	return found[0], nil
}

// channelColumns returns the columns of the signal, and gives the others a Reason.
func channelColumns(columns []Column, label int, opt Request) ([]int, error) {
	var chosen []int
	for _, name := range opt.Columns {
		found, err := findColumns(columns, name, "Options.Columns")
		if err != nil {
			return nil, err
		}
		if opt.LabelColumn != "" && slices.Contains(found, label) {
			return nil, fmt.Errorf("%w: %s is in both Options.Columns and Options.LabelColumn", emg.ErrConfig, columns[label])
		}
		chosen = append(chosen, found...)
	}
	if len(chosen) > 0 {
		return chosen, nil
	}
	if chosen = likelyChannels(columns); len(chosen) == 0 {
		return nil, fmt.Errorf("%w: no signal among %s; choose with Options.Columns", input.ErrMissing, describe(columns))
	}
	atRate := slices.DeleteFunc(slices.Clone(chosen), func(i int) bool { return !SameRate(columns[i].Rate, opt.Rate) })
	if opt.Rate == 0 || len(atRate) == 0 {
		return chosen, nil
	}
	for _, i := range chosen {
		if c := &columns[i]; !SameRate(c.Rate, opt.Rate) {
			c.Reason, c.Weak = fmt.Sprintf("sampled at %g Hz, not at Options.Rate", c.Rate), false
		}
	}
	return atRate, nil
}

// findColumns resolves a name, a number or a range from the option field.
func findColumns(columns []Column, name, field string) ([]int, error) {
	name = strings.TrimSpace(name)
	var found []int
	for i, c := range columns {
		if c.isNamed(name) {
			found = append(found, i)
		}
	}
	if len(found) > 1 {
		return nil, fmt.Errorf("%w: columns %d and %d are both named %q; use the number in %s",
			input.ErrAmbiguous, found[0]+1, found[1]+1, name, field)
	}
	if len(found) == 1 {
		return found, nil
	}
	from, to, _ := strings.Cut(name, "-")
	first, _ := strconv.Atoi(from)
	last, _ := strconv.Atoi(cmp.Or(to, from))
	if first < 1 || last < first || last > len(columns) {
		return nil, fmt.Errorf("%w: %s has %q, which is not among %s", input.ErrMissing, field, name, describe(columns))
	}
	for i := first - 1; i < last; i++ {
		found = append(found, i)
	}
	return found, nil
}

// isNamed reports whether name is that of the column, with or without its unit.
func (c Column) isNamed(name string) bool {
	if c.Name == "" || len(name) < len(c.Name) || !strings.EqualFold(name[:len(c.Name)], c.Name) {
		return false
	}
	rest := name[len(c.Name):]
	return rest == "" || c.Unit != "" && strings.EqualFold(strings.Trim(rest, " ,()[]"), c.Unit)
}

// rateOf returns the rate of the signal made of the chosen columns.
func (s *selector) rateOf(columns []Column, chosen []int) (float64, error) {
	first := columns[chosen[0]]
	for _, i := range chosen {
		if c := columns[i]; !SameRate(c.Rate, first.Rate) {
			return 0, fmt.Errorf("%w: %w: %s is sampled at %g Hz and %s at %g Hz; choose with Options.Rate or Options.Columns",
				input.ErrAmbiguous, emg.ErrRate, first, first.Rate, c, c.Rate)
		}
	}
	stated := first.Rate > 0 && !math.IsInf(first.Rate, 0)
	switch {
	case !stated && s.opt.Rate == 0:
		return 0, fmt.Errorf("%w: %w: the file states no sampling rate%s; set Options.Rate", input.ErrAmbiguous, emg.ErrRate, s.NoRate)
	case stated && s.opt.Rate != 0 && !SameRate(first.Rate, s.opt.Rate):
		s.warnf("the file gives a rate of %g Hz; Options.Rate replaces it with %g Hz", first.Rate, s.opt.Rate)
	}
	return cmp.Or(s.opt.Rate, first.Rate), nil
}

// SameRate allows for the rounding of a rate such as 1259.26 Hz to a whole number.
func SameRate(a, b float64) bool { return math.Abs(a-b) <= 5e-4*math.Abs(a) }

// String returns the number of the column and, if it has one, its name.
func (c Column) String() string {
	if c.Name == "" {
		return fmt.Sprintf("column %d", c.Number)
	}
	return fmt.Sprintf("column %d %.60q", c.Number, c.Name)
}

func describe(columns []Column) string {
	return "the columns " + List(columns, 24, func(c Column) string {
		return fmt.Sprintf("%s (%s)", strings.TrimPrefix(c.String(), "column "), c.Role)
	})
}

// List names the first few items for a message.
func List[T any](items []T, most int, name func(T) string) string {
	var names []string
	for _, item := range items[:min(most, len(items))] {
		names = append(names, name(item))
	}
	if len(items) > most {
		names = append(names, fmt.Sprintf("and %d more", len(items)-most))
	}
	return strings.Join(names, ", ")
}
