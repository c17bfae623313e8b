package column

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
)

var (
	voltage    = regexp.MustCompile(`^(|[munµμ]|milli|micro|nano)(?:v|volts?)\*?$`)
	voltPowers = map[string]int{"m": -3, "milli": -3, "u": -6, "µ": -6, "μ": -6, "micro": -6, "n": -9, "nano": -9}
	otherUnit  = regexp.MustCompile(`(?i)^(on|(°|deg\w*) ?(c|f|celsius)|celsius|mmhg|cmh2o|[kh]?pa|m?bar|m?l(/(s|min).*)?|br?pm|[km]?ohms?|lux)\*?$`)
	motionUnit = regexp.MustCompile(`(?i)^(m?g|[mc]?m/\(?s.*|(°|deg|rad).*|dps|[uµμ]t|m?gauss|local_flux|k?n|newtons?|n[.·* ]?m?m|[mc]m|kgf?|lb[sf]?)\*?$`)
)

// VoltPower returns the power of ten that a unit is of a volt.
func VoltPower(unit string) (power int, ok bool) {
	if unit == "" {
		return 0, false
	}
	if m := voltage.FindStringSubmatch(strings.ToLower(unit)); m != nil {
		return voltPowers[m[1]], true
	}
	return 0, false
}

// IsVoltage reports whether a unit is one of voltage.
func IsVoltage(unit string) bool {
	_, ok := VoltPower(unit)
	return ok
}

// unitKey is the same for every spelling of a unit.
func unitKey(unit string) string {
	if power, ok := VoltPower(unit); ok {
		return "V" + strconv.Itoa(power)
	}
	return strings.ToLower(unit)
}

// unitRole returns the role that a unit settles, if it does.
func unitRole(unit string) Role {
	switch {
	case unit == "":
	case otherUnit.MatchString(unit):
		return Other
	case motionUnit.MatchString(unit):
		return Motion
	}
	return ""
}

// settleUnits gives each unit among the channels one spelling. It returns the
// powers of ten that convert them to the unit of the request.
func (s *selector) settleUnits(channels []int) (powers []int, err error) {
	var units []string
	spelled := map[string]string{}
	to, _ := VoltPower(s.opt.Unit)
	for _, j := range channels {
		c := s.Columns[j]
		if _, ok := spelled[unitKey(c.Unit)]; !ok {
			spelled[unitKey(c.Unit)], units = c.Unit, append(units, c.Unit)
		}
		if s.opt.Unit != "" {
			from, ok := VoltPower(c.Unit)
			if !ok {
				return nil, fmt.Errorf("%w: %s has the unit %q, which cannot be converted to %s; leave Options.Unit empty, or set Options.Columns",
					emg.ErrConfig, c, c.Unit, s.opt.Unit)
			}
			powers = append(powers, from-to)
		}
	}
	for _, j := range channels {
		s.Columns[j].Unit = cmp.Or(s.opt.Unit, spelled[unitKey(s.Columns[j].Unit)])
	}
	if len(units) > 1 && s.opt.Unit == "" {
		s.warnf("the channels differ in unit: %s; Options.Unit converts voltages to one", List(units, 8, strconv.Quote))
	}
	return powers, nil
}
