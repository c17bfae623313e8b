package column

import (
	"math/bits"
	"slices"
)

// valueRoles returns the roles of the unknown columns. Unless others are named as
// channels, it gives none if no signal would remain, or for a few rows of
// nothing but ramps that do not start with a fine clock.
func valueRoles(t *Table, unknown []int, named bool) []Role {
	roles, ramps := make([]Role, len(unknown)), t.Rows < manyRows
	for i, j := range unknown {
		c := t.Columns[j]
		roles[i] = valueRole(c, j == 0, t.Rows)
		ramps = ramps && c.Falls == 0 && c.Rises > 0 && (j > 0 || !c.Fraction || c.Min != 0)
	}
	if !named && (ramps || !slices.Contains(roles, Signal)) {
		return nil
	}
	return roles
}

// valueRole recognises a counter or a clock. A few rows are enough only in the
// first column, where one is expected.
func valueRole(c Column, first bool, rows int) Role {
	const few, many = 3, manyRows
	step, _ := c.Step()
	switch {
	case c.Min > FirstEpoch && c.Falls == 0:
		return Clock
	case IsVoltage(c.Unit), c.Numbers < few, c.Numbers < many && (!first || c.Min != 0 && c.Min != 1):
		return Signal
	case c.Counts(), first && c.Numbers >= many && !c.Fraction && c.Min >= 0 && c.Wraps == c.Falls && 16*c.Falls < rows && 3*c.Rises > rows:
		return Counter
	case step > 0 && (c.Numbers >= many || c.Min == 0), c.Numbers >= many && c.Falls == 0 && 8*c.Rises > c.Numbers:
		return Clock
	}
	return Signal
}

// findUnnamedLabels looks at the last column and the first of a table without
// names, and warns of any other column that hardly changes.
func (s *selector) findUnnamedLabels() {
	t, columns := s.Table, s.Columns
	channels, steady := steadyColumns(t)
	steady = leaveDigitalPorts(t, steady)
	found := s.opt.LabelColumn != "" || slices.ContainsFunc(columns, func(c Column) bool { return c.Role == Label })
	last := len(columns) - 1
	if p := t.Columns[last]; !found && !t.Named && columns[last].Name == "" && 2*p.Texts > t.Rows {
		columns[last].Role, found = Label, true
	}
	for _, j := range slices.Backward(steady) {
		// A constant is a dead channel if it makes up a usual count of them.
		p := t.Columns[j]
		likely := p.Min < p.Max && (j == channels[0] || j == last) || j == last && bits.OnesCount(uint(len(channels))) > 1 && len(steady) == 1
		if likely && !found {
			columns[j].Role, found = Label, true
			s.warnf("%s holds small whole numbers that seldom change, and is read as labels; Options.Columns can make it a channel", columns[j])
		} else if s.opt.LabelColumn == "" {
			s.warnf("%s seldom changes; if it is no channel, set Options.Columns or Options.LabelColumn", columns[j])
		}
	}
}

// leaveDigitalPorts leaves out the steady columns of 0 and 1, if there are
// several after a counter as in a device's packets. It returns the other ones.
func leaveDigitalPorts(t *Table, steady []int) []int {
	isPort := func(j int) bool { return t.Columns[j].Min >= 0 && t.Columns[j].Max <= 1 }
	others := slices.DeleteFunc(slices.Clone(steady), isPort)
	if t.Columns[0].Role != Counter || len(steady)-len(others) < 2 {
		return steady
	}
	for _, j := range steady {
		if isPort(j) {
			t.Columns[j].Role, t.Columns[j].Reason, t.Columns[j].Weak = Other, "its first values are a steady 0 or 1", true
		}
	}
	return others
}

// steadyColumns returns the channels without a name, and those of them that hold
// small whole numbers which seldom change, unless all do.
func steadyColumns(t *Table) (channels, steady []int) {
	const fewest, slow = 32, 16
	for j, c := range t.Columns {
		if p := c.Profile; c.Name == "" && c.Role == Signal {
			if channels = append(channels, j); t.Rows >= fewest && !p.Fraction && p.Min >= -1 && p.Max < 128 && slow*(p.Rises+p.Falls) < t.Rows {
				steady = append(steady, j)
			}
		}
	}
	if len(steady) == len(channels) {
		steady = nil
	}
	return channels, steady
}
