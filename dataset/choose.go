package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
)

// A choice is the columns to decode, as indices from 0.
type choice struct {
	channels []int
	label    int     // -1 for none
	rate     float64 // of the signal that the caller gets
}

// choose applies the options to all the columns of a file, and fills in the
// header. A column needs only its Name, Unit and Rate, where the file has them;
// a Role overrides what the name suggests.
func (s *source) choose(format FileFormat, columns []Column) (choice, error) {
	for i := range columns {
		c := &columns[i]
		if format == FormatText {
			c.Name = withoutGuard(c.Name)
		}
		if c.Number = i + 1; c.Role == "" {
			c.Role = roleOf(c.Name, c.Unit)
		}
	}
	label, err := labelColumn(columns, s.opt.LabelColumn)
	if err != nil {
		return choice{}, err
	}
	channels, err := channelColumns(columns, label, s.opt)
	if err != nil {
		return choice{}, err
	}
	if s.rate, err = s.rateOf(columns, channels); err != nil {
		return choice{}, err
	}
	s.header.Format = format
	taken := make([]bool, len(columns))
	for _, i := range channels {
		c := columns[i]
		c.Rate, c.Reason, taken[i] = s.rate, "", true
		s.header.Channels = append(s.header.Channels, c)
	}
	for i, c := range columns {
		if i == label {
			c.Reason = "read as the labels"
		}
		if c.Reason = cmp.Or(c.Reason, "not in Options.Columns"); !taken[i] {
			s.header.Left = append(s.header.Left, c)
		}
	}
	return choice{channels, label, s.rate}, nil
}

func labelColumn(columns []Column, name string) (int, error) {
	if name == "" {
		return slices.IndexFunc(columns, func(c Column) bool { return c.Role == RoleLabel }), nil
	}
	found, err := findColumns(columns, name, "Options.LabelColumn")
	if err != nil {
		return 0, err
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("%w: Options.LabelColumn is the range %q; name one column", emg.ErrConfig, name)
	}
	columns[found[0]].Role = RoleLabel
	return found[0], nil
}

// channelColumns returns the columns of the signal, and gives the others a Reason.
func channelColumns(columns []Column, label int, opt Options) ([]int, error) {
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
		return nil, fmt.Errorf("%w: no signal among %s; choose with Options.Columns", ErrMissing, describe(columns))
	}
	atRate := slices.DeleteFunc(slices.Clone(chosen), func(i int) bool { return !sameRate(columns[i].Rate, opt.Rate) })
	if opt.Rate == 0 || len(atRate) == 0 {
		return chosen, nil
	}
	for _, i := range chosen {
		columns[i].Reason = fmt.Sprintf("sampled at %g Hz, not at Options.Rate", columns[i].Rate)
	}
	return atRate, nil
}

// likelyChannels returns the columns named as EMG together with any others in
// their unit, or failing that the unknown signals, or else other biosignals.
func likelyChannels(columns []Column) []int {
	best := RoleBiosignal
	for _, role := range []Role{RoleSignal, RoleEMG} {
		if slices.ContainsFunc(columns, func(c Column) bool { return c.Role == role }) {
			best = role
		}
	}
	var like Column
	var chosen []int
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Role == best }); i >= 0 {
		like = columns[i]
	}
	for i, c := range columns {
		switch {
		case c.Role == best,
			c.Role == RoleSignal && voltage.MatchString(c.Unit) && strings.EqualFold(c.Unit, like.Unit) && c.Rate == like.Rate:
			chosen = append(chosen, i)
		case c.Reason != "":
		case c.Role == RoleSignal:
			columns[i].Reason = "not named as EMG, as others are"
		default:
			columns[i].Reason = "its role is " + string(c.Role)
		}
	}
	return chosen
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
			ErrAmbiguous, found[0]+1, found[1]+1, name, field)
	}
	if len(found) == 1 {
		return found, nil
	}
	from, to, _ := strings.Cut(name, "-")
	first, _ := strconv.Atoi(from)
	last, _ := strconv.Atoi(cmp.Or(to, from))
	if first < 1 || last < first || last > len(columns) {
		return nil, fmt.Errorf("%w: %s has %q, which is not among %s", ErrMissing, field, name, describe(columns))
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
func (s *source) rateOf(columns []Column, chosen []int) (float64, error) {
	first := columns[chosen[0]]
	for _, i := range chosen {
		if c := columns[i]; !sameRate(c.Rate, first.Rate) {
			return 0, fmt.Errorf("%w: %w: %s is sampled at %g Hz and %s at %g Hz; choose with Options.Rate or Options.Columns",
				ErrAmbiguous, emg.ErrRate, first, first.Rate, c, c.Rate)
		}
	}
	stated := first.Rate > 0 && !math.IsInf(first.Rate, 0)
	switch {
	case !stated && s.opt.Rate == 0:
		return 0, fmt.Errorf("%w: %w: the file states no sampling rate%s; set Options.Rate", ErrAmbiguous, emg.ErrRate, s.noRate)
	case stated && s.opt.Rate != 0 && !sameRate(first.Rate, s.opt.Rate):
		s.warnf("the file gives a rate of %g Hz; Options.Rate replaces it with %g Hz", first.Rate, s.opt.Rate)
	}
	return cmp.Or(s.opt.Rate, first.Rate), nil
}

// sameRate allows for the rounding of a rate such as 1259.26 Hz to a whole number.
func sameRate(a, b float64) bool { return math.Abs(a-b) <= 5e-4*math.Abs(a) }

// String returns the number of the column and, if it has one, its name.
func (c Column) String() string {
	if c.Name == "" {
		return fmt.Sprintf("column %d", c.Number)
	}
	return fmt.Sprintf("column %d %.60q", c.Number, c.Name)
}

// describe lists the first columns for a message.
func describe(columns []Column) string {
	const most = 24
	var parts []string
	for _, c := range columns[:min(most, len(columns))] {
		parts = append(parts, fmt.Sprintf("%s (%s)", strings.TrimPrefix(c.String(), "column "), c.Role))
	}
	if len(columns) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(columns)-most))
	}
	return "the columns " + strings.Join(parts, ", ")
}
