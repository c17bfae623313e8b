package column

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
)

// FirstEpoch is below every Unix time in seconds since 2001.
const FirstEpoch = 1e9

// manyRows is enough to tell a ramp from chance.
const manyRows = 16

var numberedChannel = regexp.MustCompile(`(?i)^(ch|chan|channel|canal|kanal|sensor|electrode|pod)[\s_.#-]*\d+$`)

// assignRoles gives each column that has none a role: by what the file declares,
// then by its first values, and last by its name.
func (s *selector) assignRoles() {
	var unknown []int
	named, numbered := false, -1
	for j := range s.Columns {
		c := &s.Columns[j]
		if c.Role == "" {
			s.assignRole(c)
			if c.Role == Signal && numberedChannel.MatchString(c.Name) {
				named, numbered = true, j
			} else if c.Role == Signal && s.Rows > 0 {
				unknown = append(unknown, j)
			}
		}
		named = named || c.Role == EMG
	}
	for i, role := range valueRoles(s.Table, unknown, named) {
		if c := &s.Columns[unknown[i]]; role != Signal {
			c.Role, c.Reason, c.Weak = role, fmt.Sprintf("its values are those of a %s", role), false
		} else if numbered >= 0 && !IsMuscle(c.Name) && (c.Unit == "" || unitKey(c.Unit) != unitKey(s.Columns[numbered].Unit)) {
			c.Role, c.Reason, c.Weak = Other, "not named as a channel, as others are", true
		}
	}
	s.trustVoltages()
	if len(s.opt.Columns) == 0 {
		s.findUnnamedLabels()
		s.compareSignals(unknown)
	}
}

func (r Role) isChannel() bool { return r == EMG || r == Signal || r == Biosignal }

// declaredRole returns the role that the unit or the type of c settles, if any.
func declaredRole(c *Column) Role {
	if role := unitRole(c.Unit); role != "" {
		return role
	}
	if role := RoleOf(c.Type); role == EMG || (role == Motion || role == Biosignal || role == Event) && RoleOf(c.Name) != EMG {
		return role
	}
	return ""
}

func (s *selector) assignRole(c *Column) {
	declared, named := declaredRole(c), RoleOf(c.Name)
	if c.Role = cmp.Or(declared, named); s.Rows > 0 && s.assignByContent(c) {
		return
	}
	switch {
	case declared == EMG && !named.isChannel() && c.Numbers > 0 && c.bearsOut(named):
		c.Role = named // the type is that of the whole device
	case declared == EMG && !named.isChannel():
		c.Reason, c.Weak = "its type is EMG, though its name suggests the role "+string(named), true
	case declared != "", named == EMG, named == Signal, c.bearsOut(named):
	case c.contradicts(named):
		c.Role, c.Reason, c.Weak = Signal, "its values are a signal's, though its name suggests the role "+string(named), true
	case named == Label && c.Fraction:
		c.Role, c.Reason, c.Weak = Other, "its numbers are not whole, as labels are", true
	default:
		c.Reason, c.Weak = "its name suggests the role "+string(named), true
	}
}

// assignByContent settles a column of a table that holds times, text or nothing.
func (s *selector) assignByContent(c *Column) bool {
	numeric, role := c.Numbers+c.Others, c.Role
	switch {
	case c.OfDay, role.isChannel() && c.Falls == 0 && c.Numbers > 0 && clockUnit(c.Unit) > 0 && !notLetters.MatchString(c.Unit):
		c.Role = Clock
		return true
	case !role.isChannel():
		return numeric == 0
	case numeric+c.Texts == 0:
		c.Role, c.Reason = Other, fmt.Sprintf("empty in the first %d rows", s.Rows)
	case role == Signal && c.Texts > numeric, numeric == 0:
		c.Role, c.Reason = Other, "it holds text"
	default:
		return false
	}
	if role == EMG || numberedChannel.MatchString(c.Name) {
		s.warnf("%s is named as a channel, but has no numbers", c)
	}
	return true
}

// bearsOut reports whether the values of c are those of the role of its name.
func (c *Column) bearsOut(named Role) bool {
	if IsVoltage(c.Unit) {
		return c.proves(named)
	}
	switch named {
	case Clock, Counter:
		return !c.wavers()
	case Label:
		return !c.Fraction
	case Event:
		return !c.Fraction || c.Steady()
	case Other:
		return c.Steady() || !c.Fraction && !c.wavers()
	}
	return false
}

// proves is bearsOut for a column in volts, which must leave no doubt. Without
// values, a name of one word has been given the unit of its neighbours.
func (c *Column) proves(named Role) bool {
	if c.Numbers == 0 {
		return (named == Clock || named == Label || named == Event) && len(c.Name) > 2 && !notLetters.MatchString(c.Name)
	}
	switch named {
	case Clock:
		return c.Falls == 0 && c.Rises > 0
	case Counter:
		return c.Counts()
	case Label, Event:
		return c.Steady()
	}
	return named == Other && c.Steady() && status.MatchString(Words(c.Name))
}

// contradicts reports whether the values of c are a signal's, as in a column named
// after the index finger. Values cannot tell a motion sensor from a muscle.
func (c *Column) contradicts(named Role) bool {
	switch named {
	case Counter, Clock:
		return c.wavers()
	case Label, Event, Other:
		return c.wavers() && c.Fraction && c.Min < 0 && c.Max > 0 && c.Numbers >= manyRows && !status.MatchString(Words(c.Name))
	}
	return false
}

// trustVoltages takes a column that only its name speaks against for a signal, if
// it has the unit of voltage of a channel, is in microvolts, or has no rival. A
// counter or a clock in any volts is a lead such as I.
func (s *selector) trustVoltages() {
	units := map[string]bool{}
	for _, c := range s.Columns {
		if c.Role == EMG || c.Role == Signal {
			units[unitKey(c.Unit)] = true
		}
	}
	rivals := len(units) > 0 || slices.ContainsFunc(s.Columns, func(c Column) bool { return c.Role == Biosignal })
	for j := range s.Columns {
		c := &s.Columns[j]
		power, ok := VoltPower(c.Unit)
		if !ok || !c.Weak || c.Role.isChannel() {
			continue
		}
		if named := RoleOf(c.Name); !named.isChannel() && (units[unitKey(c.Unit)] || power <= -6 || !rivals || named == Counter || named == Clock) {
			c.Role, c.Reason = Signal, "its unit is a muscle's, though its name suggests the role "+string(named)
		}
	}
}

// compareSignals holds the values of the columns of which nothing else is known
// against those of the other channels.
func (s *selector) compareSignals(unknown []int) {
	var roughness []float64
	longest := 0
	for _, c := range s.Columns {
		if c.Role == EMG || c.Role == Signal {
			roughness, longest = append(roughness, c.roughness()), max(longest, c.Numbers)
		}
	}
	slices.Sort(roughness)
	for _, j := range unknown {
		if c := &s.Columns[j]; c.Role == Signal && !IsVoltage(c.Unit) && c.Rate == 0 {
			s.compare(c, roughness, longest)
		}
	}
}

// compare holds a column against the sorted roughness of the channels, and the longest.
func (s *selector) compare(c *Column, roughness []float64, longest int) {
	const fewest, rough, smooth = 64, 0.1, 8
	usual := roughness[len(roughness)/2]
	slow := c.Numbers >= fewest && c.Min < c.Max && usual > rough && smooth*c.roughness() < usual
	switch {
	case !slow && c.Numbers == longest, IsMuscle(c.Name):
	case s.opt.RefuseMissing && c.endsBefore(longest) && (slow || 2*c.Numbers < longest):
		c.Role, c.Reason, c.Weak = Other, fmt.Sprintf("it ends after %d rows", c.Numbers), true
	case !slow, c.Name == "" && c.isCode():
	case c.isCode() && fewest*(c.Rises+c.Falls) < c.Numbers:
		c.Role, c.Reason, c.Weak = Other, "it holds small whole numbers that seldom change", true
	default:
		if c.Reason, c.Weak = "it changes far more slowly than the others", true; len(roughness) > 2 && !mayBeSlow.MatchString(c.Name) {
			c.Role = Other
		}
	}
}

// mayBeSlow matches the name of an envelope, and that of an electrode, which may drift.
var mayBeSlow = regexp.MustCompile(`(?i)^$|\d$|env|rms|mav|rect|filt|smooth|integ|av(g|erage)`)

func (c *Column) isCode() bool { return !c.Fraction && c.Min >= -1 && c.Max < 256 && c.Steady() }

// reportDoubts warns of the columns of numbers that were taken or left on weak
// evidence, and of those beside the signal that end early.
func (s *selector) reportDoubts(chosen Selection) {
	isTaken := make([]bool, len(s.Columns))
	for _, j := range chosen.Channels {
		isTaken[j] = true
	}
	first := s.Columns[chosen.Channels[0]]
	var taken, left []Column
	for j, c := range s.Columns {
		switch {
		case c.Reason == AsTargets, j == chosen.Label, s.Rows > 0 && c.Numbers == 0:
		case c.Weak && isTaken[j]:
			taken = append(taken, c)
		case c.Weak:
			left = append(left, c)
		case !isTaken[j] && s.Rows > 0 && c.Role == Motion && c.Rate == first.Rate && c.endsBefore(first.Numbers):
			s.warnf("%s ends after %d rows, before the signal does; it is left out", c, c.Numbers)
		}
	}
	withReason := func(c Column) string { return fmt.Sprintf("%s (%s)", c, c.Reason) }
	if len(taken) > 0 {
		s.warnf("taken as channels on weak evidence: %s; Options.Columns can say otherwise", List(taken, 8, withReason))
	}
	if len(left) > 0 {
		s.warnf("left out on weak evidence: %s; Options.Columns can say otherwise", List(left, 8, withReason))
	}
}
